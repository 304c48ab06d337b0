'use strict';

// Writes the files of a commit into a folder of ours, with an index of its own.

const {createHash} = require('node:crypto');
const fs = require('node:fs');
const {join} = require('node:path');
const {findCommit, git, listFiles, repositoryOf} = require('./repository');

/**
 * @typedef {import('./repository').Repository} Repository
 *
 * @typedef {object} Missing What the commit refers to, and git cannot give.
 * @property {string} path From the top of the checkout.
 * @property {import('../../index').UnknownInput['kind']} kind
 * @property {boolean} isAsInWorkTree The work tree refers to the same, and lacks it too.
 *
 * @typedef {{files: string[], missing: Missing[]}} Contents
 */

/** Settings that would write to the user's repository, leave files out, or start a download. */
const SETTINGS = [
  'core.fsmonitor=false',
  'core.sparseCheckout=false',
  'core.splitIndex=false',
  'filter.lfs.process=',
  'filter.lfs.required=false',
  'filter.lfs.smudge=',
  'index.sparse=false',
  'submodule.recurse=false',
];

const SUBMODULE_MODE = '160000';
const LFS_POINTER = /^version https:\S+\r?\n(?:.*\n)*?oid sha256:([0-9a-f]{64})\r?\nsize (\d+)/;
const MAX_POINTER_BYTES = 1024;

/** @type {(repository: Repository, commit: string, folder: string) => Contents} */
function checkOut(repository, commit, folder) {
  const gitDir = borrowHistory(repository, commit, folder);
  const settings = [...SETTINGS, `core.hooksPath=${join(gitDir, 'hooks')}`];
  // The user's repository does the reading: it has the filters, and a partial clone's remote.
  git(folder, [...settings.flatMap(it => ['-c', it]), 'read-tree', '--reset', '-u', commit], {
    GIT_DIR: repository.gitDir,
    GIT_WORK_TREE: folder,
    GIT_INDEX_FILE: join(gitDir, 'index'),
  });

  const entries = staged(folder, []);
  const submodules = entries
    .filter(({mode}) => mode === SUBMODULE_MODE)
    .map(entry => checkOutSubmodule(repository, entry, folder));
  const pointers = listFiles(folder, [':(attr:filter=lfs)']);
  return {
    files: [...entries.map(({path}) => path), ...submodules.flatMap(({files}) => files)],
    missing: [
      ...submodules.flatMap(({missing}) => missing),
      ...pointers.flatMap(path => fillPointer(repository, path, folder)),
    ],
  };
}

/**
 * Makes the folder a repository at the commit, for an app config that asks git about itself.
 *
 * @type {(repository: Repository, commit: string, folder: string) => string}
 */
function borrowHistory({commonDir}, commit, folder) {
  fs.mkdirSync(folder, {recursive: true});
  // Git's defaults for both can be configured, and change with its version 3.
  git(folder, ['init', '--quiet', '--template='], {
    GIT_DEFAULT_HASH: commit.length > 40 ? 'sha256' : 'sha1',
    GIT_DEFAULT_REF_FORMAT: 'files',
  });
  const gitDir = join(folder, '.git');
  fs.writeFileSync(join(gitDir, 'objects/info/alternates'), `${join(commonDir, 'objects')}\n`);
  fs.writeFileSync(join(gitDir, 'HEAD'), `${commit}\n`);
  for (const file of ['shallow', 'info/exclude'].filter(it => fs.existsSync(join(commonDir, it)))) {
    fs.cpSync(join(commonDir, file), join(gitDir, file), {dereference: true});
  }
  return gitDir;
}

/** @type {(folder: string, paths: string[]) => {mode: string, id: string, path: string}[]} */
function staged(folder, paths) {
  return listFiles(folder, ['--stage', '--', ...paths]).map(line => {
    const [mode, id] = line.split(' ', 2);
    return {mode, id, path: line.slice(line.indexOf('\t') + 1)};
  });
}

/** @type {(parent: Repository, entry: {id: string, path: string}, folder: string) => Contents} */
function checkOutSubmodule(parent, {id, path}, folder) {
  const isFetched = fs.existsSync(join(parent.top, path, '.git'));
  const repository = isFetched ? repositoryOf(join(parent.top, path)) : undefined;
  if (!repository || !findCommit(repository, id)) {
    const isAsInWorkTree = !isFetched && staged(parent.top, [`:(literal)${path}`])[0]?.id === id;
    return {files: [], missing: [{path, kind: 'submodule', isAsInWorkTree}]};
  }
  const {files, missing} = checkOut(repository, id, join(folder, path));
  return {
    files: files.map(file => `${path}/${file}`),
    missing: missing.map(inner => ({...inner, path: `${path}/${inner.path}`})),
  };
}

/**
 * Puts an LFS file's content in place of its pointer, where the work tree has real files and this
 * machine has that content.
 *
 * @type {(repository: Repository, path: string, folder: string) => Missing[]}
 */
function fillPointer({top, commonDir}, path, folder) {
  const pointer = readPointer(join(folder, path));
  if (!pointer) return [];
  const {oid, size} = pointer;
  if (readPointer(join(top, path))?.oid === oid) {
    return [{path, kind: 'lfs-file', isAsInWorkTree: true}];
  }
  const stored = join(commonDir, 'lfs/objects', oid.slice(0, 2), oid.slice(2, 4), oid);
  const source = [stored, join(top, path)].find(
    file =>
      fs.statSync(file, {throwIfNoEntry: false})?.size === size &&
      (file === stored || createHash('sha256').update(fs.readFileSync(file)).digest('hex') === oid),
  );
  if (!source) return [{path, kind: 'lfs-file', isAsInWorkTree: false}];
  fs.copyFileSync(source, join(folder, path), fs.constants.COPYFILE_FICLONE);
  return [];
}

/** @type {(file: string) => {oid: string, size: number} | undefined} */
function readPointer(file) {
  const about = fs.lstatSync(file, {throwIfNoEntry: false});
  if (!about?.isFile() || about.size > MAX_POINTER_BYTES) return undefined;
  const match = LFS_POINTER.exec(fs.readFileSync(file, 'utf8'));
  return match ? {oid: match[1], size: Number(match[2])} : undefined;
}

module.exports = {checkOut};
