'use strict';

/** @type {(values: number[]) => number} */
const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median of each contestant's samples. They take turns, so that noise falls on all alike.
 *
 * @param {number} rounds
 * @param {(() => number)[]} contestants
 * @returns {number[]}
 */
function inTurns(rounds, contestants) {
  const samples = Array.from({length: rounds}, () => contestants.map(sample => sample()));
  return contestants.map((_, index) => median(samples.map(round => round[index])));
}

/**
 * @param {() => unknown} job
 * @param {number} [repeats]
 * @returns {number} Milliseconds for one run.
 */
function time(job, repeats = 1) {
  const start = performance.now();
  for (let i = 0; i < repeats; i++) job();
  return (performance.now() - start) / repeats;
}

/** @param {string[][]} rows The first is the header. */
function printTable([header, ...rows]) {
  for (const row of [header, header.map(() => '---'), ...rows])
    console.log(`| ${row.join(' | ')} |`);
  console.log();
}

/** @type {(ms: number) => string} */
const milliseconds = ms => `${ms.toFixed(ms < 10 ? 2 : ms < 100 ? 1 : 0)} ms`;

/** A file for `node -r`, which writes the peak memory in KB to `peak`. */
// Linux starts a child's `maxRSS` at its parent's, and `VmHWM` at zero.
const PEAK = `const fs = require('fs');
process.on('exit', () => fs.writeFileSync('peak', process.platform === 'linux'
  ? fs.readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\\s*(\\d+)/)[1]
  : String(process.resourceUsage().maxRSS)));`;

module.exports = {PEAK, inTurns, milliseconds, printTable, time};
