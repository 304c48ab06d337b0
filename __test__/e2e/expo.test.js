'use strict';

// Expo's config, run by the oldest and the newest SDK.

const assert = require('node:assert/strict');
const {cpSync, existsSync, readFileSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot, waive} = require('../..');
const {installed, manifest} = require('../support/app');
const {SDKS, appJson, installedSdk, sdkApp} = require('../support/expo-sdk');
const {change, changed, lines, missing} = require('../support/native-project');
const {scratch, succeed} = require('../support/process');

const newest = files => sdkApp(installedSdk(SDKS.at(-1)), files);
const stored = (root, platform) =>
  readFileSync(join(root, `native-builds/${platform}.json`), 'utf8');
const found = (root, files, options) => lines(check({root: change(root, files), ...options}));
const [IOS, ANDROID] = [{platform: 'ios'}, {platform: 'android'}];

function withVariables(variables, action) {
  Object.assign(process.env, variables);
  try {
    return action();
  } finally {
    for (const name in variables) delete process.env[name];
  }
}

const LAUNCH = {
  'plugins/withLaunch.js': `module.exports = (config, {mode}) =>
    require('expo/config-plugins').withAppDelegate(config, mod => {
      mod.modResults.contents += mode;
      return mod;
    });`,
};
const launching = (mode, rest) => appJson({plugins: [['./plugins/withLaunch', {mode}]], ...rest});
const CONTACTS = {ios: {infoPlist: {NSContactsUsageDescription: 'Finds friends'}}};

for (const version of SDKS) {
  test(`SDK ${version}: an app passes until its config or a plugin's option changes`, () => {
    const root = sdkApp(installedSdk(version), {...LAUNCH, ...launching('quiet')});
    snapshot({root});
    assert.deepEqual(found(root, launching('quiet', {version: '2.0.0'})), []);
    assert.deepEqual(found(root, launching('loud', CONTACTS)), [
      missing('NSContactsUsageDescription'),
      changed('plugins/withLaunch.js mode'),
    ]);
  });

  test(`SDK ${version}: the permissions are those that prebuild writes`, () => {
    const android = {permissions: ['NFC'], blockedPermissions: ['android.permission.VIBRATE']};
    const root = sdkApp(installedSdk(version), appJson({android}));
    snapshot({root, ...ANDROID});
    const {sections} = JSON.parse(stored(root, 'android')).config.expo;
    const recorded = sections.flatMap(({items}) => Object.keys(items.permission ?? {}));

    const expo = join(root, 'node_modules/expo');
    const flags = [
      '--no-install',
      '--platform',
      'android',
      '--template',
      join(expo, 'template.tgz'),
    ];
    const env = {CI: '1', EXPO_OFFLINE: '1', EXPO_NO_TELEMETRY: '1', EXPO_NO_GIT_STATUS: '1'};
    succeed(process.execPath, [join(expo, 'bin/cli'), 'prebuild', ...flags], {cwd: root, env});
    const xml = readFileSync(join(root, 'android/app/src/main/AndroidManifest.xml'), 'utf8');
    const asked = [...xml.matchAll(/<uses-permission android:name="([^"]+)"(?![^>]*"remove")/g)];
    assert.ok(recorded.includes('android.permission.NFC'));
    assert.deepEqual(recorded.sort(), asked.map(match => match[1]).sort());
  });

  test(`SDK ${version}: mods find a native project, and what they put in it counts`, () => {
    const root = sdkApp(installedSdk(version), {
      ...appJson({plugins: ['./plugins/withRules']}),
      'plugins/rules.xml': '<rules/>',
      'plugins/withRules.js': `const fs = require('fs');
        const {AndroidConfig, IOSConfig, withAndroidManifest, withInfoPlist} =
          require('expo/config-plugins');
        async function copy(mod) {
          const root = mod.modRequest.projectRoot;
          await AndroidConfig.Paths.getMainApplicationAsync(root);
          const folder = (await AndroidConfig.Paths.getResourceFolderAsync(root)) + '/xml';
          await fs.promises.mkdir(folder);
          fs.copyFileSync(__dirname + '/rules.xml', folder + '/rules.xml');
          fs.readFileSync(folder + '/rules.xml');
          return mod;
        }
        function look(mod) {
          IOSConfig.XcodeUtils.getPbxproj(mod.modRequest.projectRoot);
          IOSConfig.Paths.getAppDelegate(mod.modRequest.projectRoot);
          return mod;
        }
        module.exports = config => withInfoPlist(withAndroidManifest(config, copy), look);`,
    });
    snapshot({root});
    assert.deepEqual(found(root, {'plugins/rules.xml': '<rules><more/></rules>'}), [
      changed('rules.xml'),
    ]);
    // Expo's own files start from the same with and without the project.
    assert.deepEqual(found(root, appJson()), []);
    assert.ok(!existsSync(join(root, 'android')) && !existsSync(join(root, 'ios')));
  });

  test(`SDK ${version}: a config that loads tsx is read, and cannot write into the app`, () => {
    const texts = keys => ({'texts.ts': `export const texts: object = {${keys}};`});
    const root = sdkApp(installedSdk(version), {
      ...texts(''),
      'app.config.ts': `import 'tsx/cjs';
        import * as fs from 'fs';
        const {texts} = require('./texts');
        fs.mkdtempSync(__dirname + '/made-');
        fs.openSync(__dirname + '/opened', fs.constants.O_CREAT | fs.constants.O_WRONLY);
        fs.renameSync(__dirname + '/index.js', require('os').tmpdir() + '/moved');
        fs.writeFileSync(__dirname + '/written', 'a');
        fs.readFileSync(__dirname + '/written');
        export default ({config}: any) => ({...config, ios: {infoPlist: texts}});`,
    });
    const before = readdirSync(root);
    snapshot({root, ...IOS});
    assert.deepEqual(found(root, texts('NSCameraUsageDescription: "To scan"'), IOS), [
      missing('NSCameraUsageDescription'),
    ]);
    assert.deepEqual(readdirSync(root), [...before, 'native-builds'].sort());
  });
}

