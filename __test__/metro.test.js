'use strict';

// The hook, called as Metro calls it. __test__/e2e has the real Metro.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {withCompatCheck} = require('rn-compat-check/metro');
const {snapshot} = require('..');
const addon = require('../js/addon');
const {bundlePurpose} = require('../js/metro/purpose');
const {app, installReactNative, installed} = require('./support/app');
const {write} = require('./support/process');

const ADDED = installed('lib', {spec: 'f(): void; g(): void'});

function bundler(t, options, root = app()) {
  snapshot({root});
  const warn = t.mock.method(console, 'warn', () => {});
  const config = withCompatCheck({projectRoot: root}, options);
  const build = (transformOptions, files = ['node_modules/lib/src/index.js']) =>
    config.serializer.experimentalSerializerHook(
      {
        dependencies: new Map(files.map(file => [join(root, file), {}])),
        transformOptions: {platform: 'ios', ...transformOptions},
      },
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
  assert.throws(() => build({platform: 'android'}), {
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

test('a package with no file in the bundle gives notes, and React Native always counts', t => {
  const {root, build, said} = bundler(t, {verbose: true, rules: {'missing-method': 'error'}});
  write(root, ADDED);
  build({}, ['index.js', 'node_modules/lib-other/a.js', 'node_modules/lib/node_modules/b/a.js']);
  assert.match(said().at(-1), /note Demo\.g[^]*No file of the package/);
  assert.throws(
    () => build({}, ['node_modules/other/node_modules/lib/dist/a.js']),
    /missing-method/,
  );

  installReactNative(join(root, 'node_modules/react-native'), {version: '0.87.0'});
  assert.throws(() => build({}, ['index.js']), /react-native-version/);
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
    /needs rebuilding[^]*Demo\.g[^]*needs rebuilding[^]*Demo\.h[^]*at line 3[^]*matches this JS again/,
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
    'cli.js bundle --bundle-output C:\\app\\android\\app\\build\\generated\\assets\\createBundleReleaseJsAndAssets\\index.bundle';
  for (const line of [
    gradle,
    'cli export:embed --bundle-output /app/android/app/build/generated/assets/react/release/index.android.bundle',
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
