'use strict';

const addon = require('../addon');
const {wantsColor} = require('../cli/output');
const {codedError} = require('../errors');
const {formatReport} = require('../format-report');
const {runCommand} = require('../host');

/** @typedef {import('../../index').CheckReport} CheckReport */
/** @typedef {import('../../index').Platform} Platform */
/** @typedef {Omit<import('../../index').CheckOptions, 'against'>} Options */
/** @typedef {Options & {root: string, against?: string[], verbose?: boolean}} Settings */

/**
 * @param {Platform} platform
 * @param {Settings} settings
 * @param {object} [graph] Metro's, for a release bundle.
 * @returns {{report: CheckReport, inputs: string[]}} `inputs` are the files worth watching.
 */
function runCheck(platform, settings, graph) {
  const {root, config, configJson, against, failOn, rules, ignore, reach} = settings;
  return runCommand('checkGraph', {
    root,
    config,
    graph,
    settings: {platform, configJson, against, failOn, rules, ignore, reach},
  });
}

/**
 * A graph is for one platform, so a waiver that it does not use may be for the other.
 *
 * @type {(report: CheckReport, settings: Settings) => string}
 */
const describe = (report, settings) =>
  formatReport(
    {...report, unusedWaivers: []},
    {
      verbose: settings.verbose,
      checkOptions: {...settings, platform: report.builds[0]?.platform},
      color: wantsColor(process.stderr),
    },
  );

/** @type {(platforms: readonly string[]) => void} */
function checkPlatforms(platforms) {
  if (!Array.isArray(platforms))
    throw codedError('ERR_INVALID_OPTION', 'platforms: expected an array');
  for (const platform of platforms) addon.checkOptions(JSON.stringify({platform}));
}

module.exports = {checkPlatforms, describe, runCheck};
