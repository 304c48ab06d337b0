'use strict';

// What `targets` prints, in the hands of the real update clients.

const assert = require('node:assert/strict');
const {readFileSync, renameSync} = require('node:fs');
const {join} = require('node:path');
const {before, test} = require('node:test');
const {snapshot} = require('../..');
const {copyReferenceApp} = require('../../scripts/reference-app');
const {appWithBuilds} = require('../support/builds');
const {plist, xcodeProject} = require('../support/native-project');
const {ROOT, cli, scratch, succeed, write} = require('../support/process');
const {OFFLINE} = require('../support/real-app');

const CLIENTS = {'@hot-updater/js': '0.36.3', 'expo-updates': '57.0.28'};
const clients = scratch({'package.json': {dependencies: CLIENTS}});
let expoApp;

before(() => {
  const flags = ['--ignore-scripts', '--legacy-peer-deps', '--install-strategy=shallow'];
  succeed('npm', ['install', '--prefer-offline', '--no-audit', ...flags], {cwd: clients});
  expoApp = copyReferenceApp(scratch());
  renameSync(...[clients, expoApp].map(root => join(root, 'node_modules/expo-updates')));
});

test('hot-updater serves the update to exactly the builds of the passing groups', async () => {
  const passing = ['1.5.2', '1.5.2-beta', '1.6', 'v2', '1.10.0.3', '3.0.0 || *'];
  const failing = ['1.4', '1.5.0', '1.5.20', '2.1.0-rc.1'];
  const alongsideFailing = ['1.4.0.7', '2.1.0'];
  const unaddressable = ['1.07', 'latest', '*'];
  const recorded = [...passing, ...failing, ...alongsideFailing, ...unaddressable];
  const builds = recorded.map(appVersion => ({appVersion, old: failing.includes(appVersion)}));
  const cwd = appWithBuilds({...builds});
  const range = cli(['targets', '--by', 'app-version', '--platform', 'ios'], {cwd}).stdout.trim();

  const {getUpdateInfo} = require(join(clients, 'node_modules/@hot-updater/js'));
  const place = {platform: 'ios', channel: 'production'};
  const id = last => `00000000-0000-0000-0000-00000000000${last}`;
  const bundle = {...place, id: id(1), enabled: true, targetAppVersion: range};
  const served = [];
  for (const appVersion of [...recorded, '1.5.3', '1.6.1', '1.7.0', '4.0.0']) {
    const request = {...place, appVersion, bundleId: id(0), _updateStrategy: 'appVersion'};
    if (await getUpdateInfo([bundle], request)) served.push(appVersion);
  }
  assert.deepEqual(served, passing);
});

function resolvedByExpo(platform, env) {
  const args = ['node_modules/expo-updates/bin/cli.js', 'runtimeversion:resolve'];
  const options = {cwd: expoApp, env: {...OFFLINE, ...env}};
  const output = succeed(process.execPath, [...args, '--platform', platform], options);
  return JSON.parse(output).runtimeVersion;
}

const configure = runtimeVersion =>
  write(expoApp, {
    'app.json': {
      expo: {
        name: 'app',
        slug: 'app',
        version: '1.4.0',
        runtimeVersion,
        ios: {bundleIdentifier: 'com.example.app', buildNumber: '12'},
        updates: {requestHeaders: {'expo-channel-name': 'store'}},
      },
    },
  });

const POLICIES = ['appVersion', 'nativeVersion', 'sdkVersion', 'fingerprint'];

test('a snapshot has the runtime version that expo-updates resolves', () => {
  for (const policy of POLICIES) {
    const [{release}] = snapshot({root: configure({policy}), platform: 'ios', label: policy});
    assert.deepEqual(release, {
      appId: 'com.example.app',
      appVersion: '1.4.0',
      buildNumber: '12',
      channel: 'store',
      runtimeVersion: resolvedByExpo('ios'),
    });
  }
});

test("under the manual's recipe, expo-updates resolves each printed runtime version", () => {
  const manual = readFileSync(join(ROOT, 'docs/shipping.md'), 'utf8');
  const cwd = write(expoApp, {
    'app.config.js': /```js\n(\/\/ app\.config\.js[^`]*)/.exec(manual)[1],
  });
  const {stdout, stderr} = cli(['targets', '--by', 'runtime-version'], {cwd, env: OFFLINE});
  const versions = stdout.trim().split('\n');
  assert.equal(versions.length, POLICIES.length, stderr);
  for (const version of versions) {
    assert.equal(resolvedByExpo('ios', {UPDATE_RUNTIME_VERSION: version}), version);
  }
});

test('a kept native project is held against what the config makes of each profile', () => {
  const root = write(expoApp, {
    'ios/App.xcodeproj/project.pbxproj': xcodeProject({App: {}}),
    'ios/App/Info.plist': plist({}),
    'ios/App/Supporting/Expo.plist': plist({EXUpdatesRuntimeVersion: 'r1'}),
    'app.config.js': 'module.exports = ({config}) => ({...config, runtimeVersion: process.env.R});',
    'eas.json': {build: {same: {env: {R: 'r1'}}, other: {env: {R: 'r2'}}}},
  });
  const recorded = profile =>
    snapshot({root, platform: 'ios', profile, out: scratch()})[0].release.runtimeVersion;
  assert.deepEqual(['same', 'other', undefined].map(recorded), ['r1', undefined, undefined]);
});
