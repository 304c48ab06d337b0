'use strict';

const {snapshot} = require('../app');
const {call, print, warn} = require('./output');

/** @type {Record<keyof import('../../index').Release, string>} */
const RELEASE_WORDS = {
  appId: 'app id',
  appVersion: 'app version',
  buildNumber: 'build number',
  channel: 'channel',
  runtimeVersion: 'runtime version',
};

/** @param {import('../../index').TakenSnapshot[]} taken */
function printTaken(taken) {
  for (const {platform, file, changed, packages, specs, release, reconstructed} of taken) {
    const origin = reconstructed ? `, reconstructed from ${reconstructed.commit.slice(0, 7)}` : '';
    const contents = `${platform}, ${packages.length} packages, ${specs} specs${origin}`;
    print(changed ? `Wrote ${file} (${contents}).` : `${file} is up to date (${contents}).`);
    const known = Object.entries(release).map(
      ([key, value]) => `${RELEASE_WORDS[/** @type {keyof typeof release} */ (key)]} ${value}`,
    );
    if (known.length > 0) print(`  ${known.join(', ')}`);
  }
  new Set(taken.flatMap(({warnings}) => warnings)).forEach(warning => warn(warning));
}

/** @param {import('../../index').SnapshotOptions} flags */
function run(flags) {
  printTaken(call(snapshot, flags));
  return 0;
}

module.exports = {printTaken, run};
