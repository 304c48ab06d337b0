'use strict';

// An app's configuration with the real Expo, and with the real @expo/fingerprint as an oracle.

const assert = require('node:assert/strict');
const {existsSync, readFileSync, readdirSync, statSync} = require('node:fs');
const {createRequire} = require('node:module');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('../..');
const {EXPO_CONFIG, bareApp, expoApp} = require('../support/expo-app');
const {
  NATIVE_PROJECTS,
  change,
  changed,
  lines,
  missing,
  plist,
} = require('../support/native-project');
const {seeded} = require('../support/random');

const read = (root, path) => readFileSync(join(root, path), 'utf8');

/** The findings for iOS, and whether Expo had to run for them. */
function checked(root, variables = {}) {
  let ran = false;
  Object.assign(process.env, variables);
  try {
    const onProgress = activity => (ran ||= activity.includes('Expo'));
    return {found: lines(check({root, platform: 'ios', onProgress})), ran};
  } finally {
    for (const name in variables) delete process.env[name];
  }
}

test('an Expo app is compared without its secrets, leftovers or side effects', () => {
  const files = {
    '.env.local': 'MAPS_KEY=secret-key\n',
    'app.config.ts': `import {writeFileSync} from 'fs';
      writeFileSync(__dirname + '/written', '');
      const key: string = process.env.MAPS_KEY ?? 'none';
      export default ({config}) => ({
        ...config,
        scheme: 'maps-' + key,
        ios: {...config.ios, infoPlist: {...config.ios.infoPlist, MapsKey: key}},
      });`,
  };
  const leftovers = {...NATIVE_PROJECTS, 'ios/App/Info.plist': plist({Stale: 'yes'})};
  const root = expoApp('built', {...files, ...leftovers});
  snapshot({root, platform: 'ios'});
  const stored = read(root, 'native-builds/ios.json');
  assert.doesNotMatch(stored, /secret-key|Stale/);
  assert.ok(!existsSync(join(root, 'written')));

  const clone = expoApp('clone', {...files, 'package.json': read(root, 'package.json')});
  change(clone, {'native-builds/ios.json': stored});
  assert.deepEqual(checked(clone), {found: [], ran: false});
  // Expo's dev server has loaded the variables of its own mode.
  const loaded = {MAPS_KEY: 'development', __EXPO_ENV_LOADED: '["MAPS_KEY"]'};
  assert.deepEqual(checked(clone, loaded), {found: [], ran: false});
  assert.ok(checked(clone, {MAPS_KEY: 'other-key'}).found.includes(changed('MapsKey')));

  const lacked = 'warning config-not-compared MAPS_KEY';
  assert.deepEqual(checked(change(clone, {'.env.local': null})), {found: [lacked], ran: false});
  const ios = {...EXPO_CONFIG.ios, buildNumber: '2', infoPlist: {UIBackgroundModes: ['audio']}};
  assert.deepEqual(checked(change(clone, {'app.json': {expo: {...EXPO_CONFIG, ios}}})), {
    found: [missing('UIBackgroundModes audio'), lacked],
    ran: true,
  });
  const [finding] = check({root: change(clone, {'app.config.ts': 'throw Error("no")'})}).findings;
  assert.deepEqual([finding.level, finding.rule], ['unverified', 'config-unreadable']);
});

test('a config that reads the clock is evaluated each time, and fits its own snapshot', () => {
  const root = expoApp('clock', {
    'app.config.js': 'module.exports = {ios: {infoPlist: {BuiltAt: String(Date.now())}}};',
  });
  snapshot({root, platform: 'ios'});
  assert.deepEqual(checked(root), {found: ['warning config-not-compared BuiltAt'], ran: true});
});

/** The harmless list of docs/configuration.md, as far as the edits below reach it. */
const HARMLESS_FILES = [
  /gradlew|gradle-wrapper|\.keystore$|\.pro$|\.md$|\.xcode\.env$|\.gitignore$|\.xcworkspace\//,
  /^patches\/(?!.*\.patch$)/,
  /src\/debug|ic_launcher|splash|AppIcon|icon\.png$|xcassets\/Contents\.json$/i,
];

const filesOf = root =>
  readdirSync(root, {recursive: true})
    .map(path => path.replaceAll('\\', '/'))
    .filter(path => statSync(join(root, path)).isFile() && !/^native-builds|^index/.test(path))
    .sort();

