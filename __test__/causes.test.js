'use strict';

// One cause is one finding, and a waiver is for the whole of it or for a part.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, snapshot, waive} = require('..');
const {app} = require('./support/app');
const native = require('./support/native-project');

const {NATIVE_PROJECTS, change, changed, lines, missing, plist, reportFor, xcodeProject} = native;
const RES = 'android/app/src/main/res';
const each = (list, file, text = '') => Object.fromEntries(list.map(it => [file(it), text]));
const icon = text => each(['mdpi', 'hdpi', 'xhdpi'], it => `${RES}/drawable-${it}/bell.png`, text);

test('languages, densities, fonts, long lists and subspecs are one finding each', () => {
  const texts = '<resources><string name="a">b</string><string name="c">d</string></resources>';
  const languages = each(['de', 'pt-rBR', 'b+sr+Latn'], it => `${RES}/values-${it}/s.xml`, texts);
  assert.deepEqual(lines(reportFor('android', {}, {...languages, ...icon('')})), [
    missing('languages'),
    missing('res/drawable/bell'),
  ]);
  const pods = it => ({'ios/Podfile.lock': `PODS:\n  - Sdk (${it})\n  - Sdk/Core (${it})\n`});
  const report = reportFor('ios', pods('1.0'), {
    ...pods('2.0'),
    'ios/App.xcodeproj/project.pbxproj': xcodeProject({App: {resources: ['Icons.ttf']}}),
    'ios/Icons.ttf': '',
    'ios/App/Info.plist': plist({
      UIAppFonts: ['Icons.ttf'],
      LSApplicationQueriesSchemes: ['a', 'b', 'c', 'd'],
    }),
  });
  assert.deepEqual(lines(report), [
    missing('LSApplicationQueriesSchemes'),
    changed('Sdk'),
    missing('fonts'),
  ]);
  assert.match(report.findings[1].message, /1\.0.*2\.0/);
  assert.deepEqual(report.findings[2].evidence, ['Icons.ttf', 'UIAppFonts Icons.ttf']);
});

test('a waiver for the whole lapses when a part changes, and a part can be chosen alone', () => {
  const root = app(NATIVE_PROJECTS);
  snapshot({root, platform: 'android'});
  change(root, icon('first'));
  const paths = options => waive({root, reason: 'Unused', ...options}).added.map(it => it.path);
  assert.deepEqual(paths({path: 'res/drawable-mdpi/bell.png'}), ['res/drawable-mdpi/bell.png']);
  assert.equal(check({root}).findings[0].evidence.length, 2);
  assert.deepEqual(paths({all: true}), ['res/drawable/bell']);
  assert.deepEqual([check({root}).findings, check({root}).unusedWaivers], [[], []]);
  change(root, {[`${RES}/drawable-hdpi/bell.png`]: 'second'});
  assert.deepEqual(lines(check({root})), [missing('res/drawable/bell')]);
});
