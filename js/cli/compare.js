'use strict';

const {codedError} = require('../errors');
const {runCommand} = require('../host');
const {printReport} = require('./output');

/** @param {import('./output').ReportFlags & {js?: string, native?: string}} flags */
function run(flags) {
  const {js, native, config, platform, failOn} = flags;
  if (!js || !native) {
    throw codedError(
      'ERR_INVALID_OPTION',
      'compare needs both --native and --js. See "rn-compat-check compare --help".',
    );
  }
  const request = {js, native, config, settings: {platform, failOn}};
  return printReport(onProgress => runCommand('compare', request, onProgress), flags);
}

module.exports = {run};
