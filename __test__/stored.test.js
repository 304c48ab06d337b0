'use strict';

// What users stored with earlier releases. The files in fixtures/ stay as they are for good, and so
// does the app that they were taken from.

const assert = require('node:assert/strict');
const {cpSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, installed, library, manifest, under} = require('./support/app');
const {write} = require('./support/process');

const fixture = name => join(__dirname, 'fixtures', name);
const storedApp = () =>
  app({
    ...manifest(['lib', 'legacy']),
    ...installed('legacy', {spec: null}),
    'ios/App/AppDelegate.swift': 'class AppDelegate {}\n',
    'android/app/src/main/java/Main.kt': 'class Main\n',
  });
const NO_CONFIG = 'warning config-not-recorded configuration ios';

for (const name of readdirSync(fixture('')).filter(name => /^format-.*json$/.test(name))) {
  test(`${name} opens whole`, () => {
    const [root, against] = [storedApp(), fixture(name)];
    const always = /-[12]\./.test(name) ? [NO_CONFIG] : [];
    const report = check({root, against});
    assert.deepEqual([brief(report), report.builds[0].label], [always, '1.0.0']);

    write(root, {
      ...installed('lib', {version: '2.0.0', spec: 'f(a: string): void'}),
      'node_modules/legacy/ios/Demo.mm': '',
    });
    assert.deepEqual(brief(check({root, against})), [
      'error argument-count Demo.f ios',
      'unverified unverified-native-code legacy ios',
      ...always,
    ]);
  });
}

const against = fixture('format-2.json');

test('a waiver for a snapshot of format 2 still matches', () => {
  const root = write(storedApp(), {'node_modules/legacy/ios/Demo.mm': 'reviewed'});
  const hashes = {
    js: 'ecdb4df420bcd323133a80384d26b927',
    native: '87ce7c32ce49abb02265a3d97c2c4a8d',
  };
  const ignore = [{rule: 'unverified-native-code', package: 'legacy', hashes}];
  assert.deepEqual(brief(check({root, against, ignore})), [NO_CONFIG]);
});

test('against format 2, a change is unverified unless specs describe all of the package', () => {
  const after = files =>
    check({
      root: write(storedApp(), under('node_modules/lib', {'ios/Demo.mm': 'new', ...files})),
      against,
    }).findings;
  assert.equal(brief({findings: after({})})[0], 'warning native-code-changed lib ios');
  const boundaries = [
    [{'ios/Events.h': '@interface Events : RCTEventEmitter'}, /events named by string/],
    [
      {'ios/More.m': 'id a = @"\\"/*";\nRCT_EXPORT_METHOD(hidden) {}'},
      /methods that are in no spec/,
    ],
    [{'cpp/install.cpp': 'jsi::Function::createFromHostFunction('}, /hand-written JSI/],
    [{'nitro.json': {}}, /Nitro/],
    [{'expo-module.config.json': {platforms: ['apple']}}, /Expo module/],
  ];
  for (const [files, reason] of boundaries) {
    const [{level, message}] = after(files);
    assert.equal(level, 'unverified');
    assert.match(message, reason);
  }
});

test('a named build in format 2 is still up to date, and --force writes it anew', () => {
  const root = storedApp();
  cpSync(against, join(root, 'native-builds/ios-1.0.0.json'));
  const take = force => snapshot({root, platform: 'ios', label: '1.0.0', force})[0].changed;
  assert.deepEqual([take(false), take(true), take(false)], [false, true, false]);
  assert.deepEqual(check({root}).findings, []);
});

test('a library that format 2 could not record is a warning', () => {
  const root = write(storedApp(), {
    ...under('vendored', library('torch', {spec: null})),
    'ios/Podfile': "target 'App' do\n  pod 'Demo', :path => '../vendored'\nend",
  });
  assert.ok(
    brief(check({root, against, reach: false})).includes('warning package-not-recorded torch ios'),
  );
});
