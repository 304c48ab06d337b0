'use strict';

const assert = require('node:assert/strict');
const {cpSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, formatReport, snapshot} = require('..');
const {withProgress} = require('../js/cli/progress');
const {app, brief, installReactNative, installed, manifest, under} = require('./support/app');
const {cli, write} = require('./support/process');
const {specSource} = require('./support/specs');

const lib = files => under('node_modules/lib', files);
const posix = {skip: process.platform === 'win32' && 'the made-up hermesc is a shell script'};

function snapshotted(files) {
  const root = app(files);
  snapshot({root});
  return root;
}

/** The findings after a change to an app that had `before`. */
const after = (change, before) => brief(check({root: write(snapshotted(before), change)}));

test('JS, docs, tests, a version number and a removed package are nothing', () => {
  const files = [
    'src/index.js',
    'README.md',
    'ios/README.md',
    'example/ios/A.m',
    'android/src/test/A.java',
    'windows/A.cpp',
  ];
  assert.deepEqual(
    after({
      ...installed('lib', {version: '1.0.1'}),
      ...lib(Object.fromEntries(files.map(file => [file, 'new']))),
    }),
    [],
  );
  assert.deepEqual(
    after(lib({'src/NativeDemo.ts': `// A comment\n${specSource('f(): void')}`})),
    [],
  );
  assert.deepEqual(after(manifest([])), []);
});

test('a finding in a spec names the package, its versions, the file and the line', () => {
  const root = write(
    snapshotted(),
    installed('lib', {version: '2.0.0', spec: 'f(): void; g(): void'}),
  );
  const {findings, verdict} = check({root});
  const {rule, file, line, package: where, builds} = findings[0];
  assert.deepEqual(
    [verdict, findings.length, rule, file, line],
    ['incompatible', 1, 'missing-method', 'node_modules/lib/src/NativeDemo.ts', 4],
  );
  assert.deepEqual(
    [where, builds],
    [{name: 'lib', jsVersion: '2.0.0', nativeVersions: ['1.0.0']}, ['ios', 'android']],
  );
});

test('a spec may move, and a new one is missing', () => {
  const root = snapshotted();
  rmSync(join(root, 'node_modules/lib/src/NativeDemo.ts'));
  write(
    root,
    lib({
      'src/a/NativeMoved.ts': specSource('f(): void'),
      'src/NativeNew.ts': specSource('f(): void [name New] [get]'),
    }),
  );
  assert.deepEqual(brief(check({root})), ['warning missing-optional-module New']);
});

test('a package that the binary lacks is one error', () => {
  assert.deepEqual(after({...manifest(['lib', 'added']), ...installed('added')}), [
    'error missing-package added',
  ]);
  assert.deepEqual(after({...manifest(['lib', 'absent']), 'index.js': ''}), [
    'warning package-not-installed absent',
  ]);
});

test('a patch to native code is unverified, on its own platform', () => {
  const patched = platform => [`unverified unverified-native-code lib${platform}`];
  assert.deepEqual(after(lib({'ios/Demo.mm': 'new'})), patched(' ios'));
  assert.deepEqual(after(lib({'Demo.podspec': 'new'})), patched(' ios'));
  assert.deepEqual(after(lib({'Shared/Demo.h': '#import <UIKit/UIKit.h>'})), patched(' ios'));
  assert.deepEqual(
    after(lib({'android/src/main/java/com/build/A.kt': 'new'})),
    patched(' android'),
  );
  assert.deepEqual(after(lib({'android/libs/sdk.aar': 'new'})), patched(' android'));
  assert.deepEqual(after(lib({'cpp/demo.cpp': 'new'})), [
    ...patched(' ios'),
    ...patched(' android'),
  ]);
});