/** How each kind of file gains something, and how it gains a comment. */
const FORMATS = [
  [/\.(plist|entitlements)$/, id => [/<dict>/, `<dict><key>${id}</key><true/>`], '<!-- a -->'],
  [
    /Manifest\.xml$/,
    id => ['<application', `<uses-permission android:name="${id}"/>$&`],
    '<!-- a -->',
  ],
  [/values.*\.xml$/, id => ['</resources>', `<bool name="${id}">true</bool>$&`], '<!-- a -->'],
  [/\.xml$/, id => [/<[a-z-]+\b(?!\?)/, `$& ${id}="1"`], '<!-- a -->'],
  [/\.pbxproj$/, id => [/buildSettings = \{/g, `$& ${id} = 1;`], '// a'],
  [/\.xcscheme$/, id => [/(<ArchiveAction\s+buildConfiguration = ")/, `$1${id}`], '<!-- a -->'],
  [/\.json$/, id => ['{', `{"${id}": "1",`], ''],
  [/\.properties$|Podfile$/, id => [/$/, `\n${id} = 1\n`], '# a'],
  [/\.(gradle|kt|swift|h|js)$/, id => [/$/, `\n${id}\n`], '// a'],
  [/./, id => [/$/, id]],
];

const NEW_FOLDERS = [
  '',
  'patches/',
  'docs/',
  'ios/',
  'ios/HelloWorld/',
  'android/',
  'android/app/',
];
const NEW_FILES = ['a.json', 'b.xml', 'c.plist', 'd.bin', 'e.ttf', 'f.sh', 'g.gradle', 'h.md'];

function editOfFile(random, root, path, id) {
  const [, addition, comment] = FORMATS.find(([pattern]) => pattern.test(path));
  const text = readFileSync(join(root, path), 'latin1');
  const isComment = comment !== undefined && random.oneIn(4);
  const edited = isComment ? `${text}\n${comment}\n` : text.replace(...addition(id));
  return {path, content: Buffer.from(edited, 'latin1'), isHarmless: isComment};
}

function bareEdit(random, root, id) {
  if (random.oneIn(4)) {
    const sets = ['main/res/raw/', 'main/assets/', 'prod/'].map(it => `android/app/src/${it}`);
    const path = random.pick([...NEW_FOLDERS, ...sets]) + random.pick(NEW_FILES);
    return {path, content: id, isHarmless: false};
  }
  return editOfFile(random, root, random.pick(filesOf(root)), id);
}

/** Edits to Expo's config, each with whether it is harmless. */
const CONFIG_EDITS = [
  [(expo, id) => (expo.ios.infoPlist = {[id]: true}), false],
  [(expo, id) => (expo.android.permissions = [id]), false],
  [(expo, id) => (expo.android[id] = 1), false],
  [(expo, id) => (expo.plugins[2][1].mode = id), false],
  [expo => (expo.plugins[1][1].microphonePermission = 'Records sound'), false],
  [expo => (expo.ios.supportsTablet = true), false],
  [(expo, id) => (expo.plugins[1][1].cameraPermission = `Scans ${id}`), true],
  [(expo, id) => Object.assign(expo, {version: '2.0.0', name: id, extra: {id}}), true],
];

function expoEdits(random, root) {
  const ofConfig = random.some(CONFIG_EDITS, 4, 4).map(([edit, isHarmless], index) => {
    const expo = structuredClone(EXPO_CONFIG);
    edit(expo, `key${index}`);
    return {path: 'app.json', content: {expo}, isHarmless};
  });
  const paths = filesOf(root).filter(path => path !== 'app.json');
  const ofFiles = random.some(paths, 5, 5).map(path => editOfFile(random, root, path, 'this'));
  return [...ofConfig, ...ofFiles];
}

/**
 * Each edit is reported, or is harmless and is not, or else leaves the fingerprint as it is. The
 * last are tried together, since one fingerprint takes seconds.
 */
async function assertNoLessSafe(root, edits) {
  const {createProjectHashAsync} = createRequire(join(root, '_'))('@expo/fingerprint');
  const ignorePaths = ['**/node_modules/**/*', '../../node_modules/**/*'];
  const fingerprint = () => createProjectHashAsync(root, {silent: true, ignorePaths});
  const before = await fingerprint();
  snapshot({root});

  const [passed, reported] = [{}, {}];
  for (const {path, content, isHarmless} of edits) {
    const original = existsSync(join(root, path)) ? readFileSync(join(root, path)) : null;
    const {verdict, needsBuild} = check({root: change(root, {[path]: content})});
    change(root, {[path]: original});
    if (isHarmless) assert.equal(verdict, 'compatible', path);
    else if (verdict !== 'compatible') reported[path] = content;
    else if (needsBuild) continue;
    else if (!HARMLESS_FILES.some(pattern => pattern.test(path))) passed[path] = content;
  }
  change(root, passed);
  assert.equal(await fingerprint(), before, `passed: ${Object.keys(passed).join(', ')}`);
  change(root, reported);
  assert.notEqual(await fingerprint(), before);
}

const SEED = Number(process.env.SEED ?? 1);

test('what changes the fingerprint of a bare app is reported or harmless', async () => {
  const [random, root] = [seeded(SEED), bareApp('bare')];
  await assertNoLessSafe(
    root,
    random.times(60, 60, index => bareEdit(random, root, `key${index}`)),
  );
});

test('what changes the fingerprint of an Expo app is reported or harmless', async () => {
  const root = expoApp('generated');
  await assertNoLessSafe(root, expoEdits(seeded(SEED), root));
});
