'use strict';

const assert = require('node:assert/strict');
const {readFileSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const api = require('..');
const {COMMANDS} = require('../js/cli/commands');
const {app, installed} = require('./support/app');
const {cli, scratch, succeed, write} = require('./support/process');

const {check, formatReport, init, snapshot} = api;

test('init sets an app up, and a second run changes nothing', () => {
  const cwd = app();
  assert.match(
    cli(['init'], {cwd}).stdout,
    /^Wrote .*config\.json[^]*ios\.json[^]*android\.json[^]*withCompatCheck\(config\)/,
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

test('the unnamed snapshots of init stand in only until a real build is recorded', () => {
  const root = app();
  init({root});
  snapshot({
    root: write(root, installed('lib', {spec: 'g(): void'})),
    label: '1.0',
    platform: 'ios',
  });
  const verdicts = options =>
    check({root, ...options}).builds.map(({name, verdict}) => `${name} ${verdict}`);
  assert.deepEqual(verdicts(), ['android incompatible', '1.0 compatible']);
  assert.match(
    formatReport(check({root, platform: 'ios'})),
    /Not checked: .*ios\.json, which init/,
  );

  const against = ['ios.json', 'ios-1.0.json'].map(name => join(root, 'native-builds', name));
  assert.deepEqual(verdicts({against}), ['ios incompatible', '1.0 compatible']);
});

test('each command and flag is in the API and in the React Native CLI plugin', () => {
  const plugin = require('../react-native.config.js').commands;
  for (const [name, {flags}] of Object.entries(COMMANDS)) {
    const {options} = plugin.find(command => command.name.split(' ')[0] === `compat-${name}`);
    const own = Object.keys(flags).filter(flag => flag !== 'verbose');
    assert.deepEqual(
      options.map(option => option.name.split(' ')[0].slice(2)),
      own,
    );

    const keys = own
      .filter(flag => flag !== 'format')
      .map(flag => flag.replace(/^no-/, '').replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
    const given = Object.fromEntries([...keys, 'last'].map(key => [key, undefined]));
    const message = name === 'explain' ? /unknown rule/ : /unknown option "last"/;
    assert.throws(() => api[name](given), {message});
  }
});
