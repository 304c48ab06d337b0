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
 * @property {string} [exitCodes] Where they are not the usual ones.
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
  verbose: {help: 'List all that is otherwise counted or cut'},
  config: {value: 'FILE', help: 'In place of rn-compat-check.config.json'},
};

/** @type {Record<string, Flag>} */
const APP_FLAGS = {
  root: {value: 'FOLDER', help: "The app's folder (the default is the current one)"},
  'config-json': {
    value: 'FILE',
    help: 'Take the libraries from this output of "react-native config"',
  },
  profile: {value: 'NAME', help: 'The build profile of eas.json (the default is all that differ)'},
};

/** @type {Record<string, Flag>} */
const BUILD_FLAGS = {
  label: {value: 'NAME', help: "The build's name, such as its version (the default is the ref)"},
  ref: {value: 'REF', help: 'Record the app as it was at this tag, branch or commit'},
};

/** @type {Record<string, Flag>} */
const RELEASE_FLAGS = {
  'app-id': {value: 'ID', help: "The bundle or application id, in place of the project's"},
  'app-version': {value: 'TEXT', help: 'Likewise the version that the stores show'},
  'build-number': {value: 'TEXT', help: 'Likewise the build number or version code'},
  channel: {value: 'NAME', help: 'Likewise the update channel or deployment'},
  'runtime-version': {value: 'TEXT', help: 'Likewise the runtime version of expo-updates'},
};

const ENTRY = {value: 'FILE', multiple: true, help: "The app's entry, in place of the usual one"};

/**
 * Of each command that starts with a check.
 *
 * @type {Record<string, Flag>}
 */
const CHECK_FLAGS = {
  against: {
    value: 'PATH',
    multiple: true,
    help: 'Snapshot files or folders (the default is native-builds)',
  },
  'against-ref': {
    value: 'REF',
    multiple: true,
    help: 'A binary built from this tag, branch or commit',
  },
  bundle: {value: 'FILE', help: 'Check its bytecode version, and use its source map'},
  entry: ENTRY,
  'no-reach': {help: "Do not read the app's JS: count every finding as reached"},
  ...APP_FLAGS,
  platform: REPORT_FLAGS.platform,
  'fail-on': {value: 'LEVEL', help: 'error, unverified (the default), warning or needs-build'},
  config: REPORT_FLAGS.config,
};

/** @type {Record<string, Command>} */
const COMMANDS = {
  init: {
    summary: 'Write the config, take the first snapshots, and show the lines for Metro',
    usage: '[OPTIONS]',
    flags: {
      ...BUILD_FLAGS,
      root: APP_FLAGS.root,
      profile: APP_FLAGS.profile,
      platform: REPORT_FLAGS.platform,
    },
    load: () => require('./init'),
  },
  snapshot: {
    summary: 'Record what a binary is built from',
    usage: '[OPTIONS]',
    flags: {
      ...BUILD_FLAGS,
      out: {value: 'PATH', help: 'A .json file, or a folder (the default is native-builds)'},
      force: {help: 'Overwrite a different snapshot of a named build'},
      ...RELEASE_FLAGS,
      entry: ENTRY,
      ...APP_FLAGS,
      platform: REPORT_FLAGS.platform,
      config: REPORT_FLAGS.config,
    },
    load: () => require('./snapshot'),
  },
  check: {
    summary: "Check the app's JavaScript against the snapshots of its binaries, or a git ref",
    usage: '[OPTIONS]',
    flags: {...CHECK_FLAGS, ...REPORT_FLAGS, 'fail-on': CHECK_FLAGS['fail-on']},
    load: () => require('./check'),
  },
  targets: {
    summary: 'Print the versions that this JavaScript can be published to',
    usage: '--by KIND [OPTIONS]',
    flags: {
      by: {value: 'KIND', help: 'app-version (hot-updater, CodePush) or runtime-version (EAS)'},
      'app-id': {value: 'ID', help: 'Leave out the builds of other apps'},
      channel: {value: 'NAME', help: 'Leave out the builds of other channels'},
      ...CHECK_FLAGS,
    },
    exitCodes: 'Exit codes: 0 some version passes, 1 none does, 2 could not run.',
    load: () => require('./targets'),
  },
  waive: {
    summary: 'Write waivers for chosen findings into the config, or remove unused ones',
    usage: '[--package NAME] [--rule ID] [--path PATH] --reason TEXT [OPTIONS]',
    flags: {
      package: {value: 'NAME', multiple: true, help: 'Choose what is unverified in this package'},
      rule: {value: 'ID', multiple: true, help: 'Choose the findings of this rule, errors too'},
      path: {value: 'PATH', multiple: true, help: 'Choose the findings at this path, errors too'},
      all: {help: 'Choose all that is unverified, and no error'},
      reason: {value: 'TEXT', help: 'Why the chosen findings are safe'},
      'remove-unused': {help: 'Remove the waivers that nothing needs'},
      'dry-run': {help: 'Show what would change, and write nothing'},
      ...CHECK_FLAGS,
    },
    exitCodes: 'Exit codes: 0 done, 2 could not run.',
    load: () => require('./waive'),
  },
  audit: {
    summary: 'List the native packages, their New Architecture support, and what check can verify',
    usage: '[OPTIONS]',
    flags: {...APP_FLAGS, ...REPORT_FLAGS},
    load: () => require('./audit'),
  },
  compare: {
    summary: 'Compare two schemas, spec files, folders of specs, or releases of a package',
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
