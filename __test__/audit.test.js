'use strict';

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {audit, check, snapshot} = require('..');
const {app, brief, installReactNative, installed, manifest, under} = require('./support/app');
const {cli, write} = require('./support/process');
const {specSource} = require('./support/specs');

function appOn(version, files) {
  const root = app(files);
  installReactNative(join(root, 'node_modules/react-native'), {version});
  return root;
}

const runtime = (version, files) =>
  audit({root: appOn(version, files)}).audit.app.map(
    ({architecture, engine}) => `${architecture} ${engine}`,
  );
const declaring = (type, capabilities, rest) => ({
  reactNativeManifest: {schema: '1.0.0', type, capabilities, ...rest},
});
const enabled = value => ({enabled: value});

test('each package has its kind, its support and its coverage', () => {
  const root = app({
    ...manifest(['lib', 'view', 'old', 'jsi', 'nitro', 'expo']),
    ...installed('view'),
    ...Object.assign(...['old', 'jsi', 'nitro', 'expo'].map(name => installed(name, {spec: null}))),
    ...under('node_modules', {
      'view/src/ViewNativeComponent.ts': specSource('view'),
      'view/ios/Events.h': '@interface A : RCTEventEmitter',
      'jsi/cpp/a.cpp': 'class A : jsi::HostObject {};',
      'nitro/nitro.json': {},
      'expo/expo-module.config.json': {platforms: ['apple', 'android']},
    }),
  });
  const report = audit({root});
  assert.deepEqual(
    report.audit.packages.map(
      p => `${p.name} ${p.platforms} ${p.kinds} ${p.newArchitecture} ${p.coverage}`,
    ),
    [
      'expo ios,android expo-module supported none',
      'jsi ios,android jsi,legacy-bridge legacy none',
      'lib ios,android turbo-module supported full',
      'nitro ios,android nitro supported none',
      'old ios,android legacy-bridge legacy none',
      'view ios turbo-module,fabric supported partial',
      'view android turbo-module,fabric supported full',
    ],
  );
  assert.deepEqual(brief(report), ['warning legacy-package jsi', 'warning legacy-package old']);

  const run = (...flags) => cli(['audit', '--root', root, ...flags]);
  assert.deepEqual(
    [run().status, run('--fail-on', 'warning').status, run('--platform', 'web').status],
    [0, 1, 2],
  );
  assert.match(run().stdout, /^lib 1\.0\.0 +TurboModule +yes +all: 1 module, 1 member$/m);
  assert.match(
    run('--format', 'markdown').stdout,
    /^\| old 1\.0\.0 \| legacy bridge \| interop only \|/m,
  );
  assert.match(
    run('--format', 'github').stdout,
    /^::warning title=old \(legacy-package\)::[^]*^Package lib 1\.0\.0; TurboModule/m,
  );
});

test('a library that declares no support is an error on the New Architecture only', () => {
  const found = (declared, version = '0.86.3') =>
    brief(audit({root: appOn(version, installed('lib', declared))}));
  const error = ['error no-new-architecture lib'];
  assert.deepEqual(found(declaring('library', {newArchitecture: enabled(false)})), error);
  assert.deepEqual(found(declaring('library', {})), error);
  assert.deepEqual(found(declaring('library', {}), '0.75.4'), ['warning legacy-package lib']);
  assert.deepEqual(found(declaring('library', {}, {schema: '2.0.0'})), []);
  assert.deepEqual(found({spec: null, ...declaring('library', {newArch: enabled(true)})}), []);
  const split = declaring(
    'library',
    {newArchitecture: enabled(true)},
    {android: {capabilities: {newArchitecture: enabled(false)}}},
  );
  assert.deepEqual(found(split), ['error no-new-architecture lib android']);
});

test("a manifest's codegenConfig is used to find specs", () => {
  const declared = declaring(
    'library',
    {codegenConfig: {jsSrcsDir: 'all'}},
    {ios: {capabilities: {codegenConfig: {jsSrcsDir: 'nowhere'}}}},
  );
  const root = app({
    ...installed('lib', {spec: null, ...declared}),
    'node_modules/lib/all/NativeA.ts': specSource('f(): void'),
  });
  assert.deepEqual(
    snapshot({root}).map(taken => taken.specs),
    [1, 2],
  );
});

