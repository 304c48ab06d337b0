'use strict';

const addon = require('./addon');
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

/**
 * @param {unknown} options
 * @param {string[]} known
 */
function checkKeys(options, known) {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw codedError('ERR_INVALID_OPTION', 'expected an object of options');
  }
  const unknown = Object.keys(options).find(key => !known.includes(key));
  if (unknown !== undefined)
    throw codedError('ERR_INVALID_OPTION', addon.unknownName('option', unknown, known));
}

/**
 * An option that is one text or several.
 *
 * @type {(value: string | readonly string[] | undefined, name: string) => string[]}
 */
function listOf(value, name) {
  if (value === undefined) return [];
  const list = [value].flat();
  if (list.length === 0 || !list.every(item => typeof item === 'string' && item !== '')) {
    throw codedError('ERR_INVALID_OPTION', `${name}: expected a text, or an array of at least one`);
  }
  return list;
}

module.exports = {checkKeys, listOf, optionsText};
