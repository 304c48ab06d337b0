'use strict';

const {compare} = require('../app');
const {printReport} = require('./output');

/** @param {import('./output').ReportFlags & import('../../index').CompareFilesOptions} flags */
const run = flags => printReport(compare, flags);

module.exports = {run};
