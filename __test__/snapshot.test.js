'use strict';

const assert = require('node:assert/strict');
const {spawn} = require('node:child_process');
const {once} = require('node:events');
const {cpSync, readFileSync, readdirSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, installed, link, manifest} = require('./support/app');
const {ROOT, cli, scratch, write} = require('./support/process');
const {specSource} = require('./support/specs');

const bytes = root => snapshot({root}).map(({file}) => readFileSync(file, 'utf8'));
const OWN = {
  'ios/App/AppDelegate.swift': 'class AppDelegate {}\n',
  'android/app/src/main/java/Main.kt': 'class Main\n',
};

test('line endings, byte-order marks and build outputs leave the bytes as they are', () => {
  const files = {...OWN, ...installed('lib')};
  const windows = Object.entries(files).map(([path, content]) => [
    path,
    '\uFEFF' +
      (typeof content === 'string' ? content : JSON.stringify(content, null, 2)).replaceAll(
        '\n',
        '\r\n',
      ),
  ]);
  const outputs =
    `ios/Pods/A/a.m ios/build/generated/ios/a.h ios/Podfile.lock ios/App.xcworkspace/a.swift
    android/app/build/A.java
    android/app/.cxx/a.cpp android/.gradle/a.jar android/local.properties vendor/bundle/gems/a.c
    node_modules/lib/android/build/generated/A.java node_modules/lib/android/.cxx/a.h
    node_modules/react-native/React/FBReactNativeSpec/a.h
    node_modules/react-native/sdks/hermes/a.cpp
    node_modules/react-native/ReactCommon/react/renderer/components/rncore/Props.h`.split(/\s+/);
  const root = app(files);
  const expected = bytes(root);
  assert.deepEqual(bytes(app(Object.fromEntries(windows))), expected);
  assert.deepEqual(
    bytes(app({...files, ...Object.fromEntries(outputs.map(path => [path, 'made by a build']))})),
    expected,
  );
  assert.ok(!expected.join().includes(root));
});

test("the folders that Expo's prebuild makes are no part of the app", () => {
  const ignored = {'.gitignore': 'node_modules/\n/ios\nandroid/\n'};
  assert.deepEqual(bytes(app({...ignored, ...OWN})), bytes(app()));
});

test('a named build is overwritten only with --force', () => {
  const root = app();
  const run = (...flags) => cli(['snapshot', ...flags], {cwd: root});
  const named = [
    ['--label', '1.4/a'],
    ['--platform', 'ios', '--out', 'builds/ios-1.4.json'],
  ];
  assert.equal(
    run().stdout,
    'Wrote native-builds/ios.json (ios, 3 packages, 2 specs).\n' +
      'Wrote native-builds/android.json (android, 3 packages, 2 specs).\n',
  );
  for (const flags of named)
    assert.match(run(...flags).stdout + run(...flags).stdout, /^Wrote [^]* is up to date/);

  const stored = () =>
    ['native-builds/ios-1.4-a.json', 'builds/ios-1.4.json'].map(file =>
      readFileSync(join(root, file), 'utf8'),
    );
  const before = stored();
  write(root, {'node_modules/lib/ios/Demo.mm': 'changed'});
  assert.equal(run().status, 0);
  for (const flags of named)
    assert.deepEqual([run(...flags).status, /--force/.test(run(...flags).stderr)], [2, true]);
  assert.deepEqual(stored(), before);
  for (const flags of named) assert.equal(run(...flags, '--force').status, 0);
  assert.ok(stored().every((text, index) => text !== before[index]));

  assert.match(run('--out', 'both.json').stderr, /one platform/);
  assert.match(run('--platform', 'ios', '--out', 'package.json').stderr, /exists and is different/);
  assert.deepEqual(readdirSync(join(root, 'builds')), ['ios-1.4.json']);
});

test('a spec that does not parse names its file and line, and nothing is written', () => {
  const root = app({
    'node_modules/lib/src/NativeOnly.android.ts': specSource('f(): void; g(a: Nothing): void'),
  });
  assert.throws(() => snapshot({root}), {
    code: 'ERR_INVALID_SPEC',
    location: 'line 4',
    file: /NativeOnly\.android\.ts$/,
  });
  assert.ok(!readdirSync(root).includes('native-builds'));
});

test('Latin-1 is read past in a comment and in package.json, and refused in a literal', () => {
  const latin1 = text => Buffer.from(text, 'latin1');
  const files = installed('lib', {author: 'Zoë'});
  const [manifestPath, specPath] = ['package.json', 'src/NativeDemo.ts'].map(
    name => `node_modules/lib/${name}`,
  );
  const root = app({
    [manifestPath]: latin1(JSON.stringify(files[manifestPath])),
    [specPath]: latin1(`// Zoë\n${files[specPath]}`),
  });
  assert.equal(snapshot({root})[0].specs, 2);
  write(root, {[specPath]: latin1(specSource("f(a: 'é' | 'ü'): void"))});
  assert.throws(() => snapshot({root}), {code: 'ERR_INVALID_ENCODING', location: 'line 3'});
});

