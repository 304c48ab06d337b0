'use strict';

// Whole reports are pinned in `reports/`. To take in a change, run the test with UPDATE_REPORTS=1.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {formatReport} = require('../..');
const {write} = require('./process');

delete process.env.GITHUB_WORKSPACE;

const TESTS = join(__dirname, '..');
const FOR_READING = ['text', 'github', 'markdown'];
const FORMATS = [...FOR_READING, 'json'];

/** The report of a command that is run in the app's folder. */
function inFolder(root, command, options) {
  const before = process.cwd();
  process.chdir(root);
  try {
    return command(options);
  } finally {
    process.chdir(before);
  }
}

function pin(name, report, {formats = FORMATS, ...style} = {}) {
  for (const format of formats) {
    const file = `reports/${name}.${format}.txt`;
    const text = formatReport(report, {format, ...style});
    if (process.env.UPDATE_REPORTS) write(TESTS, {[file]: text});
    assert.equal(text, readFileSync(join(TESTS, file), 'utf8'), file);
  }
}

module.exports = {FOR_READING, inFolder, pin};
