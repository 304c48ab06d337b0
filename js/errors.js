'use strict';

/** @typedef {import('../index').CompatError} CompatError */

/**
 * @param {CompatError['code']} code
 * @param {string} message
 * @param {unknown} [cause]
 * @returns {CompatError}
 */
function codedError(code, message, cause) {
  return Object.assign(new Error(message, cause === undefined ? {} : {cause}), {code});
}

/**
 * An error about one of the two schemas, in the engine's wording.
 *
 * @param {CompatError['code']} code
 * @param {import('../index').Side} schema
 * @param {string} location
 * @param {string} reason
 * @param {unknown} [cause]
 * @returns {CompatError}
 */
function schemaError(code, schema, location, reason, cause) {
  const subject = schema === 'js' ? 'The js (new) schema' : 'The native (old) schema';
  const error = codedError(code, `${subject}, at ${location}: ${reason}`, cause);
  return Object.assign(error, {schema, location});
}

/**
 * @param {unknown} error
 * @returns {string}
 */
function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

module.exports = {codedError, messageOf, schemaError};
