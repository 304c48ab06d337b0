'use strict';

const assert = require('node:assert/strict');
const {createHash} = require('node:crypto');
const fs = require('node:fs');
const {delimiter, join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, installed, library, link, manifest, under} = require('./support/app');
const {commit, git} = require('./support/git');
const {cli, scratch, write} = require('./support/process');

const CACHE = (process.env.RN_COMPAT_CHECK_CACHE = scratch());
const MORE = {spec: 'f(): void; g(): void'};

const lockfile = (lib, version = '1.0.0') => ({
  'package-lock.json': {version, packages: {'': {version}, 'node_modules/lib': {version: lib}}},
});
const repository = files =>
  commit(app({'.gitignore': 'node_modules\n', ...lockfile('1.0.0'), ...files}), 'v1');
const upgrade = root =>
  write(root, {...installed('lib', {version: '2.0.0', ...MORE}), ...lockfile('2.0.0')});
const against = (root, options) => check({root, againstRef: 'v1', platform: 'ios', ...options});
const stored = ({file}) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** Every file under a folder, with its size and times. */
const state = folder =>
  fs.readdirSync(folder, {withFileTypes: true}).flatMap(entry => {
    const path = join(folder, entry.name);
    const {size, mtimeMs, ctimeMs} = fs.lstatSync(path);
    return [[path, size, mtimeMs, ctimeMs].join(), ...(entry.isDirectory() ? state(path) : [])];
  });

/** A stand-in for npm, which logs its calls and installs the packages of a new `app()`. */
function withNpm(script = '') {
  const folder = scratch();
  const lines = [`echo "$*" >> "${folder}/log"`, script, `cp -R "${app()}/node_modules" .`];
  fs.writeFileSync(join(folder, 'npm'), `#!/bin/sh\n${lines.join('\n')}\n`, {mode: 0o755});
  const cache = scratch();
  const env = {PATH: folder + delimiter + process.env.PATH, RN_COMPAT_CHECK_CACHE: cache};
  return {
    cache,
    run: (cwd, ...flags) =>
      cli(['check', '--against-ref', 'v1', '--platform', 'ios', ...flags], {cwd, env}),
    calls: () => fs.readFileSync(join(folder, 'log'), 'utf8').trim().split('\n'),
  };
}
const posixOnly = {skip: process.platform === 'win32'};

test('a snapshot from a ref has what one of its work tree had, and says where it is from', () => {
  const root = repository({'ios/Own.m': 'int own;', '.gitattributes': 'ios export-ignore\n'});
  const [direct] = snapshot({root, platform: 'ios', out: scratch()});
  write(root, {'ios/Own.m': 'int other;', 'ios/New.m': 'int added;'});
  const [taken] = snapshot({root, platform: 'ios', ref: 'v1'});
  assert.match(taken.file, /native-builds\/ios-v1\.json$/);
  assert.deepEqual(stored(taken).packages, stored(direct).packages);
  assert.deepEqual(stored(taken).reconstructed, {commit: git(root, 'rev-parse', 'v1')});
  assert.equal(snapshot({root, platform: 'ios', ref: 'v1'})[0].changed, false);
  assert.equal(check({root}).verdict, 'unverified');
});

test('the present install serves while dependencies are the same, and nothing is touched', () => {
  const root = repository();
  write(root, {
    ...manifest(['lib'], {version: '2.0.0', scripts: {a: 'b'}}),
    ...lockfile('1.0.0', '2.0.0'),
  });
  git(root, 'add', 'package.json');
  const [before, notices] = [state(root), []];
  const {verdict, builds} = against(root, {onNotice: notice => notices.push(notice)});
  assert.deepEqual(
    [verdict, builds[0].name, builds[0].file, notices],
    ['compatible', 'v1', 'v1', []],
  );
  assert.deepEqual(state(root), before);
  assert.deepEqual(fs.readdirSync(CACHE), ['snapshots']);
});

test("a workspace's packages are the ref's, and not the work tree's", () => {
  const top = app({
    '.gitignore': 'node_modules\n',
    ...lockfile('1.0.0'),
    'package.json': {workspaces: ['apps/*', 'packages/*']},
    ...under('apps/mobile', manifest(['@my/own'])),
    ...under('packages/own', library('@my/own')),
  });
  link(join(top, 'packages/own'), join(top, 'node_modules/@my/own'));
  commit(top, 'v1');
  const root = join(top, 'apps/mobile');
  assert.deepEqual(brief(against(root)), []);
  write(top, under('packages/own', library('@my/own', MORE)));
  assert.deepEqual(brief(against(root)), ['error missing-method Demo.g ios']);
});

