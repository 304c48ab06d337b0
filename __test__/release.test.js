'use strict';

const assert = require('node:assert/strict');
const {cpSync, readFileSync, readdirSync} = require('node:fs');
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

test('the workflow builds every target, and gives Alpine the git that the tests need', () => {
  const workflow = readFileSync(join(ROOT, '.github/workflows/release.yml'), 'utf8');
  const built = [...workflow.matchAll(/\{target: ([\w-]+)/g)].map(match => match[1]);
  assert.deepEqual(built.sort(), [...manifest.napi.targets].sort());
  assert.match(workflow, /alpine\s+sh -c 'apk add [^&]*\bgit\b/);
});

test('each system asks for the package that is published for it', () => {
  for (const target of targets) {
    const {os, cpu, name} = require(join(ROOT, 'npm', target, 'package.json'));
    const out = scratch({[`node_modules/${name}/index.js`]: `module.exports = '${name}';`});
    cpSync(join(ROOT, 'js/addon.js'), join(out, 'js/addon.js'));
    const script = `Object.defineProperty(process, 'platform', {value: '${os}'});
      Object.defineProperty(process, 'arch', {value: '${cpu}'});
      require('./js/addon')`;
    assert.equal(succeed(process.execPath, ['-p', script], {cwd: out}).trim(), name);
  }
});
