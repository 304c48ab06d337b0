'use strict';

// Gives a checkout the packages of another tree's install, as links. The repository's own packages
// are linked to the checkout's copies.

const fs = require('node:fs');
const {dirname, isAbsolute, join, relative, sep} = require('node:path');

/** Where pnpm, Yarn and Bun keep an isolated install. Other hidden folders are tools' caches. */
const STORES = ['.pnpm', '.store', '.bun'];

/** @type {(modules: string) => string[]} */
function packagesIn(modules) {
  if (!fs.statSync(modules, {throwIfNoEntry: false})?.isDirectory()) return [];
  const names = fs
    .readdirSync(modules)
    .filter(name => !name.startsWith('.') || STORES.includes(name));
  return names.flatMap(name =>
    name.startsWith('@') ? packagesIn(join(modules, name)).map(it => join(name, it)) : [name],
  );
}

/**
 * @param {string} source The real top of the tree that has the install.
 * @param {string} checkout
 * @param {Iterable<string>} folders Those that may have a node_modules, from the top.
 */
function linkInstall(source, checkout, folders) {
  for (const folder of folders) {
    const modules = join(folder, 'node_modules');
    if (fs.lstatSync(join(checkout, modules), {throwIfNoEntry: false})) continue;
    for (const path of packagesIn(join(source, modules)).map(name => join(modules, name))) {
      if (!fs.existsSync(join(source, path))) continue;
      const real = fs.realpathSync.native(join(source, path));
      const inside = relative(source, real);
      const isOwn =
        !isAbsolute(inside) &&
        !inside.split(sep).some(step => ['..', 'node_modules'].includes(step));
      const target = isOwn ? join(checkout, inside) : real;
      if (!fs.existsSync(target)) continue;
      fs.mkdirSync(dirname(join(checkout, path)), {recursive: true});
      fs.symlinkSync(target, join(checkout, path), 'junction');
    }
  }
}

module.exports = {linkInstall};
