'use strict';

// The commands and their flags. Loading this file loads nothing else.

/**
 * @typedef {object} Flag
 * @property {string} help
 * @property {string} [value] What the value is called. A flag without one is a switch.
 * @property {boolean} [multiple]
 *
 * @typedef {object} Command
 * @property {string} summary
 * @property {string} usage
 * @property {Record<string, Flag>} flags
 * @property {boolean} [positionals]
 * @property {() => {run(flags: object, positionals: string[]): number}} load
 */

/** @type {Record<string, Command>} */
const COMMANDS = {
  compare: {
    summary: 'Compare two schemas',
    usage: '--native FILE --js FILE',
    flags: {
      native: {value: 'FILE', help: 'The schema of the binary'},
      js: {value: 'FILE', help: 'The schema of the JavaScript'},
    },
    load: () => require('./compare'),
  },
};

module.exports = {COMMANDS};
