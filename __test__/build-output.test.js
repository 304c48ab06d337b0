'use strict';

// Which files are native sources, and which a build wrote or no binary has.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {snapshot} = require('..');
const {app, installed, library, link, manifest, under} = require('./support/app');
const {ROOT, write} = require('./support/process');

const LIB = 'node_modules/lib';
const bytes = root => snapshot({root}).map(({file}) => readFileSync(file, 'utf8'));
const filesOf = (root, platform, name = '.') => {
  const {packages} = JSON.parse(readFileSync(snapshot({root, platform})[0].file, 'utf8'));
  return Object.keys(packages[name].files ?? {});
};
const made = (...paths) => Object.fromEntries(paths.map(path => [path, 'int made;']));

function assertUnseen(root, output) {
  const before = bytes(root);
  assert.deepEqual(bytes(write(root, output)), before);
}

test('what Xcode, Gradle, Cargo and editors put beside the sources is unseen', () => {
  const output = made(
    'android/.cxx/a.cpp',
    'android/build/generated/A.java',
    'ios/App.xcarchive/Products/A.framework/A',
    'ios/Pods/A/a.m',
    'rust/target/release/liba.a',
  );
  const sources = {'android/build.gradle': '', 'rust/Cargo.toml': ''};
  const root = app({...sources, ...under(LIB, sources)});
  assertUnseen(root, {...output, ...under(LIB, {...output, ...made('android/bin/build.gradle')})});
});

test('what a podspec declares, copies or downloads is unseen, but not the original', () => {
  const root = app({
    ...installed('lib', {files: ['ios', 'android', 'src', 'vendor', '*.podspec']}),
    [`${LIB}/vendor/zip.c`]: 'int zip;',
    [`${LIB}/ios/Shipped.framework/Shipped`]: 'prebuilt',
    [`${LIB}/Demo.podspec`]: `FileUtils.cp('vendor/zip.c', 'ios')
      s.prepare_command = './download.sh'
      s.script_phase = {output_files: ['$BUILD_DIR/a.h', '\${PODS_TARGET_SRCROOT}/ios/Env.m']}`,
  });
  assertUnseen(
    root,
    under(LIB, {'ios/zip.c': 'int zip;', ...made('ios/Env.m', 'Frameworks/A.framework/A')}),
  );
  write(root, {[`${LIB}/ios/zip.c`]: 'int patched;'});
  assert.deepEqual(filesOf(root, 'ios', 'lib'), [
    'Demo.podspec',
    'ios/Demo.mm',
    'ios/Shipped.framework/Shipped',
    'ios/zip.c',
    'vendor/zip.c',
  ]);
});

test('a scaffolded Package.swift is unseen, and a published one is not', () => {
  const scaffold = under(LIB, {
    ...made('Package.swift', 'react-native-spm-prefix.h'),
    'include/Lib/Lib.h': '// AUTO-SCAFFOLDED by react-native spm scaffold',
  });
  const root = app();
  assertUnseen(root, scaffold);
  write(root, installed('lib', {files: ['Package.swift']}));
  assert.ok(filesOf(root, 'ios', 'lib').includes('Package.swift'));
});

test('the table knows what general rules cannot', () => {
  const [skia, permissions] = ['@shopify/react-native-skia', 'react-native-permissions'];
  const podspec = (files, frameworks) =>
    under(`node_modules/${permissions}`, {
      'RNPermissions.podspec': `  s.source_files = ${files}\n  ${frameworks}\n`,
    });
  const root = app({
    ...manifest([skia, permissions, 'expo-modules-jsi']),
    ...installed(skia, {spec: null, dependencies: {'react-native-skia-apple-ios': '1.0.0'}}),
    ...installed(permissions, {spec: null}),
    ...installed('expo-modules-jsi', {spec: null}),
    ...podspec('"ios/*.{h,mm}"', '# s.frameworks = <frameworks>'),
    'node_modules/react-native-skia-apple-ios/package.json': {version: '1.0.0'},
  });
  assertUnseen(root, {
    ...podspec('"ios/*.{h,mm}", "ios/Camera/*.mm"', 's.frameworks = "AVFoundation"'),
    ...made(
      `node_modules/${skia}/libs/ios/libskia.a`,
      'node_modules/expo-modules-jsi/apple/Products/A.framework/A',
      'node_modules/react-native/React/FBReactNativeSpec/A.h',
    ),
  });
  const source = 'node_modules/react-native-skia-apple-ios/package.json';
  assert.ok(filesOf(root, 'ios', skia).includes(source));
  assert.ok(!filesOf(root, 'android', skia).includes(source));
});

