'use strict';

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {test} = require('node:test');
const {check, init, snapshot, targets} = require('..');
const {app, installed, manifest} = require('./support/app');
const {appWithBuilds} = require('./support/builds');
const {cli, write} = require('./support/process');

const releaseOf = (platform, files, options) =>
  snapshot({root: app(files), platform, ...options})[0].release;

const plist = body => `<?xml version="1.0"?><plist version="1.0"><dict>${body}</dict></plist>`;
const strings = values =>
  Object.entries(values)
    .map(([key, value]) => `<key>${key}</key><string>${value}</string>`)
    .join('');

/** `versions` has the marketing version of each configuration. */
function xcode(versions) {
  const configurations = Object.entries(versions).map(
    ([name, version]) => `${name} = {isa = XCBuildConfiguration; name = ${name}; buildSettings = {
      INFOPLIST_FILE = App/Info.plist; MARKETING_VERSION = ${version}; CURRENT_PROJECT_VERSION = 7;
      PRODUCT_BUNDLE_IDENTIFIER = "com.example.$(TARGET_NAME:lower)"; }; };`,
  );
  return {
    'ios/App.xcodeproj/project.pbxproj': `{rootObject = P; objects = {
      P = {isa = PBXProject; targets = (T); };
      T = {isa = PBXNativeTarget; name = App; buildConfigurationList = L;
        productType = "com.apple.product-type.application"; };
      L = {isa = XCConfigurationList; buildConfigurations = (${Object.keys(versions)}); };
      ${configurations.join('\n')} }; }`,
    'ios/App/Info.plist': plist(
      strings({
        CFBundleIdentifier: '$(PRODUCT_BUNDLE_IDENTIFIER)',
        CFBundleShortVersionString: '$(MARKETING_VERSION)',
        CFBundleVersion: '$(CURRENT_PROJECT_VERSION)',
      }),
    ),
    'ios/App/Supporting/Expo.plist': plist(
      `${strings({EXUpdatesRuntimeVersion: 'r3'})}<key>EXUpdatesRequestHeaders</key>
      <dict>${strings({'expo-channel-name': 'beta'})}</dict>`,
    ),
  };
}

const gradle = (settings, rest = '') => ({
  'android/app/build.gradle': `android {\n  defaultConfig {\n${settings}\n}\n${rest}\n}`,
});

const RELEASE = {
  appId: 'com.example.app',
  appVersion: '1.4',
  buildNumber: '7',
  channel: 'beta',
  runtimeVersion: 'r3',
};

test('the release is read from an Xcode project', () => {
  assert.deepEqual(releaseOf('ios', xcode({Debug: '0.1', Release: '1.4'})), RELEASE);
  assert.equal(releaseOf('ios', xcode({Release: '1.4', Staging: '1.5'})).appVersion, undefined);
  assert.equal(releaseOf('ios', xcode({Release: '"$(FROM_CI)"'})).appVersion, undefined);
});

test('the release is read from a Gradle project', () => {
  const metaData = Object.entries({
    EXPO_RUNTIME_VERSION: '@string/runtime',
    UPDATES_CONFIGURATION_REQUEST_HEADERS_KEY: '{&quot;expo-channel-name&quot;:&quot;beta&quot;}',
  }).map(
    ([name, value]) =>
      `<meta-data android:name="expo.modules.updates.${name}" android:value="${value}"/>`,
  );
  const files = {
    ...gradle(
      `applicationId = "com.example.app"
      versionName rootProject.ext.shown\nversionCode CODE.toInteger()`,
      'buildTypes { debug { applicationIdSuffix ".debug" } }',
    ),
    'android/build.gradle': `buildscript { ext { shown = '1.4' } }`,
    'android/gradle.properties': 'CODE=7',
    'android/app/src/main/AndroidManifest.xml': `<manifest>
      <application>${metaData.join('')}</application></manifest>`,
    'android/app/src/main/res/values/strings.xml':
      '<resources><string name="runtime">r3</string></resources>',
  };
  assert.deepEqual(releaseOf('android', files), RELEASE);
});

