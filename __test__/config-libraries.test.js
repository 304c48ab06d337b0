'use strict';

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {installed, manifest, under} = require('./support/app');
const {
  androidManifest,
  changed,
  lines,
  missing,
  permission,
  reportFor,
} = require('./support/native-project');

const RULES = /^\w+ (missing-config|config-)/;
const found = (...states) => lines(reportFor(...states)).filter(line => RULES.test(line));
const lib = (files, version) => ({
  ...installed('lib', {version}),
  ...under('node_modules/lib', files),
});
const linking = (name, rest) => ({...installed(name, {spec: null}), ...manifest([name], rest)});

test("a library's fonts and assets count, and an upgrade's own layouts are a warning", () => {
  const files = text => ({
    'Fonts/Icons.ttf': text,
    'android/src/main/assets/model.bin': text,
    'android/src/main/res/layout/view.xml': `<${text}/>`,
    'android/src/test/assets/sample.bin': text,
  });
  const bundled = ['Icons.ttf', 'android/src/main/assets/model.bin'].map(it =>
    changed(`${it} of lib`),
  );
  assert.deepEqual(found('android', lib(files('a')), lib(files('b'), '1.1.0')), [
    ...bundled,
    'warning config-out-of-reach lib',
  ]);
  assert.deepEqual(found('android', lib(files('a')), lib(files('b'))), [
    ...bundled,
    changed('android/src/main/res/layout/view.xml of lib'),
  ]);
});

test("an upgrade's own activity is a warning, and its permission and service count", () => {
  const parts = '<activity android:name=".Crop"/><service android:name=".Play"/>';
  const files = {'android/src/main/AndroidManifest.xml': androidManifest(permission('A'), parts)};
  assert.deepEqual(found('android', {}, lib(files, '1.1.0')), [
    missing('A'),
    missing('service Play'),
    'warning config-out-of-reach lib',
  ]);
});

test("a podspec's resources are found by its patterns", () => {
  const files = text => ({
    'Demo.podspec': `Pod::Spec.new do |s|
      s.resource_bundles = {
        'ios' => ['res/**/*.{json,wav}', 'ios/PrivacyInfo.xcprivacy'],
      }
      s.tvos.resources = 'tv/*'
    end`,
    ...Object.fromEntries(
      ['res/a/b.wav', 'res/c.txt', 'tv/d.wav', 'ios/PrivacyInfo.xcprivacy'].map(it => [it, text]),
    ),
  });
  assert.deepEqual(found('ios', lib(files('a')), lib(files('b'))), [changed('res/a/b.wav of lib')]);
});

test('a library that the binary lacks is not reported again for its manifest', () => {
  const added = {
    ...linking('fresh'),
    'node_modules/fresh/android/src/main/AndroidManifest.xml': androidManifest(permission('A')),
  };
  assert.deepEqual(found('android', {}, added), []);
});

test("react-native-config's keys count in each env file that a release can use", () => {
  const native = {...linking('react-native-config'), '.env': 'A=1\nB=2\n', '.env.prod': 'A=1\n'};
  const harmless = {
    '.env': '# B is gone.\nexport A="1"\n',
    '.env.example': 'C=',
    '.env.test': 'C=',
  };
  assert.deepEqual(found('ios', native, harmless), []);
  assert.deepEqual(found('ios', native, {'.env': 'A=2\n', '.env.prod': 'A=1\nB=2\n'}), [
    changed('A in .env'),
    missing('B in .env.prod'),
  ]);
  assert.deepEqual(found('ios', {'.env': 'A=1'}, {'.env': 'A=2'}), []);
});

test("static feature flags are the app's over the library's defaults", () => {
  const state = (staticFeatureFlags, defaults = {A: false, B: false}) => ({
    ...linking('react-native-worklets', {worklets: {staticFeatureFlags}}),
    'node_modules/react-native-worklets/src/featureFlags/staticFlags.json': defaults,
  });
  assert.deepEqual(found('ios', state({}), state({A: false})), []);
  assert.deepEqual(found('ios', state({B: true}), state({A: true})), [
    changed('worklets A'),
    changed('worklets B'),
  ]);
});

test("settings under a library's name count, in package.json and app.json", () => {
  const state = id => ({...linking('some-ads'), 'app.json': {name: id, 'some-ads': {id}}});
  assert.deepEqual(found('ios', state('a'), state('b')), [changed('some-ads in app.json')]);
});

