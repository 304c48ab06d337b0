'use strict';

// Files that git has and the checkout lacks.

const assert = require('node:assert/strict');
const {mkdirSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, library, link, manifest, under} = require('./support/app');
const {commit, git} = require('./support/git');
const {scratch} = require('./support/process');

process.env.RN_COMPAT_CHECK_CACHE = scratch();

const FILES = {
  '.gitignore': 'node_modules\nnative-builds\n',
  'index.js': "import './src/a';",
  'src/a.js': '',
  'docs/a.md': '',
  'ios/Own.m': 'int own;',
  'android/Own.java': 'class Own {}',
};

function recorded(root) {
  snapshot({root, platform: 'ios'});
  return commit(root, 'v1');
}
const blocking = (root, options) =>
  brief(check({root, platform: 'ios', ...options})).filter(it => it.startsWith('unverified not-'));

test('a sparse checkout needs the native project, and the JS that is imported', () => {
  const root = recorded(app(FILES));
  const only = (...folders) => (git(root, 'sparse-checkout', 'set', ...folders), root);
  assert.deepEqual(blocking(only('ios', 'src')), []);
  assert.match(blocking(only('ios')).join(), /not-checked-out src ios/);
  assert.deepEqual(blocking(only('src')), ['unverified not-checked-out ios ios']);
  assert.throws(() => snapshot({root, platform: 'ios'}), /Git has ios, and this sparse checkout/);
});

test("a skipped file counts, in a workspace's package too", () => {
  const top = app({
    ...FILES,
    'package.json': {workspaces: ['apps/*', 'packages/*']},
    ...under('apps/mobile', manifest(['own'])),
    ...under('packages/own', library('own')),
  });
  link(join(top, 'packages/own'), join(top, 'node_modules/own'));
  const [root, file] = [join(top, 'apps/mobile'), 'packages/own/ios/Demo.mm'];
  snapshot({root, platform: 'ios'});
  git(commit(top, 'v1'), 'update-index', '--skip-worktree', file);
  assert.deepEqual(blocking(root), []);
  rmSync(join(top, file));
  assert.deepEqual(blocking(root), [`unverified not-checked-out ../../${file} ios`]);
});

test('an unfetched submodule blocks if it is built, unless the ref has the same commit', () => {
  const root = app({...FILES, '.gitmodules': '', 'ios/Kit/Kit.m': 'int kit;', 'site/a.md': ''});
  const submodules = ['ios/Kit', 'site'].map(path => commit(join(root, path), 'first'));
  recorded(root);
  for (const folder of submodules) {
    rmSync(folder, {recursive: true});
    mkdirSync(folder);
  }
  assert.deepEqual(blocking(root), ['unverified not-checked-out ios/Kit ios']);
  assert.deepEqual(blocking(root, {againstRef: 'v1'}), []);
  assert.equal(snapshot({root, ref: 'v1', platform: 'ios'}).length, 1);
});

test('an LFS pointer in place of a native file is named', () => {
  const oid = 'a'.repeat(64);
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize 9\n`;
  const root = commit(
    app({...FILES, '.gitattributes': '*.a filter=lfs', 'ios/lib.a': pointer}),
    'v1',
  );
  assert.match(snapshot({root, platform: 'ios'})[0].warnings.join(), /lib\.a is an LFS pointer/);
  assert.deepEqual(brief(check({root})), ['warning not-checked-out ios/lib.a ios']);
});
