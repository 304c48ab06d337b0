'use strict';

// Does what `expo config --type introspect` does, with the app's own Expo.

const {existsSync} = require('node:fs');
const {createRequire} = require('node:module');
const {dirname, join, resolve} = require('node:path');
const {messageOf} = require('../../errors');
const {filesOf, presumePlugins, watchPlugins} = require('./plugins');
const {unpackTemplate} = require('./template');

/**
 * Finds a package through those that depend on it, as pnpm's layout needs.
 *
 * @param {string} root
 * @param {string[]} names The package is the last.
 * @returns {string | undefined} Its folder.
 */
function folderOf(root, ...names) {
  try {
    return names.reduce(
      (from, name) => dirname(createRequire(join(from, '_')).resolve(`${name}/package.json`)),
      root,
    );
  } catch {
    return undefined;
  }
}

/**
 * Expo's plugins throw for a missing Firebase file, which is often kept out of git.
 *
 * @param {{googleServicesFile?: unknown} | undefined} settings
 * @param {string} root
 */
function dropMissingServiceFile(settings, root) {
  const file = settings?.googleServicesFile;
  if (typeof file === 'string' && !existsSync(resolve(root, file)))
    delete settings?.googleServicesFile;
}

/**
 * @typedef {object} Watchers
 * @property {import('./modules').Modules} modules
 * @property {import('./scratch').Scratch} scratch
 * @property {import('./confine').World} world
 */

/**
 * @param {import('./index').Request & import('./index').Attempt} request
 * @param {Watchers} watchers
 */
async function introspect(request, watchers) {
  const {root, file, platforms} = request;
  const cli = folderOf(root, 'expo', '@expo/cli') ?? root;
  const prebuild = folderOf(cli, '@expo/prebuild-config');
  const reader = prebuild && folderOf(prebuild, '@expo/config');
  const compiler = prebuild && folderOf(prebuild, '@expo/config-plugins');
  if (!prebuild || !reader || !compiler)
    return {error: '@expo/prebuild-config is not installed', lacksTools: true};

  const dotenv = folderOf(cli, '@expo/env');
  const env = dotenv && require(dotenv);
  if (env) (env.load ?? env.loadProjectEnv)(root, {silent: true});
  const compilers = [compiler, folderOf(reader, '@expo/config-plugins') ?? compiler];
  const watched = watchPlugins({reader, compilers, configFile: file}, watchers.modules);
  const {exp} = await require(prebuild).getPrebuildConfigAsync(root, {platforms});
  const config = plainConfig(exp);
  const plugins = watched() ?? presumePlugins(exp, request, watchers.modules);
  for (const platform of platforms) dropMissingServiceFile(exp[platform], root);

  const {compileModsAsync, evalModsAsync, IOSConfig} = require(compiler);
  for (const platform of request.standIns ?? []) {
    const app = {
      name: IOSConfig.XcodeUtils.sanitizedName(exp.name),
      id: exp.android?.package ?? '',
    };
    unpackTemplate(folderOf(root, 'expo'), platform, app, watchers.scratch.copyOf(root));
    showProjectTo(exp.mods?.[platform] ?? {}, platform, watchers.world);
  }
  const options = {projectRoot: root, introspect: true, assertMissingModProviders: false};
  const prepared = await compileModsAsync(exp, {...options, platforms: []});
  /** @type {Record<string, {files?: unknown, error?: string}>} */
  const results = {};
  // One at a time, so that a plugin that fails for one leaves the other readable.
  for (const platform of platforms) {
    try {
      const {_internal} = await evalModsAsync(prepared, {...options, platforms: [platform]});
      results[platform] = {files: _internal.modResults[platform]};
    } catch (error) {
      results[platform] = {error: messageOf(error)};
    }
  }
  return {config, platforms: results, plugins: withFiles(plugins, request, watchers)};
}

/**
 * Expo's own readers of the files still find none, so that they start from what they always do.
 *
 * @type {(mods: Record<string, Function>, platform: string, world: Watchers['world']) => void}
 */
function showProjectTo(mods, platform, world) {
  for (const [name, mod] of Object.entries(mods)) {
    const shown = async (/** @type {unknown} */ config) => {
      world.shown = platform;
      try {
        return await mod(config);
      } finally {
        world.shown = undefined;
      }
    };
    mods[name] = Object.assign(shown, mod);
  }
}

/**
 * Adds each plugin's files, and the platforms whose folder it went to by itself.
 *
 * @param {import('./plugins').Plugin[]} plugins
 * @param {import('./index').Request} request
 * @param {Watchers} watchers
 */
function withFiles(plugins, {file: configFile, platforms}, {modules, world}) {
  const all = plugins.map(plugin => ({...plugin, files: filesOf(plugin.entry, modules)}));
  const ofPlugins = new Set(all.flatMap(it => (it.entry === configFile ? [] : it.files)));
  return all.map(plugin => {
    // The config imports the plugins that it lists as functions.
    const own = plugin.files.filter(it => plugin.entry !== configFile || !ofPlugins.has(it));
    const visits = platforms.filter(platform => own.some(it => world.visitors[platform].has(it)));
    return {...plugin, visits};
  });
}

/** @type {(exp: object) => object} */
const plainConfig = exp =>
  JSON.parse(JSON.stringify({...exp, mods: undefined, _internal: undefined, plugins: undefined}));

module.exports = {introspect};
