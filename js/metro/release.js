'use strict';

// A release bundle that fails the check fails the build.

const {printable} = require('../cli/output');
const {codedError, messageOf} = require('../errors');
const {describe, runCheck} = require('./run');

/** One command may build a graph more than once. */
const said = new Set();

/** @param {string} text */
function sayOnce(text) {
  if (!said.has(text)) console.warn(text);
  said.add(text);
}

/**
 * The command line tools print the stack too, and ours would only bury the findings.
 *
 * @type {(code: import('../../index').CompatError['code'], message: string) => Error}
 */
const stop = (code, message) =>
  Object.assign(codedError(code, `rn-compat-check: ${message}`), {stack: ''});

/**
 * @param {import('./run').Platform} platform
 * @param {import('./run').Settings} settings
 * @param {object} graph As the engine takes it.
 */
function checkRelease(platform, settings, graph) {
  const advice = 'If this bundle goes into a new binary, set RN_COMPAT_CHECK=binary.';
  let report;
  try {
    ({report} = runCheck(platform, settings, graph));
  } catch (error) {
    throw stop(
      Object(error).code,
      `the ${platform} bundle could not be checked. ${printable(messageOf(error))}.\n${advice}`,
    );
  }
  const text = describe(report, settings);
  if (report.failed)
    throw stop('ERR_CHECK_FAILED', `the ${platform} bundle failed the check.\n\n${text}${advice}`);
  const count = report.builds.length;
  const builds = `${count} ${platform} build${count === 1 ? '' : 's'}`;
  const worthReading =
    settings.verbose || report.findings.some(finding => finding.level !== 'note');
  const details = worthReading ? `\n\n${text}` : '';
  sayOnce(`rn-compat-check: the bundle passed the check against ${builds}.${details}`);
}

/** @type {(platform: string, purpose: 'binary' | 'off') => void} */
function saySkipped(platform, purpose) {
  const reason = purpose === 'off' ? 'RN_COMPAT_CHECK is off' : 'it is for a new binary';
  sayOnce(`rn-compat-check: the ${platform} bundle is not checked, because ${reason}.`);
}

module.exports = {checkRelease, saySkipped};
