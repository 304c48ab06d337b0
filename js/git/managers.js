'use strict';

// What we know about each package manager.

/**
 * @typedef {object} Manager
 * @property {string} program
 * @property {string[]} lockfiles
 * @property {string[]} install Its arguments to install from the lockfile, with scripts off, and
 *   with copies: a patch to a hard link would change the store, and every install made from it.
 * @property {NodeJS.ProcessEnv} [env]
 * @property {{when: RegExp, add: string}} [retry]
 * @property {RegExp} [version] What `--version` has to print for it to read this lockfile.
 */

/** @type {Manager} */
const NPM = {
  program: 'npm',
  lockfiles: ['npm-shrinkwrap.json', 'package-lock.json'],
  install: ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'],
  // The lockfile does not say that it was made with this flag, and is refused without it.
  retry: {when: /ERESOLVE|EUSAGE/, add: '--legacy-peer-deps'},
};

/** @type {Manager} */
const PNPM = {
  program: 'pnpm',
  lockfiles: ['pnpm-lock.yaml'],
  install: ['install', '--frozen-lockfile', '--ignore-scripts'],
  // Not every release takes it as a flag. The prefix changed with version 11.
  env: {
    npm_config_package_import_method: 'clone-or-copy',
    pnpm_config_package_import_method: 'clone-or-copy',
  },
};

/** @type {Manager} */
const YARN_CLASSIC = {
  program: 'yarn',
  lockfiles: ['yarn.lock'],
  install: ['install', '--frozen-lockfile', '--ignore-scripts', '--non-interactive'],
  version: /^1\./m,
};

/** @type {Manager} */
const YARN_BERRY = {
  program: 'yarn',
  lockfiles: ['yarn.lock'],
  install: ['install', '--immutable', '--mode=skip-build'],
  env: {YARN_ENABLE_SCRIPTS: 'false', YARN_NM_MODE: 'classic'},
  version: /^(?!1\.)\d+\./m,
};

/** @type {Manager} */
const BUN = {
  program: 'bun',
  lockfiles: ['bun.lock', 'bun.lockb'],
  install: ['install', '--frozen-lockfile', '--ignore-scripts', '--backend=copyfile'],
};

/** Where a folder has several lockfiles and names no manager, npm's is the likeliest stray. */
const MANAGERS = [PNPM, BUN, YARN_CLASSIC, NPM];

/** @type {(manager: Manager, lockfile: string) => Manager} */
const dialectOf = (manager, lockfile) =>
  manager === YARN_CLASSIC && /^__metadata:/m.test(lockfile) ? YARN_BERRY : manager;

module.exports = {MANAGERS, dialectOf};
