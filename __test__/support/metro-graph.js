'use strict';

// Run inside an app. Prints the release graph that Metro builds for iOS, as the engine takes it.

const {createRequire} = require('node:module');
const {availableParallelism} = require('node:os');
const {resolve} = require('node:path');
const {describeGraph} = require('../../js/host/metro/graph');

const fromApp = createRequire(resolve('index.js'));

async function main() {
  const Metro = fromApp('metro');
  const config = fromApp('@react-native/metro-config').getDefaultConfig(process.cwd());
  // The check does not read React Native, which would be half of Metro's work.
  const resolveRequest = (context, name, platform) =>
    /^(react|react-native|@react-native)(\/|$)/.test(name)
      ? {type: 'empty'}
      : context.resolveRequest(context, name, platform);
  const graph = await Metro.buildGraph(
    {
      ...config,
      maxWorkers: availableParallelism(),
      watchFolders: [process.cwd()],
      resolver: {...config.resolver, resolveRequest, useWatchman: false},
      reporter: {update() {}},
    },
    {entries: [resolve('index.js')], platform: 'ios', dev: false, minify: false},
  );
  process.stdout.write(`\n${JSON.stringify(describeGraph(graph))}`, () => process.exit(0));
}

main();
