'use strict';

const {existsSync, realpathSync} = require('node:fs');
const {isAbsolute, relative, resolve, sep} = require('node:path');
const addon = require('./addon');
const {optionsText} = require('./options');

/** @type {(path: string) => string} */
const real = path => (existsSync(path) ? realpathSync(path) : resolve(path));

/**
 * Findings give their files from the current folder if the app is in it, or else from the app.
 *
 * @type {(root?: string) => {top: string, folder: string} | undefined}
 */
function githubWorkspace(root = '.') {
  if (!process.env.GITHUB_WORKSPACE) return undefined;
  const toApp = relative(real('.'), real(root));
  const isOutside = isAbsolute(toApp) || toApp.split(sep)[0] === '..';
  return {top: real(process.env.GITHUB_WORKSPACE), folder: real(isOutside ? root : '.')};
}

const PATHS = /** @type {const} */ (['root', 'config', 'configJson', 'against', 'bundle', 'entry']);
const NAMES = /** @type {const} */ (['againstRef', 'platform', 'profile', 'failOn']);

/**
 * The flags that make a command run the check that these options did, each with its value.
 *
 * @type {(options: import('../index').CheckOptions) => (string | null)[][]}
 */
function flagsOf(options) {
  /** @type {(key: keyof typeof options) => string[][]} */
  const given = key => {
    const flag = key.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`);
    return [options[key]].flat().flatMap(text => (typeof text === 'string' ? [[flag, text]] : []));
  };
  return [
    // Every shell on Windows takes a slash, and not all keep a backslash.
    ...PATHS.flatMap(given).map(([flag, path]) => [flag, path.replaceAll(sep, '/')]),
    ...NAMES.flatMap(given),
    ...(options.reach === false ? [['no-reach', null]] : []),
  ];
}

/** @type {typeof import('../index').formatReport} */
function formatReport(report, style = {}) {
  if (typeof style !== 'object' || style === null || Array.isArray(style))
    return addon.render(optionsText(report), optionsText(style));
  const {checkOptions, root = checkOptions?.root, ...rest} = style;
  const workspace = style.format === 'github' ? githubWorkspace(root) : undefined;
  const flags = flagsOf({...checkOptions, root});
  return addon.render(optionsText(report), optionsText({...rest, workspace, flags}));
}

module.exports = {formatReport};
