'use strict';

const addon = require('./addon');

/** @type {(report: import('../index').Report, style?: import('../index').FormatOptions) => string} */
function formatReport(report, style = {}) {
  return addon.render(JSON.stringify(report), JSON.stringify(style));
}

module.exports = {formatReport};
