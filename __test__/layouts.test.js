'use strict';

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {
  app,
  brief,
  installReactNative,
  installed,
  library,
  link,
  manifest,
  under,
} = require('./support/app');
const {ROOT, cli, scratch, write} = require('./support/process');
const {specSource} = require('./support/specs');

const bytes = options => snapshot(options).map(({file}) => readFileSync(file, 'utf8'));

/** Two apps with other dependencies differ in the identity of `package.json`. */
const withoutSources = text => text.replace(/"digest": .*/, '').replace(/"sources": .*/, '');

/** What `react-native config` prints in the folder `root`. */
const config = (root, platforms) => ({
  root,
  reactNativePath: `${root}/node_modules/react-native`,
  dependencies: Object.fromEntries(
    Object.entries(platforms).map(([name, entry]) => [
      name,
      {name, root: `${root}/node_modules/${name}`, platforms: entry},
    ]),
  ),
  project: {},
});

test('--config-json takes the place of our search, also from another checkout', () => {
  const root = app({
    ...manifest(['lib', 'unlinked']),
    ...installed('unlinked'),
    ...installed('hidden'),
  });
  for (const from of [root, '/build/agent/app', 'C:\\build\\app']) {
    const android = {sourceDir: `${from}/node_modules/lib/android`};
    write(root, {
      'linked.json': config(from, {
        lib: {ios: {}, android},
        hidden: {ios: {}, android: null},
        unlinked: {ios: null, android: null},
      }),
    });
    const configJson = join(root, 'linked.json');
    assert.deepEqual(
      snapshot({root, configJson}).map(taken => taken.packages.slice(2)),
      [['hidden', 'lib'], ['lib']],
    );
    assert.deepEqual(
      bytes({root, configJson, platform: 'android'}).map(withoutSources),
      bytes({root: app(), platform: 'android'}).map(withoutSources),
    );
  }
  const refused = content =>
    cli(['audit', '--config-json', 'bad.json'], {cwd: write(root, {'bad.json': content})}).stderr;
  assert.match(
    refused({dependencies: {lib: '1.0.0'}}),
    /bad\.json: expected the output of "react-native config"/,
  );
  assert.match(
    refused(config(root, {gone: {ios: {}}})),
    /at dependencies\.gone: the package is not at its "root"/,
  );
});

test('Expo modules are still found beside --config-json, which does not list them', () => {
  const root = app({
    ...manifest(['expo']),
    'node_modules/expo/package.json': {version: '57.0.0'},
    'modules/mine/expo-module.config.json': {platforms: ['apple']},
  });
  write(root, {'linked.json': config(root, {})});
  assert.deepEqual(
    snapshot({root, platform: 'ios', configJson: join(root, 'linked.json')})[0].packages.slice(2),
    ['mine'],
  );
});

test('Windows and macOS come with --config-json', () => {
  const root = app({
    ...manifest(['lib', 'react-native-windows']),
    ...under('node_modules', {
      'react-native-windows/package.json': {version: '0.86.1'},
      'lib/windows/Lib/Module.cpp': 'int a;',
      'lib/macos/Module.m': 'int a;',
      'shared/Shared.vcxproj': '',
      'shared/a.cpp': '',
    }),
    'rn-compat-check.config.json': {configJson: 'linked.json'},
  });
  const projects = [
    {projectFile: 'Lib\\Lib.vcxproj'},
    {projectFile: '..\\..\\shared\\Shared.vcxproj'},
  ];
  const windows = {folder: `${root}/node_modules/lib`, sourceDir: 'windows', projects};
  write(root, {'linked.json': config(root, {lib: {ios: {}, macos: {}, windows}})});
  assert.deepEqual(snapshot({root, platform: 'windows'})[0].packages.slice(2), [
    'lib',
    'react-native-windows',
  ]);
  for (const platform of ['macos', 'ios']) snapshot({root, platform});

  const after = files => brief(check({root: write(root, under('node_modules', files))}));
  assert.deepEqual(
    after({'lib/windows/x64/Release/a.h': 'built', 'lib/windows/Lib/Generated Files/a.h': 'built'}),
    [],
  );
  assert.deepEqual(after({'shared/a.cpp': 'new'}), [
    'unverified unverified-native-code lib windows',
  ]);
  assert.deepEqual(after({'shared/a.cpp': '', 'lib/macos/Module.m': 'new'}), [
    'unverified unverified-native-code lib macos',
  ]);
  const specs = {
    'lib/src/NativeAWindows.ts': specSource('f(): void [name A]'),
    'lib/src/NativeB.macos.ts': specSource('f(): void [name B]'),
  };
  assert.deepEqual(
    after({...specs, 'react-native-windows/package.json': {version: '0.87.0'}}).filter(line =>
      line.startsWith('error'),
    ),
    [
      'error missing-module A windows',
      'error missing-module B macos',
      'error react-native-version react-native-windows windows',
    ],
  );
  assert.throws(() => snapshot({root: app(), platform: 'windows'}), /needs --config-json/);
});

