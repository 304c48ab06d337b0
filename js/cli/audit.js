'use strict';

const {audit} = require('../app');
const {printReport} = require('./output');

/** @param {import('./output').ReportFlags & import('../../index').AuditOptions} flags */
function run({format, verbose, ...options}) {
  return printReport(onProgress => audit({...options, onProgress}), {format, verbose});
}

module.exports = {run};
