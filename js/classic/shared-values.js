'use strict';

/**
 * @typedef {['json', unknown] | ['array' | 'set', number[]] | ['object', Record<string, number>]}
 *   Node
 */

/**
 * Rebuilds a value written by src/classic/shared_values.rs.
 *
 * @template T
 * @param {string} text
 * @returns {T}
 */
function readSharedValues(text) {
  /** @type {unknown[]} */
  const values = [];
  for (const [form, content] of /** @type {Node[]} */ (JSON.parse(text))) {
    if (form === 'json') {
      values.push(content);
    } else if (form === 'object') {
      const members = /** @type {Record<string, unknown>} */ (content);
      for (const key of Object.keys(content)) members[key] = values[content[key]];
      values.push(members);
    } else {
      const items = content.map(place => values[place]);
      values.push(form === 'set' ? new Set(items) : items);
    }
  }
  return /** @type {T} */ (values.at(-1));
}

module.exports = {readSharedValues};
