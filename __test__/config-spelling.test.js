'use strict';

// The same thing spelled another way is no change, and no spelling hides a change.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, installed, manifest} = require('./support/app');
const {commit} = require('./support/git');
const native = require('./support/native-project');

const {NATIVE_PROJECTS, change, changed, lines, missing, plist, reportFor, xcodeProject} = native;
const found = (...states) => lines(reportFor(...states));
const PROJECT = 'ios/App.xcodeproj/project.pbxproj';
const CAMERA = 'NSCameraUsageDescription';

test('CDATA is text', () => {
  const info = value => ({'ios/App/Info.plist': plist(value)});
  const before = info({A: '<![CDATA[a&<b]]>c'});
  assert.deepEqual(found('ios', before, info({A: 'a&amp;&lt;b<!-- <![CDATA[ -->c'})), []);
  assert.deepEqual(found('ios', before, info({A: '<![CDATA[d]]>c', [CAMERA]: '<![CDATA[a]]>'})), [
    changed('A'),
    missing(CAMERA),
  ]);
});

test('properties have the escapes of Java', () => {
  const file = text => ({'android/gradle.properties': text});
  assert.deepEqual(found('android', file('a=b:\u00e9'), file('a b\\:\\u00e9')), []);
  assert.deepEqual(found('android', file('a\\:b=1\na\\:c=1'), file('a\\:b=2\na\\:c=1')), [
    changed('a:b'),
  ]);
});

test('properties may be Latin-1', () => {
  const file = (text, encoding) => ({'android/gradle.properties': Buffer.from(text, encoding)});
  const before = file('a=\u00e9', 'latin1');
  assert.deepEqual(found('android', before, file('a=\u00e9', 'utf8')), []);
  assert.deepEqual(found('android', before, file('a=\u00e8', 'latin1')), [changed('a')]);
});

test('a name is the same with its accents apart', () => {
  const files = name => ({
    [`android/app/src/main/assets/${name}.json`]: '{}',
    [`android/app/src/main/java/${name}.kt`]: 'class A',
  });
  const gone = Object.fromEntries(Object.keys(files('e\u0301')).map(path => [path, null]));
  assert.deepEqual(found('android', files('e\u0301'), {...gone, ...files('\u00e9')}), []);
});

test("a resource is found in another case, and by another machine's path", () => {
  const spelled = xcodeProject({App: {resources: ['../Sounds/Chime.caf']}});
  const absolute = spelled
    .replace('../Sounds/Chime.caf', '/Users/someone/app/sounds/chime.caf')
    .replace('<group>', '<absolute>');
  for (const [project, name] of [
    [spelled, 'Chime.caf'],
    [absolute, 'chime.caf'],
  ]) {
    const both = {[PROJECT]: project, 'sounds/chime.caf': 'a'};
    assert.deepEqual(found('ios', both, {'sounds/chime.caf': 'b'}), [changed(name)]);
  }
});

test('a resource that is not found counts when it is first listed', () => {
  const listing = (...resources) => ({[PROJECT]: xcodeProject({App: {resources}})});
  assert.deepEqual(found('ios', listing('a.json'), listing('a.json', 'b.json')), [
    missing('b.json'),
  ]);
  assert.deepEqual(found('ios', listing('a.json'), {'ios/a.json': '{}'}), [missing('a.json')]);
});

test('a target has the files of its synchronised folders, but for the exceptions', () => {
  const project = `{rootObject = P; objects = {
    P = {isa = PBXProject; mainGroup = G; }; G = {isa = PBXGroup; children = (OWN, OTHER); };
    OWN = {isa = PBXFileSystemSynchronizedRootGroup; path = ../own; exceptions = (OUT); };
    OTHER = {isa = PBXFileSystemSynchronizedRootGroup; path = ../other; exceptions = (IN); };
    OUT = {target = APP; membershipExceptions = (out.txt); };
    IN = {target = APP; membershipExceptions = (in.txt); };
    APP = {isa = PBXNativeTarget; name = App; productType = "com.apple.product-type.application";
      buildConfigurationList = L; fileSystemSynchronizedGroups = (OWN); };
    L = {buildConfigurations = (R); }; R = {name = Release; }; }; }`;
  const names = ['own/deep/a.caf', 'own/out.txt', 'other/in.txt', 'other/b.caf'];
  const added = Object.fromEntries(names.map(name => [name, '']));
  assert.deepEqual(found('ios', {[PROJECT]: project}, added), ['a.caf', 'in.txt'].map(missing));
});

test('a usage text from a git-ignored file is not compared with a ref, and its key is', () => {
  const info = (...keys) => ({
    'ios/App/Info.plist': plist(Object.fromEntries(keys.map(key => [key, '$(TEXT)']))),
  });
  const root = app({
    ...NATIVE_PROJECTS,
    ...info(CAMERA),
    [PROJECT]: xcodeProject({App: {xcconfig: 'Base.xcconfig'}}),
    'ios/Base.xcconfig': 'TEXT =\n#include? "Made.xcconfig"\n',
    '.gitignore': 'Made.xcconfig\nnode_modules\n',
  });
  change(commit(root, 'v1'), {'ios/Made.xcconfig': 'TEXT = To scan\n'});
  const against = () => lines(check({root, againstRef: 'v1', platform: 'ios'}));
  const warning = 'warning config-not-compared ios/Made.xcconfig';
  assert.deepEqual(against(), [warning]);
  change(root, info(CAMERA, 'NSMicrophoneUsageDescription'));
  assert.deepEqual(against(), [missing('NSMicrophoneUsageDescription'), warning]);
});

test('no hash of a secret is the same in two apps, in a snapshot or in a report', () => {
  const hashesOf = name => {
    const secrets = pin => ({
      '.env': `PIN=${pin}\nKEY=-----BEGIN\nHush${pin}==\n`,
      'ios/App/Info.plist': plist({Key: pin, Keys: [pin]}),
    });
    const root = app({
      ...NATIVE_PROJECTS,
      ...installed('react-native-config', {spec: null}),
      ...manifest(['react-native-config'], {name}),
    });
    const [first, second] = ['1111', '4821'].map(pin => {
      const [{file}] = snapshot({root: change(root, secrets(pin)), platform: 'ios', label: pin});
      return readFileSync(file, 'utf8');
    });
    const report = JSON.stringify(
      check({root, against: join(root, 'native-builds/ios-1111.json')}),
    );
    assert.doesNotMatch(second + report, /Hush/);
    return (second + report).match(/\b[0-9a-f]{16,}\b/g).filter(hash => !first.includes(hash));
  };
  const [shop, bank] = ['shop', 'bank'].map(hashesOf);
  assert.ok(shop.length > 8);
  assert.deepEqual(
    shop.filter(hash => bank.includes(hash)),
    [],
  );
});
