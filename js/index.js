'use strict';

// All but `compareSchemas` load on first use, which keeps a one-off comparison quick to start.

exports.compareSchemas = require('./classic/compare-schemas').compareSchemas;

/** @type {typeof import('../index').snapshot} */
exports.snapshot = options => require('./app').snapshot(options);

/** @type {typeof import('../index').check} */
exports.check = options => require('./app').check(options);

/** @type {typeof import('../index').audit} */
exports.audit = options => require('./app').audit(options);

/** @type {typeof import('../index').formatReport} */
exports.formatReport = (report, options) =>
  require('./format-report').formatReport(report, options);