test('a version that Gradle computes, or that differs by variant, is not guessed', () => {
  for (const files of [
    gradle('versionName "1.${minor}"'),
    gradle('versionName "1." + "4"'),
    gradle('versionName System.getenv("VERSION") ?: "1.4"'),
    gradle('versionName "1.4"', 'productFlavors { paid { versionName "2.0" } }'),
    gradle('versionName "1.4"', 'productFlavors { paid { versionNameSuffix ".1" } }'),
  ]) {
    assert.deepEqual(releaseOf('android', files), {});
  }
});

test('what EAS sets is not taken from the project, and flags set everything', () => {
  const eas = {cli: {appVersionSource: 'remote'}, build: {store: {channel: 'production'}}};
  const files = {...xcode({Release: '1.4'}), 'eas.json': eas};
  assert.deepEqual(Object.keys(releaseOf('ios', files)), ['appId', 'appVersion', 'runtimeVersion']);

  const cwd = app(xcode({Release: '9'}));
  const flags = '--app-id a --app-version b --build-number c --channel d --runtime-version e';
  assert.match(
    cli(['snapshot', '--platform', 'ios', ...flags.split(' ')], {cwd}).stdout,
    /\n {2}app id a, app version b, build number c, channel d, runtime version e\n$/,
  );
  assert.throws(() => snapshot({root: cwd, channel: ' '}), /the channel is empty/);
});

test("a manifest's runtime version is what expo-updates reads of it", () => {
  const read = (value, files) =>
    releaseOf('android', {
      ...gradle(''),
      'android/app/src/main/AndroidManifest.xml': `<manifest><application><meta-data
        android:name="expo.modules.updates.EXPO_RUNTIME_VERSION" android:value="${value}"/>
        </application></manifest>`,
      ...files,
    }).runtimeVersion;
  const resource = (text, file = 'main/res/values/strings') => ({
    [`android/app/src/${file}.xml`]: `<resources><string name="rv">${text}</string></resources>`,
  });
  assert.equal(read('string:1.10'), '1.10');
  assert.equal(read('@string/rv', resource('\n  string:1.10\n', 'main/res/values/ota')), '1.10');
  for (const kept of ['1.5', '1.0', '12', '1.10.0']) assert.equal(read(kept), kept);
  for (const compiled of ['1.10', '007', '0x10', '1e3']) assert.equal(read(compiled), undefined);
  for (const files of [
    resource('@string/other'),
    {...resource('1'), ...resource('2', 'paid/res/values/ota')},
    {...resource('1'), ...gradle('resValue "string", "rv", computed')},
  ]) {
    assert.equal(read('@string/rv', files), undefined);
  }
});

const kept = (expo, files) =>
  releaseOf('ios', {...xcode({Release: '1.4'}), 'app.json': {expo}, ...files});

test("nothing is recorded where the app's config and the native project disagree", () => {
  assert.deepEqual(kept({version: '9.0.0'}), RELEASE);
  assert.deepEqual(kept({runtimeVersion: 'r4', ios: {runtimeVersion: 'r3'}}), RELEASE);
  assert.deepEqual(kept({version: 'r3', runtimeVersion: {policy: 'appVersion'}}), RELEASE);
  for (const runtimeVersion of ['r4', {policy: 'appVersion'}, {policy: 'fingerprint'}]) {
    assert.equal(kept({version: '2.0.0', runtimeVersion}).runtimeVersion, undefined);
  }
  assert.equal(kept({updates: {requestHeaders: {'expo-channel-name': 'a'}}}).channel, undefined);
  const program = {'app.config.js': 'throw Error()', 'eas.json': {build: {store: {}}}};
  assert.equal(kept({runtimeVersion: 'r3'}, program).runtimeVersion, undefined);
});

test('what a local autoIncrement raises is not recorded', () => {
  const numbers = (store, {cli, version = '1.4'} = {}) => {
    const eas = {cli, build: {base: store, store: {extends: 'base'}}};
    const release = kept({version, ios: {buildNumber: '7'}}, {'eas.json': eas});
    return [release.appVersion, release.buildNumber];
  };
  assert.deepEqual(numbers({autoIncrement: false}), ['1.4', '7']);
  assert.deepEqual(numbers({android: {autoIncrement: 'version'}}), ['1.4', '7']);
  assert.deepEqual(numbers({ios: {autoIncrement: 'version'}}), [undefined, '7']);
  assert.deepEqual(numbers({autoIncrement: true}), ['1.4', undefined]);
  // EAS then writes the config's version into the project.
  assert.deepEqual(numbers({autoIncrement: true}, {version: '2.0'}), [undefined, undefined]);
  const remote = {cli: {appVersionSource: 'remote'}, version: '2.0'};
  assert.deepEqual(numbers({autoIncrement: true}, remote), ['1.4', undefined]);
});

