'use strict';

const {audit} = require('../app');
const {printReport} = require('./output');
const {withProgress} = require('./progress');

/** @param {import('./output').ReportFlags & import('../../index').AuditOptions} flags */
function run({format, verbose, ...options}) {
  return printReport(
    withProgress(onProgress => audit({...options, onProgress})),
    {format, verbose},
  );
}

module.exports = {run};
