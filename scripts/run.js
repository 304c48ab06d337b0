'use strict';

// Runs other programs for the scripts in this folder.

const {spawnSync} = require('node:child_process');
const {join} = require('node:path');

const ROOT = join(__dirname, '..');

/** @typedef {{cwd?: string, quiet?: boolean, shell?: boolean}} Options */

/**
 * Runs a program, and ends this process if it fails. `quiet` sends its output to stderr, so that
 * `npm pack --json` stays JSON.
 *
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 */
function run(program, args, {cwd = ROOT, quiet = false, shell = false} = {}) {
  const {status, error} = spawnSync(program, args, {
    cwd,
    shell,
    stdio: ['ignore', quiet ? 2 : 1, 2],
  });
  if (error) console.error(`Could not run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string[]} args
 * @param {Options} [options]
 */
function npm(args, options) {
  run('npm', args, {...options, shell: process.platform === 'win32'});
}

module.exports = {ROOT, npm, run};
