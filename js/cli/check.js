'use strict';

const {check} = require('../app');
const {printReport} = require('./output');

/** @param {import('./output').ReportFlags & import('../../index').CheckOptions} flags */
function run({format, verbose, ...options}) {
  return printReport(onProgress => check({...options, onProgress}), {format, verbose});
}

module.exports = {run};
