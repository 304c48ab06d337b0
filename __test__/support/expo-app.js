'use strict';

// Apps in a monorepo that has the reference app's packages, and so the real Expo.

const {mkdirSync} = require('node:fs');
const {join} = require('node:path');
const {copyReferenceApp} = require('../../scripts/reference-app');
const {change, plist} = require('./native-project');
const {scratch, succeed} = require('./process');

let workspace;

/** A new app that depends on React Native and `dependencies`. */
function appInWorkspace(name, dependencies, files) {
  workspace ??= change(copyReferenceApp(scratch()), {'package.json': {workspaces: ['apps/*']}});
  const root = join(workspace, 'apps', name);
  mkdirSync(root, {recursive: true});
  const versions = Object.fromEntries(['react-native', ...dependencies].map(it => [it, '*']));
  return change(root, {'package.json': {name, dependencies: versions}, 'index.js': '', ...files});
}

/** One with the native projects of Expo's template, and no Expo. */
function bareApp(name) {
  const root = appInWorkspace(name, ['@react-native-community/netinfo'], {});
  const template = join(workspace, 'node_modules/expo/template.tgz');
  const folders = ['package/ios', 'package/android'];
  succeed('tar', ['-xzf', template, '--strip-components=1', '-C', root, ...folders]);
  return change(root, {'ios/gitignore': null, 'android/gitignore': null});
}

const EXPO_CONFIG = {
  name: 'Demo',
  slug: 'demo',
  version: '1.0.0',
  icon: './assets/icon.png',
  ios: {bundleIdentifier: 'com.example.demo', googleServicesFile: './GoogleService-Info.plist'},
  android: {package: 'com.example.demo', googleServicesFile: './google-services.json'},
  plugins: [
    ['expo-font', {fonts: ['./assets/Body.ttf']}],
    ['expo-camera', {cameraPermission: 'Scans receipts', microphonePermission: false}],
    ['./plugins/withLaunch', {mode: 'quiet'}],
  ],
};

/** One whose native projects are generated. */
const expoApp = (name, files) =>
  appInWorkspace(name, ['expo', 'expo-camera'], {
    '.gitignore': '/ios\n/android\n.env.local\n',
    'app.json': {expo: EXPO_CONFIG},
    'assets/icon.png': 'picture',
    'assets/Body.ttf': 'glyphs',
    'GoogleService-Info.plist': plist({PROJECT_ID: 'first'}),
    'google-services.json': {project: 'first'},
    'plugins/withLaunch.js': `const {withAppDelegate} = require('expo/config-plugins');
      const {read} = require('./read');
      module.exports = (config, {mode}) => withAppDelegate(config, mod => {
        mod.modResults.contents += read('native', 'launch.txt') + mode;
        return mod;
      });`,
    'plugins/read.js': `exports.read = (...path) => require('fs').readFileSync(path.join('/'));`,
    'native/launch.txt': 'start()',
    ...files,
  });

module.exports = {EXPO_CONFIG, bareApp, expoApp};
