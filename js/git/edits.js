'use strict';

// Which edits in today's node_modules a commit makes too. The engine looks for any others
// (src/commands/checkout/lending.rs).

const {createHash} = require('node:crypto');
const fs = require('node:fs');
const {join} = require('node:path');
const {patchesOf, textOf} = require('./dependencies');
const {scriptsOf} = require('./scripts');

/** An install's scripts end within this time of its unpacking a package. */
const SCRIPTS_MS = 600_000;

/**
 * @typedef {object} Edits
 * @property {string[]} patched The files that are as the commit's patches leave them.
 * @property {string} otherPatches The names and headers of the patches that are not the same.
 * @property {string} scripts The install scripts, where both trees have the same.
 *
 * @typedef {{path: string, blob: string | undefined, added: string[]}} Patched
 */

/** @type {(patch: string) => Patched[]} */
function filesOf(patch) {
  return patch.split(/^(?=diff --git )/m).flatMap(part => {
    const [, path] = /^\+\+\+ (?:b\/)?(?!\/dev\/null)([^\t\n]+)/m.exec(part) ?? [];
    const added = [...part.matchAll(/^\+(?!\+\+ )(.*)/gm)].map(match => match[1].trim());
    return path ? [{path, blob: /^index \w+\.\.(\w+)/m.exec(part)?.[1], added}] : [];
  });
}

/**
 * A patch has the hash of its result, unless it was made for another version. Then the file counts
 * only if nothing has written to it since its install.
 *
 * @type {(folder: string, patched: Patched) => 'applied' | 'unapplied' | 'edited'}
 */
function stateOf(folder, {path, blob, added}) {
  const file = join(folder, path);
  const text = textOf(file);
  if (text === undefined || !added.every(line => text.includes(line))) return 'unapplied';
  const bytes = fs.readFileSync(file);
  const hash = createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  const [home = ''] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path) ?? [];
  const isFresh =
    fs.statSync(file).mtimeMs < fs.statSync(join(folder, home)).birthtimeMs + SCRIPTS_MS;
  return (blob && hash.startsWith(blob)) || isFresh ? 'applied' : 'edited';
}

/**
 * @param {string} top That of the checkout.
 * @param {string} workTree
 * @param {import('./dependencies').Project} project
 * @returns {Edits & {hasSameScripts: boolean, unapplied: string[]}}
 */
function editsOf(top, workTree, project) {
  const [then, now] = [top, workTree].map(tree => patchesOf(tree, project));
  /** @type {string[][]} */
  const [patched, others, unapplied] = [[], [], []];
  for (const [name, text] of [...then, ...now]) {
    const files = filesOf(text);
    if (then.get(name) !== now.get(name)) others.push(name, ...files.map(({path}) => path));
  }
  for (const [name, text] of then) {
    const folder = join(workTree, name.startsWith(`${project.app}/`) ? project.app : project.root);
    for (const file of filesOf(text)) {
      // A manager keeps its own patches applied, and their paths start inside the package.
      const state = file.path.includes('node_modules/') ? stateOf(folder, file) : 'applied';
      if (state === 'applied') patched.push(file.path.replace(/^.*node_modules\//, ''));
      if (state === 'unapplied') unapplied.push(file.path);
    }
  }
  const scripts = scriptsOf(top, project);
  const hasSameScripts = scripts === scriptsOf(workTree, project);
  const otherPatches = others.join('\n');
  return {patched, otherPatches, scripts: hasSameScripts ? scripts : '', hasSameScripts, unapplied};
}

module.exports = {editsOf};
