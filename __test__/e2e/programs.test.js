'use strict';

// The oracle of reach-soundness.test.js, with each program run as Metro bundles it.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {bundleWith} = require('../support/programs/metro');
const {holdAgainstExecution, summarise} = require('../support/programs/oracle');
const {referenceCopy} = require('../support/reference-copy');

const count = Number(process.env.REACH_PROGRAMS ?? 100);
const first = Number(process.env.REACH_SEED ?? 1_000_000);

test("no program that goes wrong in Metro's bundle is lowered", async t => {
  const bundle = bundleWith(referenceCopy().root);
  const {counts, unsound} = await holdAgainstExecution({count, first, bundle});
  const {text, share, wrong} = summarise(counts);
  t.diagnostic(text);
  assert.equal(unsound.length, 0, unsound.slice(0, 3).join('\n\n'));
  assert.ok(wrong > count / 4 && share > 0.5, text);
});
