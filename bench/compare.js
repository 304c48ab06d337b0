'use strict';

// `compareSchemas` + `getErrors`, beside the JS package.

const assert = require('node:assert/strict');
const {execFileSync} = require('node:child_process');
const {readFileSync} = require('node:fs');
const {inTurns, milliseconds, printTable, time} = require('./measure');
const {reactNativeSchema} = require('./schemas');

const MODULES = [require.resolve('../scripts/oracle'), require.resolve('../js')];
const [theirs, ours] = MODULES.map(path => require(path).compareSchemas);

/** @type {(bytes: Buffer) => object} */
const parse = bytes => JSON.parse(bytes.toString());

/** @type {(jobs: (() => unknown)[]) => number[]} */
function warm(jobs) {
  for (const job of jobs) time(job, 300);
  return inTurns(
    41,
    jobs.map(job => () => time(job, 20)),
  );
}

function benchCompare() {
  const rows = [['Input', 'Pair', 'JS package', 'rn-compat-check', 'Ratio']];
  for (const [pair, version] of [
    ['near', '0.85.0'],
    ['far', '0.79.7'],
  ]) {
    const files = [reactNativeSchema('0.85.3'), reactNativeSchema(version)];
    const [jsBytes, nativeBytes] = files.map(file => readFileSync(file));
    const [js, native] = [parse(jsBytes), parse(nativeBytes)];
    assert.deepEqual(ours(js, native).getErrors(), theirs(js, native).getErrors());

    /** @type {(path: string) => () => number} */
    const firstCall = path => () =>
      Number(execFileSync(process.execPath, [require.resolve('./first-call'), path, ...files]));
    const results = {
      Bytes: warm([
        () => theirs(parse(jsBytes), parse(nativeBytes)).getErrors(),
        () => ours(jsBytes, nativeBytes).getErrors(),
      ]),
      'Objects, warm': warm([theirs, ours].map(compare => () => compare(js, native).getErrors())),
      'Objects, fresh process': inTurns(31, MODULES.map(firstCall)),
      'Objects, warm, `getSummary`': warm(
        [theirs, ours].map(compare => () => compare(js, native).getSummary()),
      ),
    };
    for (const [input, [before, after]] of Object.entries(results)) {
      rows.push([
        input,
        pair,
        milliseconds(before),
        milliseconds(after),
        `${(before / after).toFixed(2)}x`,
      ]);
    }
  }
  printTable(rows);
}

module.exports = {benchCompare};