test('other dependencies are installed once, after a notice, with scripts off', posixOnly, () => {
  const [cwd, npm] = [upgrade(repository()), withNpm()];
  const before = state(cwd);
  const [first, second] = [npm.run(cwd), npm.run(cwd)];
  assert.match(first.stderr, /^v1 has other dependencies.*Installing with npm, with scripts off/);
  assert.match(first.stdout, /error Demo\.g \[missing-method\]/);
  assert.deepEqual([second.status, second.stdout, second.stderr], [1, first.stdout, '']);
  assert.equal(npm.calls().length, 1);
  assert.match(npm.calls()[0], /^ci --ignore-scripts/);
  assert.deepEqual(state(cwd), before);
});

test('an install that is not that of the lockfile does not stand for the ref', posixOnly, () => {
  const cwd = write(repository(), installed('lib', {version: '2.0.0', ...MORE}));
  const {status, stderr} = withNpm().run(cwd);
  assert.equal(status, 1);
  assert.match(stderr, /^node_modules does not have the lib that v1 asks for/);
});

test("the ref's patches are applied", posixOnly, () => {
  const cwd = repository({
    ...manifest(['lib'], {scripts: {postinstall: 'npx patch-package'}}),
    'patches/lib+1.0.0.patch': PATCH,
  });
  fs.rmSync(join(cwd, 'patches'), {recursive: true});
  assert.match(withNpm().run(cwd).stdout, /unverified lib \[unverified-native-code\]/);
});

const DEMO = 'node_modules/lib/ios/Demo.mm';
const HUNK = '@@ -1,2 +1,3 @@\n @implementation Demo\n+int patched;\n @end\n';
const PATCH = `--- a/${DEMO}\n+++ b/${DEMO}\n${HUNK}`;

/** Writes files as if an hour after the install. */
function edit(root, files) {
  const later = new Date(Date.now() + 3_600_000);
  write(root, files);
  for (const file of Object.keys(files)) fs.utimesSync(join(root, file), later, later);
  return root;
}

test('patches in subfolders are applied', posixOnly, () => {
  const cwd = repository({
    ...manifest(['lib'], {scripts: {postinstall: 'patch-package'}}),
    'patches/native/lib+1.0.0.patch': PATCH,
  });
  fs.rmSync(join(cwd, 'patches'), {recursive: true});
  assert.match(withNpm().run(cwd).stdout, /unverified-native-code/);
});

test('an edit inside node_modules is not lent to the ref', posixOnly, () => {
  const {stdout, stderr} = withNpm().run(edit(repository(), {[DEMO]: 'int edited;'}));
  assert.match(stderr, /^lib\/ios\/Demo\.mm was edited after it was installed\. Installing/);
  assert.match(stdout, /native-code/);
});

test("an edit that is the ref's own patch needs no install", () => {
  const patched = '@implementation Demo\nint patched;\n@end\n';
  const blob = createHash('sha1').update(`blob ${patched.length}\0${patched}`).digest('hex');
  const root = repository({
    'patches/lib+1.0.0.patch': `index 1111111..${blob.slice(0, 7)}\n${PATCH}`,
  });
  assert.deepEqual(brief(against(edit(root, {[DEMO]: patched}), {onNotice: assert.fail})), []);
});

test('a change to a file that an install script loads ends the lending', posixOnly, () => {
  const cwd = repository({
    ...manifest(['lib'], {scripts: {postinstall: 'npm run fix', fix: 'node tools/fix.js'}}),
    'tools/fix.js': "require('./edits');",
    'tools/edits.js': '',
  });
  const npm = withNpm();
  assert.equal(npm.run(cwd).stderr, '');
  assert.match(npm.run(write(cwd, {'tools/edits.js': 'edit();'})).stderr, /other install scripts/);
});

