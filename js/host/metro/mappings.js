'use strict';

// Reads of a source map which file each line is from. Node's own reader keeps every column, takes
// ten times as long, and misreads a last segment that has no source.

/**
 * @typedef {object} Payload
 * @property {string[]} [sources]
 * @property {(string | null)[]} [sourcesContent]
 * @property {string} [mappings]
 * @property {{offset: {line: number}, map: Payload}[]} [sections]
 *
 * @typedef {{name: string, content?: string | null}} Source
 * @typedef {{sources: Source[], byLine: number[]}} Mapped `byLine` has places in `sources`.
 */

const DIGITS = new Int8Array(128);
[...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].forEach(
  (digit, value) => (DIGITS[digit.charCodeAt(0)] = value),
);

/**
 * @param {Payload} map
 * @param {number} [line] Where it starts in the bundle.
 * @param {Mapped} [mapped]
 * @returns {Mapped}
 */
function readMap(map, line = 0, mapped = {sources: [], byLine: []}) {
  for (const section of map.sections ?? [])
    readMap(section.map, line + section.offset.line, mapped);
  const {sources = [], sourcesContent, mappings = ''} = map;
  let [source, field, value, shift] = [mapped.sources.length, 0, 0, 0];
  sources.forEach((name, at) => mapped.sources.push({name, content: sourcesContent?.[at]}));
  for (let at = 0; at < mappings.length; at++) {
    if (mappings[at] === ',' || mappings[at] === ';') {
      field = 0;
      if (mappings[at] === ';') line++;
      continue;
    }
    const digit = DIGITS[mappings.charCodeAt(at)];
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    // The second number of a segment is how far its source is from that of the one before.
    if (field++ === 1) mapped.byLine[line] = source += value & 1 ? -(value >>> 1) : value >>> 1;
    value = shift = 0;
  }
  return mapped;
}

module.exports = {readMap};
