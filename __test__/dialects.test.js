'use strict';

// Schemas on which the JS package throws, or gives an answer only by accident of spelling.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {compareSchemas} = require('..');
const {
  component,
  componentSchema,
  fields,
  moduleSchema,
  returning,
  t,
  taking,
} = require('./support/schema');

const status = (js, native) => compareSchemas(js, native).getSummary().status;
const codes = (js, native) =>
  Object.values(compareSchemas(js, native).getErrors().incompatibilityReport).flatMap(entry =>
    entry.incompatibleSpecs.map(spec => spec.errorCode),
  );

const withProperties = schema => {
  const entry = schema.modules.NativeDemo;
  return {modules: {NativeDemo: {...entry, spec: {properties: entry.spec.methods}}}};
};
const valueless = member => ({type: 'UnionTypeAnnotation', memberType: `${member}TypeAnnotation`});
const literalUnion = (...words) => ({
  ...t.union(...words),
  type: 'StringLiteralUnionTypeAnnotation',
});
const withEnum = (...values) => {
  const memberType = 'NumberTypeAnnotation';
  const members = values.map((value, index) => ({name: `M${index}`, value}));
  const enumMap = {E: {name: 'E', type: 'EnumDeclarationWithMembers', memberType, members}};
  return taking({name: 'E', type: 'EnumDeclaration', memberType}, {enumMap});
};
const command = element =>
  componentSchema({View: component({commands: fields({go: t.fn({a: t.array(element)})})})});
const event = type => {
  const typeAnnotation = {type: 'EventTypeAnnotation', argument: t.object({a: type})};
  return componentSchema({
    View: component({events: [{name: 'onA', optional: true, typeAnnotation}]}),
  });
};
const mixedRow = t.object({value: t.union(t.string, t.number)});
const twoMethods = (element, union) =>
  moduleSchema({f: t.fn({a: t.array(element)}), g: t.fn({a: union})});

const SPELLINGS = {
  'properties for methods': [withProperties(taking(t.string)), taking(t.string)],
  'a dictionary as Object': [
    withProperties(taking(t.simple('GenericObject'))),
    taking({...t.simple('GenericObject'), dictionaryValueType: t.number}),
  ],
  'bare enum values': [withEnum(1, '2'), withEnum(t.literal(1), t.literal(2))],
  'a string literal union': [taking(literalUnion('a', 'b')), taking(t.union('a', 'b'))],
  'a string union without values': [taking(valueless('String')), taking(t.union('a', 'b'))],
  'a number union without values': [taking(valueless('Number')), taking(t.union(1, 2))],
  'a boolean union without values': [
    taking(valueless('BooleanLiteral')),
    taking(t.union(true, false)),
  ],
  'another union without members': [
    taking(valueless('Object')),
    taking(t.union(t.string, t.number)),
  ],
  'a string enum in an event': [
    event({type: 'StringEnumTypeAnnotation', options: ['a']}),
    event(t.union('a')),
  ],
  'an array without its element': [taking(t.array()), taking(t.array(t.simple('Any')))],
  'an element that was too hard to read': [taking(t.array()), taking(t.array(mixedRow))],
  'the same, as Any': [
    twoMethods(t.simple('Any'), literalUnion('a')),
    twoMethods(mixedRow, t.union('a')),
  ],
  'a promise without its result': [returning(t.promise()), returning(t.promise(t.void))],
  'a named type in a command': [command(t.simple('Generic')), command(t.simple('Mixed'))],
  libraryName: [
    taking(t.simple('ArrayBuffer')),
    {libraryName: 'Demo', ...taking(t.simple('ArrayBuffer'))},
  ],
};

for (const [name, [older, newer]] of Object.entries(SPELLINGS)) {
  test(`two spellings match: ${name}`, () => {
    for (const [js, native] of [
      [older, newer],
      [newer, older],
      [older, older],
    ]) {
      assert.deepEqual(compareSchemas(js, native).getDebugInfo(), []);
    }
  });
}

test('a real change is still seen across dialects', () => {
  assert.deepEqual(codes(taking(t.union('a', 'b')), taking(literalUnion('a'))), [
    'addedMemberCases',
  ]);
  assert.deepEqual(codes(withEnum(t.literal(1), t.literal(2)), withEnum(1)), ['addedMemberCases']);
  assert.equal(status(taking(t.union(1, 2)), taking(valueless('String'))), 'incompatible');
  assert.equal(status(returning(t.array(t.string)), returning(t.array())), 'incompatible');
  assert.equal(status(taking(t.number), withProperties(taking(t.string))), 'incompatible');
});

test('a component added to an entry is patchable, like one in an entry of its own', () => {
  const result = compareSchemas(
    componentSchema({A: component(), B: component()}),
    componentSchema({A: component()}),
  );
  assert.equal(result.getSummary().status, 'patchable');
  assert.deepEqual(result.getDebugInfo(), [{name: 'B', framework: 'ReactNative', status: 'new'}]);
});

test('a union changed under a changed nullability gives both errors', () => {
  const [wide, narrow] = [t.nullable(t.union('a', 'b')), t.union('a')];
  assert.deepEqual(codes(taking(wide), taking(narrow)), ['nullableOfNonNull', 'addedMemberCases']);
  assert.deepEqual(codes(taking(narrow), taking(wide)), []);
});

test('recursive aliases are compared, from every way in', () => {
  const schema = extra =>
    moduleSchema(
      {f: t.fn({a: t.alias('Tree')}), g: t.fn({}, t.alias('Forest'))},
      {
        aliasMap: {
          Tree: t.object({in: t.alias('Forest'), ...extra}),
          Forest: t.object({all: t.array(t.alias('Tree'))}),
        },
      },
    );
  assert.deepEqual(codes(JSON.stringify(schema(), null, 1), schema()), []);
  assert.deepEqual(codes(schema({size: t.number}), schema()), ['addedProps']);
  assert.deepEqual(codes(schema(), schema({size: t.number})), ['removedProps']);
});

test('an unknown kind matches only an identical one', () => {
  const tuple = (...items) => ({type: 'TupleTypeAnnotation', items});
  assert.equal(
    status(taking(tuple(t.string)), taking({items: [t.string], type: 'TupleTypeAnnotation'})),
    'ok',
  );
  assert.equal(
    status(taking(t.union(t.string, tuple())), taking(t.union(tuple(), t.string))),
    'ok',
  );
  assert.equal(status(taking(tuple(t.string)), taking(tuple(t.number))), 'incompatible');
  assert.equal(status(taking(tuple()), taking(t.simple('Any'))), 'incompatible');

  const viaAlias = type => taking(tuple(t.alias('A')), {aliasMap: {A: t.object({a: type})}});
  assert.equal(status(viaAlias(t.string), viaAlias(t.number)), 'incompatible');
  const prop = type => componentSchema({View: component({props: fields({a: type})})});
  assert.equal(status(prop(tuple(t.string)), prop(tuple())), 'incompatible');
});
