'use strict';

const {check} = require('../app');
const {printReport} = require('./output');

/** @param {import('./output').ReportFlags & import('../../index').CheckOptions} flags */
const run = flags => printReport(check, flags);

module.exports = {run};
