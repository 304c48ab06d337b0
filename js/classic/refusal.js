'use strict';

// Says why a value cannot be turned into JSON, and where.

const {messageOf, schemaError} = require('../errors');
const {MAX_BYTES, MAX_CONTAINERS, MAX_DEPTH} = require('./record');

/** @typedef {import('../../index').Side} Side */
/** @typedef {import('../../index').CompatError} CompatError */
/** @typedef {{value: Record<string, unknown>, keys: string[], done: number}} Level */

const TOP = 'the top level';
const SHOWN_STEPS = 16;

/**
 * @param {Level[]} levels
 * @returns {string}
 */
function pathOf(levels) {
  const steps = levels.slice(0, SHOWN_STEPS).map(({value, keys, done}) => {
    const key = keys[done - 1];
    if (Array.isArray(value)) return `[${key}]`;
    return /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  });
  return steps.join('').replace(/^\./, '') + (levels.length > SHOWN_STEPS ? '...' : '') || TOP;
}

/**
 * @param {Side} side
 * @returns {CompatError}
 */
function tooManyBytes(side) {
  return schemaError(
    'ERR_TOO_LARGE',
    side,
    TOP,
    `the text is larger than the limit of ${MAX_BYTES >> 20} MiB`,
  );
}

/**
 * @param {unknown} root
 * @param {Side} side
 * @param {unknown} cause What reading it threw, if anything.
 * @returns {CompatError}
 */
function refusal(root, side, cause) {
  if (typeof root !== 'object' || root === null) {
    const found = root === undefined || root === null ? root : `a ${typeof root}`;
    const reason = `expected a codegen schema (an object with "modules"), found ${found}`;
    return schemaError('ERR_INVALID_SCHEMA', side, TOP, reason);
  }
  /** @type {Level[]} */
  const levels = [];
  /** @type {(code: CompatError['code'], reason: string) => CompatError} */
  const refuse = (code, reason) => schemaError(code, side, pathOf(levels), reason, cause);
  /** @type {Map<unknown, 'open' | 'done'>} */
  const seen = new Map();
  try {
    for (let value = /** @type {unknown} */ (root); ;) {
      if (typeof value === 'bigint')
        return refuse('ERR_INVALID_SCHEMA', 'JSON has no form for a bigint');
      if (seen.get(value) === 'open') {
        return refuse('ERR_CYCLIC_SCHEMA', 'the object is cyclic: it contains itself here');
      }
      if (typeof value === 'object' && value !== null && !seen.has(value)) {
        if (levels.length === MAX_DEPTH) {
          return refuse(
            'ERR_TOO_DEEP',
            `the nesting is deeper than the limit of ${MAX_DEPTH} levels`,
          );
        }
        seen.set(value, 'open');
        levels.push({
          value: /** @type {Level['value']} */ (value),
          keys: Object.keys(value),
          done: 0,
        });
      }
      let level;
      while ((level = levels.at(-1)) && level.done === level.keys.length) {
        seen.set(level.value, 'done');
        levels.pop();
      }
      if (!level) break;
      value = level.value[level.keys[level.done++]];
    }
  } catch (error) {
    cause = error;
  }
  if (cause instanceof RangeError && /string length/i.test(cause.message))
    return tooManyBytes(side);
  return cause === undefined
    ? refuse(
        'ERR_TOO_LARGE',
        `written out, it passes the limit of ${MAX_CONTAINERS} objects and arrays ` +
          `or of ${MAX_DEPTH} levels`,
      )
    : refuse('ERR_INVALID_SCHEMA', `it cannot be read as JSON: ${messageOf(cause)}`);
}

module.exports = {refusal, tooManyBytes};
