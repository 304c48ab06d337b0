'use strict';

// Asks git about the user's repository. Nothing here writes to it.

const {spawnSync} = require('node:child_process');
const {realpathSync} = require('node:fs');
const {relative, resolve} = require('node:path');
const {codedError} = require('../errors');

/**
 * @typedef {object} Repository
 * @property {string} top The real path of its work tree.
 * @property {string} gitDir
 * @property {string} commonDir What its work trees share, such as the objects.
 */

/** A git hook has these set, and they would turn a command in another folder on its repository. */
const LOCATION = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;

/** @returns {NodeJS.ProcessEnv} */
function environment() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !LOCATION.test(name)));
}

/**
 * @param {string} cwd
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {{output?: string, cause: string}} With no output if it failed.
 */
function attempt(cwd, args, env) {
  const {error, status, stdout, stderr} = spawnSync('git', args, {
    cwd,
    env: {...environment(), GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', ...env},
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error) throw codedError('ERR_GIT', `a ref needs git, which did not run: ${error.message}`);
  return {...(status === 0 && {output: stdout}), cause: stderr.trim()};
}

/** @type {(cwd: string, args: string[], env?: NodeJS.ProcessEnv) => string} */
function git(cwd, args, env) {
  const {output, cause} = attempt(cwd, args, env);
  if (output === undefined) throw codedError('ERR_GIT', `git failed: ${cause}`);
  return output;
}

/** @type {(cwd: string, args: string[]) => string[]} */
const listFiles = (cwd, args) =>
  git(cwd, ['ls-files', '-z', ...args])
    .split('\0')
    .filter(Boolean);

/** @type {(folder: string) => Repository} */
function repositoryOf(folder) {
  const questions = ['--show-toplevel', '--absolute-git-dir', '--git-common-dir'];
  const {output, cause} = attempt(folder, ['rev-parse', ...questions]);
  if (output === undefined) {
    throw codedError(
      'ERR_GIT',
      `${folder}: a ref needs the app to be in a git work tree. ${cause}`,
    );
  }
  const [top, gitDir, commonDir] = output.split('\n');
  return {top: realpathSync.native(top), gitDir, commonDir: resolve(folder, commonDir)};
}

/** @type {(repository: Repository, ref: string) => string | undefined} */
function findCommit({top}, ref) {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`];
  return attempt(top, args).output?.match(/^[0-9a-f]+$/m)?.[0];
}

/** @type {(repository: Repository, a: string, b: string) => string | undefined} */
const mergeBase = ({top}, a, b) => attempt(top, ['merge-base', a, b]).output?.trim();

/**
 * What a commit has and HEAD lacks, if anything.
 *
 * @param {Repository} repository
 * @param {string} commit
 */
function behind(repository, commit) {
  const base = mergeBase(repository, commit, 'HEAD');
  if (!base || base === commit) return undefined;
  const commits = Number(git(repository.top, ['rev-list', '--count', `HEAD..${commit}`]));
  return {commits, mergeBase: base};
}

/** @type {(repository: Repository, ref: unknown) => string} */
function commitOf(repository, ref) {
  if (typeof ref !== 'string' || !/^[^-\s\0][^\0]*$/.test(ref)) {
    const cause = `${JSON.stringify(ref)} is not a ref. Name a tag, a branch or a commit.`;
    throw codedError('ERR_INVALID_OPTION', cause);
  }
  // As for `git checkout`, A...B is the commit that the two parted at.
  const sides = ref.split('...');
  if (sides.length === 2) {
    const [a, b] = sides.map(side => commitOf(repository, side || 'HEAD'));
    const base = mergeBase(repository, a, b);
    if (base) return base;
  }
  const commit = sides.length === 1 && findCommit(repository, ref);
  if (commit) return commit;
  const isShallow = git(repository.top, ['rev-parse', '--is-shallow-repository']).trim() === 'true';
  const fix = isShallow
    ? 'This is a shallow clone. Run "git fetch --unshallow --tags" and fetch the branch, or ' +
      'give actions/checkout "fetch-depth: 0".'
    : 'Check its spelling, or run "git fetch --tags".';
  throw codedError('ERR_GIT', `git does not know the ref "${ref}". ${fix}`);
}

/** @type {(from: string, to: string) => string} */
const portable = (from, to) => relative(from, to).replaceAll('\\', '/');

module.exports = {
  behind,
  commitOf,
  environment,
  findCommit,
  git,
  listFiles,
  portable,
  repositoryOf,
};
