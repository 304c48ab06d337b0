'use strict';

// A flat record of an object: much cheaper to make than its JSON text or a deep copy. Making
// it is also how an object is held to the limits.

// The first two repeat src/limits.rs.
const MAX_BYTES = 256 << 20;
const MAX_DEPTH = 1000;
/** The most objects and arrays in a schema object. A shared one counts each time it is reached. */
const MAX_CONTAINERS = 5_000_000;

const OBJECT = Symbol('object');
const ARRAY = Symbol('array');
const END = Symbol('end');

/** Short enough for V8 to allocate it the fast way. */
const PAGE = 2048;

/**
 * @typedef {{pages: unknown[][], page: unknown[], used: number, containersLeft: number}} Recording
 */

/** @type {(to: Recording, item: unknown) => void} */
function put(to, item) {
  if (to.used === PAGE) {
    to.pages.push((to.page = new Array(PAGE)));
    to.used = 0;
  }
  to.page[to.used++] = item;
}

/**
 * Gives false for an object that is past the limits.
 *
 * @type {(to: Recording, value: object, depth: number) => boolean}
 */
function add(to, value, depth) {
  if (depth > MAX_DEPTH || --to.containersLeft < 0) return false;
  if (Array.isArray(value)) {
    if ((to.containersLeft -= value.length >> 2) < 0) return false;
    put(to, ARRAY);
    for (let i = 0; i < value.length; i++) {
      const item = value[i];
      if (typeof item !== 'object' || item === null) put(to, item);
      else if (!add(to, item, depth + 1)) return false;
    }
  } else {
    put(to, OBJECT);
    for (const key in value) {
      const item = /** @type {Record<string, unknown>} */ (value)[key];
      put(to, key);
      if (typeof item !== 'object' || item === null) put(to, item);
      else if (!add(to, item, depth + 1)) return false;
    }
  }
  put(to, END);
  return true;
}

/** @type {(pages: unknown[][]) => unknown} */
function replay(pages) {
  const items = /** @type {unknown[]} */ ([]).concat(...pages);
  let at = 0;
  /** @type {() => unknown} */
  function next() {
    const first = items[at++];
    if (first !== OBJECT && first !== ARRAY) return first;
    const parts = [];
    while (items[at] !== END) parts.push(first === ARRAY ? next() : [items[at++], next()]);
    at++;
    return first === ARRAY ? parts : Object.fromEntries(/** @type {[string, unknown][]} */ (parts));
  }
  return next();
}

/**
 * @template {object} T
 * @param {T[]} schemas
 * @returns {(() => T[]) | undefined} Makes copies of them as they are now. Nothing if they are past
 *   the limits.
 */
function record(schemas) {
  /** @type {Recording} */
  const to = {pages: [], page: [], used: PAGE, containersLeft: MAX_CONTAINERS};
  return add(to, schemas, 0) ? () => /** @type {T[]} */ (replay(to.pages)) : undefined;
}

module.exports = {MAX_BYTES, MAX_CONTAINERS, MAX_DEPTH, record};
