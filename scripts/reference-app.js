'use strict';

// A real app with 18 native packages, for the end-to-end tests and the benchmark. It is installed
// once, outside the checkout, so that it cannot resolve the checkout's own packages.

const {createHash} = require('node:crypto');
const {
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
} = require('node:fs');
const {tmpdir} = require('node:os');
const {join} = require('node:path');
const {ROOT, npm} = require('./run');

const SOURCE = join(ROOT, '__test__/e2e/reference-app');

/** @returns {string} The folder of the shared install, which nothing may change. */
function installedApp() {
  const hash = createHash('sha256')
    .update(readFileSync(join(SOURCE, 'package-lock.json')))
    .digest('hex');
  const folder = join(tmpdir(), `rn-compat-check-reference-${hash.slice(0, 12)}`);
  if (existsSync(join(folder, 'node_modules/react-native/package.json'))) return folder;

  const work = `${folder}-${process.pid}`;
  cpSync(SOURCE, work, {recursive: true});
  npm(
    [
      'ci',
      '--ignore-scripts',
      '--legacy-peer-deps',
      '--include=dev',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ],
    {cwd: work, quiet: true},
  );
  rmSync(folder, {recursive: true, force: true});
  renameSync(work, folder);
  return folder;
}

/** @type {(from: string, to: string) => void} */
function linkTree(from, to) {
  mkdirSync(to, {recursive: true});
  for (const entry of readdirSync(from, {withFileTypes: true})) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else linkSync(source, target);
  }
}

/**
 * Copies the app with hard links. To change a file of the copy, remove it first.
 *
 * @param {string} folder
 * @returns {string} That folder.
 */
function copyReferenceApp(folder) {
  linkTree(installedApp(), folder);
  return folder;
}

module.exports = {copyReferenceApp};
