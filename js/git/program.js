'use strict';

// How a program is started. On Windows a package manager is a batch file, which only cmd.exe runs.

const {existsSync} = require('node:fs');
const {win32} = require('node:path');

/**
 * @typedef {{program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv}} Invocation
 * @typedef {{file: string, args: string[], windowsVerbatimArguments?: boolean}} Launch
 */

/**
 * @param {Invocation} invocation
 * @param {{platform: string, exists: (file: string) => boolean}} [system]
 * @returns {Launch | undefined} Nothing where the program is known to be missing.
 */
function launchOf({program, args, env}, system = {platform: process.platform, exists: existsSync}) {
  if (system.platform !== 'win32' || win32.isAbsolute(program)) return {file: program, args};
  /** @type {(name: string) => string | undefined} */
  const variable = name => Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1];
  const folders = (variable('PATH') ?? '').replaceAll('"', '').split(';').filter(Boolean);
  const file = folders
    .flatMap(folder => ['.exe', '.cmd', '.bat'].map(it => win32.join(folder, program + it)))
    .find(it => system.exists(it));
  if (!file) return undefined;
  if (file.endsWith('.exe')) return {file, args};
  // A batch file's arguments are all our own words, and need no quotes.
  return {
    file: variable('COMSPEC') ?? 'cmd.exe',
    args: ['/d', '/s', '/c', `""${file}" ${args.join(' ')}"`],
    windowsVerbatimArguments: true,
  };
}

module.exports = {launchOf};
