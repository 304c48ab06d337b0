'use strict';

const assert = require('node:assert/strict');
const {execFileSync} = require('node:child_process');
const {test} = require('node:test');
const {assertParity} = require('../scripts/parity');
const {generator} = require('./support/generate');
const {seeded} = require('./support/random');
const {component, componentSchema, fields, returning, t, taking} = require('./support/schema');

const SEEDS = Number(process.env.SEEDS ?? 500);

test('generated schemas and their mutations give what the JS package gives', () => {
  const seen = new Set();
  let compared = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const {schema, mutate} = generator(seeded(seed));
    const before = schema();
    const after = mutate(before);
    for (const [js, native] of [
      [after, before],
      [before, after],
    ]) {
      let result;
      try {
        result = assertParity(js, native);
      } catch (cause) {
        throw new Error(`seed ${seed}`, {cause});
      }
      compared += Number(result.compared);
      const found = JSON.stringify(result.answer).matchAll(/"(?:errorCode|status)":"(\w+)"/g);
      for (const [, word] of found) seen.add(word);
    }
  }
  assert.ok(compared > 1.8 * SEEDS, `only ${compared} pairs were compared`);
  const expected = `ok patchable incompatible new deprecated properties members
    functionChange nullableChange
    addedProps removedProps requiredProps optionalProps addedMemberCases removedMemberCases
    nullableOfNonNull nonNullableOfNull incompatibleTypes removedModule removedComponent`;
  assert.deepEqual(
    expected.split(/\s+/).filter(word => !seen.has(word)),
    [],
  );
});

const agree = (js, native) => assert.ok(assertParity(js, native).compared);

test('a union too long for insertion sort keeps the order', () => {
  const words = seeded(1).shuffled(Array.from({length: 300}, (_, n) => `${'aAbB_'[n % 5]}${n}`));
  agree(taking(t.union(...words)), taking(t.union(...words.slice(100))));
});

test('a type changed to ArrayBuffer is spelled as the JS package spells it', () => {
  agree(returning(t.simple('ArrayBuffer')), returning(t.string));
});

test('an overloaded command differs from itself, as it does in the JS package', () => {
  const commands = [...fields({go: t.fn({})}), ...fields({go: t.fn({a: t.string})})];
  const schema = componentSchema({View: component({commands})});
  assert.equal(assertParity(schema, schema).answer.errors.status, 'incompatible');
});

test("literals are sorted in the process's locale", () => {
  const script = `const {taking, t} = require('./support/schema');
    const {compareSchemas} = require('..');
    const result = compareSchemas(taking(t.union('x', 'z', 'ä')), taking(t.union('x')));
    const [spec] = result.getErrors().incompatibilityReport.NativeDemo.incompatibleSpecs;
    console.log(spec.message.match(/Member ".*/g).join())`;
  const order = LC_ALL =>
    execFileSync(process.execPath, ['-e', script], {cwd: __dirname, env: {LC_ALL}}).toString();
  assert.equal(order('en_US.UTF-8'), 'Member "ä",Member "z"\n');
  if (process.platform !== 'win32') assert.equal(order('sv_SE.UTF-8'), 'Member "z",Member "ä"\n');
});
