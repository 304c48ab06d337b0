'use strict';

const assert = require('node:assert/strict');
const {once} = require('node:events');
const {test} = require('node:test');
const {Worker} = require('node:worker_threads');
const {compareSchemas} = require('..');
const {SHAPES} = require('./support/large');
const {returning, t, taking} = require('./support/schema');

const good = taking(t.string);

function nested(levels, wrap, type = t.string) {
  for (let level = 0; level < levels; level++) type = wrap(type);
  return taking(type);
}

test('100,000 levels are refused, as text and as an object', () => {
  const deep = nested(100_000, t.array);
  const text = `{"modules":{"A":${'{"a":'.repeat(100_000)}1${'}'.repeat(100_002)}`;
  for (const input of [deep, text, '['.repeat(100_000)]) {
    assert.throws(() => compareSchemas(input, input), {
      code: 'ERR_TOO_DEEP',
      schema: 'js',
      message: /1000 levels/,
    });
  }
});

test('objects and text have the same deepest level', () => {
  for (const form of [schema => schema, JSON.stringify]) {
    const pair = levels => [t.string, t.number].map(type => form(nested(levels, t.array, type)));
    assert.equal(compareSchemas(...pair(990)).getSummary().status, 'incompatible');
    assert.throws(() => compareSchemas(...pair(991)), {code: 'ERR_TOO_DEEP'});
  }
});

test('input past the size limit is refused', () => {
  assert.throws(() => compareSchemas(good, Buffer.alloc(2 ** 28 + 1)), {
    code: 'ERR_TOO_LARGE',
    schema: 'native',
  });
  const sharedParts = nested(50, type => t.union(type, type));
  assert.throws(() => compareSchemas(sharedParts, sharedParts), {
    code: 'ERR_TOO_LARGE',
    schema: 'js',
  });
});

for (const [name, make] of Object.entries(SHAPES)) {
  test(`output stays in proportion: ${name}`, () => {
    for (const other of [t.number, t.nullable(t.string)]) {
      const pair = [make(5000, t.string), make(5000, other)].map(schema => JSON.stringify(schema));
      const results = [compareSchemas(...pair), compareSchemas(pair[1], pair[0])];
      assert.ok(results.some(result => result.getSummary().status === 'incompatible'));
      for (const result of results) {
        assert.ok(JSON.stringify(result.getErrors()).length < 2 ** 25 + 30 * pair[0].length);
        assert.equal(result.getDebugInfo().length, 1);
      }
    }
    const same = make(5000, t.string);
    assert.equal(compareSchemas(same, JSON.stringify(same, null, 1)).getErrors().status, 'ok');
  });
}

test('an object of 50,000 properties is compared whole', () => {
  const members = Object.fromEntries(Array.from({length: 50_000}, (_, n) => [`p${n}`, t.string]));
  const result = compareSchemas(
    returning(t.object({...members, extra: t.string})),
    returning(t.object(members)),
  );
  const [error] = result.getErrors().incompatibilityReport.NativeDemo.incompatibleSpecs;
  assert.match(
    error.message,
    /p49999: string, extra: string}[^]*native will not provide\n +-- extra$/,
  );
});

test('rings of aliases that would pair up in millions of ways are refused', () => {
  const ring = size =>
    taking(t.alias('A0'), {
      aliasMap: Object.fromEntries(
        Array.from({length: size}, (_, n) => [
          `A${n}`,
          t.object({a: t.alias(`A${(n + 1) % size}`)}),
        ]),
      ),
    });
  assert.throws(() => compareSchemas(ring(2000), ring(2001)), {code: 'ERR_TOO_COMPLEX'});
});

test('a long chain of aliases fits in a worker with a small stack', async () => {
  const script = `const {parentPort, workerData: [path, ...pair]} = require('node:worker_threads');
    parentPort.postMessage(require(path).compareSchemas(...pair).getSummary().status);`;
  const chain = last => JSON.stringify(SHAPES['aliases that share sub-aliases'](20_000, last));
  const workerData = [
    require.resolve('..'),
    chain(t.union('b', 'a')),
    chain(t.union('a', 'c', 'b')),
  ];
  const worker = new Worker(script, {eval: true, workerData, resourceLimits: {stackSizeMb: 0.5}});
  assert.deepEqual(await once(worker, 'message'), ['incompatible']);
});
