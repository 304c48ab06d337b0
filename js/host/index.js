'use strict';

// Runs the engine's commands, and answers the requests that it makes on the way (src/node/host.rs).

const addon = require('../addon');
const {messageOf} = require('../errors');
const {optionsText} = require('../options');
const {HostError} = require('./error');

/**
 * @typedef {(activity: string) => void} OnProgress
 * @typedef {{job: 'parseSpecs', codegen: string, files: {path: string, text: string}[]}
 *   | {job: 'loadConfig', file: string}
 *   | {job: 'progress', activity: string}} Request
 */

/** @type {(request: Request, onProgress?: OnProgress) => unknown} */
function serve(request, onProgress) {
  switch (request.job) {
    case 'parseSpecs':
      return require('./codegen').parseSpecs(request.codegen, request.files, onProgress);
    case 'loadConfig':
      return require('./react-native-config').loadConfig(request.file);
    case 'progress':
      return void onProgress?.(request.activity);
  }
}

/** @type {(request: string, onProgress?: OnProgress) => string} */
function answer(request, onProgress) {
  try {
    return JSON.stringify({value: serve(JSON.parse(request), onProgress) ?? null});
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
