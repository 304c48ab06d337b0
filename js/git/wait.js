'use strict';

// Runs a long program from synchronous code, and still reports progress: a worker thread waits for
// the program, while this one wakes each second.

const {spawnSync} = require('node:child_process');
const threads = require('node:worker_threads');
const {launchOf} = require('./program');

const LIMIT_SECONDS = 30 * 60;

/**
 * @typedef {import('./program').Invocation} Invocation
 * @typedef {{succeeded: boolean, isMissing: boolean, output: string}} Outcome
 */

/** @type {(invocation: Invocation) => Outcome} */
function run(invocation) {
  const launch = launchOf(invocation);
  if (!launch) return {succeeded: false, isMissing: true, output: ''};
  const {file, args, ...options} = launch;
  const {error, status, stdout, stderr} = spawnSync(file, args, {
    ...options,
    cwd: invocation.cwd,
    env: invocation.env,
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: LIMIT_SECONDS * 1000,
  });
  return {
    succeeded: status === 0,
    isMissing: /** @type {NodeJS.ErrnoException | undefined} */ (error)?.code === 'ENOENT',
    output: [stdout, stderr, error?.message].filter(Boolean).join('\n').trim(),
  };
}

/** @type {(invocation: Invocation, onSecond?: (seconds: number) => void) => Outcome} */
function runAndWait(invocation, onSecond) {
  if (!onSecond) return run(invocation);
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const {port1, port2} = new threads.MessageChannel();
  const workerData = {invocation, finished, port: port2};
  new threads.Worker(__filename, {workerData, transferList: [port2], execArgv: []}).unref();
  for (let seconds = 1; seconds <= LIMIT_SECONDS + 10; seconds++) {
    if (Atomics.wait(finished, 0, 0, 1000) !== 'timed-out') break;
    onSecond(seconds);
  }
  const unfinished = {succeeded: false, isMissing: false, output: 'It did not finish.'};
  return threads.receiveMessageOnPort(port1)?.message ?? unfinished;
}

if (require.main === module && !threads.isMainThread) {
  const {invocation, finished, port} = threads.workerData;
  try {
    port.postMessage(run(invocation));
  } finally {
    Atomics.store(finished, 0, 1);
    Atomics.notify(finished, 0);
  }
}

module.exports = {runAndWait};
