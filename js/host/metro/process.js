'use strict';

// Has a task of child.js done. The engine waits for the answer without an event loop, so a thread
// watches the child, and this one passes its progress on.

const {spawn} = require('node:child_process');
const {createInterface} = require('node:readline');
const threads = require('node:worker_threads');

/** @typedef {{activity?: string, value?: any, error?: string}} Message */
/**
 * @typedef {object} Job
 * @property {string} task
 * @property {{root: string}} request
 * @property {number} seconds How long the child may go without a sign of progress.
 */

/** Set in the child, where a config that runs a check would otherwise start another. */
const NESTED = 'RN_COMPAT_CHECK_NESTED';
const TICK_MS = 250;

/** @type {(job: Job, tell: (message: Message) => void) => void} */
function watch({task, request, seconds}, tell) {
  const child = spawn(process.execPath, [require.resolve('./child')], {
    cwd: request.root,
    env: {
      ...process.env,
      NODE_ENV: 'production',
      BABEL_ENV: 'production',
      EXPO_OFFLINE: '1',
      EXPO_NO_TELEMETRY: '1',
      EXPO_NO_DEPLOY: '1',
      RN_COMPAT_CHECK: 'off',
      [NESTED]: '1',
    },
    stdio: ['pipe', 'ignore', 'ignore', 'pipe'],
    windowsHide: true,
  });
  const pipe = /** @type {import('node:stream').Readable} */ (child.stdio[3]);
  /** @param {Message} message */
  const end = message => {
    clearTimeout(timer);
    child.kill('SIGKILL');
    pipe.destroy();
    tell(message);
  };
  const timer = setTimeout(end, seconds * 1000, {error: `it did not end within ${seconds} s`});
  child.on('error', error => end({error: error.message}));
  child.on('close', (code, signal) =>
    end({error: `it ended its process, with ${signal ?? `code ${code}`}`}),
  );
  child.stdin?.on('error', () => {}).end(JSON.stringify({task, request}));
  createInterface(pipe).on('line', line => {
    /** @type {Message} */
    let message;
    try {
      message = JSON.parse(line);
    } catch {
      return;
    }
    if (!message?.activity) return end(Object(message));
    timer.refresh();
    tell(message);
  });
}

/**
 * @param {Job} job
 * @param {string} activity What to show until the child says more.
 * @param {(activity: string) => void} [onProgress]
 * @returns {Message}
 */
function runInChild(job, activity, onProgress) {
  if (process.env[NESTED]) return {error: 'the check was started by a config that it is loading'};
  const {port1, port2} = new threads.MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const workerData = {watched: job, port: port2, signal};
  const worker = new threads.Worker(__filename, {workerData, transferList: [port2], execArgv: []});
  worker.on('error', () => {}).unref();
  try {
    // The thread ends the child in time. This limit is for a thread that has failed.
    for (let heard = Date.now(); Date.now() - heard < (job.seconds + 30) * 1000;) {
      onProgress?.(activity);
      Atomics.wait(signal, 0, 0, TICK_MS);
      for (let next; (next = threads.receiveMessageOnPort(port1)); heard = Date.now()) {
        if (!next.message.activity) return next.message;
        activity = next.message.activity;
      }
    }
    return {error: 'its process could not be started'};
  } finally {
    port1.close();
  }
}

if (require.main === module && threads.workerData?.watched) {
  const {watched, port, signal} = threads.workerData;
  watch(watched, message => {
    port.postMessage(message);
    if (message.activity) return;
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
}

module.exports = {runInChild};
