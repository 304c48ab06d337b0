'use strict';

// Has the real Metro bundle generated programs, with Babel's preset and with requires inlined.

const {createRequire} = require('node:module');
const {join} = require('node:path');
const {compileFunction} = require('node:vm');
const {write} = require('../process');

const STAND_INS = ['react', 'react-native'];

/**
 * @param {string} install An app that has Metro.
 * @returns {(root: string) => Promise<Function>} Bundles an app, and gives what loads one program.
 */
const bundleWith = install => async root => {
  const fromInstall = createRequire(join(install, 'index.js'));
  const fromMetro = createRequire(fromInstall.resolve('metro'));
  const runtimes = [fromInstall, fromMetro].map(it =>
    join(it.resolve('metro-runtime/package.json'), '..'),
  );
  const config = fromInstall('@react-native/metro-config').getDefaultConfig(root);
  const standIn = name => `stand-ins/${name}.js`;
  for (const name of STAND_INS)
    write(root, {[standIn(name)]: `module.exports = packages['${name}'];`});
  const resolveRequest = (context, name, platform) =>
    STAND_INS.includes(name)
      ? {type: 'sourceFile', filePath: join(root, standIn(name))}
      : context.resolveRequest(context, name, platform);
  const {code} = await fromInstall('metro').runBuild(
    {
      ...config,
      maxWorkers: 1,
      cacheStores: [],
      reporter: {update() {}},
      watchFolders: [root, ...new Set(runtimes)],
      resolver: {...config.resolver, resolveRequest, useWatchman: false},
      serializer: {
        ...config.serializer,
        getPolyfills: () => [],
        getModulesRunBeforeMainModule: () => [],
      },
      transformer: {...config.transformer, enableBabelRuntime: false},
    },
    {entry: 'index.js', platform: 'ios', dev: false, minify: false},
  );
  const names = ['packages', 'chosen', 'globalThis', 'process'];
  let run;
  return ({module}, {packages, globals}) => {
    // Metro's runtime puts these on the global object, and then calls them by name.
    const byName = ['__d', '__r'].map(it => `const ${it} = (...all) => globalThis.${it}(...all);`);
    run ??= compileFunction(byName.join('') + code, [...names, ...Object.keys(globals)]);
    run.call({}, packages, module, {}, {}, ...Object.values(globals));
  };
};

module.exports = {bundleWith};
