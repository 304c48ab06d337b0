'use strict';

// The second answer: would a new build differ in what it does?

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, formatReport, snapshot, waive} = require('..');
const {app, installed, manifest} = require('./support/app');
const {commit} = require('./support/git');
const native = require('./support/native-project');
const {cli} = require('./support/process');

const {NATIVE_PROJECTS, androidManifest, change, permission, reportFor} = native;
const MANIFEST = 'android/app/src/main/AndroidManifest.xml';
const DEMO = 'node_modules/lib/android/src/main/java/Demo.java';
const NFC = {[MANIFEST]: androidManifest(permission('NFC'))};
const FIXED = {...installed('lib', {version: '1.0.1'}), [DEMO]: 'class Demo { int fixed; }'};
const answers = (...states) => {
  const {verdict, needsBuild, builds} = reportFor('android', ...states);
  assert.equal(builds[0].needsBuild, needsBuild);
  return [verdict, needsBuild, ...(builds[0].pendingChanges ?? [])];
};

test('JS, a comment, a version number and a removed package need no build', () => {
  const versioned = code => ({'android/app/build.gradle': `android { versionCode ${code} }`});
  const changes = [
    [{}, {'index.js': 'console.log(1);'}],
    [{}, {[DEMO]: '// Why.\nclass Demo {}\n'}],
    [{}, installed('lib', {version: '1.0.1'})],
    [versioned(1), versioned(2)],
    [NFC, {...manifest([]), [MANIFEST]: androidManifest()}],
  ];
  for (const states of changes) assert.deepEqual(answers(...states), ['compatible', false]);
});

test('a native change needs a build, whether or not the JS needs it', () => {
  const other = {
    ...manifest(['lib', 'other']),
    ...installed('other', {spec: null}),
    'index.js': '',
  };
  const splash = {'android/app/src/main/res/drawable/splash.png': ''};
  assert.deepEqual(answers({}, FIXED), ['compatible', true, 'lib']);
  assert.deepEqual(answers({}, other), ['compatible', true, 'other']);
  assert.deepEqual(answers({}, splash), ['compatible', true, 'res/drawable/splash']);
  assert.deepEqual(answers({}, NFC), ['unverified', true, 'NFC']);
  assert.deepEqual(answers(NFC, {[MANIFEST]: androidManifest()}), [
    'compatible',
    true,
    'the removal of NFC',
  ]);
});

test('no waiver or setting hides it, and each build has its own answer', () => {
  const root = app(NATIVE_PROJECTS);
  snapshot({root, platform: 'android', label: 'old'});
  snapshot({root: change(root, NFC), platform: 'android', label: 'new'});
  const ignore = check({root}).suggestedWaivers;
  for (const options of [{ignore}, {rules: {'missing-config': 'off'}}]) {
    const {verdict, needsBuild, builds} = check({root, ...options});
    const each = Object.fromEntries(builds.map(build => [build.name, build.needsBuild]));
    assert.deepEqual([verdict, needsBuild, each], ['compatible', true, {new: false, old: true}]);
  }
});

test('--fail-on needs-build makes it the exit code, and one line names what waits', () => {
  const root = app(NATIVE_PROJECTS);
  snapshot({root, platform: 'android'});
  const status = (...flags) => cli(['check', ...flags], {cwd: root}).status;
  assert.equal(status('--fail-on', 'needs-build'), 0);
  change(root, FIXED);
  assert.deepEqual([status(), status('--fail-on', 'needs-build')], [0, 1]);
  const report = check({root, failOn: 'needs-build'});
  assert.equal(report.failedOn, 'needs-build');
  for (const format of ['text', 'markdown'])
    assert.match(formatReport(report, {format}), /^Waiting for the next build: lib\.$/m);
});

test("against a ref, an edit of the app's native code fails unless it is waived", () => {
  const main = 'android/app/src/main/java/Main.kt';
  const files = {
    ...NATIVE_PROJECTS,
    'index.js': '',
    '.gitignore': 'node_modules',
    [main]: 'class A',
  };
  const root = commit(app(files), 'v1');
  snapshot({root, platform: 'android'});
  change(root, {[main]: 'class A { fun f() {} }'});
  const ofRef = {root, platform: 'android', againstRef: 'v1'};
  const outcome = options => {
    const {verdict, needsBuild, failedOn} = check(options);
    assert.deepEqual([verdict, needsBuild], ['compatible', true]);
    return failedOn;
  };
  assert.equal(outcome({root}), undefined);
  assert.equal(outcome(ofRef), 'native-edit');
  assert.equal(outcome({...ofRef, failOn: 'unverified'}), undefined);

  const report = check(ofRef);
  assert.match(formatReport(report, {checkOptions: ofRef}), /waive --package my-app/);
  const ignore = report.suggestedWaivers.map(it => ({...it, rule: 'unverified-native-code'}));
  assert.equal(outcome({...ofRef, ignore}), undefined);
  waive({...ofRef, package: 'my-app', reason: 'Reviewed'});
  assert.equal(outcome(ofRef), undefined);
});
