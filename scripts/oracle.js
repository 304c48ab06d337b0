'use strict';

// `compareSchemas` as @react-native/compatibility-check 0.85.2 meant it. The package cannot be
// imported: its entry file requires itself, and it asks for codegen's `src/`, which ships as
// `lib/`.

const Module = require('node:module');
const {dirname, join} = require('node:path');

const dist = join(
  dirname(require.resolve('@react-native/compatibility-check/package.json')),
  'dist',
);

const loader = /** @type {{_resolveFilename: (request: string, ...rest: unknown[]) => string}} */ (
  /** @type {unknown} */ (Module)
);
const resolve = loader._resolveFilename;
loader._resolveFilename = (/** @type {string} */ request, /** @type {unknown[]} */ ...rest) =>
  resolve.call(
    Module,
    request.replace('@react-native/codegen/src/', '@react-native/codegen/lib/'),
    ...rest,
  );
const {buildSchemaDiff, summarizeDiffSet} = require(join(dist, 'VersionDiffing.js'));
const {formatDiffSet} = require(join(dist, 'ErrorFormatting.js'));
const {schemaDiffExporter} = require(join(dist, 'DiffResults.js'));
loader._resolveFilename = resolve;

/**
 * @param {object} newSchema
 * @param {object} oldSchema
 * @returns {Pick<import('../index').ComparisonResult, 'getSummary' | 'getErrors' | 'getDebugInfo'>}
 */
function compareSchemas(newSchema, oldSchema) {
  const diff = buildSchemaDiff(newSchema, oldSchema);
  const summary = summarizeDiffSet(diff);
  return {
    getSummary: () => summary,
    getErrors: () => formatDiffSet(summary),
    getDebugInfo: () => Array.from(diff, entry => schemaDiffExporter(entry)),
  };
}

module.exports = {compareSchemas};
