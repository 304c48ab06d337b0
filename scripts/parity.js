'use strict';

const assert = require('node:assert/strict');
const {compareSchemas} = require('../js');
const oracle = require('./oracle');

/** @typedef {import('../index').Schema} Schema */

/**
 * The three views, with each `Set` as a marked array, so that its order is compared too.
 *
 * @param {ReturnType<typeof oracle.compareSchemas>} result
 */
function views(result) {
  /** @type {(value: unknown) => unknown} */
  const ordered = value => {
    if (value instanceof Set) return {set: [...value].map(ordered)};
    if (Array.isArray(value)) return value.map(ordered);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, ordered(item)]));
  };
  const errors = result.getErrors();
  return {
    errors,
    order: Object.keys(errors.incompatibilityReport),
    summary: ordered(result.getSummary()),
    debugInfo: result.getDebugInfo(),
  };
}

/**
 * Our answer, after checking that no shortcut changes it. Text with other white space shares no
 * entry with the other side, so it takes none.
 *
 * @param {Schema} js
 * @param {Schema} native
 */
function ourAnswer(js, native) {
  const text = compareSchemas(JSON.stringify(js), JSON.stringify(native, null, 1));
  const answer = views(text);
  const objects = compareSchemas(js, native);
  assert.deepEqual(views(objects), answer, 'objects differ from text');
  assert.deepEqual(objects.getFindings(), text.getFindings(), 'objects differ from text');
  const bytes = compareSchemas(
    Buffer.from(JSON.stringify(js)),
    Buffer.from(JSON.stringify(native)),
  );
  assert.deepEqual(views(bytes), answer, 'bytes differ from text');
  assert.deepEqual(bytes.getFindings(), text.getFindings(), 'bytes differ from text');
  return answer;
}

/**
 * Throws unless we answer, and answer as the JS package does where it has an answer.
 *
 * @param {Schema} js
 * @param {Schema} native
 */
function assertParity(js, native) {
  const answer = ourAnswer(js, native);
  let expected;
  try {
    expected = views(oracle.compareSchemas(js, native));
  } catch {
    return {answer, compared: false};
  }
  assert.deepEqual(answer, expected);
  return {answer, compared: true};
}

module.exports = {assertParity, ourAnswer, views};
