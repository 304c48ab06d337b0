'use strict';

// Whole processes on the reference app, beside @expo/fingerprint.

const {execFileSync} = require('node:child_process');
const {mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync} = require('node:fs');
const {tmpdir} = require('node:os');
const {join} = require('node:path');
const {withCompatCheck} = require('../js/metro');
const {copyReferenceApp} = require('../scripts/reference-app');
const {inTurns, milliseconds, printTable, time} = require('./measure');

const BIN = require.resolve('../js/bin');
// Linux starts a child's `maxRSS` at its parent's, and `VmHWM` at zero.
const PEAK = `const fs = require('fs');
process.on('exit', () => fs.writeFileSync('peak', process.platform === 'linux'
  ? fs.readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\\s*(\\d+)/)[1]
  : String(process.resourceUsage().maxRSS)));`;

/**
 * Writes snapshots of 100 builds that all differ: each has its own version, native hash and spec
 * in one package, so the rules have to run for every one.
 *
 * @param {string} cwd
 */
function writeManyBuilds(cwd) {
  mkdirSync(join(cwd, 'many'));
  const text = readFileSync(join(cwd, 'native-builds/ios.json'), 'utf8');
  for (let n = 0; n < 100; n++) {
    const build = JSON.parse(text);
    const svg = Object.assign(build.packages['react-native-svg'], {
      version: `15.0.${n}`,
      nativeHash: String(n),
    });
    const spec = Object.assign(svg.specs['src/fabric/CircleNativeComponent.ts'], {hash: String(n)});
    spec.schema.modules.RNSVGCircle.components.RNSVGCircle.props.splice(n % 20, 1);
    const older = n > 0 ? build : JSON.parse(text);
    writeFileSync(
      join(cwd, 'many', `${n}.json`),
      JSON.stringify({...older, label: `1.${n}`}, null, 2),
    );
  }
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

function benchApp() {
  const cwd = copyReferenceApp(mkdtempSync(join(tmpdir(), 'rn-compat-check-bench-')));
  try {
    writeFileSync(join(cwd, 'peak.js'), PEAK);
    /** @type {(args: string[]) => void} */
    const node = args => void execFileSync(process.execPath, ['-r', './peak.js', ...args], {cwd});
    /** @type {Record<string, string[]>} */
    const runs = {
      '`@expo/fingerprint`': [
        '-e',
        `require('@expo/fingerprint').createFingerprintAsync('.', {platforms: ['ios']})`,
      ],
      '`snapshot`': [BIN, 'snapshot', '--platform', 'ios', '--force'],
      '`check`, one build': [BIN, 'check'],
      '`check`, 100 builds': [BIN, 'check', '--against', 'many'],
      'Node alone': ['-e', '0'],
    };
    node(runs['`snapshot`']);
    writeManyBuilds(cwd);

    const peaks = Object.values(runs).map(
      args => (node(args), Number(readFileSync(join(cwd, 'peak'))) / 1024),
    );
    const times = inTurns(
      7,
      Object.values(runs).map(args => () => time(() => node(args))),
    );
    printTable([
      ['Process', 'Time', 'Peak memory', 'Against fingerprint'],
      ...Object.keys(runs).map((name, n) => [
        name,
        milliseconds(times[n]),
        `${peaks[n].toFixed(0)} MB`,
        `${(times[0] / times[n]).toFixed(1)}x`,
      ]),
    ]);
    console.log(
      `Metro hook, for an edit that touches no spec or package: ${milliseconds(timeIdleHook(cwd))}\n`,
    );
  } finally {
    rmSync(cwd, {recursive: true});
  }
}

module.exports = {benchApp};
