'use strict';

const assert = require('node:assert/strict');
const {readFileSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const manifest = require('../package.json');
const {ROOT, run, scratch, succeed} = require('./support/process');

const targets = readdirSync(join(ROOT, 'npm'));

test('the published package has no binary, and depends on one package for each platform', () => {
  const binaries = scratch(
    Object.fromEntries(targets.map(target => [`rn-compat-check.${target}.node`, target])),
  );
  const out = scratch();
  succeed(process.execPath, ['scripts/stage-release.js', binaries, out]);

  const {optionalDependencies, scripts} = require(join(out, 'main/package.json'));
  assert.equal(targets.length, manifest.napi.targets.length);
  assert.deepEqual(
    Object.entries(optionalDependencies),
    targets.map(target => [`rn-compat-check-${target}`, manifest.version]),
  );
  assert.deepEqual([scripts, manifest.optionalDependencies], [undefined, undefined]);
  assert.deepEqual(
    readdirSync(join(out, 'main')).filter(name => name.endsWith('.node')),
    [],
  );
  for (const target of targets) {
    assert.equal(
      readFileSync(join(out, 'npm', target, `rn-compat-check.${target}.node`), 'utf8'),
      target,
    );
  }
});

test('a release that lacks a binary is refused', () => {
  assert.match(
    run(process.execPath, ['scripts/stage-release.js', scratch(), scratch()]).stderr,
    /\.node is missing/,
  );
});
