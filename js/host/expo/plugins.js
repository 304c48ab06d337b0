'use strict';

// Notes each config plugin: its options, its code, and whether it edits native files that
// introspection does not show.

const {realpathSync} = require('node:fs');
const {dirname, join} = require('node:path');
const {isOwn, packageOf} = require('./callers');

/** The mods whose results introspection gives, or that edit the splash screen. */
const SHOWN = [
  ...['infoPlist', 'entitlements', 'expoPlist', 'podfileProperties', 'splashScreenStoryboard'],
  ...['manifest', 'gradleProperties', 'strings', 'colors', 'colorsNight', 'styles'],
];

/**
 * @typedef {object} Plugin
 * @property {string} [name] As the config spells it, unless it is given as a function.
 * @property {string} entry The file that defines it.
 * @property {unknown} [options]
 * @property {string[]} editsFilesOf The platforms for which it has other mods than `SHOWN`.
 */

/** @typedef {Record<string, Record<string, unknown> | undefined>} Mods */
/** @typedef {{mods?: Mods | null, plugins?: unknown[]}} Config */

/** @type {(mods: Config['mods']) => Mods} */
const copyOf = mods =>
  Object.fromEntries(Object.entries(mods ?? {}).map(([platform, all]) => [platform, {...all}]));

/** @type {(before: Mods, after: Config['mods']) => string[]} */
const edited = (before, after) =>
  Object.keys(after ?? {}).filter(platform =>
    Object.entries(after?.[platform] ?? {}).some(
      ([name, mod]) => !SHOWN.includes(name) && mod !== before[platform]?.[name],
    ),
  );

/**
 * The first module that exports a function.
 *
 * @type {(plugin: unknown, files: Iterable<string>) => string | undefined}
 */
const exporterOf = (plugin, files) =>
  [...files].find(file => {
    const exports = require.cache[file]?.exports;
    const entries = Object.values(Object.getOwnPropertyDescriptors(Object(exports)));
    // Compilers export through getters. Those of packages can load more code.
    const values = entries.map(({value, get}) => (isOwn(file) && get ? get.call(exports) : value));
    return exports === plugin || values.includes(plugin);
  });

/**
 * Wraps the function that one of Expo's modules is named for. An export can be a getter, so the
 * module gets a copy of its exports, before any other has loaded it.
 *
 * @template {Function} F
 * @param {string} folder The package.
 * @param {string} name
 * @param {(original: F) => F} wrapped
 */
function wrap(folder, name, wrapped) {
  const file = require.resolve(join(folder, 'build/plugins', name));
  const exports = require(file);
  const copy = {__esModule: true, ...exports, [name]: wrapped(exports[name])};
  Object(require.cache[file]).exports = copy;
}

/**
 * @param {{reader: string, compilers: string[], configFile: string}} where The folders of
 *   `@expo/config` and of each `@expo/config-plugins`, and the config.
 * @param {import('./modules').Modules} modules
 * @returns {() => Plugin[] | undefined} Nothing, if this Expo applies plugins in another way.
 */
function watchPlugins({reader, compilers, configFile}, modules) {
  /** @type {Plugin[]} */
  const found = [];
  /** @type {unknown[] | undefined} The config's own list. */
  let listed;
  const seen = new Set();
  let isWatching = false;

  /** @param {string} compiler */
  function watchEachPlugin(compiler) {
    const resolver = require(join(compiler, 'build/utils/plugin-resolver'));
    /** @type {(plugin: unknown) => string | undefined} */
    function entryOf(plugin) {
      if (typeof plugin !== 'string') return exporterOf(plugin, modules.loaded) ?? configFile;
      try {
        const resolved = resolver.resolveConfigPluginFunctionWithInfo(dirname(configFile), plugin);
        return realpathSync(resolved.pluginFile);
      } catch {
        // Expo tries the plugins of some packages unasked, and has stand-ins for them.
        return undefined;
      }
    }

    /** @typedef {(config: Config, given: {plugin: unknown}) => Config} Apply */
    wrap(compiler, 'withStaticPlugin', (/** @type {Apply} */ apply) => (config, given) => {
      const [plugin, options] = Array.isArray(given.plugin) ? given.plugin : [given.plugin];
      isWatching = true;
      const before = copyOf(config.mods);
      const result = apply(config, given);
      // Other functions are Expo's own, or parts of a plugin.
      const counts = typeof plugin === 'string' || listed?.includes(given.plugin);
      const entry = counts && entryOf(plugin);
      const name = typeof plugin === 'string' ? plugin : undefined;
      if (entry) {
        seen.add(given.plugin);
        found.push({name, entry, options, editsFilesOf: edited(before, result.mods)});
      }
      return result;
    });
  }

  try {
    new Set(compilers).forEach(watchEachPlugin);
    /** @typedef {(config: Config, skip: boolean) => Config} ApplyAll */
    wrap(reader, 'withConfigPlugins', (/** @type {ApplyAll} */ applyAll) => (config, skip) => {
      // Some plugins read the config again.
      if (!listed && !skip) {
        listed = Array.isArray(config.plugins) ? [...config.plugins] : [];
        // The config may have called plugins itself.
        found.push({entry: configFile, editsFilesOf: edited({}, config.mods)});
      }
      return applyAll(config, skip);
    });
  } catch {
    return () => undefined;
  }
  return () => (isWatching && listed?.every(plugin => seen.has(plugin)) ? found : undefined);
}

/**
 * Without watching Expo: the config, each plugin that it lists, and each packaged plugin that was
 * loaded. Any of them may edit any file.
 *
 * @param {Config} config
 * @param {{file: string, platforms: string[]}} request
 * @param {import('./modules').Modules} modules
 * @returns {Plugin[]}
 */
function presumePlugins(config, {file, platforms}, modules) {
  const loaded = [...modules.loaded];
  const packaged = loaded.filter(it => /[\\/]app\.plugin\.\w+$/.test(it));
  /** @type {(name: string) => string | undefined} */
  function entryOf(name) {
    const [folder] = /^(@[^/]+\/)?[^/]+/.exec(name) ?? [name];
    const isIn = name.startsWith('.')
      ? (/** @type {string} */ it) => it.startsWith(join(dirname(file), name))
      : (/** @type {string} */ it) => packageOf(it)?.endsWith(join('node_modules', folder));
    return packaged.find(isIn) ?? loaded.find(isIn);
  }
  const listed = (config.plugins ?? []).map(given => {
    const [name, options] = Array.isArray(given) ? given : [given];
    const isNamed = typeof name === 'string';
    return {name: isNamed ? name : undefined, entry: (isNamed && entryOf(name)) || file, options};
  });
  const known = [{entry: file}, ...listed];
  const covered = new Set(known.flatMap(({entry}) => filesOf(entry, modules)));
  const others = [...packaged, ...loaded.filter(isOwn)].filter(it => !covered.has(it));
  return [...known, ...others.map(entry => ({entry}))].map(it => ({
    ...it,
    editsFilesOf: platforms,
  }));
}

/**
 * A plugin's file, and what that imports of the app's code and of its own package.
 *
 * @type {(entry: string, modules: import('./modules').Modules) => string[]}
 */
const filesOf = (entry, modules) =>
  modules.withImports(entry, file => isOwn(file) || (packageOf(file) ?? '') === packageOf(entry));

module.exports = {filesOf, presumePlugins, watchPlugins};
