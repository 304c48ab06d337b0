'use strict';

const assert = require('node:assert/strict');
const {chmodSync, readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {audit, check, snapshot} = require('..');
const {app, installReactNative, manifest} = require('./support/app');
const {change, downgrade, lines} = require('./support/native-project');

const HERMESC = `hermesc/${process.platform === 'darwin' ? 'osx' : 'linux64'}-bin/hermesc`;
const posix = {skip: process.platform === 'win32'};

function appOn(version, files = {}, bytecode = 96) {
  const root = app(files);
  installReactNative(join(root, 'node_modules/react-native'), {version, bytecode});
  return root;
}

const runtime = (platform, version, files) => {
  const [{architecture, engine}] = audit({root: appOn(version, files), platform}).audit.app;
  return `${architecture} ${engine}`;
};
const expo = sdk => ({
  ...manifest(['expo']),
  'node_modules/expo/package.json': {name: 'expo', version: `${sdk}.0.0`},
});
const scripts = all => manifest(['lib'], {scripts: all});

test('where nothing names the architecture, the default of the build tool decides', () => {
  assert.equal(runtime('android', '0.76.9', {'android/build.gradle': ''}), 'legacy hermes');
  assert.equal(runtime('ios', '0.76.9', {'ios/Podfile': ''}), 'new hermes');
  assert.equal(runtime('ios', '0.76.9', expo(52)), 'legacy hermes');
  assert.equal(runtime('ios', '0.79.0', expo(53)), 'new hermes');
  const prebuilt = {'ios/Podfile': '', 'ios/Podfile.properties.json': {}};
  assert.equal(runtime('ios', '0.76.9', {...expo(52), ...prebuilt}), 'legacy hermes');
});

test('from 0.81 only third-party JavaScriptCore turns Hermes off on iOS', () => {
  const podfile = text => ({'ios/Podfile': text});
  const off = podfile('use_react_native!(:hermes_enabled => false)');
  assert.equal(runtime('ios', '0.80.2', off), 'new jsc');
  assert.equal(runtime('ios', '0.81.5', off), 'new hermes');
  assert.equal(runtime('ios', '0.81.5', podfile("ENV['USE_THIRD_PARTY_JSC'] = '1'")), 'new jsc');
});

test("Expo's config is JSON5, app.config.json comes first, and a kept project wins", () => {
  const loose = {'app.json': "{expo: {jsEngine: 'jsc', /* for now */},}"};
  assert.equal(runtime('ios', '0.79.0', loose), 'new jsc');
  assert.equal(runtime('ios', '0.79.0', {...loose, 'app.config.json': {}}), 'new hermes');
  assert.equal(runtime('ios', '0.79.0', {...loose, 'ios/Podfile': ''}), 'new hermes');
});

test('a script can set the architecture, and scripts that disagree are hashed', () => {
  const pods = on => `cd ios && RCT_NEW_ARCH_ENABLED=${on} pod install`;
  const withPodfile = (sign, all) => ({
    ...scripts(all),
    'ios/Podfile': `ENV['RCT_NEW_ARCH_ENABLED'] ${sign} '1'`,
  });
  assert.equal(runtime('ios', '0.76.9', withPodfile('||=', {a: pods(0)})), 'legacy hermes');
  assert.equal(runtime('ios', '0.76.9', withPodfile('=', {a: pods(0)})), 'new hermes');
  const gradle = {...scripts({a: './gradlew -PnewArchEnabled=true'}), 'android/build.gradle': ''};
  assert.equal(runtime('android', '0.76.9', gradle), 'new hermes');

  const root = appOn('0.76.9', {'ios/Podfile': '', ...scripts({a: pods(0), b: pods(1)})});
  snapshot({root, platform: 'ios'});
  assert.deepEqual(lines(check({root: change(root, scripts({a: pods(1), b: pods(0)}))})), [
    'unverified config-changed architecture in scripts',
  ]);
});

test('Hermes V1 has its own bytecode, whichever compiler is installed', posix, () => {
  const compiler = `node_modules/hermes-compiler/${HERMESC}`;
  const root = appOn('0.82.1', {
    'node_modules/hermes-compiler/package.json': {version: '250829098.0.1'},
    [compiler]: '#!/bin/sh\necho "HBC bytecode version: 98"\n',
    'android/gradle.properties': '',
  });
  chmodSync(join(root, compiler), 0o755);
  snapshot({root, platform: 'android'});
  assert.deepEqual(
    lines(check({root: change(root, {'android/gradle.properties': 'hermesV1Enabled=true'})})),
    ['error hermes-bytecode react-native'],
  );

  installReactNative(join(root, 'node_modules/react-native'), {version: '0.86.3'});
  change(root, {
    'node_modules/react-native/sdks/hermesc': null,
    'native-builds': null,
    'ios/Podfile': "ENV['RCT_HERMES_V1_ENABLED'] = '0'",
    'v1.hbc': Buffer.from('c61fbc03c103191f62000000', 'hex'),
  });
  snapshot({root});
  assert.deepEqual(lines(check({root})), []);
  const [{message, platforms}] = check({root, bundle: join(root, 'v1.hbc')}).findings;
  assert.match(message, /holds bytecode version 98, and the binary runs version 96/);
  assert.deepEqual(platforms, ['ios']);
});

test('a compiler that is stuck is given up on', posix, () => {
  const root = appOn('0.86.3');
  const compiler = `node_modules/react-native/sdks/${HERMESC}`;
  chmodSync(join(change(root, {[compiler]: '#!/bin/sh\nexec sleep 600\n'}), compiler), 0o755);
  snapshot({root});
  const {hermes} = JSON.parse(readFileSync(join(root, 'native-builds/ios.json'), 'utf8'));
  assert.deepEqual(hermes, {compiler: 'hermes-96', bytecode: null});
});

test('a format 2 snapshot that took SDK 52 for the New Architecture still fits its app', () => {
  const root = appOn('0.76.9', {...expo(52), 'app.json': {expo: {}}});
  snapshot({root, platform: 'ios'});
  downgrade(root);
  const found = () => lines(check({root})).filter(line => line.includes('architecture'));
  assert.deepEqual(found(), []);
  change(root, {'app.json': {expo: {newArchEnabled: false}}});
  assert.deepEqual(found(), ['error architecture-changed react-native']);
});

test('the installed compiler counts once it no longer fits the settings', posix, () => {
  const compiler = `node_modules/hermes-compiler/${HERMESC}`;
  const root = appOn('0.86.3', {'android/gradle.properties': 'hermesV1Enabled=false'});
  const install = (version, bytecode) => {
    change(root, {
      'node_modules/react-native/sdks/hermesc': null,
      'node_modules/hermes-compiler/package.json': {version},
      [compiler]: `#!/bin/sh\necho "HBC bytecode version: ${bytecode}"\n`,
    });
    chmodSync(join(root, compiler), 0o755);
  };
  install('0.17.0', 96);
  snapshot({root, platform: 'android'});
  install('250829098.0.1', 98);
  assert.deepEqual(lines(check({root})), ['error hermes-bytecode react-native']);
});
