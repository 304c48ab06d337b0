'use strict';

// Snapshots from git, with a real app and with the real npm.

const assert = require('node:assert/strict');
const {existsSync, readFileSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('../..');
const {copyReferenceApp} = require('../../scripts/reference-app');
const {brief, library, under} = require('../support/app');
const {commit} = require('../support/git');
const {scratch, succeed, write} = require('../support/process');

process.env.RN_COMPAT_CHECK_CACHE = scratch();

const stored = ([{file}]) => JSON.parse(readFileSync(file, 'utf8'));

test('an Expo app is the same through its ref, until its config changes', () => {
  const config = infoPlist => ({
    'app.json': {expo: {name: 'app', slug: 'app', ios: {infoPlist}, plugins: ['expo-font']}},
  });
  const root = write(copyReferenceApp(scratch()), {...config({}), '.gitignore': 'node_modules'});
  const options = {root: commit(root, 'v1'), platform: 'ios'};
  const [direct, fromRef] = [undefined, 'v1'].map(ref =>
    stored(snapshot({...options, ref, out: scratch()})),
  );
  assert.deepEqual(fromRef.packages, direct.packages);
  assert.deepEqual(fromRef.config, {...direct.config, reconstructed: true});
  write(root, config({NSMotionUsageDescription: 'To count steps'}));
  assert.match(brief(check({...options, againstRef: 'v1'})).join(), /NSMotionUsageDescription/);
});

test('npm installs a ref from its lockfile, with scripts off and with progress', () => {
  const root = scratch({'.gitignore': 'node_modules\npackage\n'});
  const marker = join(scratch(), 'ran');
  const pack = (name, files) => {
    rmSync(join(root, 'package'), {recursive: true, force: true});
    succeed('tar', ['-czf', `${name}.tgz`, 'package'], {cwd: write(root, under('package', files))});
    return `file:${name}.tgz`;
  };
  const core = pack('core', {'package.json': {name: 'react-native', version: '0.86.3'}});
  function install(version) {
    const lib = pack(`lib-${version}`, library('lib', {version, spec: null}));
    const scripts = {postinstall: `node -e "fs.writeFileSync(process.argv[1], '')" "${marker}"`};
    write(root, {
      'package.json': {name: 'app', scripts, dependencies: {'react-native': core, lib}},
    });
    succeed('npm', ['install', '--ignore-scripts', '--offline', '--no-audit'], {cwd: root});
  }

  install('1.0.0');
  const direct = stored(snapshot({root: commit(root, 'v1'), out: scratch()}));
  install('2.0.0');
  const heard = [];
  const listen = text => heard.push(text);
  const taken = snapshot({root, ref: 'v1', onNotice: listen, onProgress: listen});
  assert.deepEqual(stored(taken).packages, direct.packages);
  assert.match(
    heard.join('\n'),
    /Checking out v1\n.*Installing with npm[^]*script of v1 was not run/,
  );
  assert.equal(existsSync(marker), false);
});
