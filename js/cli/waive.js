'use strict';

const {waive} = require('../app');
const {call, print} = require('./output');

/** @type {(waiver: import('../../index').Waiver) => string} */
const keysOf = waiver => JSON.stringify({...waiver, reason: undefined});

/** @type {(count: number) => string} */
const waivers = count => `${count} waiver${count === 1 ? '' : 's'}`;

/** @param {import('../../index').WaiveOptions} flags */
function run(flags) {
  const {file, added, removed, remaining} = call(waive, flags);
  for (const waiver of added) print(`+ ${keysOf(waiver)}`);
  for (const waiver of removed) print(`- ${JSON.stringify(waiver)}`);
  const [add, remove] = [waivers(added.length), waivers(removed.length)];
  if (added.length + removed.length === 0) print(`Nothing to change in ${file}.`);
  else if (flags.dryRun) print(`This would add ${add} to ${file}, and remove ${remove}.`);
  else print(`Added ${add} to ${file}, and removed ${remove}.`);

  if (remaining.length > 0) print('Not waived:');
  for (const {level, rule, path, package: owner, builds = []} of remaining) {
    const place = owner && owner.name !== path ? ` in ${owner.name}` : '';
    print(`  ${level} ${path} [${rule}]${place}, for ${builds.join(', ')}`);
  }
  return 0;
}

module.exports = {run};
