'use strict';

// Small apps with one real Expo SDK, and a stand-in for React Native.

const {existsSync, mkdirSync, renameSync} = require('node:fs');
const {tmpdir} = require('node:os');
const {join} = require('node:path');
const {app, link, manifest} = require('./app');
const {succeed, write} = require('./process');

/** The oldest SDK that is supported, and the newest. */
const SDKS = ['54.0.38', '59.0.1'];

/** The folder of a shared install of `expo` and `tsx`, which nothing may change. */
function installedSdk(version) {
  const folder = join(tmpdir(), `rn-compat-check-sdk-${version}`);
  if (existsSync(join(folder, 'node_modules/expo/package.json'))) return folder;
  const work = `${folder}-${process.pid}`;
  mkdirSync(work);
  write(work, {'package.json': {dependencies: {expo: version, tsx: '4.20.3', typescript: '5'}}});
  const flags = ['--ignore-scripts', '--legacy-peer-deps', '--no-audit', '--no-fund'];
  succeed('npm', ['install', ...flags], {cwd: work});
  renameSync(work, folder);
  return folder;
}

/** `app.json`, with more keys. */
const appJson = (expo = {}) => ({
  'app.json': {
    expo: {
      name: 'My App',
      slug: 'app',
      ...expo,
      ios: {bundleIdentifier: 'com.example.app', ...expo.ios},
      android: {package: 'com.example.app', ...expo.android},
    },
  },
});

function sdkApp(install, files) {
  const root = app({...manifest(['expo']), 'index.js': '', ...appJson(), ...files});
  for (const name of ['expo', 'tsx', 'typescript'])
    link(join(install, 'node_modules', name), join(root, 'node_modules', name));
  return root;
}

module.exports = {SDKS, appJson, installedSdk, sdkApp};
