'use strict';

const {snapshot} = require('../app');
const {printable} = require('./output');
const {withProgress} = require('./progress');

/** @param {import('../../index').TakenSnapshot[]} taken */
function printTaken(taken) {
  for (const {platform, file, changed, packages, specs} of taken) {
    const contents = `${platform}, ${packages.length} packages, ${specs} specs`;
    console.log(
      printable(changed ? `Wrote ${file} (${contents}).` : `${file} is up to date (${contents}).`),
    );
  }
  const {notInstalled} = taken[0];
  if (notInstalled.length > 0) {
    console.error(printable(`Not installed, and so not recorded: ${notInstalled.join(', ')}.`));
  }
}

/** @param {import('../../index').SnapshotOptions} flags */
function run(flags) {
  printTaken(withProgress(onProgress => snapshot({...flags, onProgress})));
  return 0;
}

module.exports = {printTaken, run};
