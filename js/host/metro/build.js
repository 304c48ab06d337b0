'use strict';

// Has the app's Metro build a release graph, and stops it before anything is written.

const {createHash} = require('node:crypto');
const {readFileSync, readdirSync} = require('node:fs');
const Module = require('node:module');
const {dirname, join} = require('node:path');
const {describeGraph, noteInlining} = require('./graph');
const {linesNotIn, namesIn} = require('./names');
const {resolverFrom} = require('../finder');
const {configOf, hostsOf, load} = require('./tools');

/**
 * @typedef {import('./tools').App & Bundling} Request
 *
 * @typedef {object} Bundling
 * @property {string} platform
 * @property {string} entry
 * @property {string[]} changed The settings that are not the defaults.
 * @property {string[] | null} only The files to keep to, where the question is whether it has them.
 * @property {boolean} [unlessOfExpo] Fail if the config needs Expo's CLI.
 * @property {string} output Where Expo's CLI would write.
 */

const METROS_WORKER = /(^|[\\/])metro-transform-worker([\\/]|$)/;
const REACT_NATIVE = /[\\/]node_modules[\\/]react(-native)?[\\/](?!.*\bnode_modules\b)/;

/**
 * Metro's cache does not notice every change of Babel's config, nor any of a plugin or of `.env`.
 *
 * @param {Request} request
 */
function babelKey(request) {
  const {root} = request;
  const hash = createHash('sha1');
  const files = readdirSync(root)
    .filter(name => /^(\.env|\.babelrc|babel\.config)/.test(name))
    .map(name => join(root, name));
  try {
    const before = new Set(Object.keys(require.cache));
    const {options} = load(request, '@babel/core').loadPartialConfigSync({
      cwd: root,
      filename: request.entry,
      caller: {name: 'metro', bundler: 'metro', platform: request.platform},
    });
    const isOwn = (/** @type {string} */ file) => !file.includes('node_modules');
    files.push(...Object.keys(require.cache).filter(file => !before.has(file) && isOwn(file)));
    for (const item of [...options.plugins, ...options.presets]) {
      hash.update(JSON.stringify(item.options ?? null));
      if (item.file) files.push(item.file.resolved);
    }
  } catch {
    // Metro says what is wrong with the config, if it needs it.
  }
  for (const file of files) {
    try {
      hash.update(readFileSync(file));
    } catch {
      // It is a folder.
    }
  }
  return hash.digest('hex');
}

