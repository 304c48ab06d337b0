'use strict';

// snapshot and check on real published packages.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {basename, join} = require('node:path');
const {test} = require('node:test');
const {brief} = require('../support/app');
const {succeed} = require('../support/process');
const {realApp} = require('../support/real-app');

const app = realApp();
const PLATFORMS = ['ios', 'android'];

function json(line) {
  const {stdout, stderr} = app.run(line);
  assert.ok(stdout, stderr);
  return JSON.parse(stdout);
}

const snapshot = (flags = '') =>
  assert.equal(app.run(`rn-compat-check snapshot ${flags}`.trim()).stderr, '');
const stored = platform => JSON.parse(app.read(`native-builds/${platform}.json`));
const libraries = platform =>
  Object.keys(stored(platform).packages).filter(name => name !== '.' && name !== 'react-native');

function check(status, flags = '') {
  const {stdout, stderr, ...result} = app.run(
    `rn-compat-check check --format json ${flags}`.trim(),
  );
  assert.equal(result.status, status, stdout + stderr);
  return JSON.parse(stdout);
}

test('the app is compatible with its own snapshot', () => {
  snapshot();
  assert.deepEqual(check(0).findings, []);
});

test("the linked set is that of Expo's autolinking", () => {
  for (const platform of PLATFORMS) {
    const {dependencies} = json(
      `expo-modules-autolinking react-native-config --json --platform ${platform}`,
    );
    const {modules} = json(
      `expo-modules-autolinking resolve --json --platform ${platform.replace('ios', 'apple')}`,
    );
    const expected = new Set([
      ...Object.keys(dependencies),
      ...modules.map(module => module.packageName),
    ]);
    expected.delete('react-native');
    assert.deepEqual(libraries(platform), [...expected].sort());
  }
});

test('without Expo, the linked set is that of react-native config', t => {
  t.after(app.editManifest(manifest => delete manifest.dependencies.expo));
  t.after(snapshot.bind(null, ''));
  snapshot();
  const dependencies = Object.values(json('react-native config').dependencies);
  for (const platform of PLATFORMS) {
    assert.deepEqual(
      libraries(platform),
      dependencies
        .filter(({platforms}) => platforms[platform])
        .map(({name}) => name)
        .sort(),
    );
  }
});

test('the real output of react-native config gives the same snapshots', () => {
  const before = PLATFORMS.map(stored);
  app.edit('linked.json', app.run('react-native config').stdout);
  snapshot('--config-json linked.json');
  assert.deepEqual(PLATFORMS.map(stored), before);
});

test('audit knows each kind of package', () => {
  const report = json('rn-compat-check audit --platform android --format json');
  const kinds = name => report.audit.packages.find(audited => audited.name === name).kinds.join();
  assert.deepEqual(
    ['expo-camera', 'react-native-mmkv', 'react-native-svg', 'react-native-worklets'].map(kinds),
    ['expo-module', 'nitro', 'turbo-module,fabric', 'turbo-module,jsi'],
  );
  assert.deepEqual(brief(report), ['warning legacy-package react-native-device-info android']);
});

test("the specs are codegen's own, but for the hashes of what it does not record", () => {
  const plain = value =>
    JSON.parse(JSON.stringify(value, (key, inner) => (key === 'unrecorded' ? undefined : inner)));
  const {combineSchemasInFileList} = require(
    join(app.root, 'node_modules/@react-native/codegen/lib/cli/combine/combine-js-to-schema.js'),
  );
  for (const platform of PLATFORMS) {
    let total = 0;
    for (const name of ['react-native', ...libraries(platform)]) {
      const config = JSON.parse(app.read(`node_modules/${name}/package.json`)).codegenConfig;
      const folders = (config?.libraries ?? (config ? [config] : [])).map(({jsSrcsDir}) =>
        join(app.root, 'node_modules', name, jsSrcsDir),
      );
      const expected = config
        ? combineSchemasInFileList(folders, platform, /NativeSampleTurboModule/).modules
        : {};
      const specs = Object.values(stored(platform).packages[name].specs);
      assert.deepEqual(
        plain(Object.assign({}, ...specs.map(spec => spec.schema.modules))),
        plain(expected),
        name,
      );
      total += specs.length;
    }
    assert.ok(total > 150);
  }
});

