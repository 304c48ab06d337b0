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

/** @type {typeof import('../index').formatReport} */
function formatReport(report, style = {}) {
  const full =
    style?.format === 'github' ? {...style, workspace: githubWorkspace(style.root)} : style;
  return addon.render(optionsText(report), optionsText(full));
}

module.exports = {formatReport};