test("a library's example app links its parent, with or without generated code", () => {
  const outputDir = {ios: 'ios/generated', android: 'android/generated'};
  const parent = scratch({
    ...library('my-lib', {
      codegenConfig: {name: 'Spec', jsSrcsDir: 'src', includesGeneratedCode: true, outputDir},
    }),
    '.gitignore': 'lib/\nios/generated\nandroid/generated\n',
    ...under('example', {
      ...manifest([]),
      'ios/App/AppDelegate.swift': 'class AppDelegate {}',
      'react-native.config.js': `module.exports = {dependencies: {'my-lib':
        {root: require('path').join(__dirname, '..'), platforms: {ios: {}, android: {}}}}};`,
    }),
  });
  const root = join(parent, 'example');
  installReactNative(join(root, 'node_modules/react-native'));
  link(
    join(ROOT, 'node_modules/@react-native/codegen'),
    join(root, 'node_modules/@react-native/codegen'),
  );
  const before = bytes({root});
  write(parent, {
    'ios/generated/Spec.h': 'made',
    'android/generated/java/Spec.java': 'made',
    'lib/module/NativeDemo.js': 'made',
  });
  assert.deepEqual(bytes({root}), before);

  write(parent, {
    'src/NativeDemo.ts': specSource('f(): void; g(): void'),
    'example/ios/App/AppDelegate.swift': 'new',
  });
  const report = check({root});
  assert.deepEqual(brief(report), [
    'error missing-method Demo.g',
    'unverified unverified-native-code my-app ios',
  ]);
  assert.equal(report.findings[0].file, '../src/NativeDemo.ts');
});

test('a Tuist app needs no .xcodeproj, and generating one changes nothing', () => {
  const root = app({
    '.gitignore': '*.xcodeproj',
    'ios/Project.swift': 'let version = 1',
    'ios/Sources/App.swift': 'class App {}',
  });
  const before = bytes({root});
  assert.deepEqual(Object.keys(JSON.parse(before[0]).packages), ['.', 'lib', 'react-native']);
  write(root, {
    'ios/App.xcodeproj/project.pbxproj': '',
    'ios/Derived/Sources/TuistBundle.swift': 'made',
  });
  assert.deepEqual(bytes({root}), before);
  assert.deepEqual(brief(check({root: write(root, {'ios/Sources/App.swift': 'new'})})), [
    'unverified unverified-native-code my-app ios',
  ]);
});

test('a library that ships a prefab needs no codegen output', () => {
  const root = app(
    under('node_modules/lib', {
      'android/build.gradle': 'android { buildFeatures { prefabPublishing true } }',
      'android/libs/lib.aar': 'prebuilt',
      'react-native.config.js': `module.exports = {dependency:
        {platforms: {android: {cmakeListsPath: null, libraryName: null}}}};`,
    }),
  );
  assert.deepEqual(
    snapshot({root, platform: 'android'}).map(({packages, specs}) => [packages.slice(2), specs]),
    [[['lib'], 2]],
  );
  write(
    root,
    under('node_modules/lib', {
      'src/NativeDemo.ts': specSource('f(a: string): void'),
      'android/libs/lib.aar': 'rebuilt',
    }),
  );
  assert.deepEqual(brief(check({root})), [
    'error argument-count Demo.f android',
    'unverified unverified-native-code lib android',
  ]);
});
