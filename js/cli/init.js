'use strict';

const {existsSync, readFileSync} = require('node:fs');
const {join} = require('node:path');
const {init} = require('../init');
const {call, print} = require('./output');
const {printTaken} = require('./snapshot');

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

/** @param {import('../../index').InitOptions} flags */
function run(flags) {
  const {config, snapshots} = call(init, flags);
  print(`${config.changed ? 'Wrote' : 'Kept'} ${config.file}.`);
  printTaken(snapshots);
  if (snapshots.length === 0) {
    print('Kept the snapshots that are there.');
  } else if (snapshots[0].label === null) {
    print('They describe a binary built from this folder as it is now, and stand in until you');
    print('record a real build: "snapshot --label NAME" as you make it, or "snapshot --ref TAG".');
  } else {
    print('Commit them, and take another for each binary that you ship.');
  }
  console.log(`\n${metroAdvice(flags.root ?? '.')}`);
  return 0;
}

module.exports = {run};
