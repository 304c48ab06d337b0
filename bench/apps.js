'use strict';

// The apps that bench/app.js measures, made from the reference app.

const {mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync} = require('node:fs');
const {dirname, join} = require('node:path');
const {snapshot} = require('../js');
const {copyReferenceApp} = require('../scripts/reference-app');
const {npm, run} = require('../scripts/run');

/**
 * Installed files are hard links, so none is written in place.
 *
 * @type {(root: string, path: string, content: string | object) => void}
 */
function put(root, path, content) {
  rmSync(join(root, path), {force: true});
  mkdirSync(dirname(join(root, path)), {recursive: true});
  writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content));
}

/** @type {(root: string, path: string) => string} */
const read = (root, path) => readFileSync(join(root, path), 'utf8');

/**
 * Its entry imports every dependency.
 *
 * @type {(root: string) => string}
 */
function referenceApp(root) {
  const names = Object.keys(JSON.parse(read(copyReferenceApp(root), 'package.json')).dependencies);
  const imports = names.map((name, n) => `import * as all${n} from '${name}';\nuse(all${n});\n`);
  put(root, 'index.js', imports.join(''));
  return root;
}

/**
 * With no native folders, a dynamic config, and packaged and local plugins.
 *
 * @type {(root: string) => string}
 */
function expoApp(root) {
  referenceApp(root);
  const plugins = [
    ['expo-camera', {microphonePermission: false}],
    ['expo-font', {fonts: ['./assets/Body.ttf']}],
    'expo-asset',
    '@sentry/react-native/expo',
    './plugins/withSharing.js',
  ];
  const ids = {ios: {bundleIdentifier: 'com.example.demo'}, android: {package: 'com.example.demo'}};
  put(root, 'app.json', {expo: {name: 'Demo', slug: 'demo', version: '1.0.0', ...ids, plugins}});
  put(root, 'app.config.js', "module.exports = ({config}) => ({...config, scheme: 'demo'});");
  put(root, 'assets/Body.ttf', 'stands in for a font');
  put(
    root,
    'plugins/withSharing.js',
    `module.exports = config => require('expo/config-plugins').withInfoPlist(config, mod => {
      mod.modResults.UIFileSharingEnabled = true;
      return mod;
    });`,
  );
  return root;
}

/**
 * Writes to `older` the snapshot of a build that has an earlier release of a library.
 *
 * @type {(root: string, name: string, version: string) => void}
 */
function snapshotWithRelease(root, name, version) {
  const [folder, download] = [join(root, 'node_modules', name), join(root, 'download')];
  mkdirSync(download);
  npm(['pack', '--silent', '--prefer-offline', `${name}@${version}`], {cwd: download, quiet: true});
  rmSync(folder, {recursive: true});
  mkdirSync(folder);
  run('tar', [
    '-xzf',
    join(download, readdirSync(download)[0]),
    '--strip-components=1',
    '-C',
    folder,
  ]);
  snapshot({root, platform: 'ios', out: join(root, 'older')});
}

/**
 * Writes to `many` the snapshots of 100 builds. All but one have their own version, native code and
 * spec in one package, so the rules have to run for each.
 *
 * @type {(root: string) => void}
 */
function snapshotManyBuilds(root) {
  const svg = join(root, 'node_modules/react-native-svg');
  const files = [
    'package.json',
    'apple/Shapes/RNSVGCircle.mm',
    'src/fabric/CircleNativeComponent.ts',
  ];
  const [manifest, code, spec] = files.map(file => read(svg, file));
  for (let n = 99; n >= 0; n--) {
    const older = [
      {...JSON.parse(manifest), version: `15.0.${n}`},
      `${code}\nstatic int build${n};\n`,
      spec.replace(/^ {2}cx\?/m, `  centre${n}?`),
    ];
    files.forEach((file, index) => put(svg, file, (n > 0 ? older : [manifest, code, spec])[index]));
    snapshot({root, platform: 'ios', out: join(root, 'many'), label: `1.${n}`});
  }
}

module.exports = {expoApp, put, referenceApp, snapshotManyBuilds, snapshotWithRelease};
