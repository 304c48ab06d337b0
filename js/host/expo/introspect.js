'use strict';

// Does what `expo config --type introspect` does, with the app's own Expo.

const {existsSync} = require('node:fs');
const {createRequire} = require('node:module');
const {dirname, join, resolve} = require('node:path');
const {messageOf} = require('../../errors');
const {watchPlugins} = require('./plugins');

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
 * @param {import('./index').Request} request
 * @param {import('./modules').Modules} modules
 */
async function introspect({root, file, platforms}, modules) {
  const cli = folderOf(root, 'expo', '@expo/cli') ?? root;
  const prebuild = folderOf(cli, '@expo/prebuild-config');
  const reader = prebuild && folderOf(prebuild, '@expo/config');
  const compiler = prebuild && folderOf(prebuild, '@expo/config-plugins');
  if (!prebuild || !reader || !compiler)
    return {error: '@expo/prebuild-config is not installed', lacksTools: true};

  const dotenv = folderOf(cli, '@expo/env');
  if (dotenv) require(dotenv).load(root, {silent: true});
  const compilers = [compiler, folderOf(reader, '@expo/config-plugins') ?? compiler];
  const plugins = watchPlugins({reader, compilers, configFile: file}, modules);
  const {exp} = await require(prebuild).getPrebuildConfigAsync(root, {platforms});
  const config = plainConfig(exp);
  for (const platform of platforms) dropMissingServiceFile(exp[platform], root);

  const {compileModsAsync, evalModsAsync} = require(join(compiler, 'build/plugins/mod-compiler'));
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
  return {config, platforms: results, plugins: plugins()};
}

/** @type {(exp: object) => object} */
const plainConfig = exp =>
  JSON.parse(JSON.stringify({...exp, mods: undefined, _internal: undefined, plugins: undefined}));

module.exports = {introspect};
