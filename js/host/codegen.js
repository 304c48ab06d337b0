'use strict';

// Parses spec files with the project's own @react-native/codegen, the one that builds its binaries.

const {join} = require('node:path');
const {messageOf} = require('../errors');
const {HostError} = require('./error');
const {markUnrecorded} = require('./unrecorded');

/**
 * @typedef {object} Parser
 * @property {(text: string, path: string) => {modules: Record<string, Entry>}} parseString
 * @property {import('./unrecorded/scope').Parse} getAst
 */
/** @typedef {import('./unrecorded').Entry} Entry */
/** @typedef {{line?: number, start?: {line: number}}} Location */

/**
 * @param {string} codegen The package's folder.
 * @param {string} path
 * @returns {Parser}
 */
function parserFor(codegen, path) {
  const [folder, name] = /\.tsx?$/i.test(path)
    ? ['typescript', 'TypeScriptParser']
    : ['flow', 'FlowParser'];
  try {
    return new (require(join(codegen, 'lib/parsers', folder, 'parser.js'))[name])();
  } catch (error) {
    const reason = messageOf(error).split('\n')[0];
    throw new HostError(
      'ERR_NO_CODEGEN',
      `codegen 0.72 or later is needed, and this one did not load: ${reason}`,
      codegen,
    );
  }
}

/**
 * Syntax errors and module errors carry a position. Component errors only quote a name.
 *
 * @param {unknown} error
 * @param {string} text
 * @returns {number}
 */
function lineOf(error, text) {
  const {loc, nodes} = /** @type {{loc?: Location, nodes?: {loc?: Location}[]}} */ (Object(error));
  const location = loc ?? nodes?.at(-1)?.loc;
  const given =
    location?.start?.line ?? location?.line ?? Number(messageOf(error).match(/\((\d+):\d+\)/)?.[1]);
  if (given) return given;

  const lines = text.split('\n');
  const names = [...messageOf(error).matchAll(/["'`]([\w$]+)["'`]/g)].map(match =>
    match[1].replaceAll('$', '\\$'),
  );
  const patterns = [
    ...names.map(name => new RegExp(`\\b${name}\\??\\s*[:(]`)),
    ...names.map(name => new RegExp(`\\b${name}\\b`)),
    /extends TurboModule|codegenNativeComponent</,
  ];
  return (
    patterns.map(pattern => lines.findIndex(line => pattern.test(line)) + 1).find(Boolean) ?? 1
  );
}

/**
 * @param {{codegen: string, files: {path: string, text: string}[]}} request With codegen's folder.
 * @param {import('.').OnProgress} [onProgress]
 * @returns {{schema: string, imports: string[]}[]} Each schema's JSON text, and the files of the
 *   types that it does not record.
 */
function parseSpecs({codegen, files}, onProgress) {
  /** @type {import('./unrecorded/scope').Parse} */
  const parse = (text, path) => parserFor(codegen, path).getAst(text, path);
  return files.map(({path, text}, index) => {
    onProgress?.(`Parsing spec ${index + 1} of ${files.length}`);
    const parser = parserFor(codegen, path);
    try {
      // Codegen asks for the tree too, and need not make it again.
      const program = parser.getAst(text, path);
      parser.getAst = () => program;
      // It shares one object between the uses of a type, and each use may need its own mark.
      const modules = JSON.parse(JSON.stringify(parser.parseString(text, path).modules));
      const imports = markUnrecorded(modules, {path, text, program}, parse);
      return {schema: JSON.stringify({modules}), imports};
    } catch (error) {
      const reason = `codegen cannot read this spec: ${messageOf(error).split('\n')[0]}`;
      throw new HostError('ERR_INVALID_SPEC', reason, path, `line ${lineOf(error, text)}`);
    }
  });
}

module.exports = {parseSpecs};
