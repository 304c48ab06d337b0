'use strict';

// The packed safe-module beside the published fork, and with the real Metro, hermesc and Jest.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {fakeHost, loadOnDevice, turboModule} = require('../support/device');
const {run, scratch, succeed} = require('../support/process');
const {realApp} = require('../support/real-app');
const SHARED_CASES = require('../support/safe-module-cases');

// The app is inside this folder, and so finds what is installed in it.
const outer = scratch({'package.json': {private: true}});
const TOOLS = [
  'react-native-safe-modules@1.0.3',
  'jest@29.7.0',
  '@react-native/jest-preset@0.86.3',
  'react@19.2.3',
];
succeed('npm', ['install', '--ignore-scripts', '--legacy-peer-deps', ...TOOLS], {cwd: outer});
const app = realApp(join(outer, 'app'));

const loader = (file, packages) => host =>
  loadOnDevice(file, {'react-native': host, ...packages}, host.Platform.OS);
const ours = loader(join(app.root, 'node_modules/rn-compat-check/safe-module/index.js'));
const fork = loader(join(outer, 'node_modules/react-native-safe-modules/lib/index.js'), {
  dedent: String.raw,
});

for (const [name, check] of Object.entries(SHARED_CASES)) {
  test(`both: ${name}`, () => [fork, ours].forEach(load => check(load)));
}

test('the fork misses TurboModules and the documented overrides, and we do not', () => {
  const host = fakeHost({modules: {A: turboModule({move: () => 'native'}), B: {VERSION: 1}}});
  const results = load => [
    load(host)
      .create({moduleName: 'A', mock: {move: () => 'mock'}})
      .move(),
    load(host).create({moduleName: 'B', mock: {speed: 0}, overrides: {1: {speed: 1}}}).speed,
  ];
  assert.deepEqual([fork, ours].map(results), [
    ['mock', 0],
    ['native', 1],
  ]);
});

const USE = `import SafeModule from 'rn-compat-check/safe-module';
const Fallback = () => null;
const safe = SafeModule.create({
  moduleName: 'Absent', mock: {move: () => 'mock'}, isEventEmitter: true,
});
`;

test('Metro bundles it alone, with and without exports, and hermesc compiles that', () => {
  app.edit('babel.config.js', `module.exports = {presets: ['module:@react-native/babel-preset']};`);
  app.edit(
    'index.js',
    `${USE}SafeModule.component({viewName: 'Absent', mockComponent: Fallback});`,
  );
  for (const exports of [true, false]) {
    app.edit(
      'metro.config.js',
      `const config = require('@react-native/metro-config').getDefaultConfig(__dirname);
      config.resolver.unstable_enablePackageExports = ${exports};
      module.exports = config;`,
    );
    const {status, stderr} = app.run(
      'react-native bundle --platform android --dev false --entry-file index.js ' +
        '--bundle-output a.js --sourcemap-output a.map',
    );
    assert.equal(status, 0, stderr);
    const own = JSON.parse(app.read('a.map')).sources.flatMap(
      path => path.match(/node_modules\/rn-compat-check\/(.*)/)?.[1] ?? [],
    );
    assert.deepEqual(
      own.sort(),
      ['component', 'emitter', 'index', 'module'].map(name => `safe-module/${name}.js`),
    );
  }
  succeed(app.hermesc, ['-emit-binary', '-w', '-out', 'a.hbc', 'a.js'], {cwd: app.root});
});

test("Jest runs it, with React Native's preset and without", () => {
  // The preset looks for react-native from its own folder.
  app.use('@react-native/jest-preset', '0.86.3');
  app.edit(
    'a.test.js',
    `${USE}test('mock', () => {
    expect(safe.move()).toBe('mock');
    safe.emitter.addListener('a', () => {}).remove();
    const view = SafeModule.component({viewName: 'Absent', mockComponent: Fallback});
    expect(typeof view.runCommand).toBe('function');
  });`,
  );
  for (const flags of [[], ['--preset', '@react-native/jest-preset']]) {
    const {status, stderr} = run(
      process.execPath,
      [join(outer, 'node_modules/jest/bin/jest.js'), '--no-watchman', ...flags],
      {cwd: app.root},
    );
    assert.deepEqual([status, /Tests: +1 passed/.test(stderr)], [0, true], stderr);
  }
});
