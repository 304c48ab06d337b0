'use strict';

const {withProgress} = require('./progress');

/** @typedef {Omit<import('../../index').FormatOptions, 'color' | 'checkOptions'>} ReportFlags */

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

/** @type {(character: string) => string} */
const spelledOut = character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Spells out what a terminal or a CI runner would obey, except line ends.
 *
 * @type {(text: string) => string}
 */
const printable = text =>
  text
    .replace(/[^\P{Cc}\n]|[\u2028-\u202e\u2066-\u2069]|(?<=#)#(?=(vso)?\[)/gu, spelledOut)
    .replace(/^([^\S\n]*):(?=:)/gm, (_, space) => space + spelledOut(':'));

/** @type {(text: string) => string} */
const oneLine = text => printable(text.replaceAll('\n', spelledOut));

/** @type {(line: string) => void} */
const print = line => console.log(oneLine(line));

/** @type {(line: string) => void} */
const warn = line => console.error(oneLine(line));

/**
 * Calls a function of the API, with its notices and its progress on standard error.
 *
 * @template Options, Result
 * @param {(options: Options) => Result} job
 * @param {Options} options
 * @returns {Result}
 */
function call(job, options) {
  return withProgress((onProgress, clear) => {
    const onNotice = (/** @type {string} */ notice) => {
      clear();
      warn(notice);
    };
    return job({
      ...options,
      onProgress: onProgress && ((/** @type {string} */ activity) => onProgress(oneLine(activity))),
      onNotice,
    });
  });
}

/**
 * @template Options
 * @param {(options: Options) => import('../../index').Report} job
 * @param {Options & ReportFlags} flags
 * @returns {number} The exit code.
 */
function printReport(job, {format, verbose, ...options}) {
  const report = call(job, /** @type {Options} */ (options));
  const {formatReport} = require('../format-report');
  const style = {format, verbose, checkOptions: options, color: wantsColor(process.stdout)};
  process.stdout.write(formatReport(report, style));
  return report.failed ? 1 : 0;
}

module.exports = {call, print, printReport, printable, wantsColor, warn};
