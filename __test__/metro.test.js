'use strict';

// The hook, called as Metro calls it. __test__/e2e has the real Metro.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {withCompatCheck} = require('rn-compat-check/metro');
const {check, snapshot} = require('..');
const addon = require('../js/addon');
const {bundlePurpose} = require('../js/metro/purpose');
const {
  app,
  brief,
  installReactNative,
  installed,
  library,
  link,
  manifest,
} = require('./support/app');
const {scratch, write} = require('./support/process');

const SPEC = 'node_modules/lib/src/NativeDemo.ts';
const ADDED = installed('lib', {spec: 'f(): void; g(): void'});

const USES_ALL = "import Demo from 'lib/src/NativeDemo';\nkeep(Demo);";

/** `{file: {specifier: file}}` as Metro has it. The first file is the entry. */
function graphOf(root, files) {
  const edge = ([name, to], index) => [
    name,
    {absolutePath: join(root, to), data: {name, data: {locs: [{start: {line: index + 1}}]}}},
  ];
  const modules = Object.entries(files).map(([file, imports]) => [
    join(root, file),
    {dependencies: new Map(Object.entries(imports).map(edge))},
  ]);
  return {entryPoints: new Set([modules[0][0]]), dependencies: new Map(modules)};
}

function bundler(t, options, root = app({'index.js': USES_ALL})) {
  snapshot({root});
  const warn = t.mock.method(console, 'warn', () => {});
  const config = withCompatCheck({projectRoot: root}, options);
  const build = (transformOptions, files = {'index.js': {'lib/src/NativeDemo': SPEC}}) =>
    config.serializer.experimentalSerializerHook(
      {...graphOf(root, files), transformOptions: {platform: 'ios', ...transformOptions}},
      {added: new Map(), modified: new Map()},
    );
  return {root, config, build, said: () => warn.mock.calls.map(call => call.arguments[0])};
}

test('an object, a promise and a function are wrapped, and earlier hooks still run', async () => {
  const calls = [];
  const config = {
    resolver: {},
    serializer: {other: 1, experimentalSerializerHook: (...args) => calls.push(args)},
    server: {port: 1, enhanceMiddleware: middleware => request => middleware(`${request}!`)},
  };
  const graph = {transformOptions: {platform: 'web'}};
  for (const wrapped of [
    withCompatCheck(config),
    await withCompatCheck(Promise.resolve(config)),
    withCompatCheck(defaults => defaults)(config),
    await withCompatCheck(async () => config)(),
  ]) {
    assert.deepEqual(
      [wrapped.resolver, wrapped.serializer.other, wrapped.server.port],
      [config.resolver, 1, 1],
    );
    wrapped.serializer.experimentalSerializerHook(graph, 'delta');
    assert.deepEqual(calls.splice(0), [[graph, 'delta']]);
    assert.equal(wrapped.server.enhanceMiddleware(request => request)('a'), 'a!');
  }
  assert.throws(() => withCompatCheck(config, {againts: 'a'}), /Did you mean "against"/);
  assert.throws(() => withCompatCheck(config, {platforms: ['andriod']}), /Did you mean "android"/);
  assert.throws(() => withCompatCheck(), {code: 'ERR_INVALID_OPTION'});
});

test('a release graph is checked on its own platform, and web and server graphs are not', t => {
  const {root, build} = bundler(t);
  write(root, {
    'node_modules/lib/src/NativeDemo.android.ts': ADDED['node_modules/lib/src/NativeDemo.ts'],
  });
  build({platform: 'ios'});
  const android = {'index.js': {'lib/src/NativeDemo': SPEC.replace('.ts', '.android.ts')}};
  assert.throws(() => build({platform: 'android'}, android), {
    code: 'ERR_CHECK_FAILED',
    message: /Demo\.g \[missing-method\]/,
  });
  build({platform: 'web'});
  for (const customTransformOptions of [
    {environment: 'node'},
    {environment: 'react-server'},
    {dom: 'a'},
  ]) {
    build({platform: 'android', customTransformOptions});
  }
});

test("Metro's graph says where imports lead, and React Native always counts", t => {
  const {root, build, said} = bundler(t, {verbose: true, rules: {'missing-method': 'error'}});
  write(root, {...ADDED, 'stub.js': '', 'metro.config.js': 'config.resolver.resolveRequest = a;'});
  build({}, {'index.js': {'lib/src/NativeDemo': 'stub.js'}});
  assert.match(said().at(-1), /note Demo\.g/);

  // Babel has replaced the alias, and has added an import of its own.
  write(root, {'index.js': "import Demo from '@alias';\nDemo.f();"});
  build({}, {'index.js': {'../alias': SPEC}});
  assert.throws(() => build({}, {'index.js': {'@alias': 'stub.js', added: SPEC}}), /Demo\.g/);
  write(root, {'index.js': "import Demo from '@alias';\nDemo.g();"});
  assert.throws(() => build({}, {'index.js': {'../alias': SPEC}}), /index\.js:2/);

  installReactNative(join(root, 'node_modules/react-native'), {version: '0.87.0'});
  assert.throws(() => build({}, {'index.js': {}}), /react-native-version/);
});

