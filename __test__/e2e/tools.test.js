'use strict';

// The packed package with the real Metro, React Native CLI and Expo CLI.

const assert = require('node:assert/strict');
const {once} = require('node:events');
const {existsSync, readFileSync, readdirSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {stripVTControlCharacters} = require('node:util');
const {Worker} = require('node:worker_threads');
const {succeed} = require('../support/process');
const {OFFLINE, realApp} = require('../support/real-app');
const {specSource} = require('../support/specs');

const app = realApp();
const SPEC = 'specs/NativeMine.ts';
const spec = members =>
  `const TurboModuleRegistry = globalThis.registry;\n${specSource(`${members} [name Mine]`)}`;

const CONFIGS = {
  plain: `require('@react-native/metro-config').getDefaultConfig(__dirname)`,
  expo: `require('expo/metro-config').getDefaultConfig(__dirname)`,
  sentryExpo: `require('@sentry/react-native/metro').getSentryExpoConfig(__dirname)`,
};
const checked = config => `require('rn-compat-check/metro').withCompatCheck(${config})`;
const sentry = config => `require('@sentry/react-native/metro').withSentryConfig(${config})`;

function configure(config, preset = 'module:@react-native/babel-preset') {
  app.edit('metro.config.js', `module.exports = ${config};`);
  app.edit('babel.config.js', `module.exports = {presets: ['${preset}']};`);
}

/** Runs a command that writes to `out`, and returns the files there. */
function build(line, env) {
  const out = join(app.root, 'out');
  rmSync(out, {recursive: true, force: true});
  const {status, stdout, stderr} = app.run(line, env);
  const entries = existsSync(out)
    ? readdirSync(out, {recursive: true}).filter(name => /\.(js|map|bundle)$/.test(name))
    : [];
  return {
    status,
    output: stdout + stderr,
    files: Object.fromEntries(entries.map(name => [name, readFileSync(join(out, name), 'utf8')])),
  };
}

const BUNDLE_FLAGS =
  '--platform android --dev false --entry-file index.js --max-workers 1 ' +
  '--bundle-output out/index.bundle --sourcemap-output out/index.map';
const BUNDLE = `react-native bundle ${BUNDLE_FLAGS}`;
const EMBED = `expo export:embed ${BUNDLE_FLAGS}`;
const EXPORT =
  'expo export --platform android --no-bytecode --source-maps --max-workers 1 --output-dir out';

function assertBlocked({status, output, files}) {
  assert.deepEqual([status, files], [1, {}], output);
  assert.equal(output.match(/Mine\.g \[missing-method\]/g)?.length, 1, output);
}

function assertSameOutput(line, without, ...others) {
  const [expected, ...results] = [without, ...others].map(([config, preset]) => {
    configure(config, preset);
    return build(line);
  });
  assert.equal(Object.keys(expected.files).length, 2, expected.output);
  for (const {status, output, files} of results) {
    assert.equal(status, 0, output);
    assert.match(output, /passed the check against 1 android build/);
    assert.ok(
      JSON.stringify(files) === JSON.stringify(expected.files),
      'the bundle or its map differs',
    );
  }
}

const breakSpec = t => t.after(app.edit(SPEC, spec('f(): void; g(): void')));

test('set-up', () => {
  app.editManifest(manifest =>
    Object.assign(manifest, {
      main: 'index.js',
      codegenConfig: {name: 'Mine', type: 'modules', jsSrcsDir: 'specs'},
    }),
  );
  app.edit('index.js', `import Mine from './specs/NativeMine';\nglobalThis.mine = Mine;\n`);
  app.edit(SPEC, spec('f(): void'));
  app.edit('app.json', {expo: {name: 'app', slug: 'app'}});
  assert.equal(app.run('rn-compat-check init').status, 0);
  assert.ok(
    existsSync(join(app.root, JSON.parse(app.read('rn-compat-check.config.json')).$schema)),
  );
});

test('react-native bundle writes the same bytes, with Sentry inside or outside too', () => {
  const {plain} = CONFIGS;
  assertSameOutput(BUNDLE, [plain], [checked(plain)], [checked(`async () => ${plain}`)]);
  assertSameOutput(BUNDLE, [sentry(plain)], [checked(sentry(plain))], [sentry(checked(plain))]);
});

test('react-native bundle fails for an update, and not for a native build', t => {
  configure(checked(CONFIGS.plain));
  breakSpec(t);
  assertBlocked(build(BUNDLE));
  const gradle = BUNDLE.replace(
    'out/index.bundle',
    'out/build/generated/assets/react/release/index.android.bundle',
  );
  for (const {status, output} of [
    build(gradle),
    build(BUNDLE, {CONFIGURATION: 'Release', CONFIGURATION_BUILD_DIR: 'out'}),
  ]) {
    assert.deepEqual([status, /for a new binary/.test(output)], [0, true], output);
  }
});

test('a package that is not in the bundle fails neither it nor the command line', t => {
  t.after(app.edit('node_modules/expo-camera/android/src/main/java/libnew.so', 'new'));
  const both = () => [app.run('rn-compat-check check').status, build(BUNDLE).status];
  t.after(app.edit('node_modules/expo-camera/build/index.js', 'export const changed = 1;'));
  t.after(app.edit('node_modules/expo-camera/src/index.ts', 'export const changed = 1;'));
  assert.deepEqual(both(), [0, 0]);
  t.after(app.edit('index.js', text => `${text}import 'expo-camera';\n`));
  assert.deepEqual(both(), [1, 1]);
});

test('expo export writes the same bytes, with Sentry too', () => {
  const preset = 'babel-preset-expo';
  for (const config of [CONFIGS.expo, CONFIGS.sentryExpo])
    assertSameOutput(EXPORT, [config, preset], [checked(config), preset]);
});

test('expo export and export:embed fail', t => {
  configure(checked(CONFIGS.expo), 'babel-preset-expo');
  breakSpec(t);
  assertBlocked(build(EXPORT));
  assertBlocked(build(EMBED));
});

test('the dev server says each change once, and never fails', () => {
  configure(checked(CONFIGS.plain));
  const output = succeed(process.execPath, [require.resolve('../support/dev-server')], {
    cwd: app.root,
    env: {...OFFLINE, CI: ''},
  });
  const steps = Object.entries(JSON.parse(output.split('\n').at(-1)));
  const gist = text =>
    text.match(/needs rebuilding|Mine\.\w(?= \[)|matches this JS again/g).join(': ');
  assert.deepEqual(
    steps.map(([name, {status, said}]) => [name, status, ...said.map(gist)]),
    [
      ['first load', 200],
      ['a method is added', 'update', 'needs rebuilding: Mine.g'],
      ['another file changes', 'update'],
      ['reload', 200],
      ['without dev', 200],
      ['the method changes', 'update', 'needs rebuilding: Mine.h'],
      ['the edit is undone', 'update', 'matches this JS again'],
    ],
  );
});

test('the React Native CLI has our commands, with our output and exit codes', t => {
  assert.match(app.run('react-native --help').stdout, /compat-snapshot[^]*compat-check/);
  assert.match(
    app.run('react-native compat-snapshot --platform ios --label 1.0 --out more').stdout,
    /^Wrote more\/ios-1\.0\.json/,
  );
  assert.equal(app.run('react-native compat-check').status, 0);
  breakSpec(t);
  for (const [flags, status] of [
    ['--against more --against native-builds --format json --fail-on error', 1],
    ['--against more native-builds/android.json --verbose', 1],
    ['--against nowhere', 2],
    ['--format xml', 2],
  ]) {
    const [theirs, ours] = ['react-native compat-check', 'rn-compat-check check'].map(command =>
      app.run(`${command} ${flags}`),
    );
    assert.deepEqual(
      [theirs.status, theirs.stdout, theirs.stderr],
      [status, ours.stdout, ours.stderr],
    );
  }
});

test('react-native doctor has our health check', async t => {
  // doctor asks Metro's port who is there, so it is given a mock. Our own thread waits for doctor.
  const script = `const {parentPort} = require('node:worker_threads');
    const server = require('node:http')
      .createServer((_, reply) => reply.end('packager-status:running'))
      .listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));`;
  const mock = new Worker(script, {eval: true});
  t.after(() => mock.terminate());
  const env = {RCT_METRO_PORT: String((await once(mock, 'message'))[0])};
  const doctor = () => stripVTControlCharacters(app.run('react-native doctor', env).stdout);
  assert.match(doctor(), /✓ JavaScript matches the native builds/);
  breakSpec(t);
  assert.match(doctor(), /✖ JavaScript matches the native builds - 0 of 2 builds/);
});
