'use strict';

// Finds the app's own tools, which it may have only through React Native or Expo.

const {createRequire} = require('node:module');
const {join} = require('node:path');

/**
 * Looks from each of the `hosts` that is installed, the last first, and then from the app. A host
 * may be one that only an earlier host depends on.
 *
 * @type {(root: string, hosts: string[]) => (name: string) => string | undefined}
 */
function resolverFrom(root, hosts) {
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
  for (const host of hosts) {
    const manifest = resolve(`${host}/package.json`);
    if (manifest) places.unshift(createRequire(manifest));
  }
  return resolve;
}

/** @type {(root: string, hosts: string[]) => (name: string) => any} */
function finder(root, hosts) {
  const resolve = resolverFrom(root, hosts);
  return name => {
    const file = resolve(name);
    return file && require(file);
  };
}

module.exports = {finder, resolverFrom};
