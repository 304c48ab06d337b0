'use strict';

// Evaluates an Expo config. It and its plugins are programs, so they get a process of their own.

const {spawnSync} = require('node:child_process');
const {mkdtempSync, realpathSync, rmSync} = require('node:fs');
const {tmpdir} = require('node:os');
const {join} = require('node:path');

/**
 * @typedef {object} Request
 * @property {string} root
 * @property {string} file The config.
 * @property {string[]} platforms Those whose native projects are generated.
 * @property {Record<string, string | null>} variables Replace the process's. Null unsets one.
 * @property {string[]} hidden Files and folders that the config must not see.
 * @property {number} seconds The time limit.
 *
 * @typedef {object} Attempt
 * @property {string} scratch The one folder that the config can write to.
 * @property {string[]} [standIns] In a second attempt, the platforms whose mods get a project.
 *
 * @typedef {{error?: string, platforms?: Record<string, {error?: string}>, hasWritten?: boolean}}
 *   Outcome
 */

const RESULT_PIPE = 3;

/**
 * Introspection has no native project, and no file that the config wrote. One that fails so gets
 * both, in a scratch folder.
 *
 * @param {Request} request
 * @returns {Outcome} What child.js reports, or why it did not.
 */
function evaluateConfig(request) {
  const first = attempt(request);
  const failed = request.platforms.filter(it => first.platforms?.[it].error !== undefined);
  if (failed.length > 0) return attempt(request, failed);
  return first.error !== undefined && first.hasWritten
    ? attempt(request, request.platforms)
    : first;
}

/** @type {(request: Request, standIns?: string[]) => Outcome} */
function attempt(request, standIns) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rn-compat-check-expo-')));
  try {
    return run({...request, scratch, standIns});
  } finally {
    rmSync(scratch, {recursive: true, force: true, maxRetries: 3});
  }
}

/** @type {(request: Request & Attempt) => Outcome} */
function run(request) {
  /** @type {NodeJS.ProcessEnv} */
  const env = {...process.env, NODE_ENV: 'production', EXPO_OFFLINE: '1', EXPO_NO_TELEMETRY: '1'};
  for (const [name, value] of Object.entries(request.variables)) env[name] = value ?? undefined;
  for (const name of ['TMPDIR', 'TMP', 'TEMP']) env[name] = request.scratch;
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
