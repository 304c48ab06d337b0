'use strict';

const {audit} = require('../app');
const {printReport} = require('./output');

/** @param {import('./output').ReportFlags & import('../../index').AuditOptions} flags */
const run = flags => printReport(audit, flags);

module.exports = {run};
