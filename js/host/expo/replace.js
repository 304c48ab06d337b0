'use strict';

// Puts a function in place of one of Node's, and keeps its properties.

const fs = require('node:fs');

/** @typedef {(original: Function, args: unknown[]) => unknown} Replacement */

/** @type {(owner: object, name: string, replacement: Replacement) => void} */
function replace(owner, name, replacement) {
  const original = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const apply = /** @type {ProxyHandler<Function>['apply']} */ (
    (_, self, args) => replacement(original.bind(self), args)
  );
  Reflect.set(owner, name, new Proxy(original, {apply}));
}

/** @type {(name: string, replacement: Replacement) => void} In all three forms. */
function replaceInFs(name, replacement) {
  replace(fs, name, replacement);
  replace(fs, `${name}Sync`, replacement);
  replace(fs.promises, name, replacement);
}

module.exports = {replace, replaceInFs};