test('no native change hides behind a folder name or a version number', () => {
  const changed = ['unverified unverified-native-code lib android'];
  assert.deepEqual(after(lib({'android/src/newarch/com/example/build/A.java': 'new'})), changed);
  assert.deepEqual(after(lib({'prebuilds/android/libsdk.so': 'new'})), changed);
  const pinned = version => ({
    ...installed('lib', {version}),
    ...lib({'android/build.gradle': `api 'sdk', '${version}'`, 'src/index.js': `use(${version})`}),
  });
  assert.deepEqual(after(pinned('1.0.1'), pinned('1.0.0')), changed);
  assert.deepEqual(after({'ios/Example/Module.swift': 'new'}), [
    'unverified unverified-native-code my-app ios',
  ]);

  const wrapper = version =>
    under('node_modules/sdk', {
      'package.json': {version},
      'Sdk.podspec': 's.version = package["version"]',
    });
  assert.deepEqual(after(wrapper('1.0.1'), {...manifest(['sdk']), ...wrapper('1.0.0')}), [
    'unverified unverified-native-code sdk ios',
  ]);
});

test("the app's own native code counts, and its build settings do not", () => {
  const own = {
    'android/app/src/main/java/Main.kt': 'class Main',
    'android/app/build.gradle': 'versionCode 1',
  };
  assert.deepEqual(
    after({'android/app/build.gradle': 'versionCode 2', 'ios/App/Info.plist': '2'}, own),
    [],
  );
  assert.deepEqual(after({'android/app/src/main/java/Main.kt': 'new'}, own), [
    'unverified unverified-native-code my-app android',
  ]);
});

test('a waiver for unverified code holds for the reviewed code only', () => {
  const root = write(snapshotted(installed('lib', {spec: null})), lib({'ios/Demo.mm': 'reviewed'}));
  const run = (...flags) => cli(['check', ...flags], {cwd: root});
  const waive = entry => write(root, {'rn-compat-check.config.json': {ignore: [entry]}});
  const entry = JSON.parse(run('--verbose').stdout.match(/waiver: (.*)/)[1]);
  assert.deepEqual(check({root}).suggestedWaivers, [entry]);

  waive({package: 'lib', reason: 'too broad'});
  assert.equal(run().status, 1);
  waive(entry);
  assert.deepEqual([run().status, check({root}).counts.waived], [0, 1]);
  write(root, lib({'ios/Demo.mm': 'changed again'}));
  assert.deepEqual([run().status, check({root}).unusedWaivers], [1, [entry]]);
});

test('a library that checks its own version fails when that check would', () => {
  for (const name of ['react-native-reanimated', 'react-native-worklets']) {
    const upgrade = version =>
      after(installed(name, {version}), {
        ...manifest([name]),
        ...installed(name, {version: '4.1.0'}),
      });
    assert.deepEqual(upgrade('4.1.5'), []);
    assert.deepEqual(upgrade('4.2.0'), [`error version-lock ${name}`]);
  }
});

function withReactNative(options, root = snapshotted()) {
  installReactNative(join(root, 'node_modules/react-native'), options);
  return check({root});
}

test('another React Native is an error, and another patch a warning plus the rules', () => {
  const spec = 'now(): number; later(): void [name Clock]';
  const minor = withReactNative({version: '0.87.0', spec});
  assert.deepEqual(brief(minor), ['error react-native-version react-native']);
  assert.match(minor.findings[0].message, /0\.87\.0.*0\.86\.3/);
  assert.deepEqual(brief(withReactNative({version: '0.86.4', spec})), [
    'error missing-method Clock.later',
    'warning react-native-patch react-native',
  ]);
});

test('the bytecode version of the compiler and of a bundle have to match', posix, () => {
  assert.deepEqual(brief(withReactNative({bytecode: 99})), ['error hermes-bytecode react-native']);

  const root = snapshotted();
  const bundle = content =>
    brief(check({root, bundle: join(write(root, {bundle: content}), 'bundle')}));
  const bytecode = version => Buffer.from(`c61fbc03c103191f${version.toString(16)}000000`, 'hex');
  assert.deepEqual([bytecode(98), 'var a;'].map(bundle), [[], []]);
  assert.deepEqual(bundle(bytecode(96)), ['error hermes-bytecode react-native']);
  for (const broken of ['', bytecode(98).subarray(0, 10)])
    assert.throws(() => bundle(broken), {code: 'ERR_INVALID_BUNDLE'});

  rmSync(join(root, 'node_modules/react-native/sdks/hermesc'), {recursive: true});
  assert.deepEqual(brief(check({root})), []);
  write(root, {'node_modules/react-native/sdks/.hermesversion': 'another'});
  assert.deepEqual(brief(check({root})), ['unverified unknown-bytecode react-native']);
});

