'use strict';

// `snapshot`, `check` and `audit`.

const {runCommand} = require('./host');
const {checkKeys} = require('./options');

const SHARED = ['root', 'config', 'configJson', 'platform', 'onProgress'];

/** @type {typeof import('../index').snapshot} */
function snapshot(options = {}) {
  checkKeys(options, [...SHARED, 'out', 'label', 'force']);
  const {platform, configJson, onProgress, ...request} = options;
  return runCommand('snapshot', {...request, settings: {platform, configJson}}, onProgress);
}

/** @type {typeof import('../index').check} */
function check(options = {}) {
  checkKeys(options, [
    ...SHARED,
    'against',
    'bundle',
    'entry',
    'reach',
    'failOn',
    'rules',
    'ignore',
  ]);
  const {root, config, bundle, onProgress, ...settings} = options;
  return runCommand('check', {root, config, bundle, settings}, onProgress);
}

/** @type {typeof import('../index').audit} */
function audit(options = {}) {
  checkKeys(options, [...SHARED, 'failOn', 'rules', 'ignore']);
  const {root, config, onProgress, ...settings} = options;
  return runCommand('audit', {root, config, settings}, onProgress);
}

module.exports = {audit, check, snapshot};
