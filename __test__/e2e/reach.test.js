'use strict';

// Our module graph beside Metro's, on an entry that imports every library of the reference app.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {relative} = require('node:path');
const {test} = require('node:test');
const {snapshot} = require('../..');
const {runCheck} = require('../../js/metro/run');
const {succeed} = require('../support/process');
const {referenceCopy} = require('../support/reference-copy');

const {root, read, put} = referenceCopy();

const manifest = JSON.parse(read('package.json'));
const imports = Object.keys(manifest.dependencies).map(name => `import '${name}';`);
const USES = `import {KeyboardController} from 'react-native-keyboard-controller';
import {Circle} from 'react-native-svg';
import {soft} from './flow';
KeyboardController.dismiss();
soft();
globalThis.view = <Circle />;`;
const FLOW = `import NetInfo from '@react-native-community/netinfo/src/internal/NativeRNCNetInfo';
type Options = {|+times?: ?number|};
export const soft = (options: ?Options) => (NetInfo: any).fresh?.();
export const hard = () => (NetInfo: any).fresh();`;

/** The binary's specs lack these, or have them otherwise. */
const EARLIER = {
  'react-native-keyboard-controller/src/specs/NativeKeyboardController.ts': text =>
    text.replace(/^ *(dismiss|preload)\(.*$/gm, ''),
  'react-native-svg/src/fabric/CircleNativeComponent.ts': text =>
    text.replace('opacity?: WithDefault<Float, 1.0>', 'opacity?: string'),
  'react-native-pager-view/src/PagerViewNativeComponent.ts': text =>
    text.replace("'RNCViewPager'", "'B'"),
};

function takeSnapshot() {
  const paths = Object.keys(EARLIER).map(path => `node_modules/${path}`);
  const now = Object.fromEntries(paths.map(path => [path, read(path)]));
  put(Object.fromEntries(paths.map((path, n) => [path, Object.values(EARLIER)[n](now[path])])));
  snapshot({root, platform: 'ios'});
  const netInfo = 'node_modules/@react-native-community/netinfo/src/internal/NativeRNCNetInfo.ts';
  put({...now, [netInfo]: read(netInfo).replace('extends TurboModule {', '$& fresh(): void;')});
}

// Without Expo among the dependencies, files are resolved as React Native's CLI does.
delete manifest.dependencies.expo;
put({
  'package.json': manifest,
  'index.js': [...imports, USES].join('\n'),
  'flow.js': FLOW,
  'babel.config.js': "module.exports = {presets: ['module:@react-native/babel-preset']};",
});
takeSnapshot();
const output = succeed(process.execPath, [require.resolve('../support/metro-graph')], {cwd: root});
const graph = JSON.parse(output.split('\n').at(-1));
const [ours, metros] = [undefined, graph].map(given => runCheck('ios', {root}, given));

/** Babel can lose an import's position, and then Metro takes the package's build for `require`. */
const isMistaken = (file, {isImport, specifier}) =>
  !isImport && readFileSync(file, 'utf8').includes(` from '${specifier}'`);

function bundledFiles() {
  const files = new Set(graph.entries);
  for (const file of files) {
    for (const edge of graph.modules[file]) if (!isMistaken(file, edge)) files.add(edge.to);
  }
  return [...files];
}

test('we find every file that Metro bundles, and few more', () => {
  const isScript = path => /\.[cm]?[jt]sx?$/.test(path);
  // Babel adds its helpers, and Metro its runtime.
  const isAdded = path => /node_modules[\\/](@babel[\\/]runtime|metro-runtime)/.test(path);
  const bundled = bundledFiles().filter(path => isScript(path) && !isAdded(path));
  const found = new Set(ours.inputs);
  assert.ok(bundled.length > 1000, `${bundled.length} files`);
  assert.deepEqual(
    bundled.filter(path => !found.has(path)).map(path => relative(root, path)),
    [],
  );
  // The others are behind tests of __DEV__ or the platform, which Metro folds first.
  const known = new Set([...bundled, ...runCheck('ios', {root, reach: false}).inputs]);
  const more = [...found].filter(path => !known.has(path));
  assert.ok(more.length < bundled.length / 10, more.join('\n'));
});

test("the answers are the same from Metro's graph as from ours", () => {
  const answers = ({report}) => report.findings.map(({path, reach}) => `${path} ${reach.status}`);
  assert.deepEqual(answers(ours).sort(), [
    'KeyboardController.dismiss reached',
    'KeyboardController.preload unreached',
    'RNCNetInfo.fresh guarded',
    'RNCViewPager unreached',
    'RNSVGCircle.opacity reached',
  ]);
  assert.deepEqual(answers(metros), answers(ours));
});
