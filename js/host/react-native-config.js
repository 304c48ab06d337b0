'use strict';

// Runs a react-native.config.js. It is a program, which may print, exit, leave a timer or never
// end. Most only fill in an object, and run here, in a context that has nothing else. Any other
// gets a process of its own.

const {readFileSync} = require('node:fs');
const {createRequire} = require('node:module');
const path = require('node:path');
const {createContext, runInContext} = require('node:vm');
const {HostError} = require('./error');

/** @typedef {{file: string, root: string}} Request `root` is the app's folder. */

const IN_CONTEXT_MS = 200;
const IN_PROCESS_MS = 10_000;
const MAX_BYTES = 16 << 20;

/** A promise that is rejected in any context ends the process. */
const MAKES_PROMISES = /\b(async|Promise)\b|^[^*/\n]*\bimport\s*\(/m;

/** Source text that picks the settings that affect linking from `module.exports`. */
const SETTINGS = `const loaded = module.exports.default ?? module.exports;
const {dependency, dependencies, project, reactNativePath} = loaded;
JSON.stringify({dependency, dependencies, project, reactNativePath})`;

/**
 * The globals of a context: what can do no harm, and traps in place of the rest of Node.
 *
 * @param {Request} request
 * @param {() => never} trap
 * @returns {object}
 */
function harmlessGlobals({file, root}, trap) {
  /** @type {<T extends object>(target: T) => T} */
  const only = target =>
    new Proxy(target, {
      get: (_, key) => (Object.hasOwn(target, key) ? Reflect.get(target, key) : trap()),
    });
  /** @type {(name: string) => unknown} */
  const requireHarmless = name => {
    if (name === 'path' || name === 'node:path') {
      return {...path, resolve: path.resolve.bind(null, root), relative: trap};
    }
    // Libraries try for the tools of their example apps, and do without them.
    createRequire(file).resolve(name);
    return trap();
  };
  const exports = {};
  const globals = {
    __dirname: path.dirname(file),
    __filename: file,
    console: only({}),
    exports,
    module: only({exports}),
    process: only({cwd: () => root, env: {...process.env}, platform: process.platform}),
    require: only(requireHarmless),
  };
  const taken = new Set([...Object.keys(globals), ...languageGlobals()]);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (!taken.has(name)) Object.defineProperty(globals, name, {get: trap});
  }
  return globals;
}

/** @type {string[] | undefined} */
let ofLanguage;
/** @type {() => string[]} */
const languageGlobals = () =>
  (ofLanguage ??= /** @type {string[]} */ (
    runInContext('Object.getOwnPropertyNames(globalThis)', createContext())
  ));

/**
 * @param {Request} request
 * @returns {string | undefined} The settings as JSON, unless it fails or needs more of Node.
 */
function runHere(request) {
  let isTrapped = false;
  const trap = () => {
    isTrapped = true;
    throw new Error('this config needs a process');
  };
  try {
    const source = readFileSync(request.file, 'utf8');
    if (MAKES_PROMISES.test(source)) return undefined;
    const script = `(function () {${source}\n}).call(exports);\n${SETTINGS}`;
    const context = createContext(harmlessGlobals(request, trap));
    const settings = runInContext(script, context, {timeout: IN_CONTEXT_MS});
    return isTrapped ? undefined : settings;
  } catch {
    return undefined;
  }
}

/**
 * @param {Request} request
 * @param {number} timeout
 * @returns {string} The settings as JSON.
 */
function runInProcess({file, root}, timeout) {
  const {error, output, status} = require('node:child_process').spawnSync(
    process.execPath,
    [require.resolve('./react-native-config-process'), file],
    {
      cwd: root,
      encoding: 'utf8',
      killSignal: 'SIGKILL',
      maxBuffer: MAX_BYTES,
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
      timeout,
      windowsHide: true,
    },
  );
  const answer = error ? '' : (output[3] ?? '');
  if (answer.startsWith('{')) return answer;
  const cause =
    Object(error).code === 'ETIMEDOUT'
      ? `it did not end within ${timeout / 1000} s`
      : (error?.message ?? (answer.slice(1) || `it ended the process, with code ${status}`));
  throw new HostError('ERR_INVALID_PROJECT', `the config did not load: ${cause}`, file);
}

/**
 * @param {Request & {timeout?: number}} request
 * @returns {object} The settings that affect linking.
 */
function loadConfig({timeout = IN_PROCESS_MS, ...request}) {
  return JSON.parse(runHere(request) ?? runInProcess(request, timeout));
}

module.exports = {loadConfig};
