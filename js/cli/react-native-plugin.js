'use strict';

// Our commands and health check, in the React Native CLI's terms.

const {COMMANDS} = require('./commands');

/** @type {(name: string) => object} */
function command(name) {
  const {summary, flags, positionals, load} = COMMANDS[name];
  // The CLI gives every command its own --verbose.
  const own = Object.entries(flags).filter(([flag]) => flag !== 'verbose');
  return {
    name: `compat-${name}${positionals ? ' [rule]' : ''}`,
    description: summary,
    options: own.map(([flag, {value, multiple, help}]) => ({
      name: `--${flag}${value ? ` <${value.toLowerCase()}${multiple ? '...' : ''}>` : ''}`,
      description: help,
      // Without this, the CLI keeps only the last value.
      ...(multiple && {
        parse: (/** @type {string} */ next, /** @type {string[]} */ earlier = []) => [
          ...earlier,
          next,
        ],
      }),
    })),
    /** @type {(argv: unknown[], config: {root: string}, options: object) => void} */
    func(argv, config, options) {
      const root = 'root' in flags && config.root !== process.cwd() ? {root: config.root} : {};
      const verbose = 'verbose' in flags ? {verbose: process.argv.includes('--verbose')} : {};
      // The CLI makes `x` true when `--no-x` is absent, which would override the config file.
      const given = Object.entries(options).filter(
        ([key, value]) => key !== 'verbose' && !(value === true && `no-${key}` in flags),
      );
      const words = argv.filter(word => typeof word === 'string');
      // Throwing would print a stack trace, and always exit with 1.
      process.exitCode = require('./main').exitCodeOf(() =>
        load().run({...root, ...Object.fromEntries(given), ...verbose}, words),
      );
    },
  };
}

const healthCheck = {
  label: 'JavaScript matches the native builds',
  description: 'Checks the app against the snapshots of its binaries',
  /** @type {(environment: unknown, config?: {root: string}) => Promise<object>} */
  async getDiagnostics(_environment, config) {
    try {
      const {failed, builds} = require('../app').check({root: config?.root});
      const unfit = builds.filter(build => build.verdict !== 'compatible').length;
      const description = `${builds.length - unfit} of ${builds.length} builds can take this JS`;
      return {
        needsToBeFixed: failed,
        description: failed ? `${description}. See "npx rn-compat-check check".` : description,
      };
    } catch (error) {
      return {needsToBeFixed: true, description: require('../errors').messageOf(error)};
    }
  },
  /**
   * @param {object} tools
   * @param {{fail(): void}} tools.loader
   * @param {(details: {message: string}) => void} tools.logManualInstallation
   */
  async runAutomaticFix({loader, logManualInstallation}) {
    // Taking a snapshot here would hide the mismatch, and mend nothing.
    loader.fail();
    logManualInstallation({
      message: 'Rebuild the native app, and then run "npx rn-compat-check snapshot".',
    });
  },
};

module.exports = {
  commands: Object.keys(COMMANDS).map(command),
  healthChecks: [{label: 'rn-compat-check', healthchecks: [healthCheck]}],
};
