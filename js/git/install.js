'use strict';

// Installs a checkout's dependencies from its lockfile, with scripts off and patches applied.

const fs = require('node:fs');
const {join, posix} = require('node:path');
const {codedError} = require('../errors');
const {installedAt, manifestOf} = require('./dependencies');
const {environment} = require('./repository');
const {runAndWait} = require('./wait');

/**
 * @typedef {object} Job
 * @property {string} top That of the checkout.
 * @property {string} workTree The user's.
 * @property {Required<import('./dependencies').Project>} project
 * @property {string} ref
 * @property {((activity: string) => void) | undefined} [onProgress]
 */

/** These would point the install at the user's own project, or leave packages out of it. */
const MISLEADING = [
  /^npm_config_(local_prefix|prefix|global|workspaces?|filter|omit|only|production|dry_run)$/i,
  /^npm_config_((virtual_store|modules|lockfile)_dir|user_agent)$/i,
  /^(NODE_ENV|YARN_PRODUCTION|INIT_CWD|PROJECT_CWD|npm_package_.*|npm_lifecycle_.*)$/,
];

/** They hold the registry and its token, so they are often not committed. */
const SETTINGS_FILES = ['.npmrc', '.yarnrc', '.yarnrc.yml', 'bunfig.toml'];

const OUTPUT_LINES = 15;

/** @param {Job} job */
function install(job) {
  const {top, workTree, project} = job;
  const lent = SETTINGS_FILES.map(name => join(project.root, name)).filter(
    file => fs.existsSync(join(workTree, file)) && !fs.existsSync(join(top, file)),
  );
  // A signal ends the manager, which shares our terminal. This process lives to remove the copies.
  const hold = () => {};
  try {
    for (const file of lent) {
      // A link leaves no token in the cache, however the run ends. Windows may refuse to make one.
      try {
        fs.symlinkSync(join(workTree, file), join(top, file), 'file');
      } catch {
        process.off('SIGINT', hold).on('SIGINT', hold);
        fs.copyFileSync(join(workTree, file), join(top, file));
      }
    }
    runManager(job);
  } finally {
    for (const file of lent) fs.rmSync(join(top, file), {force: true});
    process.off('SIGINT', hold);
  }
  for (const folder of new Set([project.root, project.app])) applyPatches(job, folder);
}

/** @type {(job: Job, folder: string, command: string[]) => import('./wait').Outcome} */
function run({top, project, ref, onProgress}, folder, [program, ...args]) {
  const kept = Object.entries(environment()).filter(
    ([name]) => !MISLEADING.some(it => it.test(name)),
  );
  const env = {...Object.fromEntries(kept), ...project.lockfile.manager.env, NO_COLOR: '1'};
  return runAndWait(
    {program, args, cwd: join(top, folder), env},
    onProgress && (seconds => onProgress(`Installing the dependencies of ${ref} (${seconds} s)`)),
  );
}

/** @type {(job: Job, cause: string, output?: string) => Error} */
function failure({ref}, cause, output = '') {
  const end = output.split('\n').filter(Boolean).slice(-OUTPUT_LINES);
  const lines = [
    `the dependencies of ${ref} could not be installed: ${cause}`,
    ...end.map(line => `  | ${line.trimEnd()}`),
    `Fix that, or check out ${ref} elsewhere, install it as its build did, and run ` +
      '"rn-compat-check snapshot --root FOLDER --out native-builds --label NAME".',
  ];
  return codedError('ERR_INSTALL', lines.join('\n'));
}

/** @param {Job} job */
function runManager(job) {
  const {root, lockfile} = job.project;
  const {program, install, retry, version} = lockfile.manager;
  const fix = 'Put the right one on the PATH, for example with "corepack enable".';
  const found = version && run(job, root, [program, '--version']);
  if (found?.succeeded && !version?.test(found.output)) {
    throw failure(job, `${lockfile.name} was not written by ${program} ${found.output}. ${fix}`);
  }
  const command = [program, ...install];
  let outcome = run(job, root, command);
  if (!outcome.succeeded && retry?.when.test(outcome.output)) {
    outcome = run(job, root, [...command, retry.add]);
  }
  if (outcome.isMissing) {
    throw failure(job, `${lockfile.name} needs ${program}, which was not found. ${fix}`);
  }
  if (!outcome.succeeded) throw failure(job, `"${command.join(' ')}" failed.`, outcome.output);
}

/**
 * The other managers apply their own patches. patch-package is run by a script, which is off.
 *
 * @type {(job: Job, folder: string) => void}
 */
function applyPatches(job, folder) {
  const scripts = Object.values(manifestOf(join(job.top, folder)).scripts ?? {}).join('\n');
  const [, named = 'patches'] =
    /patch-package.*--patch-dir[= ]+["']?([^\s"']+)/.exec(scripts) ?? [];
  const patchFolder = join(job.top, folder, named);
  const names = fs.existsSync(patchFolder)
    ? fs.readdirSync(patchFolder, {recursive: true, encoding: 'utf8'}).sort()
    : [];
  const patches = names.filter(name => /\+\d.*\.patch$/.test(name));
  const tool = installedAt(job.top, folder, 'patch-package');
  if (patches.length === 0 || (!tool && !scripts.includes('patch-package'))) return;

  const command = tool
    ? [process.execPath, join(job.top, tool, 'index.js'), '--error-on-fail', `--patch-dir=${named}`]
    : ['git', 'apply', ...directory(folder), '--', ...patches.map(name => join(patchFolder, name))];
  const {succeeded, output} = run(job, tool ? folder : '.', command);
  if (!succeeded) throw failure(job, `${posix.join(folder, named)} did not apply.`, output);
}

/** @type {(folder: string) => string[]} */
const directory = folder => (folder === '.' ? [] : [`--directory=${folder}`]);

module.exports = {install};
