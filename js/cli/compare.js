'use strict';

const {readFileSync} = require('node:fs');
const {compareSchemas} = require('../compare-schemas');
const {codedError} = require('../errors');

/** @param {{js?: string, native?: string}} flags */
function run({js, native}) {
  if (!js || !native)
    throw codedError('ERR_INVALID_OPTION', 'compare needs both --native and --js.');
  const {status, incompatibilityReport} = compareSchemas(
    readFileSync(js),
    readFileSync(native),
  ).getErrors();
  for (const {incompatibleSpecs} of Object.values(incompatibilityReport)) {
    for (const {message} of incompatibleSpecs) console.log(`${message}\n`);
  }
  console.log(status);
  return status === 'ok' ? 0 : 1;
}

module.exports = {run};
