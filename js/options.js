'use strict';

const {codedError, messageOf} = require('./errors');

/**
 * A caller's options as JSON text, for the engine to check.
 *
 * @param {unknown} options
 * @returns {string}
 */
function optionsText(options) {
  try {
    return JSON.stringify(options ?? {}) ?? 'null';
  } catch (error) {
    throw codedError(
      'ERR_INVALID_OPTION',
      `the options are not plain data: ${messageOf(error).split('\n')[0]}`,
      error,
    );
  }
}

module.exports = {optionsText};