test('an SDK that applies plugins in another way has them all hashed', () => {
  const install = scratch();
  cpSync(installedSdk(SDKS.at(-1)), install, {recursive: true, verbatimSymlinks: true});
  const folder = join(install, 'node_modules/@expo/config/build');
  const read = path => readFileSync(join(folder, path), 'utf8');
  change(folder, {
    'plugins/moved.js': read('plugins/withConfigPlugins.js'),
    'plugins/withConfigPlugins.js': null,
    'Config.js': read('Config.js').replace('plugins/withConfigPlugins', 'plugins/moved'),
  });
  const root = sdkApp(install, {...LAUNCH, ...launching('quiet')});
  snapshot({root, ...ANDROID});
  assert.deepEqual(found(root, launching('quiet', {version: '2.0.0'}), ANDROID), []);
  const edited = {'plugins/withLaunch.js': `${LAUNCH['plugins/withLaunch.js']}\nvoid 0;`};
  const permission = {android: {permissions: ['NFC']}};
  assert.deepEqual(found(root, {...edited, ...launching('loud', permission)}, ANDROID), [
    missing('android.permission.NFC'),
    changed('plugins/withLaunch.js'),
    changed('plugins/withLaunch.js mode'),
  ]);
});

test('each use of a plugin has options of its own', () => {
  const twice = mode =>
    appJson({plugins: [mode, 'last'].map(mode => ['./plugins/withLaunch', {mode}])});
  const root = newest({...LAUNCH, ...twice('quiet')});
  snapshot({root, ...IOS});
  assert.deepEqual(found(root, twice('loud'), IOS), [
    changed('plugins/withLaunch.js (use 1) mode'),
  ]);
});

