'use strict';

// Finds the file that a spec imports types from.

const {readFileSync, statSync} = require('node:fs');
const {dirname, join, resolve} = require('node:path');

const ENDINGS = ['.ts', '.tsx', '.d.ts', '.js.flow', '.js'];

/** @type {(path: string) => boolean} */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** @type {(path: string) => string | undefined} */
function asFile(path) {
  // TypeScript takes `./types.js` for `./types.ts`.
  const stems = [path.replace(/\.js$/, ''), join(path, 'index')];
  return [...stems.flatMap(stem => ENDINGS.map(ending => stem + ending)), path].find(isFile);
}

/** @type {(folder: string) => string | undefined} */
function asPackage(folder) {
  try {
    const {types, typings, main} = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return asFile(join(folder, types ?? typings ?? main ?? 'index'));
  } catch {
    return undefined;
  }
}

/**
 * React's and React Native's own types are left alone: they change with React Native's version.
 *
 * @param {string} specifier
 * @param {string} from The importing file.
 * @returns {string | undefined}
 */
function resolveTypes(specifier, from) {
  if (specifier.startsWith('.')) return asFile(resolve(dirname(from), specifier));
  if (/^react(-native)?($|\/)/.test(specifier)) return undefined;
  for (let folder = dirname(resolve(from)); ; folder = dirname(folder)) {
    const path = join(folder, 'node_modules', specifier);
    const found = asPackage(path) ?? asFile(path);
    if (found || folder === dirname(folder)) return found;
  }
}

module.exports = {resolveTypes};
