'use strict';

// Checks each graph that Metro builds, from `serializer.experimentalSerializerHook`. That hook sees
// the platform and the imports, can fail a build, and cannot change a bundle.

const {resolve} = require('node:path');
const {checkKeys} = require('../options');
const {describeGraph, noteInlining} = require('../host/metro/graph');
const {bundlePurpose} = require('./purpose');

/**
 * @typedef {import('../../types/metro').MetroOptions} MetroOptions
 * @typedef {import('../host/metro/graph').Graph & {transformOptions: TransformOptions}} Graph
 * @typedef {{added?: ReadonlyMap<string, unknown>, modified?: ReadonlyMap<string, unknown>}} Delta
 * @typedef {(...args: unknown[]) => unknown} Middleware
 *
 * @typedef {object} TransformOptions
 * @property {string | null} [platform]
 * @property {boolean} [dev]
 * @property {Record<string, unknown>} [customTransformOptions]
 *
 * @typedef {object} Serializer
 * @property {(graph: Graph, delta: Delta) => unknown} [experimentalSerializerHook]
 * @property {(options: {platform: string}) => string[]} [getPolyfills]
 * @property {string[]} [polyfillModuleNames]
 * @property {(entry?: string) => string[]} [getModulesRunBeforeMainModule]
 *
 * @typedef {object} Config
 * @property {string} [projectRoot]
 * @property {Serializer} [serializer]
 * @property {{getTransformOptions?: import('../host/metro/graph').GetOptions}} [transformer]
 * @property {{enhanceMiddleware?: (middleware: Middleware, server: unknown) => unknown}} [server]
 */

const OPTIONS = [
  'against',
  'devAgainst',
  'platforms',
  'root',
  'config',
  'configJson',
  'failOn',
  'rules',
  'ignore',
  'reach',
  'verbose',
];

/**
 * The platform of a graph that a native binary runs. Expo also builds for servers and web views.
 *
 * @param {TransformOptions} options
 * @param {readonly import('../../index').Platform[]} platforms
 */
function nativePlatform({platform, customTransformOptions = {}}, platforms) {
  const {environment = 'client', dom} = customTransformOptions;
  return environment === 'client' && !dom
    ? platforms.find(name => name.toLowerCase() === platform)
    : undefined;
}

/**
 * @param {Config} config
 * @param {MetroOptions} options
 * @returns {Config}
 */
function wrap(config, {platforms = ['ios', 'android'], verbose, ...options}) {
  const root = resolve(config.projectRoot ?? '', options.root ?? '');
  /** @type {(paths: MetroOptions['against']) => import('./run').Settings} */
  const settings = paths => ({
    root,
    config: options.config && resolve(root, options.config),
    against: paths === undefined ? undefined : [paths].flat().map(path => resolve(root, path)),
    configJson: options.configJson && resolve(root, options.configJson),
    failOn: options.failOn,
    rules: options.rules,
    ignore: options.ignore,
    reach: options.reach,
    verbose,
  });
  /** @type {Map<string, (delta: Delta) => void>} */
  const watchers = new Map();
  let hasServed = false;
  const {serializer, server, transformer} = config;
  const {getTransformOptions, inlining} = noteInlining(transformer);

  /** @type {(graph: Graph, platform: string) => object} */
  const describe = (graph, platform) =>
    describeGraph(graph, {
      polyfills: [serializer?.getPolyfills?.({platform}), serializer?.polyfillModuleNames].flatMap(
        paths => paths ?? [],
      ),
      runFirst: serializer?.getModulesRunBeforeMainModule?.([...(graph.entryPoints ?? [])][0]),
      inlining: inlining(),
    });

  /** @type {(graph: Graph, delta: Delta) => void} */
  function check(graph, delta) {
    const platform = nativePlatform(graph.transformOptions, platforms);
    if (!platform) return;
    const purpose = bundlePurpose({dev: Boolean(graph.transformOptions.dev), hasServed}, process);
    if (purpose === 'development') {
      if (!watchers.has(platform)) {
        watchers.set(
          platform,
          require('./watch').watcher(platform, settings(options.devAgainst ?? options.against)),
        );
      }
      watchers.get(platform)?.(delta);
    } else if (purpose === 'update') {
      require('./release').checkRelease(
        platform,
        settings(options.against),
        describe(graph, platform),
      );
    } else {
      require('./release').saySkipped(platform, purpose);
    }
  }

  return {
    ...config,
    ...(transformer?.getTransformOptions && {transformer: {...transformer, getTransformOptions}}),
    serializer: {
      ...serializer,
      experimentalSerializerHook(graph, delta) {
        const result = serializer?.experimentalSerializerHook?.(graph, delta);
        check(graph, delta);
        return result;
      },
    },
    server: {
      ...server,
      // The hook is not told whether it runs in a server, and `dev` does not say.
      enhanceMiddleware(middleware, metroServer) {
        /** @type {Middleware} */
        const noting = (request, response, next) => {
          hasServed = true;
          return middleware(request, response, next);
        };
        return server?.enhanceMiddleware ? server.enhanceMiddleware(noting, metroServer) : noting;
      },
    },
  };
}

/**
 * @param {unknown} config
 * @param {MetroOptions} [options]
 * @returns {unknown}
 */
function withCompatCheck(config, options = {}) {
  checkKeys(options, OPTIONS);
  if (options.platforms) require('./run').checkPlatforms(options.platforms);
  if (typeof config === 'function') {
    return (/** @type {unknown[]} */ ...args) => withCompatCheck(config(...args), options);
  }
  if (typeof config !== 'object' || config === null) {
    throw require('../errors').codedError(
      'ERR_INVALID_OPTION',
      'withCompatCheck takes a Metro config, a promise of one, or a function that returns one',
    );
  }
  return 'then' in config
    ? Promise.resolve(config).then(ready => withCompatCheck(ready, options))
    : wrap(config, options);
}

exports.withCompatCheck = withCompatCheck;
