'use strict';

const addon = require('../addon');

/** @type {(flags: object, rules: string[]) => number} */
function run(_flags, rules) {
  process.stdout.write(
    rules.length > 0 ? rules.map(rule => addon.explain(rule)).join('\n') : addon.explain(),
  );
  return 0;
}

module.exports = {run};
