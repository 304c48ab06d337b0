'use strict';

// In development the check only ever prints, and only when it has something new to say. Throwing
// would cost the developer that hot update. It does not ask what the JS reaches, because the next
// edit may reach more.

const {join} = require('node:path');
const addon = require('../addon');
const {printable} = require('../cli/output');
const {messageOf} = require('../errors');
const {describe, runCheck} = require('./run');

const SPEC_NAME = /[\\/](Native[^\\/]+|[^\\/]+NativeComponent[^\\/]*)\.(js|tsx?)$/;

/**
 * @param {import('./run').Platform} platform
 * @param {import('./run').Settings} settings
 * @returns {(delta: import('./index').Delta) => void}
 */
function watcher(platform, settings) {
  /** What a failed run still has to notice. */
  const basics = ['package.json', 'rn-compat-check.config.json'].map(name =>
    join(settings.root, name),
  );
  /** @type {string[]} */
  let inputs = [];
  /** The inputs, joined for the engine. */
  let watched = '';
  /** @type {string | undefined} */
  let stamp;
  /** What was last said. Empty while all is well. */
  let state = '';

  /** @returns {[state: string, text: string]} */
  function outcome() {
    try {
      const result = runCheck(platform, {...settings, reach: false});
      inputs = result.inputs;
      if (!result.report.failed) return ['', `the ${platform} app matches this JS again.`];
      const findings = result.report.findings.filter(finding => finding.level !== 'note');
      return [
        JSON.stringify(
          findings.map(({rule, path, message, builds}) => [rule, path, message, builds]),
        ),
        `the ${platform} app needs rebuilding to run this JS.\n\n` +
          describe(result.report, settings) +
          'After a rebuild, "npx rn-compat-check snapshot" records the new binary.',
      ];
    } catch (error) {
      inputs = [
        ...new Set([
          ...inputs,
          ...basics,
          ...(settings.against ?? []),
          Object(error).file ?? basics[0],
        ]),
      ];
      return [
        messageOf(error),
        `the ${platform} app could not be checked. ${printable(messageOf(error))}.`,
      ];
    }
  }

  return delta => {
    // Edits to known specs show in the stamp, whether or not they are in the graph.
    const isNewSpec = (/** @type {string} */ path) =>
      SPEC_NAME.test(path) && !inputs.includes(path);
    const before = addon.stampOf(watched);
    if (before === stamp && ![...(delta?.added?.keys() ?? [])].some(isNewSpec)) return;

    const [next, text] = outcome();
    // The earlier stamp is kept where it can be, so that an edit during the check is not missed.
    const list = inputs.join('\0');
    stamp = list === watched ? before : addon.stampOf(list);
    watched = list;
    if (next !== state) console.warn(`rn-compat-check: ${text}`);
    state = next;
  };
}

module.exports = {watcher};
