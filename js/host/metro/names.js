'use strict';

// The names that bundled code has and its source does not: those that a transform has added.

const LANGUAGE = [Object, Function, Array, Promise, Symbol, Reflect, WeakMap];

/** Babel's and Metro's own output reads these in nearly every file. */
const USUAL = new Set([
  ...LANGUAGE.flatMap(it => [it, Object(it).prototype ?? {}]).flatMap(Object.getOwnPropertyNames),
  ...[
    'default',
    'exports',
    '__esModule',
    'next',
    'done',
    'value',
    'return',
    'paths',
    'use',
    'object',
    'string',
  ],
]);

/**
 * The properties that code reads, and the words that its strings start with. A minifier keeps them.
 *
 * @param {string} code
 * @param {string} [source] Its words are left out.
 */
function namesIn(code, source = '') {
  const names = new Set(code.match(/(?<=[^.]\.|['"`])[A-Za-z_$][\w$]*/g));
  for (const word of source.match(/[\w$]+/g) ?? []) names.delete(word);
  return [...names].filter(name => !USUAL.has(name));
}

/** @type {(bundle: string, codes: string[]) => string} */
function linesNotIn(bundle, codes) {
  const known = new Set(codes.flatMap(code => code.split('\n')));
  const isAdded = (/** @type {string} */ line) => !known.has(line) && !line.startsWith('//#');
  return bundle.split('\n').filter(isAdded).join('\n');
}

/**
 * A file that the engine does not read as code has had all of its code made.
 *
 * @type {(path: string, code: string, source: string) => string[]}
 */
function addedTo(path, code, source) {
  if (/\.[cm]?[jt]sx?$/.test(path) && !path.includes('\0')) return namesIn(code, source);
  return path.endsWith('.json') || code.includes('httpServerLocation') ? [] : namesIn(code);
}

module.exports = {addedTo, linesNotIn, namesIn};