test("what an unchanged library's script has downloaded is no change", posixOnly, () => {
  const lib = installed('lib', {scripts: {postinstall: 'node fetch.js'}});
  const cwd = repository({...lib, 'node_modules/lib/ios/libEngine.a': 'downloaded'});
  const npm = withNpm(`cp -R "${app(lib)}/node_modules" .; exit`);
  const {status, stderr} = npm.run(write(cwd, manifest(['lib'], {devDependencies: {other: '1'}})));
  assert.match(stderr, /Installing with npm/);
  assert.equal(status, 0);
});

test('a cached install that has lost a file is made again', posixOnly, () => {
  const [cwd, npm] = [upgrade(repository()), withNpm()];
  const {stdout} = npm.run(cwd);
  const [folder] = fs.readdirSync(npm.cache).filter(name => name !== 'snapshots');
  fs.rmSync(join(npm.cache, folder, 'tree', DEMO));
  assert.deepEqual([npm.run(cwd).stdout, npm.calls().length], [stdout, 2]);
});

test('an install gets the settings that git ignores, and no copy of them', posixOnly, () => {
  const npm = withNpm('[ -L .npmrc ] && grep -q token .npmrc || exit 1');
  assert.equal(npm.run(write(upgrade(repository()), {'.npmrc': 'token'})).status, 1);
});

test("git's settings for line endings and for new repositories change nothing", () => {
  const root = repository({'patches/a.patch': 'a\nb\n', 'pnpm-workspace.yaml': 'packages: []\n'});
  const settings = '[core]\nautocrlf = true\n[init]\ndefaultObjectFormat = sha256\n';
  const env = {GIT_CONFIG_GLOBAL: join(scratch({settings}), 'settings')};
  const {status, stderr} = cli(['check', '--against-ref', 'v1'], {cwd: root, env});
  assert.deepEqual([status, stderr], [0, '']);
});

test('a branch that is behind is told so, and can be checked against the merge base', () => {
  const root = commit(write(repository(), {'ios/Own.m': 'int later;'}), 'v2');
  git(root, 'checkout', '--quiet', 'v1');
  const mergeBase = git(root, 'rev-parse', 'v1');
  const origin = againstRef => against(root, {againstRef}).builds[0].reconstructed;
  assert.deepEqual(origin('v2').behind, {commits: 1, mergeBase});
  assert.deepEqual(origin('v2...HEAD'), {commit: mergeBase});
});

test('a failed install is exit 2, with its output and a fix, and is not kept', posixOnly, () => {
  const npm = withNpm('echo "::error::EUSAGE no luck" >&2; exit 1');
  const {status, stdout, stderr} = npm.run(upgrade(repository()));
  assert.deepEqual([status, stdout], [2, '']);
  assert.match(stderr, /could not be installed.*\n {2}\| ::error::EUSAGE no luck\nFix that, or/);
  assert.match(npm.calls()[1], /--legacy-peer-deps$/);
  assert.deepEqual(fs.readdirSync(npm.cache), ['snapshots']);
});

test('a run that is killed touches nothing, and the next removes what it left', posixOnly, () => {
  const cwd = upgrade(repository());
  const npm = withNpm('[ -e "$0.once" ] || { touch "$0.once"; kill -9 $PPID; exit; }');
  const before = state(cwd);
  assert.equal(npm.run(cwd).signal, 'SIGKILL');
  assert.deepEqual(state(cwd), before);
  assert.equal(npm.run(cwd).status, 1);
  assert.equal(fs.readdirSync(npm.cache).filter(name => name !== 'snapshots').length, 1);
});

test("a git hook's variables do not turn the checkout on the user's repository", () => {
  const cwd = repository();
  const env = {GIT_DIR: join(cwd, '.git'), GIT_INDEX_FILE: join(cwd, '.git/index')};
  const before = state(cwd);
  assert.equal(cli(['check', '--against-ref', 'v1', '--platform', 'ios'], {cwd, env}).status, 0);
  assert.deepEqual(state(cwd), before);
});

test('a sparse, linked work tree of a partial clone gives the whole commit', () => {
  const origin = repository({'ios/Own.m': 'int old;'});
  commit(write(origin, {'ios/Own.m': 'int newer;'}), 'v2');
  git(origin, 'config', 'uploadpack.allowFilter', 'true');
  const [clone, root] = [scratch(), join(scratch(), 'tree')];
  git(clone, 'clone', '--quiet', '--filter=blob:none', '--sparse', `file://${origin}`, '.');
  git(clone, 'worktree', 'add', '--quiet', root);
  link(join(origin, 'node_modules'), join(root, 'node_modules'));
  const own = root => stored(snapshot({root, ref: 'v1', platform: 'ios'})[0]).packages['.'];
  assert.equal(fs.existsSync(join(root, 'ios')), false);
  assert.deepEqual(Object.keys(own(root).files), ['ios/Own.m']);
  assert.deepEqual(own(root), own(origin));
});

