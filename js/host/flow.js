'use strict';

// Has the app's own Babel rewrite what React Native's preset accepts and the engine's parser does
// not: Flow, and `export name from`.

const {runInNewContext} = require('node:vm');
const {finder} = require('./finder');

/** The packages that depend on the plugins. Any may be absent, or out of the app's sight. */
const PRESETS = ['react-native', 'expo', 'babel-preset-expo', '@react-native/babel-preset'];

/** Babel's parser backtracks without limit, and its tree is a hundred times the text. */
const MAX_MS = 5000;
const MAX_LENGTH = 2 << 20;

/**
 * @param {{root: string, sources: {text: string, isTypescript: boolean, isTsx: boolean}[]}} request
 * @returns {(string | null)[]} Each source with its lines kept, or null if it cannot be read.
 */
function stripFlow({root, sources}) {
  const find = finder(root, PRESETS);
  const babel = find('@babel/core');
  if (!babel) return sources.map(() => null);
  const exportFrom = find('@babel/plugin-proposal-export-default-from');
  const strip = find('@babel/plugin-transform-flow-strip-types');
  const enums = find('babel-plugin-transform-flow-enums');

  /** @type {(text: string, syntax: string[], plugins: unknown[]) => string | null} */
  function rewrite(text, syntax, plugins) {
    try {
      const {code} = babel.transformSync(text, {
        cwd: root,
        babelrc: false,
        configFile: false,
        browserslistConfigFile: false,
        sourceType: 'unambiguous',
        parserOpts: {plugins: [...syntax, 'decorators-legacy'], allowReturnOutsideFunction: true},
        plugins: plugins.filter(Boolean),
        retainLines: true,
        shouldPrintComment: (/** @type {string} */ comment) => comment.includes('@jsx'),
        compact: false,
      });
      return code.toWellFormed();
    } catch {
      return null;
    }
  }

  // The parser of Hermes has the newest Flow, and is slow to load. Babel's own has the proposals.
  /** @type {(source: (typeof sources)[number]) => string | null} */
  const read = ({text, isTypescript, isTsx}) =>
    isTypescript
      ? rewrite(text, isTsx ? ['typescript', 'jsx'] : ['typescript'], [exportFrom])
      : (rewrite(text, ['jsx'], [exportFrom, enums, strip]) ??
        rewrite(text, ['jsx'], [find('babel-plugin-syntax-hermes-parser'), enums, strip]));

  // Babel loads its parts on first use, which is not to be timed, nor cut short.
  rewrite('', [], [exportFrom, enums, strip]);
  return sources.map(source => {
    if (source.text.length > MAX_LENGTH) return null;
    try {
      return runInNewContext('read()', {read: () => read(source)}, {timeout: MAX_MS});
    } catch {
      return null;
    }
  });
}

module.exports = {stripFlow};