/** What a serializer gives: text, `{code}`, or Expo's files, as an object or as JSON. */
function codeOf(/** @type {any} */ bundle) {
  const result = /^\s*\{"/.test(bundle) ? JSON.parse(bundle) : bundle;
  /** @type {{type: string, source: string}[] | undefined} */
  const files = result.artifacts ?? (Array.isArray(result) ? result : undefined);
  const scripts = files?.filter(file => file.type === 'js').map(file => file.source);
  return String(scripts?.join('\n') ?? result.code ?? result);
}

/**
 * Changes a loaded config, so that it hands over the graph in place of making a bundle.
 *
 * @param {any} config
 * @param {Request} request
 * @param {{say: (activity: string) => void, done: (graph: object) => void}} to
 */
function instrument(config, request, {say, done}) {
  const {resolveRequest} = config.resolver;
  const {customSerializer} = config.serializer;
  const [importers, missing] = [new Set(), new Set()];
  const only = request.only && new Set([...request.only, config.resolver.emptyModulePath]);
  const seen = noteInlining(config.transformer);
  // React Native is half of the work, and matters only if its own imports may be redirected.
  const skipsReactNative = !request.changed.includes('resolver.resolveRequest');

  config.cacheVersion = `${config.cacheVersion} ${babelKey(request)}`;
  config.resetCache = false;
  // Metro needs its own runtime, which a link may have put outside the folders that it watches.
  const [tools] = /^.*?[\\/]node_modules/.exec(config.resolver.emptyModulePath) ?? [];
  if (tools && !config.watchFolders.some((/** @type {string} */ it) => tools.startsWith(it)))
    config.watchFolders = [...config.watchFolders, tools];
  config.resolver.useWatchman &&= false;
  config.transformer.getTransformOptions = seen.getTransformOptions;
  /** @type {(context: any, name: string, platform: string) => any} */
  config.resolver.resolveRequest = (context, name, platform) => {
    if (importers.size < importers.add(context.originModulePath).size)
      say(`Confirming on Metro's ${request.platform} graph: ${importers.size} files`);
    try {
      const found = (resolveRequest ?? context.resolveRequest)(context, name, platform);
      const isSkipped = only
        ? found.type === 'sourceFile' && !only.has(found.filePath)
        : skipsReactNative && REACT_NATIVE.test(found.filePath);
      return isSkipped ? {type: 'empty'} : found;
    } catch (error) {
      if (name === config.resolver.emptyModulePath) throw error;
      // The engine knows how little such an import may reach. Metro caches by the folder.
      missing.add(join(dirname(context.originModulePath), `\0${name}`));
      return {type: 'empty'};
    }
  };
  /** @type {(entry: string, scripts: any[], graph: any, options: any) => Promise<never>} */
  config.serializer.customSerializer = async (entry, scripts, graph, options) => {
    const described = describeGraph(graph, {
      polyfills: scripts.map(script => script.path),
      runFirst: options.runBeforeMainModule,
      inlining: seen.inlining(),
      isMissing: (from, name) => missing.has(join(dirname(from), `\0${name}`)),
    });
    let added = options.getRunModuleStatement(0, '');
    if (customSerializer && request.changed.includes('serializer.customSerializer')) {
      const modules = [...scripts, ...graph.dependencies.values()];
      const codes = modules.map(module => module.output[0].data.code);
      added = linesNotIn(codeOf(await customSerializer(entry, scripts, graph, options)), codes);
    }
    if (request.config) described.added[request.config] = namesIn(added);
    done(described);
    return new Promise(() => {});
  };
  return config;
}

/**
 * Expo's CLI adds its resolvers to the config in private, so the CLI itself is run. The config is
 * met again where Metro takes it. If that place has moved, the CLI goes on to write a source map.
 *
 * @type {(request: Request, meet: (config: any) => void) => void}
 */
function runExpo(request, meet) {
  const loader = /** @type {any} */ (Module);
  const loadModule = loader._load;
  /** @type {ProxyHandler<any>} */
  const watched = {
    construct(target, [config, ...rest], self) {
      meet(config);
      return Reflect.construct(target, [config, ...rest], self);
    },
    get: (target, key) => (key === 'default' && target[key] ? wrap(target[key]) : target[key]),
  };
  const wrap = (/** @type {object} */ exports) => new Proxy(exports, watched);
  loader._load = function (/** @type {string} */ name, /** @type {unknown[]} */ ...rest) {
    const exports = loadModule.call(this, name, ...rest);
    return name === './IncrementalBundler' ? wrap(exports) : exports;
  };

  const cli = resolverFrom(request.root, hostsOf(request))('@expo/cli');
  if (!cli) throw new Error('@expo/cli is not installed');
  const flags = {
    platform: request.platform,
    dev: 'false',
    minify: 'false',
    'entry-file': request.entry,
    'bundle-output': request.output,
    'sourcemap-output': `${request.output}.map`,
  };
  const args = Object.entries(flags).flatMap(([name, value]) => [`--${name}`, value]);
  process.argv = [process.execPath, cli, 'export:embed', ...args];
  require(cli);
}

/** @type {(request: Request, say: (activity: string) => void) => Promise<object>} */
const buildGraph = (request, say) =>
  new Promise((done, fail) => {
    if (request.isExpo) {
      // The CLI prints what went wrong, and ends the process.
      let printed = '';
      const note = (/** @type {unknown[]} */ ...parts) => (printed = parts.join(' ') || printed);
      Object.defineProperty(console, 'error', {get: () => note, set() {}});
      process.exit = /** @type {any} */ (() => fail(new Error(printed || "Expo's CLI stopped")));
      return runExpo(request, config => instrument(config, request, {say, done}));
    }
    const {entry, platform} = request;
    configOf(request)
      .then(config => {
        if (request.unlessOfExpo && !METROS_WORKER.test(config.transformerPath))
          throw new Error("the config is Expo's");
        return instrument({...config, reporter: {update() {}}}, request, {say, done});
      })
      .then(config =>
        load(request, 'metro').runBuild(config, {entry, platform, dev: false, minify: false}),
      )
      .then(() => fail(new Error('the serializer was not called')), fail);
  });

module.exports = {buildGraph};