test('a named profile settles the channel, and what is raised', () => {
  const build = {
    store: {channel: 'production'},
    late: {extends: 'store', ios: {autoIncrement: 'version'}},
    plain: {},
  };
  const root = app({...xcode({Release: '1.4'}), 'eas.json': {build}});
  const taken = (profile, rest) => snapshot({root, platform: 'ios', profile, ...rest})[0];
  assert.deepEqual(taken('store').release, {...RELEASE, channel: 'production'});
  assert.deepEqual(taken('plain').release, RELEASE);
  assert.equal(taken().release.channel, undefined);
  assert.match(taken('late').warnings.join(), /No app version .*autoIncrement.*--app-version/);
  assert.deepEqual(taken('late', {appVersion: '1.5'}).warnings, []);
});

test("on EAS's builder the versions have been raised already", () => {
  const eas = {build: {store: {ios: {autoIncrement: 'version'}}}};
  const cwd = app({...xcode({Release: '1.4'}), 'eas.json': eas});
  const {stdout} = cli(['snapshot', '--platform', 'ios'], {cwd, env: {EAS_BUILD: 'true'}});
  assert.match(stdout, /app version 1\.4, build number 7/);
});

test('the release is no part of the comparison, and is written the same each time', () => {
  const root = app(xcode({Release: '1.4'}));
  const bytes = () => readFileSync(snapshot({root, platform: 'ios', force: true})[0].file, 'utf8');
  assert.equal(bytes(), bytes());
  assert.deepEqual(check({root: write(root, xcode({Release: '1.5'}))}).findings, []);
});

const shipped = appWithBuilds({
  a: {appVersion: '1.4', runtimeVersion: 'r1', old: true},
  b: {appVersion: '1.4.0.7', runtimeVersion: 'r2'},
  c: {appVersion: '1.10.0', runtimeVersion: 'r2'},
  d: {appVersion: '1.5.2-beta', runtimeVersion: '1.5.2(8)'},
  e: {appVersion: '1.6.0', runtimeVersion: 'r3', platform: 'android'},
});
const printed = (cwd, ...flags) => cli(['targets', '--by', ...flags], {cwd});

test('targets prints the versions whose builds all pass, and nothing else', () => {
  const {status, stdout, stderr} = printed(shipped, 'app-version', '--platform', 'ios');
  assert.deepEqual(
    [status, stdout, stderr],
    [0, '1.5.2 || 1.10.0\n', 'Left out 1.4.0: it is blocked by a (1 error).\n'],
  );
  const both = printed(shipped, 'runtime-version');
  assert.equal(both.stdout, '1.5.2(8)\nr2\nr3\n');
  assert.match(both.stderr, /Caution: r3 has no snapshot for ios/);
});

test('the report groups the builds as an update service sees them', () => {
  const {groups} = check({root: shipped, platform: 'ios'});
  assert.deepEqual(
    groups.map(it =>
      [it.by, it.version, it.verdict, it.builds.join(''), ...it.blockedBy].join(' '),
    ),
    [
      'app-version 1.4.0 incompatible ab a',
      'app-version 1.5.2 compatible d',
      'app-version 1.10.0 compatible c',
      'runtime-version 1.5.2(8) compatible d',
      'runtime-version r1 incompatible a a',
      'runtime-version r2 compatible bc',
    ],
  );
});

test('a group fails at the level that the run does', () => {
  const versions = failOn =>
    targets({root: shipped, by: 'runtime-version', rules: {'missing-method': 'warning'}, failOn})
      .versions;
  assert.deepEqual([versions().includes('r1'), versions('warning').includes('r1')], [true, false]);
});