const PROFILES = {
  'eas.json': {
    build: {
      base: {env: {VARIANT: 'store'}},
      production: {extends: 'base'},
      preview: {env: {VARIANT: 'beta'}},
      development: {developmentClient: true, env: {VARIANT: 'dev'}},
    },
  },
};
const byVariant = (permissions, first = '') => ({
  'app.config.js': `const variant = process.env.VARIANT; ${first}
    module.exports = ({config}) => ({...config, android: {
      package: 'com.example.' + variant,
      permissions: ${JSON.stringify(permissions)}[variant],
    }});`,
});
const NFC = missing('android.permission.NFC');

test('with no profile named, each is held against its own', () => {
  const root = newest({...PROFILES, ...byVariant({beta: ['NFC']})});
  const [{release}] = snapshot({root, ...ANDROID});
  assert.deepEqual([release.appId ?? null, release.appVersion], [null, '1.0.0']);
  let ran = false;
  const onProgress = activity => (ran ||= activity.includes('Expo'));
  assert.deepEqual([found(root, {}, {...ANDROID, onProgress}), ran], [[], false]);

  assert.deepEqual(found(root, byVariant({beta: ['NFC'], dev: ['NFC']}), ANDROID), []);
  const report = check({root: change(root, byVariant({store: ['NFC']})), ...ANDROID});
  assert.deepEqual(lines(report), [NFC]);
  assert.match(report.findings[0].message, /for profile (base|production)/);
  assert.deepEqual(found(root, {}, {...ANDROID, profile: 'preview'}), []);

  const renamed = {'eas.json': {build: {shop: {env: {VARIANT: 'store'}}}}};
  assert.deepEqual(found(root, renamed, ANDROID), [NFC]);
});

test("a snapshot's profile is the one that counts, unless the check names another", () => {
  const root = newest({...PROFILES, ...byVariant({})});
  const [{release}] = snapshot({root, ...ANDROID, profile: 'production'});
  assert.equal(release.appId, 'com.example.store');
  assert.deepEqual(found(root, byVariant({beta: ['NFC'], undefined: ['NFC']}), ANDROID), []);
  assert.deepEqual(found(root, {}, {...ANDROID, profile: 'preview'}), [NFC]);
  assert.deepEqual(found(root, byVariant({store: ['NFC']}), ANDROID), [NFC]);
});

test('a config may refuse to run without a profile, or without a variable that EAS keeps', () => {
  const refuses = `if (!variant) throw Error('Choose a variant');
    if (!process.env.TOKEN) throw Error('TOKEN is not set');
    new URL(process.env.API);`;
  const root = newest({...PROFILES, ...byVariant({}, refuses)});
  assert.deepEqual(snapshot({root, ...ANDROID})[0].warnings, []);
  assert.deepEqual(found(root, byVariant({beta: ['NFC']}, refuses), ANDROID), [
    NFC,
    'warning config-not-compared API',
    'warning config-not-compared TOKEN',
  ]);
  const broken = byVariant({}, `if (variant === 'beta') throw Error('Broken'); ${refuses}`);
  const {findings} = check({root: change(root, broken), ...ANDROID});
  assert.match(findings[0].message, /with the profile preview, .*Broken/);
});

test('the env files of the mode in which prebuild runs count', () => {
  const root = sdkApp(installedSdk(SDKS[0]), {
    '.env.development': 'MAPS_KEY=first',
    'app.config.js': `module.exports = {
      name: 'App', ios: {infoPlist: {Key: process.env.MAPS_KEY}},
    };`,
  });
  const edited = key => ({'.env.development': `MAPS_KEY=${key}`});
  snapshot({root, ...IOS});
  assert.deepEqual(found(root, edited('second'), IOS), [changed('Key')]);
  for (const [env, expected] of [
    [{}, [changed('Key')]],
    [{NODE_ENV: 'production'}, []],
  ]) {
    change(root, {...edited('first'), 'native-builds': null, 'eas.json': {build: {store: {env}}}});
    snapshot({root, ...IOS});
    assert.deepEqual(found(root, edited('second'), IOS), expected);
  }
});

