'use strict';

// The process that runs one react-native.config.js. It answers on file descriptor 3: with the
// settings as JSON, or with `!` and why there are none.

const {readFileSync, writeFileSync} = require('node:fs');
const {createRequire} = require('node:module');
const {dirname} = require('node:path');
const {pathToFileURL} = require('node:url');
const {compileFunction} = require('node:vm');
const {messageOf} = require('../errors');

/**
 * Compiles a config that this Node cannot load, with the project's own TypeScript.
 *
 * @param {string} file
 * @returns {unknown}
 */
function loadCompiled(file) {
  const requireFromFile = createRequire(file);
  const typescript = requireFromFile('typescript');
  const compilerOptions = {module: 'commonjs', esModuleInterop: true};
  const {outputText} = typescript.transpileModule(readFileSync(file, 'utf8'), {compilerOptions});
  const module = {exports: {}};
  const parameters = ['module', 'exports', 'require', '__filename', '__dirname'];
  compileFunction(outputText, parameters, {filename: file})(
    module,
    module.exports,
    requireFromFile,
    file,
    dirname(file),
  );
  return module.exports;
}

/** @type {(file: string) => unknown} */
function load(file) {
  if (file.endsWith('.ts')) return loadCompiled(file);
  try {
    return require(file);
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(Object(error).code)) throw error;
    return import(pathToFileURL(file).href);
  }
}

/** @type {(file: string) => Promise<string>} */
async function answerFor(file) {
  try {
    const loaded = Object(await load(file));
    const {dependency, dependencies, project, reactNativePath} = await (loaded.default ?? loaded);
    return JSON.stringify({dependency, dependencies, project, reactNativePath});
  } catch (error) {
    return `!${messageOf(error).split('\n')[0]}`;
  }
}

const exit = process.exit.bind(process);
answerFor(process.argv[2]).then(answer => {
  writeFileSync(3, answer);
  // Whatever the config has left running ends here.
  process.removeAllListeners('exit');
  exit(0);
});