test('another channel or app does not block, and one that is not known does', () => {
  const root = appWithBuilds({
    a: {appVersion: '1.0.0', channel: 'beta', old: true},
    b: {appVersion: '1.0.0', channel: 'store'},
    c: {appVersion: '2.0.0', old: true},
    d: {appVersion: '2.0.0', channel: 'store'},
    e: {appVersion: '3.0.0'},
    f: {appVersion: '3.0.0', appId: 'other', old: true},
  });
  const versions = options => targets({root, by: 'app-version', ...options}).versions;
  assert.deepEqual(versions(), []);
  assert.deepEqual(versions({channel: 'store'}), ['1.0.0']);
  assert.deepEqual(versions({appId: 'mine'}), []);
  assert.deepEqual(
    check({root}).groups.map(({channel, builds}) => `${channel} ${builds}`),
    ['beta a', 'store b', 'store c,d', 'null e,f'],
  );
  const {status, stdout, stderr} = printed(root, 'app-version');
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /There is no version to publish to/);
});

test('a version is never guessed, and never becomes syntax', () => {
  const root = appWithBuilds({
    a: {},
    b: {appVersion: '2.0.0 || *', runtimeVersion: '$(id)'},
    c: {appVersion: '*', runtimeVersion: '1\n::error::2', old: true},
    d: {appVersion: '>=3', runtimeVersion: '--all'},
  });
  const {stdout, stderr} = printed(root, 'app-version');
  assert.equal(stdout, '2.0.0 || 3.0.0\n');
  assert.match(stderr, /build a: its snapshot has no app version/);
  const {versions, leftOut} = targets({root, by: 'runtime-version'});
  assert.deepEqual([versions, leftOut.length], [[], 4]);
  assert.throws(() => targets({root}), /needs --by/);
  assert.throws(() => targets({root, by: 'app-versions'}), /Did you mean "app-version"/);
});

test('a failing build with no recorded version blocks every version that it may have', () => {
  const root = appWithBuilds({
    first: {old: true, channel: 'beta'},
    second: {appVersion: '1.4.0', channel: 'beta'},
    third: {appVersion: '1.5.0', channel: 'store'},
    fourth: {appVersion: '1.6.0', platform: 'android'},
  });
  const {status, stdout, stderr} = printed(root, 'app-version');
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /Left out 1\.4\.0: it may be the app version of first \(1 error\)/);
  assert.equal(printed(root, 'app-version', '--channel', 'store').stdout, '1.5.0\n');
  assert.equal(printed(root, 'app-version', '--platform', 'android').stdout, '1.6.0\n');
  assert.deepEqual(
    check({root}).groups.map(({version, blockedBy}) => [version, ...blockedBy].join(' ')),
    ['1.4.0 first', '1.5.0', '1.6.0'],
  );
});

/** The files of an app that has these update clients too. */
const clients = (...names) =>
  Object.assign(manifest(['lib', ...names]), ...names.map(name => installed(name, {spec: ''})));

test('a build from before expo-updates blocks no runtime version', () => {
  const root = write(appWithBuilds({before: {old: true}}), clients('expo-updates'));
  snapshot({root, platform: 'ios', label: 'after', runtimeVersion: 'r1'});
  assert.deepEqual(targets({root, by: 'runtime-version'}).versions, ['r1']);
});

test('a stand-in passes no version, for its platform or along with another', () => {
  const root = app({...xcode({Release: '1.4'}), ...gradle('versionName "1.4"')});
  init({root});
  const {status, stdout, stderr} = printed(root, 'app-version', '--platform', 'ios');
  assert.deepEqual([status, stdout], [1, '']);
  assert.match(stderr, /only the stand-in that init took/);
  snapshot({root, platform: 'ios', label: 'store'});
  assert.equal(printed(root, 'app-version', '--platform', 'ios').stdout, '1.4.0\n');
  assert.match(printed(root, 'app-version').stderr, /Left out 1\.4\.0: for android there is only/);
});

test("an app version is read as the binary's update service reads it", () => {
  const recorded = ['1.4.0-beta.2', '2', '2.1-rc+5', 'v3.0.0+9', '4.0.0.7'];
  const builds = {...recorded.map(appVersion => ({appVersion}))};
  const range = (...names) =>
    targets({root: appWithBuilds(builds, clients(...names)), by: 'app-version'}).range;
  const [codePush, hotUpdater] = ['@fork/react-native-code-push', '@hot-updater/react-native'];
  assert.equal(range(codePush), '1.4.0-beta.2 || 2.0.0 || 2.1.0-rc || 3.0.0');
  assert.equal(range(hotUpdater), '1.4.0 || 2.0.0 || 2.1.0 || 3.0.0 || 4.0.0');
  assert.equal(range(codePush, hotUpdater), '2.0.0 || 3.0.0');
});
