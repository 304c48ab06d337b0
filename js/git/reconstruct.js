'use strict';

// An app as it was at a commit, with its dependencies, in a folder of ours.

const fs = require('node:fs');
const {basename, join, posix, resolve} = require('node:path');
const {codedError} = require('../errors');
const {checkOut} = require('./checkout');
const dependencies = require('./dependencies');
const {editsOf} = require('./edits');
const {install} = require('./install');
const {linkInstall} = require('./link');
const {behind, commitOf, portable, repositoryOf} = require('./repository');
const {commandsOf} = require('./scripts');

/**
 * @typedef {object} Job
 * @property {string} root The real folder of the user's app.
 * @property {string} ref
 * @property {boolean} isStored The snapshot is kept, and not made for one check.
 * @property {string} [objection] Why the engine has refused today's install.
 * @property {import('./cache').Cache} cache
 * @property {((activity: string) => void) | undefined} [onProgress]
 * @property {((notice: string) => void) | undefined} [onNotice]
 *
 * @typedef {Job & {
 *   repository: import('./repository').Repository,
 *   commit: string,
 *   top: string,
 *   project: import('./dependencies').Project,
 * }} CheckedOut
 *
 * @typedef {object} Reconstruction
 * @property {string} top
 * @property {string} root The app's folder.
 * @property {string} lender The top of the tree whose install it has.
 * @property {import('./edits').Edits & {app: string, isWhole: boolean}} [lending]
 * @property {string} commit
 * @property {ReturnType<behind>} behind
 * @property {import('./checkout').Missing[]} missing With paths from the app's folder.
 */

/** @type {(job: Job) => Reconstruction} */
function reconstruct(job) {
  const repository = repositoryOf(job.root);
  const commit = commitOf(repository, job.ref);
  const app = portable(repository.top, job.root) || '.';
  const top = join(job.cache.make(), basename(repository.top));
  job.onProgress?.(`Checking out ${job.ref}`);
  const {files, missing} = checkOut(repository, commit, top);
  if (!files.includes(posix.join(app, 'package.json'))) {
    const cause = `${job.ref} has no ${posix.join(app, 'package.json')}, so the app is not there.`;
    throw codedError('ERR_GIT', `${cause} Choose another ref, or name the app with --root.`);
  }
  const tree = {...job, repository, commit, top, project: dependencies.projectOf(top, app)};
  missing.push(...untrackedPackages(tree));

  const hasCommittedInstall = dependencies.installedAt(top, app, 'react-native') !== undefined;
  const {lender, ...rest} = hasCommittedInstall ? {lender: top} : installFor(tree);
  const manifests = files.filter(file => posix.basename(file) === 'package.json');
  linkInstall(lender, top, new Set([...dependencies.upFrom(app), ...manifests.map(posix.dirname)]));
  const root = join(top, app);
  const fromApp = missing.map(it => ({...it, path: portable(root, join(top, it.path))}));
  const ahead = job.isStored ? undefined : behind(repository, commit);
  return {...rest, top, root, lender, commit, behind: ahead, missing: fromApp};
}

/**
 * Why today's install cannot be the commit's, as far as that shows before its packages are read.
 *
 * @type {(tree: CheckedOut, digest: string, edits: ReturnType<editsOf>) => string | undefined}
 */
function objectionTo({repository: {top}, project, ref, isStored, objection}, digest, edits) {
  if (digest !== dependencies.digestOf(top, project)) {
    return `${ref} has other dependencies or patches than this folder`;
  }
  if (!dependencies.installedAt(top, project.app, 'react-native')) {
    return `node_modules does not have the react-native that ${ref} asks for`;
  }
  if (!edits.hasSameScripts) return `${ref} has other install scripts than this folder`;
  if (isStored && edits.unapplied.length > 0) return `${edits.unapplied[0]} lacks its patch`;
  return objection?.replace('{ref}', () => ref);
}

/**
 * The top of a tree whose node_modules are those of the commit.
 *
 * @type {(tree: CheckedOut) => Pick<Reconstruction, 'lender' | 'lending'>}
 */
function installFor(tree) {
  const {repository, top, project, ref, onNotice} = tree;
  const {lockfile} = project;
  const digest = dependencies.digestOf(top, project);
  const edits = editsOf(top, repository.top, project);
  const why = objectionTo(tree, digest, edits);
  // In a check, a patch that is applied on neither side is no change.
  const otherPatches = [edits.otherPatches, ...(tree.isStored ? edits.unapplied : [])].join('\n');
  const {patched, scripts} = edits;
  const lending = {patched, scripts, otherPatches, app: tree.root, isWhole: !why};
  if (!why) {
    if (!lockfile)
      onNotice?.(`${ref} has no lockfile, so the installed versions stand for its own.`);
    return {lender: repository.top, lending};
  }
  if (!lockfile) {
    const fix = `Check it out elsewhere, install it, and run "rn-compat-check snapshot" there.`;
    throw codedError('ERR_INSTALL', `${why}, and no lockfile says which versions it had. ${fix}`);
  }
  const folder =
    tree.cache.findInstall(digest) ??
    installAnew({...tree, project: {...project, lockfile}}, digest, why);
  warnOfScripts(tree);
  return {lender: join(folder, 'tree'), lending};
}

/**
 * In a checkout of its own, which later commits with the same dependencies share.
 *
 * @param {CheckedOut & Pick<import('./install').Job, 'project'>} tree
 * @param {string} digest
 * @param {string} why
 */
function installAnew({repository, commit, project, ref, cache, onProgress, onNotice}, digest, why) {
  const {program} = project.lockfile.manager;
  onNotice?.(`${why}. Installing with ${program}, with scripts off, in ${cache.folder}.`);
  const [folder, start] = [cache.make(digest), Date.now()];
  const top = join(folder, 'tree');
  checkOut(repository, commit, top);
  install({top, workTree: repository.top, project, ref, onProgress});
  cache.keepInstall(folder);
  onNotice?.(`Installed in ${Math.round((Date.now() - start) / 1000)} s, and kept for next time.`);
  return folder;
}

/** @param {CheckedOut} tree */
function warnOfScripts({top, project, ref, onNotice}) {
  for (const folder of new Set([project.root, project.app])) {
    const script = commandsOf(join(top, folder)).join('; ');
    if (script) onNotice?.(`The install script of ${ref} was not run: ${script}`);
  }
}

/**
 * The app's dependencies on folders that the commit does not have.
 *
 * @type {(tree: CheckedOut) => import('./checkout').Missing[]}
 */
function untrackedPackages({repository, top, project: {app}}) {
  const wanted = Object.entries(dependencies.manifestOf(join(top, app)).dependencies ?? {});
  return wanted.flatMap(([name, range]) => {
    const [, path] = /^(?:file|link|portal):(.+)/.exec(range) ?? [];
    if (!path || /\.t(ar\.)?gz$/.test(path)) return [];
    const folder = resolve(top, app, path);
    if (!portable(top, folder).startsWith('..') && fs.existsSync(folder)) return [];
    const place = dependencies.installedAt(repository.top, app, name);
    return place ? [{path: place, kind: 'untracked-package', isAsInWorkTree: false}] : [];
  });
}

module.exports = {reconstruct};
