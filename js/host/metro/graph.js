'use strict';

// Metro's graph, as the engine takes it (src/reach/graph/given.rs).

const {addedTo} = require('./names');

/**
 * @typedef {{isESMImport?: boolean, locs?: readonly {start: {line: number}}[]}} Details
 * @typedef {object} Dependency
 * @property {string} [absolutePath] An optional import that was not found has none.
 * @property {{name: string, data?: Details}} data
 *
 * @typedef {object} Module
 * @property {ReadonlyMap<string, Dependency>} [dependencies]
 * @property {readonly {data: {code?: string}}[]} [output]
 * @property {() => Buffer} [getSource]
 *
 * @typedef {{entryPoints?: Iterable<string>, dependencies: ReadonlyMap<string, Module>}} Graph
 * @typedef {{requires: boolean, defaultImports: boolean}} Inlining
 * @typedef {{transform?: {inlineRequires?: unknown, experimentalImportSupport?: boolean}}} Options
 * @typedef {(...args: any[]) => Options | Promise<Options>} GetOptions
 *
 * @typedef {object} Surroundings
 * @property {readonly string[]} [polyfills] They run first, and are not in the graph.
 * @property {readonly string[]} [runFirst] These run first if the graph has them.
 * @property {Inlining} [inlining]
 * @property {(from: string, specifier: string) => boolean} [isMissing]
 */

/**
 * Which imports Metro puts off until their first use.
 *
 * @type {(options?: Options) => Inlining}
 */
function inlining(options) {
  const requires = Boolean(options?.transform?.inlineRequires);
  return {requires, defaultImports: requires && !!options?.transform?.experimentalImportSupport};
}

/**
 * The options come in a promise, which a hook cannot wait for, so they are noted as Metro asks.
 *
 * @param {{getTransformOptions?: GetOptions}} [transformer]
 */
function noteInlining({getTransformOptions} = {}) {
  /** @type {Inlining | undefined} */
  let last;
  /** @type {(...args: any[]) => Promise<Options>} */
  const noting = async (...args) => {
    const options = (await getTransformOptions?.(...args)) ?? {};
    last = inlining(options);
    return options;
  };
  return {getTransformOptions: noting, inlining: () => last};
}

/** @type {(path: string, module: Module) => string[]} */
function addedBy(path, module) {
  const code = module.output?.[0]?.data.code;
  return code ? addedTo(path, code, String(module.getSource?.() ?? '')) : [];
}

/**
 * @param {Graph} graph
 * @param {Surroundings} [surroundings]
 */
function describeGraph({entryPoints = [], dependencies}, surroundings = {}) {
  const {polyfills = [], runFirst = [], inlining, isMissing} = surroundings;
  /** @type {Record<string, object[]>} */
  const modules = {};
  /** @type {Record<string, string[]>} */
  const added = {};
  for (const [path, module] of dependencies) {
    const found = [...(module.dependencies?.values() ?? [])].filter(it => it.absolutePath);
    modules[path] = found.map(({absolutePath, data: {name, data = {}}}) => ({
      specifier: name,
      to: isMissing?.(path, name) ? null : absolutePath,
      isImport: Boolean(data.isESMImport),
      lines: (data.locs ?? []).map(({start}) => start.line),
    }));
    const names = addedBy(path, module);
    if (names.length > 0) added[path] = names;
  }
  const first = [...polyfills, ...runFirst.filter(path => dependencies.has(path))];
  return {entries: [...entryPoints, ...first], modules, added, inlining};
}

module.exports = {describeGraph, inlining, noteInlining};
