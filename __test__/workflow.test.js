'use strict';

// Whether a native project is kept or generated: git says what is tracked, and .easignore what EAS
// builds.

const assert = require('node:assert/strict');
const {cpSync, readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {commit, git} = require('./support/git');
const {
  androidManifest,
  change,
  changed,
  lines,
  missing,
  permission,
  reportFor,
} = require('./support/native-project');
const {cli, scratch} = require('./support/process');
const {MANIFEST, WORKFLOWS, expoApp, forcing} = require('./support/workflows');

const platform = 'android';
const IN_FOLDER = {[MANIFEST]: androidManifest(permission('NFC'))};
const IN_CONFIG = {'app.json': {expo: {android: {allowBackup: false}}}};
const [OF_FOLDER, OF_CONFIG] = [missing('NFC'), missing('allowBackup')];

const found = (root, files) => lines(check({root: change(root, files), platform}));

/** What is found when both the folder and the config gain something. */
function seen(root) {
  snapshot({root, platform});
  assert.deepEqual(found(root, {}), []);
  return found(root, {...IN_FOLDER, ...IN_CONFIG});
}

test('a folder that is tracked is read, whatever .gitignore says', () => {
  assert.deepEqual(seen(WORKFLOWS.tracked()), [OF_FOLDER]);
  assert.deepEqual(seen(forcing()), [OF_CONFIG]);
});

test('native code that is tracked counts, and what is ignored beside it does not', () => {
  const root = WORKFLOWS.tracked();
  snapshot({root, platform});
  assert.deepEqual(found(root, {'android/app/src/main/java/Made.kt': 'class Made'}), []);
  const edited = {'android/app/src/main/java/Main.kt': 'class Main { fun a() {} }'};
  assert.match(JSON.stringify(check({root: change(root, edited), platform}).findings), /Main\.kt/);
});

test('the index is read again when it changes, also in a linked work tree', () => {
  const main = commit(forcing(), 'first');
  const root = join(scratch(), 'linked');
  git(main, 'worktree', 'add', '--quiet', root);
  cpSync(main, root, {recursive: true, filter: it => !it.endsWith('.git')});
  snapshot({root, platform});
  git(root, 'add', '--force', 'android');
  assert.ok(found(root, {}).includes(changed('native project')));
});

test('without git, the patterns decide', () => {
  const options = {cwd: WORKFLOWS.tracked(), env: {PATH: ''}};
  assert.equal(cli(['snapshot', '--platform', platform], options).status, 0);
  change(options.cwd, IN_CONFIG);
  assert.match(cli(['check', '--platform', platform], options).stdout, /allowBackup/);
});

test("a ref's tracked folder is read too", () => {
  const root = change(commit(WORKFLOWS.tracked(), 'built'), IN_FOLDER);
  const env = {RN_COMPAT_CHECK_CACHE: scratch()};
  const flags = ['--against-ref', 'built', '--platform', platform, '--format', 'json'];
  assert.deepEqual(lines(JSON.parse(cli(['check', ...flags], {cwd: root, env}).stdout)), [
    OF_FOLDER,
  ]);
});

test('a folder that .easignore leaves out is generated', () => {
  assert.deepEqual(seen(WORKFLOWS.easignore()), [OF_CONFIG]);
  assert.deepEqual(seen(expoApp({'.easignore': '/android/build\n/ios\n'})), [OF_FOLDER]);
});

test('a folder that is kept in part is read together with the config', () => {
  for (const root of [WORKFLOWS['in-part'](), forcing(MANIFEST)])
    assert.deepEqual(seen(root).sort(), [OF_FOLDER, OF_CONFIG]);
  const root = forcing(MANIFEST);
  snapshot({root, platform});
  assert.deepEqual(found(root, {'android/gradle.properties': 'left=over'}), []);
});

test('what is kept of a folder is understood like any native project', () => {
  const script = text => ({'android/app/build.gradle': `android { ${text} }`});
  const root = change(expoApp({'.gitignore': 'node_modules'}), {android: null});
  change(root, script('versionCode 1'));
  snapshot({root, platform});
  assert.deepEqual(found(root, script('versionCode 2')), []);
  assert.deepEqual(found(root, script('minSdk 2')), [missing('android/app/build.gradle')]);
});

test('on a builder of EAS, a folder that prebuild made is not taken for a kept one', () => {
  const root = expoApp({'.gitignore': 'node_modules'});
  git(root, 'init', '--quiet');
  git(root, 'add', 'package.json');
  const onBuilder = {cwd: root, env: {EAS_BUILD: 'true'}};
  assert.equal(cli(['snapshot', '--platform', platform], onBuilder).status, 0);
  assert.deepEqual(found(root, {android: null}), []);
});

test('a profile has what it extends', () => {
  const eas = parent => ({
    'eas.json': {
      build: {eu: {env: {ENVFILE: 'eu'}}, us: {env: {ENVFILE: 'us'}}, store: {extends: parent}},
    },
  });
  assert.deepEqual(lines(reportFor(platform, eas('eu'), eas('us'))), [
    changed('ENVFILE of profile store'),
  ]);
});

for (const [name, caught] of [
  ['tracked', OF_CONFIG],
  ['easignore', OF_FOLDER],
  ['in-part', OF_FOLDER],
]) {
  test(`a snapshot of format 3 is compared in the workflow that it took: ${name}`, () => {
    const stored = readFileSync(join(__dirname, `fixtures/workflows/${name}.json`));
    const root = change(WORKFLOWS[name](), {'native-builds/android.json': stored});
    assert.equal(check({root, platform}).verdict, 'compatible');
    assert.deepEqual(found(root, {...IN_FOLDER, ...IN_CONFIG}), [
      caught,
      'warning config-not-recorded configuration',
    ]);
  });
}
