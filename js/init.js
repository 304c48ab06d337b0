'use strict';

const {existsSync, writeFileSync} = require('node:fs');
const {join, relative, resolve} = require('node:path');
const {takeSnapshots} = require('./app');
const {codedError, messageOf} = require('./errors');
const {checkKeys} = require('./options');

const CONFIG = 'rn-compat-check.config.json';
const SCHEMA = 'node_modules/rn-compat-check/config.schema.json';

/**
 * The path of the JSON Schema for editors. In a monorepo the package is further up.
 *
 * @type {(root: string) => string}
 */
function schemaPath(root) {
  let folder = resolve(root);
  while (!existsSync(join(folder, SCHEMA))) {
    if (folder === resolve(folder, '..')) return `./${SCHEMA}`;
    folder = resolve(folder, '..');
  }
  return `${relative(root, folder).replaceAll('\\', '/') || '.'}/${SCHEMA}`;
}

/** @type {typeof import('../index').init} */
function init(options = {}) {
  checkKeys(options, ['root', 'platform', 'profile', 'label', 'ref', 'onProgress', 'onNotice']);
  const snapshots = takeSnapshots({...options, onlyFirst: true});
  const {root = '.', platform} = options;
  const file = join(root, CONFIG);
  if (existsSync(file)) return {config: {file, changed: false}, snapshots};

  const config = {
    $schema: schemaPath(root),
    against: 'native-builds',
    platform,
    rules: {},
    ignore: [],
  };
  try {
    writeFileSync(file, `${JSON.stringify(config, null, 2)}\n`, {flag: 'wx'});
  } catch (error) {
    throw codedError('ERR_FILE', messageOf(error), error);
  }
  return {config: {file, changed: true}, snapshots};
}

module.exports = {init};
