'use strict';

// No file of a native project ends the process, or grows without bound, and its change is seen.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {snapshot} = require('..');
const {app, installed, manifest} = require('./support/app');
const native = require('./support/native-project');
const {ROOT, run} = require('./support/process');
const {seeded} = require('./support/random');

const {NATIVE_PROJECTS, androidManifest, change, xcodeProject} = native;
const SEEDS = Math.ceil(Number(process.env.SEEDS ?? 0) / 1000) || 1;
const MANIFEST = 'android/app/src/main/AndroidManifest.xml';
const VALUES = 'android/app/src/main/res/values/a.xml';
const PROJECT = 'ios/App.xcodeproj/project.pbxproj';
const times = (count, text) => Array.from({length: count}, (_, at) => text(at)).join('');

/** An array that holds the next one twice, `depth` times over. */
function doublingPlist(depth) {
  const arrays = Array.from({length: depth}, (_, at) => [0xa2, at + 1, at + 1]).flat();
  const offsets = Array.from({length: depth + 1}, (_, at) => 8 + 3 * at);
  const trailer = Buffer.alloc(32);
  trailer.set([1, 1], 6);
  trailer.set([depth + 1], 15);
  trailer.set([8 + arrays.length + 1], 31);
  return Buffer.concat([Buffer.from('bplist00'), Buffer.from([...arrays, 9, ...offsets]), trailer]);
}

/** Each makes a file from a long text, a count, and a function that picks from a list. */
const FILES = {
  'ios/Base.xcconfig': [
    (long, n, pick) =>
      `A = ${long}\nA = ${pick(['$(inherited)', '${inherited}', '$(A)']).repeat(n)}`,
    (long, n) => `A = ${long}\n${'A = $(A)$(A)\n'.repeat(n / 10)}`,
    (long, n) => `[${'='.repeat(n * 20)}\nA = 1\n#include "Base.xcconfig"`,
  ],
  'ios/App/Info.plist': [
    (long, n) =>
      `<plist><dict><key>${long}</key>
      <dict>${times(n, at => `<key>${at}</key><true/>`)}</dict></dict></plist>`,
    (long, n) => '<array><!-- </ -->'.repeat(n * 20) + '</array>'.repeat(n * 20),
    (long, n) => '(")",'.repeat(n * 20) + ')'.repeat(n * 20),
    () => doublingPlist(60),
  ],
  'ios/Podfile': [(long, n) => `target '${long}' do\n${times(n, at => `pod 'P${at}'\n`)}end`],
  'ios/a.json': [
    (long, n, pick) => pick(['["]",', "[']',", '[/*]*/', '[//]\n', '{"\\"}":']).repeat(n * 20),
  ],
  [PROJECT]: [
    (long, n) => `{rootObject = P; objects = {P = {mainGroup = G0; };
      ${times(n / 2, at => `G${at} = {path = abcdefgh; children = (G${at + 1}); };`)}
      A = {isa = PBXNativeTarget; buildConfigurationList = L; buildPhases = (${'S,'.repeat(n)}); };
      L = {buildConfigurations = (${'R,'.repeat(n)}); }; R = {name = Release; };
      S = {files = (${'F,'.repeat(n)}); }; F = {fileRef = G1; }; }; }`,
  ],
  [MANIFEST]: [
    (long, n) =>
      androidManifest(
        '',
        `<service android:name="${long}">${times(n, at => `<a${at}/>`)}</service>`,
      ),
    long =>
      androidManifest(
        '',
        `<intent-filter><category android:name="${long}"/><data android:host="${long}"/>
        ${times(400, at => `<data android:path="${at}"/>`)}</intent-filter>`,
      ),
    (long, n, pick) =>
      pick(['<a b="/>">', '<a><!-- </a> -->', '<a><![CDATA[</]]>', '<a><?b </ ?>']).repeat(n * 20),
  ],
  [VALUES]: [
    (long, n) =>
      `<!DOCTYPE r [<!ENTITY a "${long}">]><r>${'<string name="a">a&a;</string>'.repeat(n)}</r>`,
    (long, n) =>
      `<!DOCTYPE r [<!ENTITY a "${long.slice(0, 900)}"><!ENTITY b "${'&a;'.repeat(250)}">]>
      <r>${'<s>a&b;</s>'.repeat(n)}</r>`,
    (long, n) => `<r><style name="${long}">${times(n, at => `<item name="${at}"/>`)}</style></r>`,
  ],
  'android/app/build.gradle': [
    (long, n) => `${long} { dependencies {\n${times(n / 2, at => `api "a:b${at}"\n`)}}}`,
  ],
  '.env': [(long, n, pick) => times(n, at => `A${at}=${pick(['"', "'", '`'])}a\n`)],
};

const CAPPED = 'ulimit -c 0 -v 2000000; exec "$0" "$@"';
const env = {MALLOC_ARENA_MAX: '2', RAYON_NUM_THREADS: '2'};

for (const [path, makers] of Object.entries(FILES)) {
  test(`${path} is read within 2 GB`, {skip: process.platform !== 'linux'}, () => {
    const platform = path.startsWith('ios') ? 'ios' : 'android';
    const root = app({
      ...NATIVE_PROJECTS,
      ...installed('react-native-config', {spec: null}),
      ...manifest(['react-native-config']),
      [PROJECT]: xcodeProject({App: {xcconfig: 'Base.xcconfig'}}),
    });
    snapshot({root, platform});
    for (let seed = 0; seed < SEEDS * makers.length; seed++) {
      const {below, pick} = seeded(seed);
      const [long, count] = ['a'.repeat(400_000 + below(100_000)), 10 * (500 + below(100))];
      change(root, {[path]: makers[seed % makers.length](long, count, pick)});
      const args = ['-c', CAPPED, process.execPath, join(ROOT, 'js/bin.js'), 'check'];
      const {status, stderr} = run('sh', args, {cwd: root, env});
      assert.equal(status, 1, `seed ${seed}: ${stderr.slice(0, 300)}`);
    }
  });
}
