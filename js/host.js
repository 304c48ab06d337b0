'use strict';

// Runs the engine's commands, and answers the requests that it makes on the way (src/node/host.rs).

const addon = require('./addon');
const {messageOf} = require('./errors');
const {optionsText} = require('./options');

/** A failure that the engine passes on as it is. */
class HostError extends Error {
  /**
   * @param {import('../index').CompatError['code']} code
   * @param {string} cause
   * @param {string} file
   * @param {string} [location]
   */
  constructor(code, cause, file, location) {
    super(cause);
    this.details = {code, cause, file, location};
  }
}

/** @typedef {{job: 'parseSpecs', codegen: string, files: {path: string, text: string}[]}} Request */

/** @type {(request: Request) => unknown} */
function serve(request) {
  return require('./codegen').parseSpecs(request.codegen, request.files);
}

/** @type {(request: string) => string} */
function answer(request) {
  try {
    return JSON.stringify({value: serve(JSON.parse(request)) ?? null});
  } catch (error) {
    const details =
      error instanceof HostError ? error.details : {code: 'ERR_INTERNAL', cause: messageOf(error)};
    return JSON.stringify({error: {...details, cause: details.cause.toWellFormed()}});
  }
}

/**
 * @template T
 * @param {import('./binding').Command} command
 * @param {object} request
 * @returns {T}
 */
function runCommand(command, request) {
  return JSON.parse(addon.runCommand(command, optionsText(request), answer));
}

module.exports = {HostError, runCommand};
