'use strict';

// Execution is the oracle: a program that goes wrong for want of a module or a method is never
// called unreached or guarded. REACH_PROGRAMS sets a longer run, and REACH_SEED its first seed.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {holdAgainstExecution, summarise} = require('./support/programs/oracle');

const count = Number(process.env.REACH_PROGRAMS ?? 600);
const first = Number(process.env.REACH_SEED ?? 0);

test('no program that goes wrong is lowered', async t => {
  const {counts, unsound} = await holdAgainstExecution({count, first});
  const {text, share, wrong} = summarise(counts);
  t.diagnostic(text);
  assert.equal(unsound.length, 0, unsound.slice(0, 3).join('\n\n'));
  // Neither the programs nor the analysis may get by with one answer.
  assert.ok(wrong > count / 4 && share > 0.5, text);
});
