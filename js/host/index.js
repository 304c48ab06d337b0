'use strict';

// Runs the engine's commands, and answers the requests that it makes on the way (src/node/host.rs).

const addon = require('../addon');
const {messageOf} = require('../errors');
const {optionsText} = require('../options');
const {HostError} = require('./error');

/** @typedef {(activity: string) => void} OnProgress */
/** @typedef {(request: never, onProgress?: OnProgress) => unknown} Job */

/**
 * Each loads on first use.
 *
 * @type {Record<string, () => Job>}
 */
const JOBS = {
  parseSpecs: () => require('./codegen').parseSpecs,
  loadConfig: () => require('./react-native-config').loadConfig,
  stripFlow: () => require('./flow').stripFlow,
  readBabelConfig: () => require('./metro/babel-config').readBabelConfig,
  hasMetro: () => require('./metro/tools').hasMetro,
  metroSettings: () => require('./metro').metroSettings,
  metroGraph: () => require('./metro').metroGraph,
  graphOfBundle: () => require('./metro/source-map').graphOfBundle,
  applyAliases: () => require('./reach').applyAliases,
  filterContext: () => require('./reach').filterContext,
  resolveRuntimeVersion: () => require('./runtime-version').resolveRuntimeVersion,
  expoConfig: () => require('./expo').evaluateConfig,
  progress: () => showProgress,
};

/** @type {(request: {activity: string}, onProgress?: OnProgress) => void} */
const showProgress = ({activity}, onProgress) => void onProgress?.(activity);

/** @type {(asked: string, onProgress?: OnProgress) => string} */
function answer(asked, onProgress) {
  try {
    const {job, request} = /** @type {{job: string, request: never}} */ (JSON.parse(asked));
    return JSON.stringify({value: JOBS[job]()(request, onProgress) ?? null});
  } catch (error) {
    const details =
      error instanceof HostError ? error.details : {code: 'ERR_INTERNAL', cause: messageOf(error)};
    return JSON.stringify({error: {...details, cause: details.cause.toWellFormed()}});
  }
}

/**
 * @template T
 * @param {import('../binding').Command} command
 * @param {object} request
 * @param {OnProgress} [onProgress]
 * @returns {T}
 */
function runCommand(command, request, onProgress) {
  return JSON.parse(
    addon.runCommand(command, optionsText(request), asked => answer(asked, onProgress)),
  );
}

module.exports = {runCommand};
