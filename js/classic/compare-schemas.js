'use strict';

const addon = require('../addon.js');
const {capture} = require('./input.js');

/** @typedef {import('../../index').DiffSummary} DiffSummary */

/**
 * Ranks words by `localeCompare`, which depends on this process's locale and ICU data.
 *
 * @param {string} json An array of words.
 * @returns {number[]}
 */
function collate(json) {
  /** @type {string[]} */
  const words = JSON.parse(json);
  const order = words.map((_, index) => index).sort((a, b) => words[a].localeCompare(words[b]));
  const places = words.map(() => 0);
  for (let i = 1; i < order.length; i++) {
    const tied = words[order[i]].localeCompare(words[order[i - 1]]) === 0;
    places[order[i]] = tied ? places[order[i - 1]] : i;
  }
  return places;
}

/** @type {typeof import('../../index').compareSchemas} */
function compareSchemas(newSchema, oldSchema, options) {
  const settings = options === undefined ? '{}' : require('../options').optionsText(options);
  if (options !== undefined) addon.checkOptions(settings);
  const {errors, whole} = capture(newSchema, oldSchema, collate);
  /** @type {<T>(view: 'summary' | 'debugInfo') => T} */
  const build = view =>
    require('./shared-values').readSharedValues(addon.classicView(...whole(), view, collate));
  /** @type {DiffSummary | undefined} */
  let summary;
  /** @type {string | undefined} */
  let reportText;
  /** @type {() => import('../../index').Report} */
  const report = () => JSON.parse((reportText ??= addon.findings(...whole(), settings)));
  return {
    getFindings: () => report().findings,
    getVerdict: () => report().verdict,
    getSummary: () => (summary ??= /** @type {DiffSummary} */ (build('summary'))),
    getErrors: () => JSON.parse(errors),
    getDebugInfo: () => build('debugInfo'),
  };
}

module.exports = {compareSchemas};
