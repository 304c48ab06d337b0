'use strict';

// `snapshot` and `check`.

const {runCommand} = require('./host');
const {checkKeys} = require('./options');

const SHARED = ['root', 'config', 'platform', 'onProgress'];

/** @type {typeof import('../index').snapshot} */
function snapshot(options = {}) {
  checkKeys(options, [...SHARED, 'out', 'label', 'force']);
  const {platform, onProgress, ...request} = options;
  return runCommand('snapshot', {...request, settings: {platform}}, onProgress);
}

/** @type {typeof import('../index').check} */
function check(options = {}) {
  checkKeys(options, [...SHARED, 'against', 'bundle', 'failOn', 'rules', 'ignore']);
  const {root, config, bundle, onProgress, ...settings} = options;
  return runCommand('check', {root, config, bundle, settings}, onProgress);
}

module.exports = {check, snapshot};