test("a new module outside the app's folder fails Metro as it fails the command line", t => {
  const {root, build} = bundler(t);
  const outside = scratch({
    ...library('torch', {spec: null}),
    'ios/Demo.mm': '@implementation Torch\nRCT_EXPORT_MODULE()\nRCT_EXPORT_METHOD(on) {}\n@end\n',
  });
  link(outside, join(root, 'node_modules/torch'));
  write(root, {
    ...manifest(['lib', 'torch']),
    'index.js': "import {NativeModules} from 'react-native';\nNativeModules.Torch.on();",
  });
  assert.deepEqual(brief(check({root, platform: 'ios'})), ['error missing-package torch ios']);
  assert.throws(() => build({}, {'index.js': {}}), /torch \[missing-package\]/);
});

test('with no snapshot a release fails, and development says so once', t => {
  const {root, build, said} = bundler(t, {against: 'elsewhere'});
  assert.throws(() => build({}), {code: 'ERR_NO_SNAPSHOT', message: /RN_COMPAT_CHECK=binary/});
  build({dev: true});
  build({dev: true});
  snapshot({root, out: join(root, 'elsewhere')});
  build({dev: true});
  assert.deepEqual(
    said().map(text => text.match(/could not be checked|matches/)[0]),
    ['could not be checked', 'matches'],
  );
});

test('development speaks when the findings change, and checks only when an input does', t => {
  const {root, build, said} = bundler(t);
  const runs = t.mock.method(addon, 'runCommand');
  const edit = files => {
    write(root, files);
    build({dev: true});
    return [said().length, runs.mock.callCount()];
  };
  assert.deepEqual(edit({}), [0, 1]);
  assert.deepEqual(edit({'App.js': 'edited', 'node_modules/lib/src/index.js': 'edited'}), [0, 1]);
  assert.deepEqual(edit(ADDED), [1, 2]);
  assert.deepEqual(edit(installed('lib', {spec: 'e?: () => void; f(): void; g(): void'})), [1, 3]);
  assert.deepEqual(edit(installed('lib', {spec: 'h(): void'})), [2, 4]);
  assert.deepEqual(edit(installed('lib', {spec: 'h(: void'})), [3, 5]);
  assert.deepEqual(edit(installed('lib')), [4, 6]);
  assert.match(
    said().join('\n'),
    /rebuilding[^]*Demo\.g[^]*rebuilding[^]*Demo\.h[^]*at line 3[^]*matches this JS again/,
  );
});

test('a server never throws, for a release graph either', t => {
  const {root, config, build, said} = bundler(t);
  write(root, ADDED);
  config.server.enhanceMiddleware(() => build({dev: false}))();
  assert.match(said()[0], /needs rebuilding/);
});

test('a native build is told from an update', () => {
  const purpose = (line, env = {}) =>
    bundlePurpose({dev: false, hasServed: false}, {argv: ['node', ...line.split(' ')], env});
  const gradle =
    'cli.js bundle --bundle-output C:\\app\\android\\app\\build\\generated\\assets\\' +
    'createBundleReleaseJsAndAssets\\index.bundle';
  for (const line of [
    gradle,
    'cli export:embed --bundle-output /app/android/app/build/generated/assets/' +
      'react/release/index.android.bundle',
    'cli export:embed --eager',
    'cli run:ios --configuration Release',
    'node_modules/expo-updates/utils/build/createUpdatesResources.js android',
  ]) {
    assert.equal(purpose(line), 'binary', line);
  }
  assert.equal(
    purpose('cli.js bundle', {CONFIGURATION: 'Release', CONFIGURATION_BUILD_DIR: '/a'}),
    'binary',
  );
  assert.equal(purpose('cli.js bundle', {RN_COMPAT_CHECK: 'binary'}), 'binary');
  assert.equal(purpose(gradle, {RN_COMPAT_CHECK: 'update'}), 'update');
  assert.equal(
    purpose('cli export --output-dir build', {EAS_BUILD: 'true', RN_COMPAT_CHECK: 'mistyped'}),
    'update',
  );
  assert.equal(purpose('cli.js bundle --bundle-output build/main.jsbundle'), 'update');
});
