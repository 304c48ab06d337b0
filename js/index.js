'use strict';

// All but `compareSchemas` load on first use, which keeps a one-off comparison quick to start.
// For the same reason, what it requires is named with its ending, which Node then need not search
// for.

exports.compareSchemas = require('./classic/compare-schemas.js').compareSchemas;

/** @type {typeof import('../index').snapshot} */
exports.snapshot = options => require('./app').snapshot(options);

/** @type {typeof import('../index').check} */
exports.check = options => require('./app').check(options);

/** @type {typeof import('../index').audit} */
exports.audit = options => require('./app').audit(options);

/** @type {typeof import('../index').targets} */
exports.targets = options => require('./app').targets(options);

/** @type {typeof import('../index').waive} */
exports.waive = options => require('./app').waive(options);

/** @type {typeof import('../index').compare} */
exports.compare = options => require('./app').compare(options);

/** @type {typeof import('../index').init} */
exports.init = options => require('./init').init(options);

/** @type {typeof import('../index').explain} */
exports.explain = rule => require('./addon').explain(rule === undefined ? rule : String(rule));

/** @type {typeof import('../index').formatReport} */
exports.formatReport = (report, options) =>
  require('./format-report').formatReport(report, options);