test('edits to a README, to JS and to the other platform are compatible', t => {
  for (const file of [
    'README.md',
    'src/index.ts',
    'android/src/main/java/com/horcrux/svg/SvgView.java',
  ]) {
    t.after(
      app.edit(`node_modules/react-native-svg/${file}`, text => `${text}\nclass Edited {}\n`),
    );
  }
  assert.deepEqual(check(0, '--platform ios').findings, []);
  assert.deepEqual(brief(check(1)), ['unverified unverified-native-code react-native-svg android']);
});

test('in an Expo module, a comment is nothing and a new function that JS calls is an error', t => {
  const file = 'node_modules/expo-haptics/ios/HapticsModule.swift';
  t.after(app.edit(file, text => `${text}\n// edited\n`));
  assert.deepEqual(check(0).findings, []);
  app.edit(file, text => text.replace('Name("ExpoHaptics")', '$&\nFunction("rumble") {}'));
  assert.equal(brief(check(1))[0], 'unverified unverified-native-code expo-haptics ios');
  t.after(
    app.edit('node_modules/expo-haptics/src/Haptics.ts', text => `${text}\nExpoHaptics.rumble();`),
  );
  assert.equal(brief(check(1))[0], 'error missing-method ExpoHaptics.rumble ios');
});

test("the bytecode version is that of the real compiler's output", t => {
  t.after(app.edit('a.js', 'print(1);'));
  succeed(app.hermesc, ['-emit-binary', '-out', 'a.hbc', 'a.js'], {cwd: app.root});
  assert.equal(
    stored('ios').hermes.bytecode,
    readFileSync(join(app.root, 'a.hbc')).readUInt32LE(8),
  );
  assert.deepEqual(check(0, '--bundle a.hbc').findings, []);
});

test('adding expo-camera is incompatible', () => {
  const restore = app.editManifest(manifest => delete manifest.dependencies['expo-camera']);
  snapshot();
  restore();
  assert.deepEqual(brief(check(1)), ['error missing-package expo-camera']);
});

test('react-native-screens 4.16.0 to 4.17.1 is incompatible on fullScreenSwipeEnabled', () => {
  app.use('react-native-screens', '4.16.0');
  snapshot();
  app.use('react-native-screens', '4.17.1');
  const finding = check(1).findings.find(({path}) => path === 'RNSScreen.fullScreenSwipeEnabled');
  assert.deepEqual(
    [finding.level, finding.rule, finding.platforms],
    ['error', 'type-mismatch', PLATFORMS],
  );
  assert.deepEqual(finding.package, {
    name: 'react-native-screens',
    jsVersion: '4.17.1',
    nativeVersions: ['4.16.0'],
  });
  assert.equal(basename(finding.file), 'ScreenNativeComponent.ts');
  assert.match(
    app.read(finding.file).split('\n')[finding.line - 1],
    /^\s*fullScreenSwipeEnabled\?/,
  );
});

test("Reanimated's version lock is the one in its source", () => {
  const source = app.read(
    'node_modules/react-native-reanimated/lib/module/platform-specific/checkCppVersion.js',
  );
  const matchVersion = new Function(
    `${source.slice(source.indexOf('function matchVersion'))}\nreturn matchVersion`,
  )();
  snapshot();
  for (const version of ['4.5.0', '4.1.3']) {
    app.use('react-native-reanimated', version);
    const locked = brief(json('rn-compat-check check --format json')).includes(
      'error version-lock react-native-reanimated',
    );
    assert.equal(locked, !matchVersion(version, '4.5.1'), version);
  }
});
