'use strict';

// Metro's graph, as the engine takes it (src/reach/graph/given.rs).

/**
 * @typedef {{isESMImport?: boolean, locs?: readonly {start: {line: number}}[]}} Details
 * @typedef {object} Dependency
 * @property {string} [absolutePath] An optional import that was not found has none.
 * @property {{name: string, data?: Details}} data
 *
 * @typedef {{dependencies?: ReadonlyMap<string, Dependency>}} Module
 * @typedef {{entryPoints?: Iterable<string>, dependencies: ReadonlyMap<string, Module>}} Graph
 */

/** @param {Dependency} dependency */
const edge = ({absolutePath, data: {name, data = {}}}) => ({
  specifier: name,
  to: absolutePath,
  isImport: Boolean(data.isESMImport),
  lines: (data.locs ?? []).map(({start}) => start.line),
});

/** @param {Graph} graph */
function describeGraph({entryPoints = [], dependencies}) {
  const modules = [...dependencies].map(([path, module]) => [
    path,
    [...(module.dependencies?.values() ?? [])].filter(it => it.absolutePath).map(edge),
  ]);
  return {entries: [...entryPoints], modules: Object.fromEntries(modules)};
}

module.exports = {describeGraph};
