'use strict';

// The parts of resolving imports that take JavaScript: Babel's aliases, and regular expressions.

const {readdirSync} = require('node:fs');
const {basename, dirname, extname, resolve} = require('node:path');

/** @typedef {Record<string, string>} Aliases */
/**
 * @typedef {object} ResolverOptions
 * @property {string | string[]} [root]
 * @property {Aliases | Aliases[]} [alias]
 * @property {string} [cwd]
 * @property {unknown} [resolvePath]
 */

/** Whether these options are of the kinds that are imitated. A function is given as `()`. */
function isKnown(/** @type {ResolverOptions} */ {resolvePath, root = [], alias = []}) {
  const targets = [alias].flat().flatMap(aliases => Object.values(aliases));
  const isPlain = (/** @type {unknown} */ it) => typeof it === 'string' && !/\*|^\(\)$/.test(it);
  return !resolvePath && [root, targets].flat().every(isPlain);
}

/** Whether a folder, or a file with any extension, goes by this path. */
function exists(/** @type {string} */ path) {
  try {
    const name = basename(path);
    return readdirSync(dirname(path)).some(other => other === name || other.startsWith(`${name}.`));
  } catch {
    return false;
  }
}

/** @type {(specifier: string, key: string, substitute: string) => string | undefined} */
function applyAlias(specifier, key, substitute) {
  if (!key.startsWith('^') && !key.endsWith('$')) {
    const rest = specifier.slice(key.length);
    return specifier.startsWith(key) && /^(\/|$)/.test(rest) ? substitute + rest : undefined;
  }
  const match = new RegExp(key).exec(specifier);
  if (!match) return undefined;
  return substitute.replace(/\\(\d+)/g, (_, group) => match[group] ?? '');
}

/** @type {(specifier: string, options: ResolverOptions, app: string) => string | undefined} */
function rewrite(specifier, {root = [], alias = [], cwd = ''}, app) {
  const base = ['babelrc', 'packagejson'].includes(cwd) ? app : resolve(app, cwd);
  for (const [key, substitute] of [alias].flat().flatMap(aliases => Object.entries(aliases))) {
    const aliased = applyAlias(specifier, key, substitute);
    if (aliased !== undefined) return aliased.startsWith('.') ? resolve(base, aliased) : aliased;
  }
  return [root]
    .flat()
    .map(folder => resolve(base, folder, specifier))
    .find(isModule);
}

/** A folder counts only if it has an index, so that `ios` or `patches` hides no package. */
function isModule(/** @type {string} */ path) {
  const isScript = (/** @type {string} */ name) => exists(`${path}.${name}`);
  const endings = ['js', 'jsx', 'mjs', 'ts', 'tsx', 'ios', 'android', 'native'];
  return (
    endings.some(isScript) || exists(resolve(path, 'index')) || (!!extname(path) && exists(path))
  );
}

/**
 * What babel-plugin-module-resolver makes of each specifier.
 *
 * @param {{root: string, resolvers: ResolverOptions[], specifiers: string[]}} request
 * @returns {(string | undefined)[]}
 */
function applyAliases({root, resolvers, specifiers}) {
  return specifiers.map(name => resolvers.map(it => rewrite(name, it, root)).find(Boolean));
}

/**
 * The files that a `require.context` takes.
 *
 * @param {{filter: string, names: string[]}} request `filter` is a regular expression literal.
 */
function filterContext({filter, names}) {
  const end = filter.lastIndexOf('/');
  const pattern = new RegExp(filter.slice(1, end), filter.slice(end + 1).replace(/[gy]/g, ''));
  return names.filter(name => pattern.test(`./${name}`));
}

module.exports = {applyAliases, filterContext, isKnown};
