'use strict';

// Turns what the caller passed into text or bytes of our own, which later changes to it cannot reach.

const {MAX_BYTES} = require('./limits');
const {record} = require('./record');
const {changedEntries, trimForErrors} = require('./shortcut');

/** @typedef {[js: string | Buffer, native: string | Buffer]} Pair */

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
 * @param {import('../index').Side} side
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
 * @param {import('../index').Side} side
 * @returns {string | Buffer}
 */
function own(input, side) {
  const source = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : typeof input === 'string'
      ? input
      : stringify(input, side);
  if (source.length > MAX_BYTES) throw require('./refusal').tooManyBytes(side);
  return typeof source === 'string' ? wellFormed(source) : Buffer.from(source);
}

/** @type {(inputs: unknown[]) => Pair} */
const toPair = ([js, native]) => [own(js, 'js'), own(native, 'native')];

/**
 * Reads both inputs, and calls `first` with as little of them as gives the right errors.
 *
 * @template T
 * @param {unknown} js
 * @param {unknown} native
 * @param {(pair: Pair, partial: boolean) => T} first
 * @returns {{result: T, whole: () => Pair}} `whole` has every changed entry in full.
 */
function capture(js, native, first) {
  try {
    const changed = changedEntries(js, native);
    const short = changed && trimForErrors(changed);
    const replay = short && record(changed, short.twins);
    if (replay) {
      /** @type {(schemas: unknown[]) => Pair} */
      const texts = schemas => toPair(schemas.map(schema => JSON.stringify(schema)));
      /** @type {Pair | undefined} */
      let whole;
      return {result: first(texts(short.trimmed), true), whole: () => (whole ??= texts(replay()))};
    }
  } catch {
    // Whatever went wrong happens again below, where it is told in terms of the whole input.
  }
  const pair = toPair([js, native]);
  return {result: first(pair, false), whole: () => pair};
}

module.exports = {capture};
