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
 * @property {string[]} files What that imports, of the app's code and of its own package.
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
 * @param {{reader: string, compilers: string[], configFile: string}} where The folders of
 *   `@expo/config` and of each `@expo/config-plugins`, and the config.
 * @param {import('./modules').Modules} modules
 * @returns {() => Plugin[]}
 */
function watchPlugins({reader, compilers, configFile}, modules) {
  /** @type {Omit<Plugin, 'files'>[]} */
  const found = [];
  /** @type {unknown[] | undefined} The config's own list. */
  let listed;

  /** @type {(plugin: unknown, root: string, compiler: string) => string | undefined} */
  function entryOf(plugin, root, compiler) {
    if (typeof plugin !== 'string') return exporterOf(plugin, modules.loaded) ?? configFile;
    const resolver = require(join(compiler, 'build/utils/plugin-resolver'));
    try {
      return realpathSync(resolver.resolveConfigPluginFunctionWithInfo(root, plugin).pluginFile);
    } catch {
      // Expo tries the plugins of some packages unasked, and has stand-ins for them.
      return undefined;
    }
  }

  for (const compiler of new Set(compilers)) {
    const step = require(join(compiler, 'build/plugins/withStaticPlugin'));
    const {withStaticPlugin} = step;
    /** @type {(config: Config, given: {plugin: unknown}) => Config} */
    step.withStaticPlugin = (config, given) => {
      const [plugin, options] = Array.isArray(given.plugin) ? given.plugin : [given.plugin];
      const before = copyOf(config.mods);
      const result = withStaticPlugin(config, given);
      // Other functions are Expo's own, or parts of a plugin.
      const counts = typeof plugin === 'string' || listed?.includes(given.plugin);
      const entry = counts && entryOf(plugin, dirname(configFile), compiler);
      const name = typeof plugin === 'string' ? plugin : undefined;
      if (entry) found.push({name, entry, options, editsFilesOf: edited(before, result.mods)});
      return result;
    };
  }

  const step = require(join(reader, 'build/plugins/withConfigPlugins'));
  const {withConfigPlugins} = step;
  /** @type {(config: Config, skip: boolean) => Config} */
  step.withConfigPlugins = (config, skip) => {
    // Some plugins read the config again.
    if (!listed && !skip) {
      listed = Array.isArray(config.plugins) ? [...config.plugins] : [];
      // The config may have called plugins itself.
      found.push({entry: configFile, editsFilesOf: edited({}, config.mods)});
    }
    return withConfigPlugins(config, skip);
  };

  return () => {
    if (!listed || found.length <= listed.length)
      throw new Error('this version of Expo applies plugins in an unknown way');
    return found.map(plugin => {
      const isPart = (/** @type {string} */ file) =>
        isOwn(file) || (packageOf(file) ?? '') === packageOf(plugin.entry);
      return {...plugin, files: modules.withImports(plugin.entry, isPart)};
    });
  };
}

module.exports = {watchPlugins};
