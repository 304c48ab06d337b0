'use strict';

const assert = require('node:assert/strict');
const {readFileSync, readdirSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {compareSchemas} = require('..');
const addon = require('../js/addon');
const {SHAPES} = require('./support/large');
const {returning, t, taking} = require('./support/schema');
const {specSchema} = require('./support/specs');

const CATALOG = JSON.parse(addon.ruleCatalog());

/** A rule that takes more than two specs to show has its case in one of these. */
const OTHER_TESTS = readdirSync(__dirname)
  .filter(name => name.endsWith('.test.js'))
  .map(name => readFileSync(join(__dirname, name), 'utf8'))
  .join();

const brief = (js, native, options) =>
  compareSchemas(js, native, options)
    .getFindings()
    .map(({level, rule, path, platforms}) =>
      [level, rule, path, ...(platforms.length === 1 ? platforms : [])].join(' '),
    );

const cases = readdirSync(join(__dirname, 'rules')).flatMap(file =>
  readFileSync(join(__dirname, 'rules', file), 'utf8')
    .split('\n# ')
    .slice(1)
    .map(block => {
      const [title, ...lines] = block.trim().split('\n');
      const values = key =>
        lines.filter(line => line.startsWith(`${key} `)).map(line => line.slice(key.length).trim());
      return {
        title,
        native: values('native')[0],
        js: values('js')[0],
        finds: values('finds'),
        swapped: values('swapped'),
      };
    }),
);

for (const {title, finds, swapped, ...specs} of cases) {
  test(title, () => {
    const [js, native] = [specSchema(specs.js), specSchema(specs.native)];
    assert.deepEqual(brief(js, native), finds);
    assert.deepEqual(brief(native, js), swapped);
    for (const schema of [js, native])
      assert.deepEqual(brief(schema, JSON.stringify(schema, null, 1)), []);
  });
}

test('every rule has a case, its documentation, and an example that shows it', () => {
  for (const {id, level, effect, fix, js, native} of CATALOG) {
    assert.ok(effect && fix && js && native, id);
    const shows = line => line.startsWith(`${level} ${id} `);
    if (cases.some(({finds, swapped}) => [...finds, ...swapped].some(shows))) {
      assert.ok(shows(brief(specSchema(js), specSchema(native))[0]), id);
    } else {
      assert.ok(OTHER_TESTS.includes(`${level} ${id} `), id);
    }
  }
});

const js = specSchema(
  'log(options: {retries?: number}): void; reset?: () => void [name Analytics]',
);
const native = specSchema('log(options: {retries: number}): void [name Analytics]');

test('a finding says what happens, what to do, and both types', () => {
  const result = compareSchemas(js, native);
  assert.equal(result.getVerdict(), 'incompatible');
  assert.deepEqual(result.getFindings()[0], {
    rule: 'missing-value',
    level: 'error',
    spec: 'Analytics',
    path: 'Analytics.log(options).retries',
    message:
      'JS can leave this field out, but the binary requires it. ' +
      'Reading it can throw on Android, and iOS reads a wrong value or crashes.',
    help: 'Have JS always send it, or ship a new binary.',
    jsType: 'number',
    nativeType: 'number',
    platforms: ['ios', 'android'],
  });
});

test('options change the findings and the verdict, and nothing else', () => {
  const verdict = options => compareSchemas(js, native, options).getVerdict();
  assert.equal(verdict({rules: {'missing-value': 'warning'}}), 'compatible');
  assert.equal(
    verdict({rules: {'missing-value': 'off', 'ignored-addition': 'unverified'}}),
    'unverified',
  );
  assert.equal(verdict({ignore: [{path: 'Analytics.log'}]}), 'compatible');
  assert.equal(
    verdict({ignore: [{path: 'Analytics.log', rule: 'type-mismatch'}, {package: 'other'}]}),
    'incompatible',
  );
  assert.deepEqual(brief(js, native, {platform: 'ios', ignore: [{rule: 'missing-value'}]}), [
    'note ignored-addition Analytics.reset ios',
  ]);
  assert.deepEqual(
    compareSchemas(js, native, {ignore: [{path: '*'}]}).getErrors(),
    compareSchemas(js, native).getErrors(),
  );
});

test('bad options are refused at once, with the nearest name', () => {
  const refused = (options, message) =>
    assert.throws(() => compareSchemas(js, native, options), {code: 'ERR_INVALID_OPTION', message});
  refused({platfrom: 'ios'}, /Did you mean "platform"/);
  refused({platform: 'andriod'}, /Did you mean "android"/);
  refused({rules: {'missing-methd': 'off'}}, /Did you mean "missing-method"/);
  refused({rules: {'missing-method': 'warn'}}, /Did you mean "warning"/);
  refused({ignore: [{}]}, /^ignore\[0\]: a waiver needs/);
  refused('ios', /expected an object/);
});

test('what older codegen did not record is never an error', () => {
  const valueless = member => ({
    type: 'UnionTypeAnnotation',
    memberType: `${member}TypeAnnotation`,
  });
  const pairs = [
    [valueless('String'), t.union('a', 'b')],
    [valueless('Number'), t.union(1, 2)],
    [valueless('BooleanLiteral'), t.union(true, false)],
    [valueless('Object'), t.union(t.string, t.object({a: t.string}))],
    [t.array(), t.array(t.nullable(t.union('a', 'b')))],
    [t.array(t.simple('Any')), t.array(t.object({a: t.union(t.string, t.number)}))],
    [t.simple('GenericObject'), {...t.simple('GenericObject'), dictionaryValueType: t.number}],
    [t.promise(), t.promise(t.union('a'))],
    [t.promise(t.void), t.promise(t.object({ok: t.literal(true)}))],
  ];
  for (const [index, pair] of pairs.entries()) {
    for (const place of pair[0].type.startsWith('Promise') ? [returning] : [taking, returning]) {
      const [older, newer] = pair.map(type => place(type));
      const found = [...brief(older, newer), ...brief(newer, older)];
      assert.deepEqual(
        found.filter(line => !line.startsWith('warning loose-type ')),
        [],
        `pair ${index}`,
      );
    }
  }
  assert.deepEqual(brief(taking(t.number), taking(valueless('String'))), [
    'error type-mismatch Demo.f(a)',
  ]);
});

test('a changed type of an unknown kind is unverified', () => {
  const tuple = (item, aliasMap = {}) => taking({type: 'TupleTypeAnnotation', item}, {aliasMap});
  const expected = ['unverified unknown-type Demo.f(a)'];
  assert.deepEqual(brief(tuple(t.string), JSON.stringify(tuple(t.string), null, 1)), []);
  assert.deepEqual(brief(tuple(t.string), tuple(t.number)), expected);
  assert.deepEqual(brief(tuple(t.string), taking(t.simple('Mixed'))), expected);
  assert.deepEqual(
    brief(...[t.string, t.number].map(a => tuple(t.alias('A'), {A: t.object({a})}))),
    expected,
  );
});

test('findings stay in proportion on awkward shapes', () => {
  for (const [name, make] of Object.entries(SHAPES)) {
    const findings = compareSchemas(make(2000, t.string), make(2000, t.number)).getFindings();
    assert.ok(findings.length > 0 && findings.length < 30_000, `${name}: ${findings.length}`);
    assert.ok(
      findings.every(finding => finding.level === 'error' && finding.path.length < 300),
      name,
    );
  }
});