test('what git cannot do is an error with the fix', () => {
  const root = commit(repository(), 'v2');
  const refused = (options, code, message) =>
    assert.throws(() => against(root, options), {code, message});
  refused({againstRef: 'v3'}, 'ERR_GIT', /does not know the ref "v3".*git fetch --tags/);
  refused({againstRef: '^v1'}, 'ERR_GIT', /does not know/);
  refused({againstRef: '--output=x'}, 'ERR_INVALID_OPTION', /is not a ref/);
  refused({againstRef: []}, 'ERR_INVALID_OPTION', /at least one/);
  refused({root: app()}, 'ERR_GIT', /in a git work tree/);
  refused(
    {root: write(join(root, 'later'), manifest([]))},
    'ERR_GIT',
    /has no later\/package\.json/,
  );

  const shallow = scratch();
  git(shallow, 'clone', '--quiet', '--depth=1', `file://${root}`, '.');
  refused({root: shallow}, 'ERR_GIT', /shallow clone.*--unshallow.*fetch-depth: 0/);

  const unlocked = commit(app({'.gitignore': 'node_modules\n'}), 'v1');
  refused({root: write(unlocked, manifest([]))}, 'ERR_INSTALL', /no lockfile/);
  const broken = repository({'react-native.config.js': 'throw new Error("no")'});
  refused({root: broken}, 'ERR_INVALID_PROJECT', /^v1:react-native\.config\.js/);
});

test("a submodule is the ref's where it is fetched, and else unknown", () => {
  const root = app({
    '.gitignore': 'node_modules\n',
    ...lockfile('1.0.0'),
    ...manifest(['own']),
    ...under('vendor/own', library('own')),
  });
  const submodule = commit(join(root, 'vendor/own'), 'first');
  link(submodule, join(root, 'node_modules/own'));
  commit(root, 'v1');
  write(submodule, library('own', MORE));
  assert.deepEqual(brief(against(root)), ['error missing-method Demo.g ios']);

  fs.rmSync(join(submodule, '.git'), {recursive: true});
  commit(submodule, 'unrelated');
  const {findings, builds} = against(root);
  assert.deepEqual(builds[0].reconstructed.unknown, [{path: 'vendor/own', kind: 'submodule'}]);
  assert.deepEqual(brief({findings}), ['unverified not-reconstructed vendor/own ios']);
});

test('a git-ignored file that a build reads is not compared, and is no change', () => {
  const root = repository({
    '.gitignore': 'node_modules\ngoogle-services.json\n',
    'android/app/build.gradle': 'android {}',
    'android/app/google-services.json': {project_info: {project_id: 'a'}},
  });
  const {verdict, findings} = against(root, {platform: 'android'});
  assert.deepEqual(
    [verdict, ...findings.map(({rule}) => rule)],
    ['compatible', 'config-not-compared'],
  );
});

test('a folder outside the repository is unknown, and not taken as it is now', () => {
  const outside = scratch(library('own'));
  const root = repository({
    'package.json': {dependencies: {'react-native': '*', own: `link:${outside}`}},
  });
  link(outside, join(root, 'node_modules/own'));
  assert.deepEqual(brief(against(root)), ['unverified not-reconstructed node_modules/own ios']);
});

test('an LFS file has its content where this machine has it, and is else unknown', () => {
  const content = 'int large;\n';
  const oid = createHash('sha256').update(content).digest('hex');
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize 11\n`;
  const root = repository({'.gitattributes': '*.m filter=lfs\n', 'ios/Large.m': pointer});
  assert.equal(against(root).verdict, 'compatible');
  assert.equal(against(write(root, {'ios/Large.m': content})).verdict, 'compatible');

  const {verdict, builds} = against(write(root, {'ios/Large.m': 'int other;\n'}));
  assert.deepEqual(
    [verdict, builds[0].reconstructed.unknown],
    ['unverified', [{path: 'ios/Large.m', kind: 'lfs-file'}]],
  );
});
