'use strict';

const assert = require('node:assert/strict');
const {once} = require('node:events');
const {test} = require('node:test');
const {Worker} = require('node:worker_threads');
const {compareSchemas} = require('..');
const {views} = require('../scripts/parity');
const {generator} = require('./support/generate');
const {seeded} = require('./support/random');
const {moduleSchema, t, taking} = require('./support/schema');

const good = taking(t.string);
const js = moduleSchema({f: t.fn({a: t.union('é', '😀')}), g: t.fn({}), h: t.fn({a: t.number})});
const native = moduleSchema({f: t.fn({a: t.union('é')}), g: t.fn({}), h: t.fn({a: t.number})});
const expected = views(compareSchemas(js, native));

test('named import works', async () => {
  assert.equal((await import('rn-compat-check')).compareSchemas, compareSchemas);
});

test('every form of one schema gives one result', () => {
  const text = JSON.stringify(js, null, 2);
  const utf16 = text => Buffer.from(text, 'utf16le');
  const forms = [
    text,
    `\uFEFF${text}`,
    Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`),
    new Uint8Array(Buffer.from(`xx${text}xx`)).subarray(2, -2),
    utf16(text),
    utf16(text).swap16(),
    utf16(`\uFEFF${text}`),
    utf16(`\uFEFF${text}`).swap16(),
    text.replaceAll('"name"', '"n\\u0061me"'),
  ];
  assert.equal(expected.errors.status, 'incompatible');
  for (const form of forms) assert.deepEqual(views(compareSchemas(form, native)), expected);
});

test('changing an input or a result afterwards changes nothing', () => {
  const objects = structuredClone([js, native]);
  const bytes = objects.map(schema => Buffer.from(JSON.stringify(schema)));
  const results = [compareSchemas(...objects), compareSchemas(...bytes)];
  assert.deepEqual(objects, [js, native]);
  for (const schema of objects) {
    for (const method of schema.modules.NativeDemo.spec.methods)
      method.typeAnnotation.params.length = 0;
  }
  for (const buffer of bytes) buffer.fill(0);
  for (const result of results) {
    result.getDebugInfo().pop();
    result.getErrors().status = 'ok';
    assert.deepEqual(views(result), expected);
    assert.equal(result.getSummary(), result.getSummary());
  }
});

test('an entry may be called __proto__', () => {
  const renamed = schema => JSON.parse(JSON.stringify(schema).replace('NativeDemo', '__proto__'));
  const result = compareSchemas(renamed(js), renamed(native));
  assert.deepEqual(Object.keys(result.getSummary().incompatibilityReport), ['__proto__']);
  assert.deepEqual(Object.keys(result.getErrors().incompatibilityReport), ['__proto__']);
});

function changed(change) {
  const schema = structuredClone(good);
  change(schema.modules.NativeDemo, schema);
  return schema;
}

const PARAM = 'modules.NativeDemo.spec.methods[0].typeAnnotation.params[0].typeAnnotation';
const TOP = 'the top level';
const BAD = {
  null: [null, 'ERR_INVALID_SCHEMA', TOP, /found null/],
  undefined: [undefined, 'ERR_INVALID_SCHEMA', TOP, /found undefined/],
  'a number': [7, 'ERR_INVALID_SCHEMA', TOP, /found a number/],
  'an array': ['[]', 'ERR_INVALID_SCHEMA', TOP, /found an array/],
  'a package.json': [{name: 'app', version: '1.0.0'}, 'ERR_INVALID_SCHEMA', TOP, /package\.json/],
  'empty text': ['', 'ERR_INVALID_JSON', 'line 1, column 1', /empty/],
  'cut-off JSON': ['{\n"modules": {', 'ERR_INVALID_JSON', 'line 2, column 13', /cut off/],
  'text after the JSON': ['{"modules":{}}}', 'ERR_INVALID_JSON', 'line 1, column 15', /the end/],
  'Latin-1': [Buffer.from('{"é":1}', 'latin1'), 'ERR_INVALID_ENCODING', 'line 1, byte 2', /UTF-8/],
  'a null entry': [{modules: {A: null}}, 'ERR_INVALID_SCHEMA', 'modules.A', /found null/],
  'an unknown entry': [{modules: {A: {type: 'B'}}}, 'ERR_INVALID_SCHEMA', 'modules.A.type', /"B"/],
  'no methods': [
    changed(m => delete m.spec.methods),
    'ERR_INVALID_SCHEMA',
    'modules.NativeDemo.spec',
    /methods/,
  ],
  'a cycle': [
    changed(m => (m.spec.self = m)),
    'ERR_CYCLIC_SCHEMA',
    'modules.NativeDemo.spec.self',
    /cyclic/,
  ],
  'a cycle at the top': [
    changed((_, all) => (all.self = all)),
    'ERR_CYCLIC_SCHEMA',
    'self',
    /cyclic/,
  ],
  'a bigint': [
    taking({...t.string, default: 1n}),
    'ERR_INVALID_SCHEMA',
    `${PARAM}.default`,
    /bigint/,
  ],
  'an undefined alias': [taking(t.alias('toString')), 'ERR_UNDEFINED_TYPE', PARAM, /"toString"/],
  'an alias of itself': [
    taking(t.alias('A'), {aliasMap: {A: t.alias('A')}}),
    'ERR_UNDEFINED_TYPE',
    'modules.NativeDemo.aliasMap.A',
    /"A"/,
  ],
};

for (const [name, [bad, code, location, message]] of Object.entries(BAD)) {
  test(`bad input: ${name}`, () => {
    for (const [schema, pair] of [
      ['js', [bad, good]],
      ['native', [good, bad]],
      ['js', [bad, bad]],
    ]) {
      assert.throws(() => compareSchemas(...pair), {
        name: 'Error',
        code,
        schema,
        location,
        message,
      });
      assert.throws(() => compareSchemas(...pair), new RegExp(`The ${schema} `));
    }
  });
}

test('damage gives the same outcome as an object and as text, on one side or on both', () => {
  const outcome = (a, b) => {
    try {
      return views(compareSchemas(a, b));
    } catch ({code, message}) {
      assert.match(code, /^ERR_(INVALID_SCHEMA|UNDEFINED_TYPE)$/);
      return message;
    }
  };
  const places = value =>
    Object.entries(value).flatMap(([key, inner]) => [
      [value, key],
      ...(typeof inner === 'object' && inner ? places(inner) : []),
    ]);
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 400); seed++) {
    const random = seeded(seed);
    const {schema, mutate} = generator(random);
    const clean = schema();
    const changedCleanly = mutate(clean);
    const damaged = structuredClone(random.pick([clean, changedCleanly]));
    const [parent, key] = random.pick(places(damaged));
    parent[random.oneIn(6) ? 'extra' : key] = random.pick([
      undefined,
      null,
      1,
      NaN,
      'Other',
      true,
      [],
      {},
      t.alias('X'),
    ]);
    for (const [a, b] of [
      [damaged, damaged],
      [damaged, clean],
      [changedCleanly, damaged],
    ]) {
      assert.deepEqual(
        outcome(a, b),
        outcome(JSON.stringify(a), JSON.stringify(b, null, 1)),
        `seed ${seed}`,
      );
    }
  }
});

test('works in several worker threads at once', async () => {
  const script = `const {parentPort, workerData: [path, ...pair]} = require('node:worker_threads');
    parentPort.postMessage(require(path).compareSchemas(...pair).getErrors());`;
  const workerData = [require.resolve('..'), js, native];
  const answers = [1, 2, 3].map(() =>
    once(new Worker(script, {eval: true, workerData}), 'message'),
  );
  for (const [answer] of await Promise.all(answers)) assert.deepEqual(answer, expected.errors);
});
