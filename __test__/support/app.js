'use strict';

// Small made-up apps, with the real codegen.

const {chmodSync, mkdirSync, symlinkSync} = require('node:fs');
const {dirname, join} = require('node:path');
const {ROOT, scratch, write} = require('./process');
const {specSource} = require('./specs');

const under = (folder, files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]),
  );

/** The files of a library with one module and native code for both platforms. */
const library = (name, {version = '1.0.0', spec = 'f(): void', ...manifest} = {}) => ({
  'package.json': {
    name,
    version,
    ...(spec && {codegenConfig: {name: 'Spec', type: 'modules', jsSrcsDir: 'src'}}),
    ...manifest,
  },
  ...(spec && {'src/NativeDemo.ts': specSource(spec)}),
  'src/index.js': '',
  'Demo.podspec': 'Pod::Spec.new',
  'ios/Demo.mm': '@implementation Demo\n@end\n',
  'android/build.gradle': `version = '${version}'\n`,
  'android/src/main/java/Demo.java': 'class Demo {}\n',
});

const installed = (name, options) => under(`node_modules/${name}`, library(name, options));

const reactNative = ({
  version = '0.86.3',
  spec = 'now(): number [name Clock]',
  bytecode = 98,
} = {}) => ({
  'package.json': {
    name: 'react-native',
    version,
    codegenConfig: {libraries: [{name: 'Core', jsSrcsDir: 'src'}]},
  },
  'src/NativeClock.ts': specSource(spec),
  'ReactCommon/Clock.cpp': 'int now();\n',
  'sdks/.hermesversion': `hermes-${bytecode}\n`,
  ...Object.fromEntries(
    ['linux64', 'osx'].map(os => [
      `sdks/hermesc/${os}-bin/hermesc`,
      `#!/bin/sh\necho "  HBC bytecode version: ${bytecode}"\n`,
    ]),
  ),
});

function link(target, path) {
  mkdirSync(dirname(path), {recursive: true});
  symlinkSync(target, path, 'junction');
}

function installReactNative(folder, options) {
  write(folder, reactNative(options));
  for (const os of ['linux64', 'osx'])
    chmodSync(join(folder, `sdks/hermesc/${os}-bin/hermesc`), 0o755);
}

const manifest = (names, rest) => ({
  'package.json': {
    name: 'my-app',
    dependencies: Object.fromEntries(['react-native', ...names].map(name => [name, '*'])),
    ...rest,
  },
});

/** An app that has React Native and `lib`, unless `files` says otherwise. */
function app(files = {}) {
  const root = scratch({...manifest(['lib']), ...installed('lib'), ...files});
  installReactNative(join(root, 'node_modules/react-native'));
  link(
    join(ROOT, 'node_modules/@react-native/codegen'),
    join(root, 'node_modules/@react-native/codegen'),
  );
  return root;
}

/** The findings of a report, one line each. */
const brief = ({findings}) =>
  findings.map(({level, rule, path, platforms}) =>
    [level, rule, path, ...(platforms.length === 1 ? platforms : [])].join(' '),
  );

module.exports = {app, brief, installReactNative, installed, library, link, manifest, under};
