'use strict';

// Whole processes on real apps, beside @expo/fingerprint.

const assert = require('node:assert/strict');
const {spawnSync} = require('node:child_process');
const {mkdtempSync, readFileSync, rmSync, statSync} = require('node:fs');
const {tmpdir} = require('node:os');
const {join} = require('node:path');
const {withCompatCheck} = require('../js/metro');
const {expoApp, put, referenceApp, snapshotManyBuilds, snapshotWithRelease} = require('./apps');
const {PEAK, inTurns, milliseconds, printTable, time} = require('./measure');

const BIN = require.resolve('../js/bin');
const SNAPSHOT = [BIN, 'snapshot', '--platform', 'ios'];
const FINGERPRINT = {
  name: '`@expo/fingerprint`',
  args: ['-e', `require('@expo/fingerprint').createFingerprintAsync('.', {platforms: ['ios']})`],
};

/** @typedef {{name: string, args: string[], status?: number, removes?: string}} Run */

/**
 * Prints a table. Each run is set beside the first.
 *
 * @type {(title: string, cwd: string, runs: Run[]) => void}
 */
function measure(title, cwd, runs) {
  put(cwd, '.peak.js', PEAK);
  /** @type {(run: Run, flags?: string[]) => number} */
  function once({args, status = 0, removes}, flags = []) {
    if (removes) rmSync(join(cwd, removes), {recursive: true, force: true});
    return time(() =>
      assert.equal(spawnSync(process.execPath, [...flags, ...args], {cwd}).status, status),
    );
  }
  const peaks = runs.map(run => {
    once(run, ['-r', './.peak.js']);
    return Number(readFileSync(join(cwd, 'peak'))) / 1024;
  });
  const times = inTurns(
    7,
    runs.map(run => () => once(run)),
  );
  printTable([
    [title, 'Time', 'Peak memory', 'Against fingerprint'],
    ...runs.map(({name}, n) => [
      name,
      milliseconds(times[n]),
      `${peaks[n].toFixed(0)} MB`,
      `${(times[0] / times[n]).toFixed(1)}x`,
    ]),
  ]);
}

/**
 * @param {string} projectRoot
 * @returns {number}
 */
function timeIdleHook(projectRoot) {
  const {serializer} = /** @type {import('../js/metro').Config} */ (withCompatCheck({projectRoot}));
  const edited = new Map([[join(projectRoot, 'App.tsx'), {}]]);
  const graph = {dependencies: edited, transformOptions: {platform: 'ios', dev: true}};
  const edit = () => serializer?.experimentalSerializerHook?.(graph, {modified: edited});
  edit();
  return inTurns(101, [() => time(edit)])[0];
}

/** @param {string} work */
function benchReferenceApp(work) {
  const [root, before] = ['reference', 'before'].map(name => referenceApp(join(work, name)));
  snapshotWithRelease(before, 'react-native-keyboard-controller', '1.20.7');
  snapshotManyBuilds(root);
  measure('Reference app', root, [
    FINGERPRINT,
    {name: 'First `snapshot`', args: SNAPSHOT, removes: 'native-builds'},
    {name: '`check`, unchanged', args: [BIN, 'check']},
    {
      name: 'Later `snapshot`',
      args: [...SNAPSHOT, '--label', '2'],
      removes: 'native-builds/ios-2.json',
    },
    {
      name: '`check`, an upgrade whose reach is followed',
      args: [BIN, 'check', '--against', join(before, 'older')],
      status: 1,
    },
    {name: '`check`, 100 builds', args: [BIN, 'check', '--against', 'many']},
    {name: 'Node alone', args: ['-e', '0']},
  ]);
  const {size} = statSync(join(root, 'native-builds/ios.json'));
  console.log(`The snapshot: ${(size / 1e6).toFixed(2)} MB`);
  console.log(`Metro hook, for an unrelated edit: ${milliseconds(timeIdleHook(root))}\n`);
}

function benchApp() {
  const work = mkdtempSync(join(tmpdir(), 'rn-compat-check-bench-'));
  try {
    benchReferenceApp(work);
    measure('Expo app with plugins', expoApp(join(work, 'expo')), [
      FINGERPRINT,
      {name: 'First `snapshot`', args: SNAPSHOT, removes: 'native-builds'},
      {name: '`check`, unchanged', args: [BIN, 'check']},
    ]);
  } finally {
    rmSync(work, {recursive: true});
  }
}

module.exports = {benchApp};
