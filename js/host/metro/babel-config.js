'use strict';

// Reads a Babel config for what it does to a release bundle's graph. It is a program, which may
// print or never end. Most only fill in an object, and run here, in a context that has nothing
// else. Any other gets a process of its own.

const {readFileSync} = require('node:fs');
const path = require('node:path');
const {pathToFileURL} = require('node:url');
const {runInNewContext} = require('node:vm');

/**
 * @typedef {object} Summary
 * @property {object[]} resolvers The options of each use of babel-plugin-module-resolver.
 * @property {string[]} removed The specifiers whose imports a plugin replaces with their values.
 * @property {string | null} custom The first other thing in it that may change the graph.
 * @property {boolean} isLazy It may put imports off.
 */

const IN_CONTEXT_MS = 200;
const IN_PROCESS_SECONDS = 10;

/** With no options, these add no import but their own helpers, and drop none. */
const PLAIN = [
  /^(module:)?(@react-native\/babel-preset|metro-react-native-babel-preset)$/,
  /^(babel-preset-)?expo$/,
  /^react-native-(reanimated|worklets)\/plugin$/,
  /^@babel\/plugin-(syntax|(proposal|transform)-(export-namespace-from|class-static-block)$)/,
];
const HARMLESS_KEYS = ['comments', 'compact', 'minified', 'retainLines', 'sourceMaps', '$schema'];

/**
 * What a release bundle takes of a config, as JSON. It also runs in the context, from its text.
 *
 * @param {any} exported
 */
function flatten(exported) {
  const call = (/** @type {() => unknown} */ key) => key();
  const api = {
    version: '7.0.0',
    assertVersion() {},
    cache: Object.assign(() => {}, {forever() {}, never() {}, using: call, invalidate: call}),
    // The answer may be for one platform, or for one file.
    caller: (/** @type {(caller: object) => unknown} */ ask) => (
      (asked = true),
      ask({name: 'metro'})
    ),
    env: (/** @type {unknown} */ names) => {
      if (typeof names === 'function') return names('production');
      return names === undefined ? 'production' : [names].flat().includes('production');
    },
  };
  let asked = false;
  const loaded = exported.default ?? exported;
  const {env, ...config} = typeof loaded === 'function' ? loaded(api) : loaded;
  const parts = [config, env?.production ?? {}, asked ? {'api.caller': true} : {}];
  return JSON.stringify(parts, (_, value) => (typeof value === 'function' ? '()' : value));
}

/** @type {(request: {file: string}) => Promise<string>} */
async function loadHere({file}) {
  try {
    return flatten(require(file));
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(Object(error).code)) throw error;
    return flatten(await import(pathToFileURL(file).href));
  }
}

/** @type {(file: string, text: string) => string | undefined} */
function loadInContext(file, text) {
  // A promise that is rejected in any context ends the process.
  if (/\b(async|Promise|import|try|typeof)\b/.test(text)) return undefined;
  const root = path.dirname(file);
  const module = {exports: {}};
  const env = {...process.env, NODE_ENV: 'production', BABEL_ENV: 'production'};
  const paths = {...path, resolve: path.resolve.bind(null, root)};
  const globals = {
    module,
    exports: module.exports,
    __dirname: root,
    process: {env, cwd: () => root},
    require(/** @type {string} */ name) {
      if (/^(node:)?path$/.test(name)) return paths;
      throw new Error('this config needs a process');
    },
  };
  try {
    const script = `(function () {${text}\n})();\n(${flatten})(module.exports)`;
    return runInNewContext(script, globals, {timeout: IN_CONTEXT_MS});
  } catch {
    return undefined;
  }
}

/** @type {(file: string) => string} */
function load(file) {
  const text = readFileSync(file, 'utf8');
  if (path.basename(file) === 'package.json') return flatten(JSON.parse(text.trimStart()).babel);
  const isJson = ['', '.json'].includes(path.extname(file));
  // Babel reads JSON5, which is JavaScript.
  const here = loadInContext(file, isJson ? `module.exports = ${text}` : text);
  if (here || isJson) return here ?? flatten(JSON.parse(text));
  const request = {file, root: path.dirname(file)};
  const job = {task: 'babel', request, seconds: IN_PROCESS_SECONDS};
  const {value, error} = require('./process').runInChild(job, '');
  if (!value) throw new Error(error);
  return value;
}

/** @type {(parts: Record<string, any>[]) => Summary} */
function summarise(parts) {
  const resolvers = [];
  const removed = [];
  const custom = parts
    .flatMap(Object.keys)
    .filter(key => ![...HARMLESS_KEYS, 'presets', 'plugins'].includes(key));
  for (const item of parts.flatMap(({presets, plugins}) => [presets ?? [], plugins ?? []].flat())) {
    const [name, options = {}] = [item].flat();
    if (/module-resolver/.test(name) && require('../reach').isKnown(options)) {
      resolvers.push(options);
    } else if (name === 'module:react-native-dotenv') {
      removed.push(String(options.moduleName ?? '@env'));
    } else if (name && (Object.keys(options).length > 0 || !PLAIN.some(it => it.test(name)))) {
      custom.push(/^[\w@.][^ :]*$|^module:/.test(name) ? name : 'a plugin');
    }
  }
  const isLazy = /lazy|inline-?requires/i.test(JSON.stringify(parts));
  return {resolvers, removed, custom: custom[0] ?? null, isLazy};
}

/** @type {(request: {file: string}) => {Ok: Summary} | {Err: string}} */
function readBabelConfig({file}) {
  try {
    return {Ok: summarise(JSON.parse(load(file)))};
  } catch (error) {
    return {Err: require('../../errors').messageOf(error).split('\n')[0].toWellFormed()};
  }
}

module.exports = {loadHere, readBabelConfig};
