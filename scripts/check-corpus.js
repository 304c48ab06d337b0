'use strict';

// Usage: node scripts/check-corpus.js FOLDER
//
// Checks the engine on public data that is not part of the repository. docs/development.md
// describes the folder.

const assert = require('node:assert/strict');
const {existsSync, readFileSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {compareSchemas} = require('../js');
const {assertParity, ourAnswer} = require('./parity');

/** @typedef {import('../index').Schema} Schema */

const folder = process.argv[2];
if (!folder || !existsSync(join(folder, 'schemas'))) {
  console.error(
    'Usage: node scripts/check-corpus.js FOLDER (with schemas/ and upstream-suite.json)',
  );
  process.exit(2);
}

/** @type {(...path: string[]) => ReturnType<typeof JSON.parse>} */
const read = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));

/** @type {<T>(items: T[]) => [T, T][]} */
const orderedPairs = items =>
  items.flatMap(a => items.map(b => /** @type {[typeof a, typeof b]} */ ([a, b])));

/** @type {<T>(label: string, check: () => T) => T} */
function labelled(label, check) {
  try {
    return check();
  } catch (cause) {
    throw new Error(label, {cause});
  }
}

const real = readdirSync(join(folder, 'schemas')).flatMap(file => {
  const [, name, version, codegen] = file.match(/^(.+)@(.+)\.cg(\d+)\.json$/) ?? [];
  return name
    ? [{file, name, version, codegen: Number(codegen), schema: read('schemas', file)}]
    : [];
});
const samePackage = orderedPairs(real).filter(([js, native]) => js.name === native.name);

/**
 * @type {{schemas: Record<string, Schema>, cases: {new: string, old: string, errors: unknown}[]}}
 */
const suite = read('upstream-suite.json');

test("the JS package's own cases give its recorded errors", t => {
  for (const {new: js, old: native, errors} of suite.cases) {
    assert.deepEqual(compareSchemas(suite.schemas[js], suite.schemas[native]).getErrors(), errors);
  }
  t.diagnostic(`${suite.cases.length} cases`);
});

test("parity on every ordered pair of the JS package's fixtures", t => {
  const results = orderedPairs(Object.keys(suite.schemas)).map(([js, native]) =>
    labelled(`${js} on ${native}`, () => assertParity(suite.schemas[js], suite.schemas[native])),
  );
  const compared = results.filter(result => result.compared).length;
  assert.ok(compared > 0);
  t.diagnostic(
    `${compared} equal; the JS package throws on the other ${results.length - compared}`,
  );
});

test('parity on real schemas from codegen 0.85 or later, and an answer for older ones', t => {
  const counts = {equal: 0, throws: 0, older: 0};
  for (const [js, native] of samePackage) {
    labelled(`${js.file} on ${native.file}`, () => {
      if (Math.min(js.codegen, native.codegen) >= 85) {
        counts[assertParity(js.schema, native.schema).compared ? 'equal' : 'throws']++;
      } else {
        ourAnswer(js.schema, native.schema);
        counts.older++;
      }
    });
  }
  assert.ok(counts.equal > 0);
  t.diagnostic(
    `${counts.equal} equal; the JS package throws on ${counts.throws}; ` +
      `${counts.older} with older codegen`,
  );
});

test('one source read by two codegen versions matches', t => {
  const pairs = samePackage.filter(
    ([js, native]) => js.version === native.version && js !== native,
  );
  for (const [js, native] of pairs) {
    const result = compareSchemas(js.schema, native.schema);
    assert.deepEqual(
      result.getFindings().filter(finding => finding.rule !== 'loose-type'),
      [],
    );
    assert.deepEqual(
      result.getErrors(),
      {status: 'ok', incompatibilityReport: {}},
      `${js.file} on ${native.file}`,
    );
  }
  t.diagnostic(`${pairs.length} pairs`);
});

test('each labelled change gives its level', t => {
  /**
   * @type {{expect: string, native: string, js: string, nativeSchema: Schema, jsSchema: Schema}[]}
   */
  const cases = read('rule-cases.json');
  const wrong = cases.flatMap(({expect, native, js, nativeSchema, jsSchema}) => {
    const worst = compareSchemas(jsSchema, nativeSchema).getFindings()[0]?.level ?? 'note';
    return worst === (expect === 'safe' ? 'note' : expect)
      ? []
      : [`${native} => ${js}: ${worst}, not ${expect}`];
  });
  assert.deepEqual(wrong, []);
  t.diagnostic(`${cases.length} cases`);
});
