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

/** @type {Record<string, Flag>} */
const REPORT_FLAGS = {
  platform: {
    value: 'NAME',
    help: 'ios, android, macos or windows (the default is ios and android)',
  },
  format: {value: 'NAME', help: 'text (the default), json, github or markdown'},
  'fail-on': {value: 'LEVEL', help: 'error, unverified (the default) or warning'},
  verbose: {help: 'List notes and waived findings too'},
  config: {value: 'FILE', help: 'In place of rn-compat-check.config.json'},
};

/** @type {Record<string, Flag>} */
const APP_FLAGS = {
  root: {value: 'FOLDER', help: "The app's folder (the default is the current one)"},
  'config-json': {
    value: 'FILE',
    help: 'Take the libraries from this output of "react-native config"',
  },
};

const LABEL = {value: 'NAME', help: "The build's name, such as its version"};

/** @type {Record<string, Command>} */
const COMMANDS = {
  init: {
    summary: 'Write the config, take the first snapshots, and show the lines for Metro',
    usage: '[OPTIONS]',
    flags: {label: LABEL, root: APP_FLAGS.root, platform: REPORT_FLAGS.platform},
    load: () => require('./init'),
  },
  snapshot: {
    summary: 'Record what a binary is built from',
    usage: '[OPTIONS]',
    flags: {
      label: LABEL,
      out: {value: 'PATH', help: 'A .json file, or a folder (the default is native-builds)'},
      force: {help: 'Overwrite a different snapshot of a named build'},
      ...APP_FLAGS,
      platform: REPORT_FLAGS.platform,
      config: REPORT_FLAGS.config,
    },
    load: () => require('./snapshot'),
  },
  check: {
    summary: "Check the app's JavaScript against the snapshots of its binaries",
    usage: '[OPTIONS]',
    flags: {
      against: {
        value: 'PATH',
        multiple: true,
        help: 'Snapshot files or folders (the default is native-builds)',
      },
      bundle: {value: 'FILE', help: "Check this bundle's Hermes bytecode version too"},
      entry: {
        value: 'FILE',
        multiple: true,
        help: "The app's entry file, in place of the usual one",
      },
      'no-reach': {help: "Do not read the app's JS: count every finding as reached"},
      ...APP_FLAGS,
      ...REPORT_FLAGS,
    },
    load: () => require('./check'),
  },
  audit: {
    summary: 'List the native packages, their New Architecture support, and what check can verify',
    usage: '[OPTIONS]',
    flags: {...APP_FLAGS, ...REPORT_FLAGS},
    load: () => require('./audit'),
  },
  compare: {
    summary: 'Compare two schemas, spec files or folders of specs',
    usage: '--native PATH --js PATH [OPTIONS]',
    flags: {
      native: {value: 'PATH', help: 'What the binary was built from'},
      js: {value: 'PATH', help: 'What the JavaScript has'},
      ...REPORT_FLAGS,
    },
    load: () => require('./compare'),
  },
  explain: {
    summary: 'Say what a rule means, or list the rules',
    usage: '[RULE]',
    flags: {},
    positionals: true,
    load: () => require('./explain'),
  },
};

module.exports = {COMMANDS};