test('a malformed manifest names the key', () => {
  for (const [reactNativeManifest, location] of [
    ['yes', 'reactNativeManifest'],
    [{schema: '1.0.0'}, 'reactNativeManifest.type'],
    [{type: 'app', schema: 'one'}, 'reactNativeManifest.schema'],
    [{type: 'app', capabilities: {hermes: true}}, 'reactNativeManifest.capabilities.hermes'],
    [
      {type: 'app', tvos: {capabilities: {newArch: enabled('yes')}}},
      'reactNativeManifest.tvos.capabilities.newArch.enabled',
    ],
  ]) {
    assert.throws(() => audit({root: app(manifest([], {reactNativeManifest}))}), {
      code: 'ERR_INVALID_MANIFEST',
      location,
    });
    const report = audit({root: app(installed('lib', {reactNativeManifest}))});
    assert.deepEqual(
      [brief(report), report.findings[0].message.includes(`${location}: expected`)],
      [['warning invalid-manifest lib'], true],
    );
  }
});

test("without a manifest, the build files and then React Native's defaults decide", () => {
  const gradle = {'android/gradle.properties': 'newArchEnabled=false\r\nhermesEnabled=false\r\n'};
  assert.deepEqual(runtime('0.75.4'), ['legacy hermes', 'legacy hermes']);
  assert.deepEqual(runtime('0.76.0'), ['new hermes', 'new hermes']);
  assert.deepEqual(runtime('0.81.6', gradle), ['new hermes', 'legacy jsc']);
  assert.deepEqual(runtime('0.82.0', gradle), ['new hermes', 'new jsc']);
  assert.deepEqual(
    runtime('0.80.2', {
      'ios/Podfile': "ENV['RCT_NEW_ARCH_ENABLED'] = '0'\n:hermes_enabled => false,",
    }),
    ['legacy jsc', 'new hermes'],
  );
  const expo = {
    'app.json': {expo: {newArchEnabled: false, ios: {newArchEnabled: true, jsEngine: 'jsc'}}},
  };
  assert.deepEqual(runtime('0.81.6', expo), ['new jsc', 'legacy hermes']);
  assert.deepEqual(runtime('0.81.6', {...gradle, '.gitignore': '/android'}), [
    'new hermes',
    'new hermes',
  ]);
});

test('the manifest prevails over a build file, and both commands say so', () => {
  const root = appOn('0.81.6', manifest([], declaring('app', {newArchitecture: enabled(true)})));
  snapshot({root});
  write(root, {'android/gradle.properties': 'newArchEnabled=false'});
  const report = audit({root});
  assert.equal(report.audit.app[1].architecture, 'new');
  assert.match(
    report.findings[0].message,
    /enabled is true, but android\/gradle\.properties sets newArchEnabled to false/,
  );
  for (const found of [report, check({root})])
    assert.deepEqual(brief(found), ['warning manifest-conflict newArchitecture android']);
});

test('check reports a change of architecture or engine', () => {
  const root = appOn('0.81.6');
  snapshot({root});
  write(root, {
    'android/gradle.properties': 'newArchEnabled=false',
    'app.json': {expo: {ios: {jsEngine: 'jsc'}}},
  });
  assert.deepEqual(brief(check({root})), [
    'error architecture-changed react-native android',
    'error engine-changed react-native ios',
  ]);

  snapshot({root});
  write(root, {'a.hbc': Buffer.from('c61fbc03c103191f62000000', 'hex')});
  assert.deepEqual(brief(check({root, platform: 'ios', bundle: join(root, 'a.hbc')})), [
    'error hermes-bytecode react-native ios',
  ]);
});

test("one command's waivers are not unused in the other", () => {
  const ignore = [
    {rule: 'legacy-package', package: 'lib', reason: 'tested'},
    {rule: 'loose-type', reason: 'gone'},
  ];
  const root = app({...installed('lib', {spec: null}), 'rn-compat-check.config.json': {ignore}});
  snapshot({root});
  assert.deepEqual(
    [audit({root}).counts.waived, audit({root}).unusedWaivers, check({root}).unusedWaivers],
    [1, [], [ignore[1]]],
  );
});
