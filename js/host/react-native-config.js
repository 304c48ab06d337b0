'use strict';

// Runs a react-native.config.js. It is a program, so only Node can read it.

const {readFileSync} = require('node:fs');
const Module = require('node:module');
const {dirname} = require('node:path');
const {compileFunction} = require('node:vm');
const {messageOf} = require('../errors');
const {HostError} = require('./error');

/**
 * Compiles a config that this Node cannot `require`, with the project's own TypeScript.
 *
 * @param {string} file
 * @returns {unknown}
 */
function loadCompiled(file) {
  const requireFromFile = Module.createRequire(file);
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
  // A dev server lives through edits to the file.
  delete require.cache[file];
  try {
    return require(file);
  } catch (error) {
    if (Object(error).code !== 'ERR_REQUIRE_ESM') throw error;
    return loadCompiled(file);
  }
}

/**
 * @param {{file: string}} request
 * @returns {object} The settings that affect linking.
 */
function loadConfig({file}) {
  const {write} = process.stdout;
  // What it prints must not end up in a JSON report.
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    const loaded = Object(load(file));
    const {dependency, dependencies, project, reactNativePath} = loaded.default ?? loaded;
    return JSON.parse(JSON.stringify({dependency, dependencies, project, reactNativePath}));
  } catch (error) {
    throw new HostError(
      'ERR_INVALID_PROJECT',
      `the config did not load: ${messageOf(error).split('\n')[0]}`,
      file,
    );
  } finally {
    process.stdout.write = write;
  }
}

module.exports = {loadConfig};
