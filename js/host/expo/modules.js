'use strict';

// Notes which modules are loaded, and by which.

const Module = require('node:module');
const {isAbsolute} = require('node:path');
const {fileURLToPath} = require('node:url');

/** @typedef {{parentURL?: string, conditions: Iterable<string>}} Importer */

class Modules {
  /** @type {Set<string>} */
  loaded = new Set();
  /** @type {Map<string, Set<string>>} */
  #imports = new Map();

  /** @type {(file: string, importer?: string) => void} */
  add(file, importer) {
    this.loaded.add(file);
    if (importer) this.#imports.set(importer, (this.#imports.get(importer) ?? new Set()).add(file));
  }

  /**
   * @param {string} entry
   * @param {(file: string) => boolean} follows
   * @returns {string[]} It and all that it imports.
   */
  withImports(entry, follows) {
    const found = new Set([entry]);
    for (const file of found)
      for (const next of this.#imports.get(file) ?? []) if (follows(next)) found.add(next);
    return [...found];
  }
}

function watchModules() {
  const modules = new Modules();
  // Expo compiles configs and plugins itself, and Node has no public hook for that.
  const internals = Object(Module);
  const {_compile: compile, require: load} = internals.prototype;
  /** @type {(this: Module, code: string, file: string, ...rest: unknown[]) => unknown} */
  internals.prototype._compile = function (code, file, ...rest) {
    modules.add(file);
    return compile.call(this, code, file, ...rest);
  };
  /** @type {(this: Module, id: string) => unknown} */
  internals.prototype.require = function (id) {
    const exports = load.call(this, id);
    const file = Module.isBuiltin(id) ? id : internals._resolveFilename(id, this);
    if (isAbsolute(file)) modules.add(file, this.filename);
    return exports;
  };
  // A Node that can `require` an ES module resolves that module's imports elsewhere.
  internals.registerHooks?.({
    /** @type {(id: string, from: Importer, next: Function) => unknown} */
    resolve(id, from, next) {
      const found = next(id, from);
      const [file, importer] = [found.url, from.parentURL].map(url =>
        url?.startsWith('file:') ? fileURLToPath(url) : undefined,
      );
      if (file && [...from.conditions].includes('import')) modules.add(file, importer);
      return found;
    },
  });
  return modules;
}

module.exports = {Modules, watchModules};
