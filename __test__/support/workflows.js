'use strict';

// Expo apps whose native folders git or EAS takes in part, or not at all.

const {app, manifest} = require('./app');
const {git} = require('./git');
const {NATIVE_PROJECTS} = require('./native-project');

const MANIFEST = 'android/app/src/main/AndroidManifest.xml';

/** Expo's tools are not installed, so the config's keys are hashed. */
const expoApp = files =>
  app({
    ...manifest(['expo']),
    'node_modules/expo/package.json': {name: 'expo', version: '57.0.0'},
    'app.json': {expo: {}},
    'android/app/src/main/java/Main.kt': 'class Main',
    'android/settings.gradle': '',
    ...NATIVE_PROJECTS,
    ...files,
  });

/** One with files in git's index, although `.gitignore` has their folder. */
function forcing(...paths) {
  const root = expoApp({'.gitignore': 'node_modules\n/android\n'});
  git(root, 'init', '--quiet');
  git(root, 'add', '--force', 'package.json', ...paths);
  return root;
}

const WORKFLOWS = {
  tracked: () => forcing('android'),
  easignore: () => expoApp({'.easignore': '/android\n'}),
  'in-part': () =>
    expoApp({'android/app/build.gradle': '', '.gitignore': '/android/app/build.gradle\n*.kt\n'}),
};

module.exports = {MANIFEST, WORKFLOWS, expoApp, forcing};
