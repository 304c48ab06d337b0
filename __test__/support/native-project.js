'use strict';

// A made-up app with native projects, and what a check finds between two states of it.

const {readFileSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {check, snapshot} = require('../..');
const {app} = require('./app');
const {write} = require('./process');

function plistValue(value) {
  if (typeof value === 'boolean') return `<${value}/>`;
  if (typeof value === 'string') return `<string>${value}</string>`;
  if (Array.isArray(value)) return `<array>${value.map(plistValue).join('')}</array>`;
  const entries = Object.entries(value).map(([key, it]) => `<key>${key}</key>${plistValue(it)}`);
  return `<dict>\n${entries.join('\n')}\n</dict>`;
}

const plist = value => `<?xml version="1.0"?>\n<plist version="1.0">${plistValue(value)}</plist>\n`;

function textPlist(value) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `(${value.map(it => `${textPlist(it)},`).join(' ')})`;
  const entries = Object.entries(value).map(([key, it]) => `"${key}" = ${textPlist(it)};\n`);
  return `{\n${entries.join('')}}`;
}

/**
 * A `project.pbxproj`. Each target has `settings` for all configurations, `only` some for one by
 * its name, and lists of `sources`, `resources` and `frameworks`.
 */
function xcodeProject(targets) {
  const objects = {};
  const add = object => {
    const id = `ID${Object.keys(objects).length}`;
    objects[id] = object;
    return id;
  };
  const file = path => add({isa: 'PBXFileReference', path, sourceTree: '<group>'});
  const phase = (isa, paths = []) =>
    add({isa, files: paths.map(path => add({isa: 'PBXBuildFile', fileRef: file(path)}))});
  const target = ([name, {type = 'application', settings, only, xcconfig, scripts, ...files}]) => {
    const configurations = Object.entries({Debug: {}, Release: {}, ...only}).map(([id, own]) =>
      add({
        isa: 'XCBuildConfiguration',
        name: id,
        buildSettings: {INFOPLIST_FILE: '$(TARGET_NAME)/Info.plist', ...settings, ...own},
        ...(xcconfig && {baseConfigurationReference: file(xcconfig)}),
      }),
    );
    return add({
      isa: 'PBXNativeTarget',
      name,
      productType: `com.apple.product-type.${type}`,
      buildConfigurationList: add({buildConfigurations: configurations}),
      buildPhases: [
        phase('PBXSourcesBuildPhase', files.sources),
        phase('PBXResourcesBuildPhase', files.resources),
        phase('PBXFrameworksBuildPhase', files.frameworks),
        ...Object.entries(scripts ?? {}).map(([name, shellScript]) =>
          add({isa: 'PBXShellScriptBuildPhase', name, shellScript}),
        ),
      ],
    });
  };
  const rootObject = add({isa: 'PBXProject', targets: Object.entries(targets).map(target)});
  return `// !$*UTF8*$!\n${textPlist({objects, rootObject})}\n`;
}

const androidManifest = (top = '', application = '') => `<manifest
  xmlns:android="http://schemas.android.com/apk/res/android"
  xmlns:tools="http://schemas.android.com/tools">
  ${top}<application android:icon="@mipmap/logo">${application}</application>
</manifest>\n`;

const permission = (name, rest = '') => `<uses-permission android:name="${name}" ${rest}/>`;

const NATIVE_PROJECTS = {
  'ios/App.xcodeproj/project.pbxproj': xcodeProject({App: {}}),
  'ios/App/Info.plist': plist({}),
  'ios/Podfile': "target 'App' do\nend\n",
  'android/app/build.gradle': 'android {\n  namespace "app"\n}\n',
  'android/app/src/main/AndroidManifest.xml': androidManifest(),
};

/** Writes files, and removes those that are null. */
function change(root, files) {
  for (const [path, content] of Object.entries(files)) {
    rmSync(join(root, path), {force: true, recursive: true});
    if (content !== null) write(root, {[path]: content});
  }
  return root;
}

/** The report for an app that had the files `native` at its snapshot, and then got `js`. */
function reportFor(platform, native, js) {
  const root = change(app(NATIVE_PROJECTS), native);
  snapshot({root, platform});
  return check({root: change(root, js), platform});
}

/** Puts a snapshot of format 2 with the same React Native in place of the one for iOS. */
function downgrade(root) {
  const file = 'native-builds/ios.json';
  const {format, platform, reactNative, codegen, hermes} = JSON.parse(
    readFileSync(join(root, file)),
  );
  const empty = {version: null, nativeHash: null, boundaries: [], specs: {}};
  const packages = {'.': empty, 'react-native': empty};
  const facts = {format, formatVersion: 2, label: null, platform, reactNative, codegen, hermes};
  return change(root, {[file]: {...facts, architecture: 'new', engine: 'hermes', packages}});
}

const lines = ({findings}) => findings.map(({level, rule, path}) => `${level} ${rule} ${path}`);
const missing = name => `unverified missing-config ${name}`;
const changed = name => `unverified config-changed ${name}`;

module.exports = {
  NATIVE_PROJECTS,
  androidManifest,
  change,
  changed,
  downgrade,
  lines,
  missing,
  permission,
  plist,
  reportFor,
  xcodeProject,
};
