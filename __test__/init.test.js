'use strict';

const assert = require('node:assert/strict');
const {readFileSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {app, installed} = require('./support/app');
const {cli, scratch, succeed, write} = require('./support/process');

test('init sets an app up, and a second run changes nothing', () => {
  const cwd = app();
  assert.match(
    cli(['init'], {cwd}).stdout,
    /^Wrote rn-compat-check\.config\.json[^]*ios\.json[^]*android\.json[^]*withCompatCheck\(config\)/,
  );
  assert.equal(cli(['check'], {cwd}).status, 0);

  write(cwd, {
    ...installed('lib', {spec: 'g(): void'}),
    'rn-compat-check.config.json': {failOn: 'warning'},
    'metro.config.js': 'withCompatCheck()',
  });
  const stored = () =>
    ['rn-compat-check.config.json', 'native-builds/ios.json'].map(file =>
      readFileSync(join(cwd, file), 'utf8'),
    );
  const before = stored();
  assert.match(
    cli(['init'], {cwd}).stdout,
    /^Kept .*\nKept the snapshots[^]*already has the check/,
  );
  assert.deepEqual(stored(), before);
  assert.equal(cli(['check'], {cwd}).status, 1);
});

test('init writes nothing outside an app', () => {
  const cwd = scratch();
  assert.deepEqual([cli(['init'], {cwd}).status, readdirSync(cwd)], [2, []]);
});

test('react-native.config.js prints nothing and loads no addon', () => {
  const script = `require('./react-native.config.js');
    process.stdout.write(String(Object.keys(require.cache).some(file => file.endsWith('.node'))))`;
  assert.equal(succeed(process.execPath, ['-e', script]), 'false');
});
