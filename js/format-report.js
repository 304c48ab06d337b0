'use strict';

const addon = require('./addon');
const {optionsText} = require('./options');

/** @type {typeof import('../index').formatReport} */
function formatReport(report, style = {}) {
  return addon.render(optionsText(report), optionsText(style));
}

module.exports = {formatReport};