test('each build has a verdict, and each finding is listed once with its builds', () => {
  const root = app();
  const release = (label, spec) =>
    snapshot({root: write(root, installed('lib', {version: label, spec})), label, platform: 'ios'});
  release('1.0.0', 'f(): void');
  release('1.1.0', 'f(): void; e(): void');
  release('2.0.0', 'f(): void; g(): void');
  const report = check({root});
  assert.deepEqual(
    report.builds.map(({name, verdict}) => `${name} ${verdict}`),
    ['1.0.0 incompatible', '1.1.0 incompatible', '2.0.0 compatible'],
  );
  assert.deepEqual(
    report.findings.map(finding => [finding.builds, finding.package.nativeVersions]),
    [
      [
        ['1.0.0', '1.1.0'],
        ['1.0.0', '1.1.0'],
      ],
    ],
  );

  assert.match(
    formatReport(report),
    /1 of 3 builds[^]*\nlib \(js 2\.0\.0, native 1\.0\.0, 1\.1\.0\)\n/,
  );
  assert.match(
    formatReport(report, {format: 'markdown'}),
    /^\| 1\.1\.0 \| ios \| 0\.86\.3 \| incompatible \| 1 error \|$/m,
  );
  const run = (...against) =>
    cli(['check', '--against', ...against.map(label => `native-builds/ios-${label}.json`)], {
      cwd: root,
    }).status;
  assert.deepEqual([run('2.0.0'), run('2.0.0', '1.0.0')], [0, 1]);
});

test('no snapshot is never a pass', () => {
  const root = app({'empty/readme.md': ''});
  const refused = (...flags) => {
    const {status, stderr} = cli(['check', '--root', root, ...flags]);
    assert.deepEqual([status, /no snapshot found/.test(stderr)], [2, true]);
  };
  refused();
  snapshot({root, platform: 'ios'});
  refused('--against', join(root, 'empty'));
  refused('--against', join(root, 'native-builds'), '--against', join(root, 'mistyped'));
  refused('--platform', 'android');
  assert.throws(() => check({root, against: []}), {code: 'ERR_INVALID_OPTION'});
});

test('the config can say where the snapshots are', () => {
  const root = app({'rn-compat-check.config.json': {against: 'shipped'}});
  assert.match(snapshot({root})[0].file, /shipped\/ios\.json$/);
  assert.equal(check({root}).builds.length, 2);
});

test('codegen is loaded only for a spec whose hash is new', () => {
  const root = snapshotted();
  const codegen = join(root, 'node_modules/@react-native/codegen');
  rmSync(codegen);
  cpSync(require.resolve('@react-native/codegen/package.json'), join(codegen, 'package.json'));
  assert.equal(check({root}).verdict, 'compatible');
  write(root, installed('lib', {spec: 'g(): void'}));
  assert.throws(() => check({root}), {code: 'ERR_NO_CODEGEN'});
});

test('progress shows on a terminal once a second has passed, and is cleared', () => {
  const shown = (isTTY, elapsed) => {
    let output = '';
    const stream = {isTTY, write: text => (output += text)};
    withProgress(
      onProgress => snapshot({root: app(), platform: 'ios', onProgress}),
      stream,
      () => elapsed,
    );
    return output;
  };
  process.env.TERM = 'xterm';
  assert.deepEqual([shown(true, 900), shown(false, 1100)], ['', '']);
  assert.ok(shown(true, 1100).endsWith('Parsing spec 2 of 2...\r\x1b[K'));
});
