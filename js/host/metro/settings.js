'use strict';

// Loads Metro's config, and says whether the default rules hold.

const {existsSync} = require('node:fs');
const {join} = require('node:path');
const {isDeepStrictEqual} = require('node:util');
const {inlining} = require('./graph');
const {configOf, defaultsOf} = require('./tools');

/**
 * The settings of these two sections that have no bearing on a release bundle's graph. Any other
 * counts, so that one which a later Metro adds does too.
 *
 * @type {Record<string, string[]>}
 */
const HARMLESS = {
  resolver: [
    'assetResolutions',
    'platforms',
    'requireCycleIgnorePatterns',
    'unstable_enableSymlinks',
    'unstable_forceFullRefreshPatterns',
    'useWatchman',
  ],
  transformer: [
    'getTransformOptions',
    'minifierConfig',
    'minifierPath',
    'optimizationSizeLimit',
    'publicPath',
    'unstable_workerThreads',
  ],
};

/**
 * What bears on the graph, by the name of its setting.
 *
 * @type {(config: any, request: {platform: string, entries: string[]}) => Record<string, unknown>}
 */
function settingsOf(config, {platform, entries}) {
  const {serializer} = config;
  const ofSections = Object.entries(HARMLESS).flatMap(([section, harmless]) =>
    Object.entries(config[section])
      .filter(([key]) => !harmless.includes(key))
      .map(([key, value]) => [`${section}.${key}`, value]),
  );
  return {
    ...Object.fromEntries(ofSections),
    projectRoot: config.projectRoot,
    transformerPath: config.transformerPath,
    'serializer.polyfillModuleNames': serializer.polyfillModuleNames,
    'serializer.getPolyfills': serializer.getPolyfills({platform}),
    'serializer.getModulesRunBeforeMainModule': serializer.getModulesRunBeforeMainModule(
      entries[0],
    ),
    // Expo makes a new one each time, from the same text.
    'serializer.customSerializer': serializer.customSerializer?.toString(),
    'serializer.getRunModuleStatement': serializer.getRunModuleStatement(0, ''),
  };
}

/** @type {(value: any) => any} */
function copyOf(value) {
  if (Array.isArray(value)) return value.map(copyOf);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, copyOf(it)]));
}

/** Whether the app gives React Native's CLI a `bundle` command of its own. */
function replacesBundleCommand(/** @type {string} */ root) {
  const file = ['js', 'cjs'].map(it => join(root, `react-native.config.${it}`)).find(existsSync);
  try {
    /** @type {{name: string}[]} */
    const commands = (file && require(file).commands) || [];
    return commands.some(({name}) => /^bundle( |$)/.test(name));
  } catch {
    // Finding the app's packages has loaded it in another way, or has said why not.
    return false;
  }
}

/** @param {import('./tools').App & {platform: string, entries: string[]}} request */
async function compareWithDefaults(request) {
  // Metro hands out the same arrays each time, and a config may change them in place.
  const usual = copyOf(settingsOf(defaultsOf(request), request));
  const config = await configOf(request);
  const own = settingsOf(config, request);
  const options = await config.transformer.getTransformOptions(
    request.entries,
    {dev: false, hot: false, platform: request.platform},
    async () => [],
  );
  return {
    changed: Object.keys({...usual, ...own}).filter(
      key => !isDeepStrictEqual(own[key], usual[key]),
    ),
    inlining: inlining(options),
    isReplaced: replacesBundleCommand(request.root),
  };
}

module.exports = {compareWithDefaults};
