'use strict';

const {snapshot} = require('../..');
const {app, installed} = require('./app');
const {write} = require('./process');

const NEWER = installed('lib', {version: '2.0.0', spec: 'f(): void; g(): void'});

/**
 * An app with a snapshot for each `{label: options}`. Its JS needs a method that the builds marked
 * `old` lack.
 */
function appWithBuilds(builds, files) {
  const root = app(files);
  for (const [label, {old, ...options}] of Object.entries(builds)) {
    write(root, old ? installed('lib') : NEWER);
    snapshot({root, label, platform: 'ios', ...options});
  }
  return write(root, NEWER);
}

module.exports = {appWithBuilds};
