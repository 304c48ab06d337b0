'use strict';

const {formatReport} = require('../format-report');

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
 * @param {import('../../index').Report} report
 * @param {ReportFlags} flags
 * @returns {number} The exit code.
 */
function printReport(report, {format, verbose}) {
  process.stdout.write(formatReport(report, {format, verbose, color: wantsColor(process.stdout)}));
  return report.failed ? 1 : 0;
}

module.exports = {printReport, wantsColor};
