'use strict';

// An install that is not what the project asks for. e2e/managers.test.js has the real managers.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, installed} = require('./support/app');
const {write} = require('./support/process');

const PLAIN = {'node_modules/plain/package.json': {name: 'plain', version: '1.0.0'}};
const STALE = ['unverified stale-install lib ios'];
const wants = (dependencies, rest) => ({
  'package.json': {name: 'my-app', dependencies: {'react-native': '*', ...dependencies}, ...rest},
});
const locks = entries => {
  const each = Object.entries(entries).map(([name, entry]) => [`node_modules/${name}`, entry]);
  return {'package-lock.json': {packages: {'': {}, ...Object.fromEntries(each)}}};
};

function after(files) {
  const root = app({'index.js': "import 'lib';", 'node_modules/lib/index.js': '', ...PLAIN});
  snapshot({root, platform: 'ios'});
  return brief(check({root: write(root, files)})).filter(it => !it.startsWith('note'));
}

test('a native package has to be what package.json and the lockfile say', () => {
  assert.deepEqual(after({...wants({lib: '^1.0.0'}), ...locks({lib: {version: '1.0.0'}})}), []);
  assert.deepEqual(after(wants({lib: '^2.0.0'})), STALE);
  assert.deepEqual(after(locks({lib: {version: '1.1.0'}})), STALE);
  assert.deepEqual(after(wants({lib: '^2.0.0'}, {resolutions: {lib: '1.0.0'}})), []);
});

test('a dependency that is also a peer is the copy that its dependent has', () => {
  const both = {dependencies: {lib: '0.9.0'}, peerDependencies: {lib: '*'}};
  const entry = (key, version, rest = '') => `${key}:\n  version "${version}"\n${rest}\n`;
  const files = {
    ...wants({lib: '^1.0.0', plain: '^1.0.0'}),
    'node_modules/plain/package.json': {name: 'plain', version: '1.0.0', ...both},
    'yarn.lock':
      entry('lib@0.9.0', '0.9.0') +
      entry('lib@^1.0.0', '1.0.0') +
      entry('plain@^1.0.0', '1.0.0', '  dependencies:\n    lib "0.9.0"\n'),
  };
  assert.deepEqual(after(files), []);
});

test('a stale package with no native code blocks only if it brings a library', () => {
  const lock = dependencies => ({
    ...wants({lib: '*', plain: '*'}),
    ...locks({plain: {version: '2.0.0', dependencies}, 'react-native-new': {version: '1.0.0'}}),
  });
  assert.deepEqual(after(lock({})), ['warning stale-install plain ios']);
  assert.deepEqual(after(lock({'react-native-new': '*'})), [
    'unverified stale-install react-native-new ios',
    'warning stale-install plain ios',
  ]);
});

test('a dependency that is not installed blocks where it is imported', () => {
  const added = wants({lib: '*', absent: '1.0.0'});
  const brings = {version: '1.0.0', dependencies: {'expo-new': '*'}};
  const lockfile = locks({absent: brings, 'expo-new': {version: '1.0.0'}});
  assert.doesNotMatch(after({...added, ...lockfile}).join(), /unverified/);
  assert.deepEqual(after({...added, 'index.js': "import 'absent';"}), [
    'unverified package-not-installed absent ios',
  ]);
});

test('a package from git is told by its commit', () => {
  const at = digit => ({
    version: '1.0.0',
    resolved: `git+ssh://git.invalid/lib#${digit.repeat(40)}`,
  });
  const receipt = {'node_modules/.package-lock.json': locks({lib: at('a')})['package-lock.json']};
  assert.deepEqual(after({...receipt, ...locks({lib: at('a')})}), []);
  assert.deepEqual(after({...receipt, ...locks({lib: at('b')})}), STALE);
});

test('of two lockfiles, that of the manager that was run counts', () => {
  const both = {...locks({lib: {version: '0.9.0'}}), 'yarn.lock': 'lib@*:\n  version "1.0.0"\n'};
  assert.deepEqual(after({...both, 'node_modules/.yarn-integrity': {}}), []);
  assert.deepEqual(after({...both, 'node_modules/.package-lock.json': {}}), STALE);
});

test('a lockfile that cannot be read is named', () => {
  const named = name => [`unverified stale-install ${name} ios`];
  assert.deepEqual(after({'package-lock.json': '{"packages":'}), named('package-lock.json'));
  assert.deepEqual(after({'yarn.lock': '\n<<<<<<< HEAD\n'}), named('yarn.lock'));
  assert.deepEqual(after({'package-lock.json': {lockfileVersion: 1}}), []);
  assert.deepEqual(after({'bun.lock': '['.repeat(300_000)}), named('bun.lock'));
  assert.deepEqual(after({'bun.lockb': 'binary'}), []);
});

test("Bun's lockfile has trailing commas inside its lines too", () => {
  const entry = '["lib@1.1.0", "", { "os": [ "linux", "android", ], }]';
  const text = `{"workspaces": {"": {},}, "packages": {"lib": ${entry},}}`;
  assert.deepEqual(after({'bun.lock': text}), STALE);
});

test('a snapshot of a stale install says so', () => {
  const [{warnings}] = snapshot({root: app({...wants({lib: '2'}), ...installed('lib')})});
  assert.match(warnings.join(), /package\.json asks for lib 2, and 1\.0\.0 is installed/);
});