test('a damaged, foreign or newer file is refused, and a reformatted one is read', () => {
  const root = app();
  const [text] = bytes(root);
  const against = content =>
    check({root, against: join(write(root, {'one.json': content}), 'one.json')});
  const refused = (content, code, message) =>
    assert.throws(() => against(content), {code, message, file: /one\.json$/});
  refused('', 'ERR_INVALID_SNAPSHOT', /damaged \(the file is empty/);
  refused(text.slice(0, 500), 'ERR_INVALID_SNAPSHOT', /damaged \(the JSON is cut off/);
  refused(
    text.replace('"packages"', '<<<<<<< HEAD\n"packages"'),
    'ERR_INVALID_SNAPSHOT',
    /at line \d+.*damaged/,
  );
  refused(text.replace(/"nativeHash": "\w+",/, ''), 'ERR_INVALID_SNAPSHOT', /nativeHash/);
  refused(text.replace('"methods"', '"method"'), 'ERR_INVALID_SNAPSHOT', /digest/);
  refused({...JSON.parse(text), packages: {}}, 'ERR_INVALID_SNAPSHOT', /lacks React Native/);
  refused({modules: {}}, 'ERR_INVALID_SNAPSHOT', /not a snapshot/);
  for (const rest of [{}, {packages: 'in another shape'}]) {
    refused(
      {...JSON.parse(text), formatVersion: 99, ...rest},
      'ERR_NEWER_SNAPSHOT',
      /format 99.*Upgrade/,
    );
  }
  const reformatted = `\uFEFF${JSON.stringify(JSON.parse(text), null, 4).replaceAll('\n', '\r\n')}`;
  assert.deepEqual(against(Buffer.from(reformatted, 'utf16le')).findings, []);
});

test('a formatter may sort the keys, but a merge of two snapshots is refused', () => {
  const root = app({...manifest(['lib', 'other']), ...installed('other')});
  const taken = name => JSON.parse(bytes(write(root, installed(name, {spec: 'g(): void'})))[0]);
  const [ours, theirs] = [taken('lib'), taken('other')];
  const against = content =>
    check({root, against: join(write(root, {'one.json': content}), 'one.json')});
  const sorted = JSON.stringify(theirs, (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort().reverse())
      : value,
  );
  assert.deepEqual(against(sorted).findings, []);
  assert.equal(against({...theirs, label: 'renamed'}).builds[0].name, 'renamed');
  for (const damaged of [
    {...ours, packages: theirs.packages},
    {...theirs, config: undefined},
    {...theirs, digest: undefined},
  ])
    assert.throws(() => against(damaged), {code: 'ERR_INVALID_SNAPSHOT', message: /digest/});
  assert.throws(() => against({...theirs, hashRecipe: 99}), {code: 'ERR_NEWER_SNAPSHOT'});
});

test('a snapshot that is a dangling link is an error', () => {
  const root = app();
  snapshot({root});
  link(join(root, 'gone.json'), join(root, 'native-builds/old.json'));
  assert.throws(() => check({root}), {code: 'ERR_FILE', file: /old\.json$/});
});

test('of several runs with one label, only one succeeds', async () => {
  const out = scratch();
  const runs = ['a', 'b', 'c'].map(name => {
    const root = app({'node_modules/lib/ios/Demo.mm': `int ${name};`});
    const flags = ['--root', root, '--out', out, '--label', '1.0', '--platform', 'ios'];
    return once(spawn(process.execPath, [join(ROOT, 'js/bin.js'), 'snapshot', ...flags]), 'exit');
  });
  assert.deepEqual((await Promise.all(runs)).map(([status]) => status).sort(), [0, 2, 2]);
  assert.deepEqual(readdirSync(out), ['ios-1.0.json']);
});

test('a later snapshot loads no codegen, and gives the bytes of a first one', () => {
  const root = app(OWN);
  const first = bytes(root);
  const codegen = join(root, 'node_modules/@react-native/codegen');
  rmSync(codegen);
  cpSync(require.resolve('@react-native/codegen/package.json'), join(codegen, 'package.json'));
  const change = {
    'node_modules/lib/src/index.js': 'changed',
    'ios/App/More.swift': 'class More {}',
  };
  assert.deepEqual(bytes(write(root, change)), bytes(app({...OWN, ...change})));
  assert.notDeepEqual(bytes(root), first);
});
