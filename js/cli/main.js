'use strict';

const {parseArgs} = require('node:util');
const {codedError, messageOf} = require('../errors');
const {COMMANDS} = require('./commands');
const {printable} = require('./output');

/** @typedef {import('./commands').Command} Command */

/** @type {(rows: string[][]) => string} */
function columns(rows) {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

const EXIT_CODES = 'Exit codes: 0 compatible, 1 not, 2 could not run.';

function overview() {
  return `Can this JavaScript run on that native binary?

Usage: rn-compat-check COMMAND [OPTIONS]

${columns(Object.entries(COMMANDS).map(([name, {summary}]) => [name, summary]))}

${columns([
  ['-h, --help', 'Show this text, or the options of a command'],
  ['-v, --version', 'Show the version'],
])}

${EXIT_CODES}`;
}

/** @type {(name: string, command: Command) => string} */
function helpFor(name, {summary, usage, flags, exitCodes = EXIT_CODES}) {
  const rows = Object.entries(flags).map(([flag, {value, help}]) => [
    `--${flag} ${value ?? ''}`,
    help,
  ]);
  return [summary, `Usage: rn-compat-check ${name} ${usage}`, columns(rows), exitCodes]
    .filter(Boolean)
    .join('\n\n');
}

/** @type {(text: string) => number} */
function say(text) {
  console.log(text);
  return 0;
}

/**
 * @param {string} name
 * @param {Command} command
 * @param {string[]} args
 */
function parse(name, command, args) {
  /** @type {NonNullable<import('node:util').ParseArgsConfig['options']>} */
  const options = {};
  for (const [flag, {value, multiple = false}] of Object.entries(command.flags)) {
    options[flag] = {type: value ? 'string' : 'boolean', multiple};
  }
  /** @type {(reason: string) => Error} */
  const refusal = reason =>
    codedError('ERR_INVALID_OPTION', `${reason}. See "rn-compat-check ${name} --help".`);
  let parsed;
  try {
    parsed = parseArgs({args, options, allowPositionals: true});
  } catch (error) {
    throw refusal(messageOf(error).split(/\.\s/)[0]);
  }
  const {values, positionals} = parsed;
  if (!command.positionals && positionals.length > 0) {
    const advice = 'against' in options ? '. Name snapshots with --against' : '';
    if (!Array.isArray(values.against)) throw refusal(`unexpected "${positionals[0]}"${advice}`);
    // A shell turns `--against builds/*.json` into several words.
    values.against.push(...positionals);
  }
  const flags = Object.entries(values).map(([flag, value]) => [
    flag.replace(/^no-/, '').replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    flag.startsWith('no-') ? false : value,
  ]);
  return {flags: Object.fromEntries(flags), positionals};
}

/** @type {(args: string[]) => number} */
function dispatch([name, ...args]) {
  if (name === '--version' || name === '-v') return say(require('../../package.json').version);
  if (name === '--help' || name === '-h' || name === 'help') return say(overview());
  if (name === undefined)
    throw codedError('ERR_INVALID_OPTION', `a command is needed.\n\n${overview()}`);
  if (!Object.hasOwn(COMMANDS, name)) {
    const known = Object.keys(COMMANDS).join(', ');
    throw codedError(
      'ERR_INVALID_OPTION',
      `there is no command "${name}". The commands are: ${known}.`,
    );
  }
  const command = COMMANDS[name];
  if (args.includes('--help') || args.includes('-h')) return say(helpFor(name, command));

  const {flags, positionals} = parse(name, command, args);
  return command.load().run(flags, positionals);
}

/**
 * Runs a job that returns an exit code. An error becomes a message and the code 2.
 *
 * @param {() => number} job
 * @returns {number}
 */
function exitCodeOf(job) {
  try {
    return job();
  } catch (error) {
    console.error(`rn-compat-check: ${printable(messageOf(error))}`);
    return 2;
  }
}

/** @type {(args: string[]) => number} */
const main = args => exitCodeOf(() => dispatch(args));

module.exports = {exitCodeOf, main};
