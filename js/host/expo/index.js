'use strict';

// Evaluates an Expo config. It and its plugins are programs, so they get a process of their own.

const {spawnSync} = require('node:child_process');
const {join} = require('node:path');

/**
 * @typedef {object} Request
 * @property {string} root
 * @property {string} file The config.
 * @property {string[]} platforms Those whose native projects are generated.
 * @property {Record<string, string | null>} variables Replace the process's. Null unsets one.
 * @property {string[]} hidden Files and folders that the config must not see.
 * @property {number} seconds The time limit.
 */

const RESULT_PIPE = 3;

/**
 * @param {Request} request
 * @returns {unknown} What child.js reports, or why it did not.
 */
function evaluateConfig(request) {
  /** @type {NodeJS.ProcessEnv} */
  const env = {...process.env, NODE_ENV: 'production', EXPO_OFFLINE: '1', EXPO_NO_TELEMETRY: '1'};
  for (const [name, value] of Object.entries(request.variables)) env[name] = value ?? undefined;
  const child = spawnSync(process.execPath, [join(__dirname, 'child.js')], {
    cwd: request.root,
    env,
    input: JSON.stringify(request),
    stdio: ['pipe', 'ignore', 'ignore', 'pipe'],
    timeout: request.seconds * 1000,
    killSignal: 'SIGKILL',
    maxBuffer: 64 << 20,
  });
  try {
    return JSON.parse(String(child.output[RESULT_PIPE]));
  } catch {
    if (Object(child.error).code === 'ETIMEDOUT')
      return {error: `it did not finish within ${request.seconds} seconds`};
    const ending = child.signal ?? `exit code ${child.status}`;
    return {error: child.error?.message ?? `it ended its process, with ${ending}`};
  }
}

module.exports = {evaluateConfig};