const diff = (path, from = 'old', to = 'new') =>
  `diff --git a/${path} b/${path}\n--- a/${path}\n+++ b/${path}\n@@ -1 +1 @@\n-${from}\n+${to}\n`;

test('a native patch that is not applied is named, whichever tool keeps it', () => {
  const patch = diff('ios/Demo.mm') + diff('src/index.js') + diff('android/Demo.java');
  for (const files of [
    {'patches/lib+1.0.0.patch': diff('node_modules/lib/ios/Demo.mm')},
    {'patches/lib@1.0.0.patch': patch},
    {'.yarn/patches/lib-npm-1.0.0-abc.patch': patch},
    {
      'fixes/a.patch': patch,
      ...manifest(['lib'], {patchedDependencies: {'lib@1.0.0': 'fixes/a.patch'}}),
    },
    {
      'fixes/a.patch': patch,
      'pnpm-workspace.yaml': "patchedDependencies:\n  'lib': fixes/a.patch\n",
    },
  ])
    assert.deepEqual(found('ios', {}, files), [missing('lib/ios/Demo.mm')], Object.keys(files)[0]);
});

test('a patch that is applied is judged once, with the package', () => {
  const applied = {
    'patches/lib@1.0.0.patch': diff('ios/Demo.mm', '@implementation Demo', '@implementation New'),
    'node_modules/lib/ios/Demo.mm': '@implementation New\n@end\n',
  };
  const {findings} = reportFor('ios', {}, applied);
  assert.deepEqual(
    findings.map(finding => finding.package.name),
    ['lib'],
  );
});

test('a patch to a build tool counts, and one to JS does not', () => {
  const patch = (name, file) => ({
    [`node_modules/${name}/package.json`]: {name},
    [`node_modules/${name}/${file}`]: 'new\n',
    'patches/a.patch': diff(`node_modules/${name}/${file}`),
  });
  assert.deepEqual(found('android', {}, patch('lodash', 'map.js')), []);
  assert.deepEqual(found('android', {}, patch('@expo/config-plugins', 'a.js')), [
    missing('@expo/config-plugins/a.js'),
  ]);
});

test('a patched Expo module counts when it is first built from source', () => {
  const state = buildFromSource => ({
    ...manifest(['lib'], {expo: {autolinking: {buildFromSource}}}),
    'node_modules/lib/expo-module.config.json': {
      platforms: ['android'],
      android: {publication: {}},
    },
    'node_modules/expo/package.json': {name: 'expo', version: '57.0.0'},
    'patches/lib@1.0.0.patch': diff('android/Demo.java'),
  });
  const withExpo = patterns => {
    const files = state(patterns);
    files['package.json'].dependencies.expo = '*';
    return files;
  };
  assert.deepEqual(found('android', withExpo([]), withExpo(['.*'])), [changed('lib')]);
  assert.deepEqual(found('android', withExpo([]), withExpo(['other'])), []);
  assert.deepEqual(found('android', withExpo(['lib']), withExpo([])), []);
});

test('install hooks count with the files that they run, but for known tools', () => {
  const scripts = all => manifest(['lib'], {scripts: all});
  const tools = scripts({postinstall: 'npx patch-package && cd ios && pod install', lint: 'x'});
  assert.deepEqual(found('ios', {}, tools), []);
  const hook = {...scripts({postinstall: 'npm run fix', fix: 'sh fix.sh'}), 'fix.sh': 'sed a'};
  assert.deepEqual(found('ios', hook, {'fix.sh': '# Why.\nsed a'}), []);
  assert.deepEqual(found('ios', hook, {'fix.sh': 'sed b'}), [changed('fix.sh')]);
});

test("an EAS profile's native variables count, and a new profile does not", () => {
  const eas = build => ({'eas.json': {build}});
  const native = eas({store: {env: {EXPO_PUBLIC_A: '1'}}});
  const env = {USE_FRAMEWORKS: 'static'};
  assert.deepEqual(found('ios', native, eas({store: {channel: 'a'}, beta: {env}})), []);
  assert.deepEqual(found('ios', native, eas({store: {ios: {env}}})), [
    missing('USE_FRAMEWORKS of profile store'),
  ]);
});
