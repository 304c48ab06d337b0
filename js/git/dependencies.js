'use strict';

// What decides an app's node_modules, so that two trees can be told to have the same.

const {createHash} = require('node:crypto');
const fs = require('node:fs');
const {join, posix} = require('node:path');
const {MANAGERS, dialectOf} = require('./managers');
const {listFiles} = require('./repository');

/**
 * Its paths are from the top of the repository, which is `.`.
 *
 * @typedef {object} Project
 * @property {string} app
 * @property {string} root The folder that is installed: the app, or its workspace.
 * @property {{name: string, text: string, manager: import('./managers').Manager}} [lockfile]
 *
 * @typedef {object} Manifest
 * @property {string} [version]
 * @property {string} [packageManager]
 * @property {unknown} [workspaces]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [scripts]
 */

const MANIFEST_KEYS = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'peerDependencies',
  'dependenciesMeta',
  'overrides',
  'resolutions',
  'patchedDependencies',
  'pnpm',
  'workspaces',
];

/** @type {(file: string) => Buffer | undefined} */
const contentOf = file =>
  fs.statSync(file, {throwIfNoEntry: false})?.isFile() ? fs.readFileSync(file) : undefined;

/**
 * With `core.autocrlf` a checkout has CRLF, while a file that a tool has written since keeps LF.
 *
 * @type {(file: string) => string | undefined}
 */
const textOf = file => contentOf(file)?.toString('latin1').replaceAll('\r\n', '\n');

/**
 * The engine reports a manifest that cannot be read, in its own words.
 *
 * @type {(text: string | Buffer | undefined) => Record<string, unknown>}
 */
function parsed(text) {
  try {
    return {...JSON.parse(String(text).trim())};
  } catch {
    return {};
  }
}

/** @type {(folder: string) => Manifest & Record<string, unknown>} */
const manifestOf = folder => parsed(contentOf(join(folder, 'package.json')));

/** @type {(folder: string) => string[]} */
const upFrom = folder => (folder === '.' ? ['.'] : [folder, ...upFrom(posix.dirname(folder))]);

/** @type {(top: string, app: string) => Project} */
function projectOf(top, app) {
  for (const root of upFrom(app)) {
    const found = MANAGERS.flatMap(manager =>
      manager.lockfiles
        .filter(name => contentOf(join(top, root, name)))
        .map(name => ({manager, name})),
    );
    if (found.length === 0) continue;
    const [named] = String(manifestOf(join(top, root)).packageManager).split('@');
    const {manager, name} = found.find(({manager}) => manager.program === named) ?? found[0];
    const text = fs.readFileSync(join(top, root, name), 'latin1');
    return {app, root, lockfile: {name, text, manager: dialectOf(manager, text)}};
  }
  return {app, root: upFrom(app).find(it => manifestOf(join(top, it)).workspaces) ?? app};
}

/**
 * Equal for two trees whose installs are the same, but for the links to their own packages.
 *
 * @type {(top: string, project: Project) => string}
 */
function digestOf(top, project) {
  const {app, root, lockfile} = project;
  const hash = createHash('sha256');
  /** @type {(name: string, content: string | Buffer | undefined) => void} */
  const add = (name, content) =>
    void hash.update(`${name}\0${content?.length}\0`).update(content ?? '');

  for (const file of [root, app].map(folder => posix.join(folder, 'package.json'))) {
    add(file, withDependenciesOnly(contentOf(join(top, file))));
  }
  if (lockfile) add(lockfile.name, withoutOwnVersions(textOf(join(top, root, lockfile.name))));
  for (const [file, text] of patchesOf(top, project)) add(file, text);
  const copied = copiedPaths(project).flatMap(path => filesIn(top, path, []));
  for (const file of [posix.join(root, 'pnpm-workspace.yaml'), ...copied]) {
    const content = textOf(join(top, file));
    if (content) add(file, content);
  }
  return hash.digest('hex').slice(0, 24);
}

/**
 * The text of each patch file.
 *
 * @type {(top: string, project: Project) => Map<string, string>}
 */
function patchesOf(top, {root}) {
  const files = filesIn(top, root, ['*.patch', '*.diff']);
  const each = files.map(file => /** @type {const} */ ([file, textOf(join(top, file)) ?? '']));
  return new Map(each.filter(([, text]) => text));
}

/**
 * One that cannot be parsed counts whole.
 *
 * @type {(manifest: Buffer | undefined) => string | Buffer | undefined}
 */
function withDependenciesOnly(manifest) {
  const values = parsed(manifest);
  if (Object.keys(values).length === 0) return manifest;
  return JSON.stringify([
    MANIFEST_KEYS.map(key => values[key]),
    Object(values.scripts).postinstall,
  ]);
}

/**
 * npm's lockfile repeats the versions of the project's own packages, which each release raises.
 *
 * @type {(lockfile: string | undefined) => string | undefined}
 */
function withoutOwnVersions(lockfile) {
  const {packages} = parsed(lockfile);
  if (!packages) return lockfile;
  return JSON.stringify(
    Object.entries(packages).map(([path, entry]) =>
      path.includes('node_modules/') ? [path, entry] : [path, {...entry, version: undefined}],
    ),
  );
}

/**
 * The repository's own files and folders that are copied into node_modules, and not linked.
 *
 * @type {(project: Project) => string[]}
 */
function copiedPaths({app, root, lockfile}) {
  // npm links folders, and says "resolved" of what it copies.
  const pattern =
    lockfile?.manager.program === 'npm'
      ? /"resolved":\s*"file:([^"]+)/g
      : /\bfile:([^\s"'#():,]+)/g;
  const named = [...(lockfile?.text.matchAll(pattern) ?? [])].map(match => match[1]);
  const paths = named.flatMap(path => [root, app].map(folder => posix.join(folder, path)));
  return [...new Set(paths)].filter(path => !path.startsWith('..')).sort();
}

/**
 * The files at a path that git does not ignore, in submodules too.
 *
 * @type {(top: string, path: string, patterns: string[]) => string[]}
 */
function filesIn(top, path, patterns) {
  if (!fs.statSync(join(top, path), {throwIfNoEntry: false})?.isDirectory()) return [path];
  const flags = ['--cached', '--others', '--exclude-standard', '--exclude=node_modules'];
  const names = new Set(listFiles(join(top, path), [...flags, '--', ...patterns]));
  const files = [...names].map(name => posix.join(path, name)).sort();
  return files.flatMap(file =>
    fs.existsSync(join(top, file, '.git')) && file !== path ? filesIn(top, file, patterns) : [file],
  );
}

/**
 * Where Node finds a package for the app, from the top.
 *
 * @type {(top: string, app: string, name: string) => string | undefined}
 */
function installedAt(top, app, name) {
  const places = upFrom(app).map(folder => posix.join(folder, 'node_modules', name));
  return places.find(place => fs.existsSync(join(top, place, 'package.json')));
}

module.exports = {digestOf, installedAt, manifestOf, patchesOf, projectOf, textOf, upFrom};
