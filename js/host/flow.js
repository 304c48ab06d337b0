'use strict';

// Strips Flow, which the engine's parser does not read, with the app's own Babel.

const {createRequire} = require('node:module');
const {join} = require('node:path');

/** The packages that depend on the plugins. Any may be absent, or out of the app's sight. */
const PRESETS = ['@react-native/babel-preset', 'babel-preset-expo', 'expo', 'react-native'];

/**
 * Looks from the app, and then from each preset that is found on the way.
 *
 * @type {(root: string) => (name: string) => any}
 */
function finder(root) {
  const places = [createRequire(join(root, 'package.json'))];
  /** @type {(name: string) => string | undefined} */
  const resolve = name => {
    for (const place of places) {
      try {
        return place.resolve(name);
      } catch {
        // The next place may have it.
      }
    }
    return undefined;
  };
  for (const preset of PRESETS.toReversed()) {
    const manifest = resolve(`${preset}/package.json`);
    if (manifest) places.unshift(createRequire(manifest));
  }
  return name => {
    const file = resolve(name);
    return file && require(file);
  };
}

/**
 * @param {{root: string, sources: string[]}} request
 * @returns {(string | null)[]} Each source with its lines kept, or null if it cannot be stripped.
 */
function stripFlow({root, sources}) {
  const find = finder(root);
  const strip = find('@babel/plugin-transform-flow-strip-types');
  const babel = strip && find('@babel/core');
  if (!babel) return sources.map(() => null);
  const others = ['babel-plugin-syntax-hermes-parser', 'babel-plugin-transform-flow-enums'];
  const options = {
    cwd: root,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    sourceType: 'unambiguous',
    parserOpts: {plugins: ['jsx']},
    plugins: [...others.map(find).filter(Boolean), strip],
    retainLines: true,
    comments: false,
    compact: false,
  };
  return sources.map(source => {
    try {
      return babel.transformSync(source, options).code.toWellFormed();
    } catch {
      return null;
    }
  });
}

module.exports = {stripFlow};
