'use strict';

// What snapshots hold of an app's configuration, and what happens on another machine.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {evaluateConfig} = require('../js/host/expo');
const {app, installed, manifest, under} = require('./support/app');
const {
  NATIVE_PROJECTS,
  change,
  changed,
  downgrade,
  lines,
  missing,
  plist,
  reportFor,
  xcodeProject,
} = require('./support/native-project');
const {scratch} = require('./support/process');

const stored = (root, platform) =>
  readFileSync(join(root, `native-builds/${platform}.json`), 'utf8');
const SECRET = 'sk-live-4242';
const WITH_SECRETS = {
  ...NATIVE_PROJECTS,
  ...installed('react-native-config', {spec: null}),
  ...manifest(['react-native-config']),
  '.gitignore': '.env\nSecrets.xcconfig\ngoogle-services.json\n*.tmp\n',
  '.env': `KEY=${SECRET}\n`,
  'ios/App.xcodeproj/project.pbxproj': xcodeProject({App: {xcconfig: 'Base.xcconfig'}}),
  'ios/Base.xcconfig': 'TOKEN = none\n#include? "Secrets.xcconfig"\n',
  'ios/Secrets.xcconfig': `TOKEN = ${SECRET}\nOTHER = ${SECRET}\n`,
  'ios/App/Info.plist': plist({Key: SECRET, Keys: [SECRET], Nested: [{Key: SECRET}]}),
  'android/gradle.properties': `token=${SECRET}\n`,
  'android/app/google-services.json': {key: SECRET},
};

test('a snapshot holds no value, and is the same in any folder', () => {
  const [one, other] = [app(WITH_SECRETS), app(WITH_SECRETS)];
  for (const root of [one, other]) snapshot({root});
  for (const platform of ['ios', 'android']) {
    assert.equal(stored(one, platform), stored(other, platform));
    assert.match(stored(one, platform), /KEY in \.env/);
    assert.ok(!stored(one, platform).includes(SECRET));
  }
});

test('a git-ignored file that this machine lacks is a warning, and another one a change', () => {
  const root = app(WITH_SECRETS);
  snapshot({root});
  const services = 'android/app/google-services.json';
  change(root, {[services]: {key: 'other'}, 'ios/scratch.tmp': ''});
  assert.deepEqual(lines(check({root})), [changed(services)]);

  const report = check({
    root: change(root, {[services]: null, '.env': null, 'ios/Secrets.xcconfig': null}),
  });
  assert.equal(report.verdict, 'compatible');
  assert.deepEqual(lines(report), [
    'warning config-not-compared .env',
    `warning config-not-compared ${services}`,
    'warning config-not-compared ios/Secrets.xcconfig',
  ]);
});

test('each finding is waived alone, until its item changes again', () => {
  const root = app(NATIVE_PROJECTS);
  snapshot({root});
  const withKeys = keys => change(root, {'ios/App/Info.plist': plist(keys)});
  const [{rule, path, hashes}] = check({root: withKeys({A: '1', B: '1'})}).findings;
  change(root, {'rn-compat-check.config.json': {ignore: [{rule, path, hashes, reason: 'unused'}]}});
  assert.deepEqual(lines(check({root: withKeys({A: '1', B: '2'})})), [
    'unverified missing-config B',
  ]);
  assert.deepEqual(lines(check({root: withKeys({A: '2'})})), [missing('A')]);
});

test('a snapshot with no record of the configuration gets one warning', () => {
  const root = app();
  snapshot({root, platform: 'ios'});
  change(downgrade(root), NATIVE_PROJECTS);
  assert.deepEqual(
    lines(check({root})).filter(line => line.includes('config')),
    ['warning config-not-recorded configuration'],
  );
});

const EXPO = {
  ...manifest(['expo']),
  'node_modules/expo/package.json': {name: 'expo', version: '57.0.0'},
  ios: null,
  android: null,
};

test("without Expo's tools, a static config is hashed and any other is unreadable", () => {
  const config = expo => ({'app.json': {expo}});
  const found = (native, js) => lines(reportFor('ios', {...EXPO, ...native}, js));
  const native = config({version: '1', ios: {infoPlist: {A: 'a'}}});
  assert.deepEqual(
    found(native, config({version: '2', ios: {infoPlist: {A: 'a'}}, android: {a: 1}})),
    [],
  );
  assert.deepEqual(found(native, config({ios: {infoPlist: {A: 'b'}}})), [changed('infoPlist.A')]);
  for (const files of [config({plugins: ['a']}), {'app.json': '{"expo":'}])
    assert.deepEqual(found(files, {}), ['unverified config-unreadable app.json']);
  assert.deepEqual(found({'app.config.js': ''}, {'app.config.js': null, ...native}), [
    'unverified config-unreadable app.json',
  ]);
});

test('a move between a kept and a generated project is one finding', () => {
  const native = {...EXPO, ...NATIVE_PROJECTS, 'app.json': {expo: {}}};
  assert.deepEqual(lines(reportFor('ios', native, {'.gitignore': '/ios'})), [
    changed('native project'),
  ]);
});

test('a config that hangs, exits or crashes gives its cause', () => {
  const cause = (code, seconds = 60) => {
    const tools = ['prebuild-config', 'config', 'config-plugins', 'env'];
    const packages = Object.fromEntries(tools.map(name => [`${name}/package.json`, {}]));
    const root = scratch(under('node_modules/@expo', {...packages, 'env/index.js': code}));
    const request = {root, file: '', platforms: [], variables: {}, hidden: [], seconds};
    return evaluateConfig(request).error;
  };
  assert.equal(cause('for (;;);', 1), 'it did not finish within 1 seconds');
  assert.equal(cause('process.exit(0)'), 'it ended its process, with exit code 0');
  assert.equal(cause('setInterval(() => {}, 9); throw Error("broken")'), 'broken');
});