test("a release has Info.plist's own versions, and hot-updater's default channel", () => {
  const root = newest({
    'node_modules/@hot-updater/react-native/package.json': {name: '@hot-updater/react-native'},
    'node_modules/@hot-updater/react-native/app.plugin.js': 'module.exports = config => config;',
    ...appJson({
      version: '1.2.0',
      runtimeVersion: {policy: 'appVersion'},
      ios: {infoPlist: {CFBundleShortVersionString: '2.5.0', CFBundleVersion: '$(BUILD)'}},
      plugins: ['@hot-updater/react-native'],
    }),
  });
  const [{release}] = snapshot({root, ...IOS});
  assert.deepEqual(
    [release.appVersion, release.buildNumber ?? null, release.runtimeVersion, release.channel],
    ['2.5.0', null, '1.2.0', 'production'],
  );
});

test('extra counts where updates do not carry it', () => {
  const extra = values => appJson({extra: values});
  for (const [service, expected] of [
    ['expo-updates', []],
    ['react-native-code-push', [changed('extra.api.url'), missing('extra.theme')]],
  ]) {
    const root = newest({
      ...manifest(['expo', service]),
      ...installed(service, {spec: null}),
      ...extra({api: {url: 'a'}, old: 1}),
      'index.js': 'console.log(Constants.expoConfig.extra);',
    });
    snapshot({root, ...IOS});
    assert.deepEqual(found(root, extra({api: {url: 'b'}, theme: 'dark'}), IOS).sort(), expected);
  }
});

test('a config that fails records no version, and its waiver ends with what it names', () => {
  const root = newest({
    ...launching('quiet'),
    'plugins/withLaunch.js': "module.exports = require('../tools/launch');",
    'tools/launch.js': 'module.exports = config => config;',
    'app.config.js': "throw Error('MAPS_KEY is not set');",
  });
  assert.equal(snapshot({root, ...IOS})[0].release.appVersion ?? null, null);
  waive({root, ...IOS, rule: 'config-unreadable', reason: 'Nothing has changed'});
  const verdict = files => check({root: change(root, files), ...IOS}).verdict;
  assert.equal(verdict({'index.js': 'console.log(1);'}), 'compatible');
  assert.equal(verdict({'tools/launch.js': 'module.exports = () => ({});'}), 'unverified');
});

test('no variable and no git-ignored file is quoted, as a key or in an error', () => {
  const root = newest({
    '.gitignore': 'keys.json',
    'keys.json': {key: 'HushFile'},
    'app.config.js': `const {key} = JSON.parse(require('fs').readFileSync('keys.json', 'utf8'));
      const seats = {[process.env.LICENCE]: JSON.parse(process.env.SEATS), [key]: 1};
      module.exports = {name: 'App', scheme: key, ios: {infoPlist: {Seats: seats}}};`,
  });
  const variables = {LICENCE: 'HushLicence', SEATS: '{"HushTeam": 5}'};
  const report = (more, files = {}) =>
    withVariables({...variables, ...more}, () => check({root: change(root, files), ...IOS}));
  withVariables(variables, () => snapshot({root, ...IOS}));
  assert.doesNotMatch(stored(root, 'ios'), /Hush/i);
  assert.equal(report({}).verdict, 'compatible');
  for (const blocked of [
    report({LICENCE: 'HushOther'}),
    report({SEATS: 'HushTokenThatIsTooLongToQuoteWhole'}),
    report({}, {'keys.json': '{"key": HushBroken}'}),
  ]) {
    assert.equal(blocked.verdict, 'unverified');
    assert.doesNotMatch(JSON.stringify(blocked), /Hush/i);
  }
});
