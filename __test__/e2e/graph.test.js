'use strict';

// Lowerings are confirmed on the real Metro, through React Native's config and through Expo's CLI.

const assert = require('node:assert/strict');
const {rmSync} = require('node:fs');
const {join, relative} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('../..');
const {metroGraph} = require('../../js/host/metro');
const {graphOfBundle} = require('../../js/host/metro/source-map');
const {runCheck} = require('../../js/metro/run');
const {scratch, succeed} = require('../support/process');
const {OFFLINE} = require('../support/real-app');
const {referenceCopy} = require('../support/reference-copy');

const {root, read, put} = referenceCopy();

const SPEC = 'node_modules/@react-native-community/netinfo/src/internal/NativeRNCNetInfo.ts';
const NET = `import Net from '${SPEC.slice('node_modules/'.length)}';`;
const HARD = `${NET} export const alarm = () => Net.fresh();`;
const SOFT = `${NET} export const alarm = () => Net.getCurrentState();`;
const APP = {'index.js': "import {alarm} from './alarm'; alarm();", 'alarm.js': SOFT};
const [manifest, spec] = [JSON.parse(read('package.json')), read(SPEC)];

/** Sets the app up for one of the two, with a binary that lacks the method `fresh`. */
function use(isExpo) {
  const names = ['react', 'react-native', '@react-native-community/netinfo', 'expo'];
  const dependencies = names.slice(0, isExpo ? 4 : 3).map(it => [it, manifest.dependencies[it]]);
  const defaults = isExpo ? 'expo/metro-config' : '@react-native/metro-config';
  const preset = isExpo ? 'babel-preset-expo' : 'module:@react-native/babel-preset';
  const configs = (edit = '', plugins = '') => ({
    'metro.config.js': `const config = require('${defaults}').getDefaultConfig(__dirname);
      ${edit}; module.exports = config;`,
    'babel.config.js': `module.exports = {presets: ['${preset}'], plugins: [${plugins}]};`,
  });
  put({
    ...APP,
    ...configs(),
    [SPEC]: spec,
    'package.json': {...manifest, main: 'index.js', dependencies: Object.fromEntries(dependencies)},
  });
  rmSync(join(root, 'native-builds'), {recursive: true, force: true});
  snapshot({root, platform: 'ios'});
  put({[SPEC]: spec.replace('extends TurboModule {', '$& fresh(): void;')});
  return configs;
}

/** The file that makes the call or is in doubt, or else the status. */
function outcome(files, options) {
  put({...APP, ...files});
  const {reach} = check({root, ...options}).findings.find(it => it.path === 'RNCNetInfo.fresh');
  const file = reach.status === 'reached' ? reach.chain.at(-1).file : reach.cause?.file;
  return file ? `${reach.status} ${file}` : reach.status;
}

const BRAND = "config.resolver.sourceExts.unshift('acme.js')";
const RENAMES = `() => ({visitor: {Identifier({node}) {
  if (node.name === 'getCurrentState') node.name = 'fresh';
}}})`;

for (const isExpo of [false, true]) {
  test(`what a config does is found, ${isExpo ? 'under Expo' : 'in a bare app'}`, () => {
    const configs = use(isExpo);
    const shown = new Set();
    assert.equal(outcome(configs(), {onProgress: it => shown.add(it)}), 'unreached');
    assert.ok(![...shown].some(it => it.startsWith('Confirming')), 'the defaults need no graph');

    assert.equal(outcome({...configs(BRAND), 'alarm.acme.js': SOFT}), 'unreached');
    assert.equal(outcome({...configs(BRAND), 'alarm.acme.js': HARD}), 'reached alarm.acme.js');
    const away = {...configs(BRAND), 'alarm.js': HARD, 'alarm.acme.js': SOFT};
    assert.equal(outcome(away), 'unreached');
    const polyfill = configs(
      "config.serializer.polyfillModuleNames = [require.resolve('./early')]",
    );
    const early = 'globalThis.nativeModuleProxy.RNCNetInfo.fresh();';
    assert.match(outcome({...polyfill, 'early.js': early}), / early\.js$/);
    assert.equal(outcome(configs('', RENAMES)), 'unknown alarm.js');
  });
}

test('what the Babel preset accepts is parsed', () => {
  const configs = use(false);
  const barrel = name => ({...configs(), 'hard.js': `${HARD} export default alarm;`, ...name});
  const line = `export hard from './hard'; ${SOFT}`;
  assert.equal(outcome(barrel({'alarm.js': line})), 'unreached');
  const typed = {'typed.ts': `${line} let a: string;`};
  const calls = {'index.js': "import {hard} from './typed'; hard();"};
  assert.equal(outcome(barrel({...typed, ...calls})), 'reached hard.js');
});

test("under Expo we find the files that Metro bundles, and so does the bundle's source map", () => {
  const configs = use(true);
  const libraries = ['expo', 'expo-camera', 'expo-haptics', 'react-native-safe-area-context'];
  put({
    ...configs(),
    'tsconfig.json': {compilerOptions: {paths: {'@/*': ['./*']}}},
    'index.js': `${libraries.map(it => `import '${it}';`).join('')}
      import {alarm} from '@/alarm'; alarm(); require.context('./pages');`,
    'pages/a.js': '',
  });
  const entries = [join(root, 'index.js')];
  const request = {root, isExpo: true, configs: [], platform: 'ios', entries, changed: []};
  const isRead = path =>
    /\.[cm]?[jt]sx?$/.test(path) &&
    !/node_modules.(@babel.runtime|metro-runtime|react|react-native|@react-native)[\\/]/.test(path);
  const filesOf = graph => Object.keys(graph.modules).filter(isRead);
  const missingFrom = (found, files) =>
    files.filter(path => !found.includes(path)).map(path => relative(root, path));

  const bundled = filesOf(metroGraph(request).Ok[0]);
  assert.ok(bundled.length > 80, `${bundled.length} files`);
  assert.deepEqual(missingFrom(runCheck('ios', {root}).inputs, bundled), []);

  const bundle = join(scratch(), 'main.js');
  const flags = '--platform ios --dev false --minify false --entry-file index.js'.split(' ');
  const outputs = ['--bundle-output', bundle, '--sourcemap-output', `${bundle}.map`];
  const cli = join(root, 'node_modules/expo/bin/cli');
  succeed(process.execPath, [cli, 'export:embed', ...flags, ...outputs], {cwd: root, env: OFFLINE});
  const {graph, hasEdges, platform} = graphOfBundle({root, bundle});
  assert.deepEqual([hasEdges, platform, missingFrom(filesOf(graph), bundled)], [true, 'ios', []]);
  assert.equal(outcome({'metro.config.js': 'throw 1', 'alarm.js': HARD}, {bundle}), 'unreached');
});
