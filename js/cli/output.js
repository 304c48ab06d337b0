'use strict';

const {withProgress} = require('./progress');

/**
 * @typedef {object} ReportFlags
 * @property {import('../../index').Format} [format]
 * @property {boolean} [verbose]
 * @property {string} [config]
 * @property {import('../../index').Platform} [platform]
 * @property {import('../../index').FailOn} [failOn]
 */

/**
 * @param {{isTTY?: boolean}} stream
 * @returns {boolean}
 */
function wantsColor(stream) {
  const {NO_COLOR, FORCE_COLOR, TERM} = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return Boolean(stream.isTTY) && TERM !== 'dumb';
}

/**
 * Runs a job, with progress on a terminal, and prints its report.
 *
 * @param {(onProgress?: (activity: string) => void) => import('../../index').Report} job
 * @param {ReportFlags} flags
 * @returns {number} The exit code.
 */
function printReport(job, {format, verbose}) {
  const report = withProgress(job);
  const {formatReport} = require('../format-report');
  process.stdout.write(formatReport(report, {format, verbose, color: wantsColor(process.stdout)}));
  return report.failed ? 1 : 0;
}

/**
 * Spells out the characters that a terminal would obey, except line ends.
 *
 * @type {(text: string) => string}
 */
const printable = text =>
  text.replace(/[^\P{Cc}\n]/gu, c => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

module.exports = {printReport, printable, wantsColor};
