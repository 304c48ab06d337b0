'use strict';

// Stands in for Metro's three packages, where a test is about when and how they are called.
// e2e/graph.test.js has the real ones.

function defaults() {
  // As in Metro, every config gets this same array.
  const sourceExts = ['js', 'ts'];
  exports.getDefaultConfig = projectRoot => ({
    projectRoot,
    resolver: {resolveRequest: null, sourceExts},
    transformer: {getTransformOptions: async () => ({transform: {inlineRequires: true}})},
    serializer: {
      polyfillModuleNames: [],
      getPolyfills: () => [],
      getModulesRunBeforeMainModule: () => [],
      getRunModuleStatement: id => `__r(${id});`,
    },
  });
}

function loader() {
  exports.loadConfig = async ({cwd, config}, base) => {
    require('node:fs').appendFileSync(`${cwd}/calls.log`, 'config ');
    return config ? require(config) : base;
  };
}

function bundler() {
  const {appendFileSync, existsSync, readFileSync} = require('node:fs');
  const {dirname, join} = require('node:path');
  exports.runBuild = async (config, {entry, platform}) => {
    appendFileSync(`${config.projectRoot}/calls.log`, 'graph ');
    const resolveRequest = ({originModulePath}, name) => {
      const path = name.startsWith('.')
        ? join(dirname(originModulePath), name)
        : join(config.projectRoot, 'node_modules', name, 'index');
      const filePath = config.resolver.sourceExts.map(it => `${path}.${it}`).find(existsSync);
      if (!filePath) throw new Error(`Unable to resolve ${name}`);
      return {type: 'sourceFile', filePath};
    };
    const dependencies = new Map([[entry]]);
    for (const path of dependencies.keys()) {
      const source = existsSync(path) ? readFileSync(path, 'utf8') : '';
      const code = config.transformer.rewrite?.(source, path) ?? source;
      const edges = [...code.matchAll(/(?:from|import) '(.+?)'/g)].map(([, name]) => {
        const context = {originModulePath: path, resolveRequest};
        const {filePath} = config.resolver.resolveRequest(context, name, platform);
        const absolutePath =
          filePath ?? join(config.projectRoot, 'node_modules/metro-runtime/a.js');
        if (!dependencies.has(absolutePath)) dependencies.set(absolutePath);
        return [name, {absolutePath, data: {name}}];
      });
      const output = [{data: {code}}];
      dependencies.set(path, {dependencies: new Map(edges), output, getSource: () => source});
    }
    const scripts = config.serializer.polyfillModuleNames.map(path => ({path}));
    const graph = {entryPoints: [entry], dependencies};
    await config.serializer.customSerializer(entry, scripts, graph, config.serializer);
  };
}

const SMALL_METRO = Object.fromEntries(
  Object.entries({
    '@react-native/metro-config': defaults,
    'metro-config': loader,
    metro: bundler,
  }).map(([name, body]) => [`node_modules/${name}/index.js`, `(${body})();`]),
);

module.exports = {SMALL_METRO};
