'use strict';

// The second answer: would a new build differ in what it does?

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, formatReport, snapshot} = require('..');
const {app, installed, manifest} = require('./support/app');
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
