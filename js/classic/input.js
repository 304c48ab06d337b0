'use strict';

// Reads what the caller passed, and keeps what is needed of it where later changes cannot reach.

const addon = require('../addon.js');
const {MAX_BYTES, record} = require('./record.js');
const {changedEntries, restoreTwins, trimForErrors} = require('./shortcut.js');

/** @typedef {[js: string | Uint8Array, native: string | Uint8Array]} Pair */

/**
 * UTF-8 has no form for half a surrogate pair, and JSON has.
 *
 * @type {(text: string) => string}
 */
const wellFormed = text =>
  text.isWellFormed()
    ? text
    : text.replace(/\p{Surrogate}/gu, half => JSON.stringify(half).slice(1, -1));

/**
 * @param {unknown} value
 * @param {import('../../index').Side} side
 * @returns {string}
 */
function stringify(value, side) {
  let cause;
  try {
    // `JSON.stringify` has no limits of its own, and objects that share their parts can stand for
    // more text than any machine holds.
    const text = typeof value === 'object' && value && record([value]) && JSON.stringify(value);
    if (text) return text;
  } catch (error) {
    cause = error;
  }
  throw require('./refusal').refusal(value, side, cause);
}

/**
 * @param {unknown} input
 * @param {import('../../index').Side} side
 * @returns {string | Uint8Array}
 */
function readable(input, side) {
  const source = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : typeof input === 'string'
      ? input
      : stringify(input, side);
  if (source.length > MAX_BYTES) throw require('./refusal').tooManyBytes(side);
  // Another thread could change shared memory while the engine reads it.
  return typeof source === 'string'
    ? wellFormed(source)
    : source.buffer instanceof SharedArrayBuffer
      ? source.slice()
      : source;
}

/** @type {(inputs: unknown[]) => Pair} */
const toPair = ([js, native]) => [readable(js, 'js'), readable(native, 'native')];

/**
 * Reads both inputs, which finds bad input now. The messages come almost free with that.
 *
 * @param {unknown} js
 * @param {unknown} native
 * @param {(words: string) => number[]} collate
 * @returns {{errors: string, whole: () => Pair}} `whole` has what the other views need, as it is
 *   now.
 */
function capture(js, native, collate) {
  try {
    const changed = changedEntries(js, native);
    const trimmed = changed && trimForErrors(changed);
    const replay = changed && record(changed);
    if (trimmed && replay) {
      /** @type {(schemas: unknown[]) => Pair} */
      const texts = schemas => toPair(schemas.map(schema => JSON.stringify(schema)));
      /** @type {Pair | undefined} */
      let whole;
      const errors = addon.classicView(...texts(trimmed), 'unabridgedErrors', collate);
      return {errors, whole: () => (whole ??= texts(restoreTwins(replay())))};
    }
  } catch {
    // Whatever went wrong happens again below, where it is told in terms of the whole input.
  }
  const [errors, ...rest] = addon.errorsAndRest(...toPair([js, native]), collate);
  return {errors, whole: () => rest};
}

module.exports = {capture};
