'use strict';

const {check} = require('../app');
const {printReport} = require('./output');
const {withProgress} = require('./progress');

/** @param {import('./output').ReportFlags & import('../../index').CheckOptions} flags */
function run({format, verbose, ...options}) {
  return printReport(
    withProgress(onProgress => check({...options, onProgress})),
    {format, verbose},
  );
}

module.exports = {run};
