'use strict';

// Standard output is for a script, and holds nothing but the targets.

const {targets} = require('../app');
const {call, warn} = require('./output');

/** @param {import('../../index').TargetsOptions} flags */
function run(flags) {
  const {versions, range, leftOut, cautions} = call(targets, flags);
  for (const {version, builds, reason} of leftOut) {
    warn(`Left out ${version ?? `the build ${builds[0]}`}: ${reason}.`);
  }
  for (const caution of cautions) warn(`Caution: ${caution}`);
  if (versions.length === 0) {
    const noBuilds = leftOut.length === 0 ? ' No build has that app id and channel.' : '';
    warn(`There is no version to publish to.${noBuilds} "rn-compat-check check" has the details.`);
    return 1;
  }
  console.log(range ?? versions.join('\n'));
  return 0;
}

module.exports = {run};