test('the docs have every package of the table', () => {
  const read = file => readFileSync(join(ROOT, file), 'utf8');
  const names = [...read('src/native/files/facts.rs').matchAll(/package: "(.+?)"/g)];
  assert.ok(names.length > 0);
  for (const [, name] of names) assert.ok(read('docs/linking.md').includes(`| \`${name}\``), name);
});

test('.gitignore counts as it does for Git, from the top of the repository', () => {
  const top = app({
    '.git/HEAD': '',
    '.git/info/exclude': 'Mine.swift',
    '.gitignore': 'apps/*/ios/*\nbuild/\n*.generated.*\n',
    ...under('apps/shop', {
      ...manifest([]),
      '.gitignore': '!ios/Modules/\n',
      'ios/Modules/.gitignore': 'Secrets.swift\n',
      ...made('ios/App/AppDelegate.swift', 'ios/Modules/Mine.swift', 'ios/Modules/Secrets.swift'),
      ...made('android/app/src/main/java/build/A.kt', 'android/app/src/main/java/R.generated.kt'),
    }),
  });
  const root = join(top, 'apps/shop');
  assert.deepEqual(filesOf(root, 'ios'), ['ios/Modules/Mine.swift']);
  assert.deepEqual(filesOf(root, 'android'), ['android/app/src/main/java/build/A.kt']);

  // A repository of dotfiles says nothing about a project that lies in it.
  write(top, {'.gitignore': '*'});
  assert.equal(filesOf(root, 'ios').length, 2);
});

test('an ignored ios/ hides what prebuild makes, and not a local library', () => {
  const root = app({...manifest(['own']), '.gitignore': 'ios/\nandroid/\n'});
  link(write(join(root, 'libs/own'), library('own')), join(root, 'node_modules/own'));
  assertUnseen(root, {
    ...made('ios/App/AppDelegate.swift', 'android/app/src/main/java/A.kt'),
    'ios/Podfile': "pod 'Lib', :path => '../node_modules/lib'",
  });
  assert.deepEqual(filesOf(root, 'ios', 'own'), ['Demo.podspec', 'ios/Demo.mm']);
});

test("tests, debug sources and other programs are not the app's", () => {
  const ios = ['ios/ABTests/Flags.swift', 'ios/App/App.swift', 'plugins/Copied.swift'];
  const android = ['android/app/src/main/java/debug/A.kt', 'android/app/src/release/java/A.kt'];
  const root = app({
    ...made(...ios, ...android, 'ios/AppTests/A.swift', 'ios/AppUITests/A.swift'),
    ...made(...['debug', 'freeDebug', 'testFixtures'].map(set => `android/app/src/${set}/A.kt`)),
    ...made('server/Main.kt', 'src-tauri/src/lib.rs', 'cli/src/main.rs', 'addon/a.cc'),
    ...made('addon/binding.gyp', 'services/api/build.gradle', 'services/api/src/main/A.java'),
    'ios/SnapshotTests/A.swift': 'import XCTest',
  });
  assert.deepEqual([filesOf(root, 'ios'), filesOf(root, 'android')], [ios, android]);
});

test('code that a build refers to counts, wherever it lies', () => {
  const top = app({
    ...made('core/a.cpp', 'core/a.h', 'third party/b.c', 'inline/Torch.swift', 'unused/c.cpp'),
    'core/CMakeLists.txt': 'add_subdirectory("${CMAKE_CURRENT_LIST_DIR}/../third party")',
    ...under('mobile', {
      ...manifest([]),
      ...made('server/shared/A.java', 'server/Main.java', 'engine/e.cpp'),
      'engine/package.json': {},
      'app.json': {expo: {experiments: {inlineModules: {watchedDirectories: ['../inline']}}}},
      'ios/App.xcodeproj/project.pbxproj': '{ path = ../../core/a.cpp; }',
      'android/app/build.gradle': `java.srcDirs += "$rootDir/../server/shared" // ../../../unused`,
      'android/app/src/main/jni/CMakeLists.txt': 'file(GLOB all ../../../../../engine/*.cpp)',
    }),
  });
  const root = join(top, 'mobile');
  assert.deepEqual(filesOf(root, 'android'), ['engine/e.cpp', 'server/shared/A.java']);
  assert.deepEqual(filesOf(root, 'ios'), ['../core/a.cpp', '../core/a.h', '../inline/Torch.swift']);
  write(root, {'android/app/CMakeLists.txt': 'add_subdirectory(../../../core core)'});
  assert.ok(filesOf(root, 'android').includes('../third party/b.c'));
});
