'use strict';

const {existsSync, readFileSync, writeFileSync} = require('node:fs');
const {join, relative, resolve} = require('node:path');
const {runCommand} = require('../host');
const {printable} = require('./output');
const {withProgress} = require('./progress');
const {printTaken} = require('./snapshot');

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

/** @type {(root: string) => string} */
function metroAdvice(root) {
  const file = ['js', 'cjs', 'mjs', 'ts']
    .map(ending => `metro.config.${ending}`)
    .find(name => existsSync(join(root, name)));
  if (file && readFileSync(join(root, file), 'utf8').includes('withCompatCheck'))
    return `${file} already has the check.`;
  return `To check every bundle, wrap the config in ${file ?? 'metro.config.js'}:

  const {withCompatCheck} = require('rn-compat-check/metro');
  module.exports = withCompatCheck(config);`;
}

/** @param {{root?: string, label?: string, platform?: string}} flags */
function run({root, label, platform}) {
  const request = {root, label, onlyFirst: true, settings: {platform}};
  /** @type {import('../../index').TakenSnapshot[]} */
  const taken = withProgress(onProgress => runCommand('snapshot', request, onProgress));

  const file = join(root ?? '', CONFIG);
  if (existsSync(file)) {
    console.log(printable(`Kept ${file}.`));
  } else {
    const config = {
      $schema: schemaPath(root ?? '.'),
      against: 'native-builds',
      platform,
      rules: {},
      ignore: [],
    };
    writeFileSync(file, `${JSON.stringify(config, null, 2)}\n`, {flag: 'wx'});
    console.log(printable(`Wrote ${file}.`));
  }
  if (taken.length === 0) {
    console.log('Kept the snapshots that are there.');
  } else {
    printTaken(taken);
    console.log('They describe a binary built from this folder as it is now. Commit them.');
  }
  console.log(`\n${metroAdvice(root ?? '.')}`);
  return 0;
}

module.exports = {run};
