'use strict';

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {snapshot} = require('..');
const {
  app,
  installReactNative,
  installed,
  library,
  link,
  manifest,
  under,
} = require('./support/app');
const {ROOT, scratch, write} = require('./support/process');
const {specSource} = require('./support/specs');

/** The libraries that each platform links. */
const linked = root =>
  Object.fromEntries(snapshot({root}).map(({platform, packages}) => [platform, packages.slice(2)]));
const both = names => ({ios: names, android: names});
const recorded = (root, platform = 'ios') =>
  JSON.parse(readFileSync(snapshot({root, platform})[0].file, 'utf8')).packages;
const without = (files, pattern) =>
  Object.fromEntries(Object.entries(files).filter(([path]) => !pattern.test(path)));

test('direct, development and peer dependencies are linked, and no others', () => {
  const root = app({
    ...manifest(['lib', 'plain', '@scope/ios-only'], {
      devDependencies: {dev: '*'},
      peerDependencies: {peer: '*'},
      optionalDependencies: {optional: '*'},
    }),
    ...installed('lib', {dependencies: {transitive: '*'}, exports: {'.': './src/index.js'}}),
    ...Object.assign(...['dev', 'peer', 'optional', 'transitive'].map(name => installed(name))),
    ...without(installed('@scope/ios-only'), /android/),
    'node_modules/plain/package.json': {name: 'plain'},
  });
  assert.deepEqual(linked(root), {
    ios: ['@scope/ios-only', 'dev', 'lib', 'peer'],
    android: ['dev', 'lib', 'peer'],
  });
});

test('react-native.config.js adds packages and turns platforms off', () => {
  const root = app({
    ...manifest(['lib', 'self-off', 'moved', 'throws']),
    ...installed('self-off'),
    ...installed('throws'),
    ...without(installed('moved'), /android/),
    ...under('libs/local', library('local')),
    'node_modules/moved/platforms/droid/build.gradle': '',
    'node_modules/moved/react-native.config.js': `module.exports = {dependency:
      {platforms: {android: {sourceDir: 'platforms/droid'}}}}`,
    'node_modules/self-off/react-native.config.js':
      'module.exports = {dependency: {platforms: {ios: null}}}',
    'node_modules/throws/react-native.config.js': 'null.a',
    'react-native.config.js': `module.exports = {dependencies: {
      lib: {platforms: {android: null}},
      local: {root: require('path').join(__dirname, 'libs/local')}}}`,
  });
  assert.deepEqual(linked(root), {
    ios: ['lib', 'local', 'moved', 'throws'],
    android: ['local', 'moved', 'self-off', 'throws'],
  });
  assert.equal(recorded(root)['.'].nativeHash, null);

  write(root, {'react-native.config.js': 'throw new Error("oops")'});
  assert.throws(() => linked(root), {
    code: 'ERR_INVALID_PROJECT',
    message: /react-native\.config\.js: .*oops/,
  });
});

test('a config in TypeScript is compiled with that of the project', () => {
  const root = app({
    'react-native.config.ts':
      'const ios: null = null; export default {dependencies: {lib: {platforms: {ios}}}}',
  });
  link(join(ROOT, 'node_modules/typescript'), join(root, 'node_modules/typescript'));
  assert.deepEqual(linked(root), {ios: [], android: ['lib']});
});

test('Expo links transitive packages and local modules, and the nearest copy wins', () => {
  const expoModule = (folder, platforms) => ({
    [`${folder}/expo-module.config.json`]: {platforms},
    [`${folder}/ios/A.swift`]: 'class A {}',
  });
  const files = (sdk, autolinking) => ({
    ...manifest(['expo', 'lib'], {expo: {autolinking}}),
    'node_modules/expo/package.json': {
      version: `${sdk}.0.0`,
      dependencies: {'expo-font': '*', lib: '*', deep: '*'},
    },
    'node_modules/expo-font/package.json': {version: '1.0.0'},
    ...expoModule('node_modules/expo-font', ['apple', 'android']),
    ...expoModule('modules/mine', ['ios']),
    ...installed('deep'),
    ...under('node_modules/expo', installed('lib', {version: '0.0.1'})),
  });
  const root = app(files(57));
  assert.deepEqual(linked(root), {
    ios: ['deep', 'expo-font', 'lib', 'mine'],
    android: ['deep', 'expo-font', 'lib'],
  });
  assert.deepEqual([recorded(root).lib.version, recorded(root)['.'].nativeHash], ['1.0.0', null]);
  assert.deepEqual(linked(app(files(53))).android, ['expo-font', 'lib']);
  const options = {legacy_shallowReactNativeLinking: true, android: {exclude: ['expo-font']}};
  assert.deepEqual(linked(app(files(57, options))), {
    ios: ['expo-font', 'lib', 'mine'],
    android: ['lib'],
  });
});

