'use strict';

// The parts of resolving imports that take JavaScript: a Babel config, and regular expressions.

const {readFileSync, readdirSync} = require('node:fs');
const {basename, dirname, extname, resolve} = require('node:path');

/** @typedef {{plugins?: unknown[], env?: Record<string, BabelConfig>}} BabelConfig */
/** @typedef {string | ((match: RegExpExecArray) => string)} Substitute */
/** @typedef {Record<string, Substitute>} Aliases */
/**
 * @typedef {object} ResolverOptions
 * @property {string | string[]} [root]
 * @property {Aliases | Aliases[]} [alias]
 * @property {string} [cwd]
 * @property {unknown} [resolvePath]
 */

/** What Babel gives a config function, for a release bundle. */
const API = {
  version: '7.0.0',
  assertVersion() {},
  cache: Object.assign(() => {}, {
    forever() {},
    never() {},
    using: (/** @type {() => unknown} */ key) => key(),
    invalidate: (/** @type {() => unknown} */ key) => key(),
  }),
  caller: (/** @type {(caller: object) => unknown} */ ask) => ask({name: 'metro'}),
  env: (/** @type {unknown} */ names) => {
    if (typeof names === 'function') return names('production');
    return names === undefined ? 'production' : [names].flat().includes('production');
  },
};

/**
 * The options of each use of the plugin. Nothing if the config is in a form that is not known.
 *
 * @type {(file: string) => ResolverOptions[] | undefined}
 */
function resolverOptions(file) {
  const isJson = ['', '.json'].includes(extname(file));
  const loaded = isJson ? JSON.parse(readFileSync(file, 'utf8')) : require(file);
  const exported = loaded.default ?? loaded;
  /** @type {BabelConfig} */
  const config = typeof exported === 'function' ? exported(API) : exported;
  const plugins = [...(config.plugins ?? []), ...(config.env?.production?.plugins ?? [])];
  const uses = plugins
    .map(plugin => [plugin].flat())
    .filter(([name]) => String(name).includes('module-resolver'))
    .map(([, options]) => /** @type {ResolverOptions} */ (options ?? {}));
  const isKnown = (/** @type {ResolverOptions} */ {resolvePath, root = []}) =>
    !resolvePath && ![root].flat().some(folder => folder.includes('*'));
  return uses.length > 0 && uses.every(isKnown) ? uses : undefined;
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

/** @type {(specifier: string, key: string, substitute: Substitute) => string | undefined} */
function applyAlias(specifier, key, substitute) {
  if (!key.startsWith('^') && !key.endsWith('$')) {
    const rest = specifier.slice(key.length);
    if (!specifier.startsWith(key) || !/^(\/|$)/.test(rest)) return undefined;
    return typeof substitute === 'string'
      ? substitute + rest
      : applyAlias(rest, '^(.*)', substitute);
  }
  const match = new RegExp(key).exec(specifier);
  if (!match) return undefined;
  if (typeof substitute === 'function') return substitute(match);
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
 * @param {{config: string, specifiers: string[]}} request
 * @returns {(string | undefined)[] | undefined}
 */
function applyAliases({config, specifiers}) {
  const uses = resolverOptions(config);
  const app = dirname(config);
  return (
    uses && specifiers.map(name => uses.map(options => rewrite(name, options, app)).find(Boolean))
  );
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

module.exports = {applyAliases, filterContext};
