'use strict';

// A flat record of an object: much cheaper to make than its JSON text or a deep copy.

const {MAX_CONTAINERS, MAX_DEPTH} = require('./limits');

const OBJECT = Symbol('object');
const ARRAY = Symbol('array');
const END = Symbol('end');
/** Followed by the place where an equal object starts. */
const AS_AT = Symbol('as at');

/** Short enough for V8 to allocate it the fast way. */
const PAGE = 4096;
/** Where a method is, counting from a list of schemas: schema, modules, entry, spec, methods. */
const METHOD_DEPTH = 6;

class Recording {
  /** @type {unknown[][]} */
  #pages = [];
  /** @type {unknown[]} */
  #page = [];
  #used = PAGE;
  #containersLeft = MAX_CONTAINERS;
  /** @type {Map<unknown, number>} */
  #methodPlaces = new Map();
  #twins;

  /** @param {Map<unknown, object>} twins Methods that are known to equal an earlier one. */
  constructor(twins) {
    this.#twins = twins;
  }

  /** @param {unknown} item */
  #put(item) {
    if (this.#used === PAGE) {
      this.#pages.push((this.#page = new Array(PAGE)));
      this.#used = 0;
    }
    this.#page[this.#used++] = item;
  }

  /**
   * @param {object} value
   * @param {number} depth
   * @returns {boolean} False for an object that is past the limits.
   */
  add(value, depth) {
    if (depth === METHOD_DEPTH) {
      const place = this.#methodPlaces.get(this.#twins.get(value));
      if (place !== undefined) {
        this.#put(AS_AT);
        this.#put(place);
        return true;
      }
      this.#methodPlaces.set(value, (this.#pages.length - 1) * PAGE + this.#used);
    }
    if (depth > MAX_DEPTH || --this.#containersLeft < 0) return false;
    if (Array.isArray(value)) {
      if ((this.#containersLeft -= value.length >> 2) < 0) return false;
      this.#put(ARRAY);
      for (let i = 0; i < value.length; i++) {
        const item = value[i];
        if (typeof item !== 'object' || item === null) this.#put(item);
        else if (!this.add(item, depth + 1)) return false;
      }
    } else {
      this.#put(OBJECT);
      for (const key in value) {
        const item = /** @type {{[key: string]: unknown}} */ (value)[key];
        this.#put(key);
        if (typeof item !== 'object' || item === null) this.#put(item);
        else if (!this.add(item, depth + 1)) return false;
      }
    }
    this.#put(END);
    return true;
  }

  /** @returns {() => unknown[]} Makes copies of the schemas as they were. */
  finish() {
    return replay.bind(null, this.#pages);
  }
}

/**
 * @param {unknown[][]} pages
 * @returns {unknown[]}
 */
function replay(pages) {
  const items = /** @type {unknown[]} */ ([]).concat(...pages);
  /** @type {Map<unknown, unknown>} */
  const objects = new Map();
  let at = 0;
  /** @type {() => unknown} */
  function next() {
    const start = at++;
    const first = items[start];
    if (first === AS_AT) return objects.get(items[at++]);
    if (first !== OBJECT && first !== ARRAY) return first;
    const parts = [];
    while (items[at] !== END) parts.push(first === ARRAY ? next() : [items[at++], next()]);
    at++;
    if (first === ARRAY) return parts;
    return objects
      .set(start, Object.fromEntries(/** @type {[string, unknown][]} */ (parts)))
      .get(start);
  }
  return /** @type {unknown[]} */ (next());
}

/**
 * @param {object[]} schemas
 * @param {Map<unknown, object>} [twins] Methods that are known to equal an earlier one.
 * @returns {(() => unknown[]) | undefined} Makes copies of the schemas as they are now. Nothing if
 *   they are past the limits.
 */
function record(schemas, twins = new Map()) {
  const recording = new Recording(twins);
  return recording.add(schemas, 0) ? recording.finish() : undefined;
}

module.exports = {record};