test('npm, pnpm and a monorepo give the same bytes', () => {
  const codegen = join(ROOT, 'node_modules/@react-native/codegen');
  const pnpm = scratch({
    ...manifest(['lib']),
    ...under('node_modules/.pnpm/lib@1.0.0', installed('lib')),
  });
  const store = join(pnpm, 'node_modules/.pnpm/react-native@0.86.3/node_modules');
  installReactNative(join(store, 'react-native'));
  link(codegen, join(store, '@react-native/codegen'));
  link(join(store, 'react-native'), join(pnpm, 'node_modules/react-native'));
  link(join(pnpm, 'node_modules/.pnpm/lib@1.0.0/node_modules/lib'), join(pnpm, 'node_modules/lib'));

  const monorepo = scratch({
    ...under('apps/mobile', manifest(['lib'])),
    ...under('packages/lib', library('lib')),
  });
  installReactNative(join(monorepo, 'node_modules/react-native'));
  link(codegen, join(monorepo, 'node_modules/@react-native/codegen'));
  link(join(monorepo, 'packages/lib'), join(monorepo, 'node_modules/lib'));
  link(join(monorepo, 'packages'), join(monorepo, 'packages/lib/ios/loop'));

  const bytes = root => snapshot({root}).map(({file}) => readFileSync(file, 'utf8'));
  const expected = bytes(app());
  assert.deepEqual(bytes(pnpm), expected);
  // The hashes of a project's own source are salted, and those of published packages are not.
  // Only a published package has its use recorded by word.
  const unsalted = texts =>
    texts.map(it =>
      it.replace(/"(digest|words|dependencies|sources)": .*|\s+"use": \{[^}]*\},/g, ''),
    );
  assert.deepEqual(unsalted(bytes(join(monorepo, 'apps/mobile'))), unsalted(expected));
  assert.deepEqual(linked(pnpm), both(['lib']));
});

test("specs come from codegenConfig, the app's too, and each package keeps its own", () => {
  const root = app({
    ...manifest(['lib', 'twin'], {codegenConfig: {jsSrcsDir: './specs/'}}),
    ...installed('twin', {spec: 'g(): void [get]'}),
    'specs/NativeMine.ts': specSource('f(): void'),
    'specs/NativeOnly.android.ts': specSource('f(): void'),
    'specs/NativeHelper.ts': 'export const notASpec = 1;',
    'src/NativeElsewhere.ts': specSource('f(): void'),
  });
  const packages = recorded(root);
  assert.deepEqual(Object.keys(packages['.'].specs), ['specs/NativeMine.ts']);
  assert.deepEqual(Object.keys(recorded(root, 'android')['.'].specs), [
    'specs/NativeMine.ts',
    'specs/NativeOnly.android.ts',
  ]);
  const summary = name => {
    const {lookup, schema} = packages[name].specs['src/NativeDemo.ts'];
    return [lookup, schema.modules.NativeDemo.spec.methods[0].name];
  };
  assert.deepEqual(['lib', 'twin'].map(summary), [
    ['getEnforcing', 'f'],
    ['get', 'g'],
  ]);
});

test("Gradle's plugin gives a library specs without a codegenConfig", () => {
  const root = app({
    'node_modules/lib/package.json': {name: 'lib'},
    'node_modules/lib/android/build.gradle':
      'apply plugin: "com.facebook.react"\nreact {\n  jsRootDir = file("../src/")\n}',
  });
  assert.deepEqual(
    ['ios', 'android'].map(platform => Object.keys(recorded(root, platform).lib.specs)),
    [[], ['src/NativeDemo.ts']],
  );
});

test('a folder that is no app says why', () => {
  const refused = (root, message) =>
    assert.throws(() => snapshot({root}), {code: 'ERR_INVALID_PROJECT', message});
  refused(scratch(), /no package\.json here/);
  refused(scratch(manifest([])), /react-native is not installed/);
  refused(
    app({'node_modules/lib/package.json': '{"name":'}),
    /lib.package\.json, at line 1.*cut off/,
  );
  refused(app(manifest([], {codegenConfig: {jsSrcsDir: 'nowhere'}})), /jsSrcsDir names no folder/);
  assert.throws(() => snapshot({lable: 'a'}), {
    code: 'ERR_INVALID_OPTION',
    message: /Did you mean "label"/,
  });
});

test('a list that was not made for the platform is refused', () => {
  const root = app({'list.json': {dependencies: {lib: {platforms: {android: {}, windows: null}}}}});
  const take = platform => snapshot({root, platform, configJson: join(root, 'list.json')});
  assert.throws(() => take('windows'), /nothing for windows\. Run .* on Windows/);
  assert.throws(() => take('ios'), /nothing for ios/);
  assert.ok(take('android')[0].packages.includes('lib'));
});
