'use strict';

// What the bundle asks for by name, and no binary has.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check} = require('..');
const {app, brief} = require('./support/app');
const {write} = require('./support/process');
const {BEFORE, BUZZ, LIB, OLD_USES, changedApp, spec} = require('./support/reach');

const RN = `import {NativeModules, Platform, TurboModuleRegistry} from 'react-native';
import {requireNativeComponent} from 'react-native';\n`;
const unchanged = changedApp({after: {}});
const found = (code, checkWith = unchanged) => brief(checkWith(RN + code));

test('a module, a view or a method that the binary lacks is an error', () => {
  for (const [code, path] of [
    ['NativeModules.Torch.toggle();', 'Torch'],
    ["TurboModuleRegistry.getEnforcing('Torch');", 'Torch'],
    ['const {Torch} = NativeModules; if (!Torch) throw Error();', 'Torch'],
    ['const {wipe} = NativeModules.Buzz; wipe();', 'Buzz.wipe'],
    ["const Chart = requireNativeComponent('Chart'); show(<Chart />);", 'Chart'],
  ]) {
    assert.deepEqual(found(code), [`error unknown-native-name ${path} ios`], code);
  }
});

test('what is there, guarded or never run is no finding', () => {
  for (const code of [
    'NativeModules.Buzz.tap(); NativeModules.Clock.now(); NativeModules.Buzz.getConstants();',
    "NativeModules.UIManager.measure(); show(requireNativeComponent('RCTView'));",
    'NativeModules.Torch?.toggle(); NativeModules.Buzz.wipe?.();',
    "const {Torch} = NativeModules; if (Platform.OS === 'android') Torch.toggle();",
    'export const unused = () => NativeModules.Torch.toggle();',
    'NativeModules.Buzz.wipe = () => {}; NativeModules.Buzz.wipe();',
  ]) {
    assert.deepEqual(found(code), [], code);
  }
  const test = {'index.js': '', 'a.test.js': `${RN} NativeModules.Torch.toggle();`};
  assert.deepEqual(brief(unchanged(test)), []);
  assert.deepEqual(brief(unchanged(`${RN} NativeModules.Torch.on();`, {reach: false})), []);
});

test('a module is followed through the files that hand it on', () => {
  const {findings} = unchanged({
    'index.js': "import './screen';",
    'screen.js': "import {Buzz} from './native';\n\nBuzz.wipe();",
    'native/index.js': "export * from './buzz';",
    'native/buzz.js': `${RN} export const {Buzz} = NativeModules;`,
  });
  assert.deepEqual(
    findings.map(({path, file, line, reach}) => [path, file, line, reach.status]),
    [['Buzz.wipe', 'screen.js', 3, 'reached']],
  );
});

test('what was asked for in vain when the snapshot was taken is no news', () => {
  const old = 'NativeModules.Torch.toggle(); NativeModules.Lamp?.on();';
  const checkWith = changedApp({before: {'index.js': RN + old}, after: {}});
  const file = join(checkWith.root, 'native-builds/ios.json');
  assert.deepEqual(JSON.parse(readFileSync(file, 'utf8')).asked, {
    revision: 2,
    names: ['module Torch'],
  });
  assert.deepEqual(found(old, checkWith), []);
  assert.deepEqual(found(old.replace('?.', '.'), checkWith), [
    'error unknown-native-name Lamp ios',
  ]);
});

test('names are followed through constants, helpers and attributes', () => {
  const names = {
    'names/index.js': "export * from './all';",
    'names/all.ts': "export const TORCH = 'Torch'; export enum Method {Wipe = 'wipe'}",
  };
  for (const [code, path] of [
    ["import {TORCH} from './names'; NativeModules[TORCH].on();", 'Torch'],
    ["import {Method} from './names'; NativeModules.Buzz[Method.Wipe]();", 'Buzz.wipe'],
    ["const get = name => NativeModules[name]; get('Buzz').tap(); get('Torch').on();", 'Torch'],
    ["const call = (it, name) => NativeModules[it][name](); call('Buzz', 'wipe');", 'Buzz.wipe'],
    ['const A = ({kind}) => NativeModules.Buzz[kind](); show(<A kind="wipe" />);', 'Buzz.wipe'],
    ['const other = {}; other.wipe = () => {}; NativeModules.Buzz.wipe();', 'Buzz.wipe'],
    ['try { NativeModules.Torch.on(); } catch {}', 'Torch'],
    [`${BUZZ} Buzz.wipe();`, 'Buzz.wipe'],
  ]) {
    const report = unchanged({...names, 'index.js': RN + code});
    assert.deepEqual(brief(report), [`error unknown-native-name ${path} ios`], code);
  }
});

test('a library answers for what it asks for, and the app for its own', () => {
  const library = {
    'node_modules/flash/index.js': `${RN} export const on = () => NativeModules.Flash.on();
      export const off = () => NativeModules.Flash?.off();`,
  };
  const using = name => ({
    ...library,
    'index.js': `${RN} import * as it from 'flash'; it.${name}();`,
  });
  assert.deepEqual(brief(unchanged(using('off'))), []);
  const {findings} = unchanged(using('on'));
  assert.deepEqual(brief({findings}), ['error unknown-native-name Flash ios']);
  assert.match(findings[0].message, /^flash uses the module Flash/);

  const checkWith = changedApp({before: using('on'), after: {}});
  assert.deepEqual(brief(checkWith({})), []);
  assert.deepEqual(found('NativeModules.Flash.on();', checkWith), [
    'error unknown-native-name Flash ios',
  ]);
});

test('what an earlier reader could not have listed is said, and blocks no app', () => {
  const root = app({...BEFORE, ...OLD_USES});
  const against = join(__dirname, 'fixtures/asked-1.json');
  const notes = ['Caught', 'Constant', 'Flash', 'Mocked'].map(
    it => `note name-not-recorded ${it} ios`,
  );
  assert.deepEqual(brief(check({root, against})), notes);
  write(root, {'index.js': OLD_USES['index.js'].replace('Tested?.', 'Tested.')});
  assert.deepEqual(brief(check({root, against})), [
    'error unknown-native-name Tested ios',
    ...notes,
  ]);
});

test('where the list may be short, the finding is unverified', () => {
  const checkWith = changedApp({before: {'android/app/libs/vendor.aar': 'PK'}, after: {}});
  const report = checkWith(`${RN} NativeModules.Torch.toggle();`, {platform: 'android'});
  assert.deepEqual(brief(report), ['unverified unknown-native-name Torch android']);
  assert.match(report.findings[0].message, /the app has the prebuilt library .*vendor\.aar/);
});

test('a spec says it once, and the null of an optional one has to be handled', () => {
  assert.deepEqual(found('NativeModules.Buzz.rumble();', changedApp()), [
    'error missing-method Buzz.rumble ios',
  ]);
  const after = {[`${LIB}/src/NativeMotor.ts`]: spec('spin(): void [name Motor] [get]')};
  const checkWith = changedApp({after});
  const use = call => found(`import Motor from 'lib/src/NativeMotor'; ${call}`, checkWith);
  assert.deepEqual(use('Motor?.spin();'), ['warning missing-optional-module Motor ios']);
  assert.deepEqual(use('Motor.spin();'), ['error missing-optional-module Motor ios']);
});
