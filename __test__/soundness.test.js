'use strict';

// Where a value can fail to fit, there has to be a finding. Where that is more than the manual
// lists as a warning, the verdict must not be "compatible".

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {compareSchemas} = require('..');
const {generator} = require('./support/generate');
const {seeded} = require('./support/random');
const {oracle} = require('./support/values');

const SEEDS = Number(process.env.SEEDS ?? 1500);

/** A union or an enum that a mutation emptied has no values to make. */
const hasEmptyChoice = schema => /"(types|members|options)":\[\]/.test(JSON.stringify(schema));
const hasRepeats = fields => new Set(fields.map(field => field.name)).size < fields.length;

const MODULES = {
  start: ({spec, ...entry}) =>
    spec?.methods.length && {
      ...entry,
      excludedPlatforms: undefined,
      spec: {eventEmitters: [], methods: spec.methods.slice(0, 1)},
    },
  arePaired: pair => {
    const [js, native] = pair.map(entry => entry.spec?.methods ?? []);
    const isFunction = methods => methods.length === 1 && methods[0].typeAnnotation.params;
    return isFunction(js) && isFunction(native) && js[0].name === native[0].name;
  },
  works: ({callWorks}, js, native) =>
    callWorks(js.spec.methods[0].typeAnnotation, js, native.spec.methods[0].typeAnnotation, {
      ...native,
      isNative: true,
    }),
};

const VIEWS = {
  start: ({components}) =>
    components && {
      type: 'Component',
      components: {View: {...Object.values(components)[0], excludedPlatforms: undefined}},
    },
  arePaired: pair =>
    pair.every(
      ({components: {View} = {}}) =>
        View && !hasRepeats(View.commands) && View.commands.every(it => it.typeAnnotation.params),
    ),
  works: ({viewWorks}, js, native) =>
    viewWorks(js.components.View, {...native.components.View, isNative: true}),
};

/**
 * An entry as an older codegen writes it, with the marks that js/host/unrecorded adds. `drops` says
 * which types it does not record.
 */
function older(entry, drops) {
  const inlined = type =>
    JSON.stringify(type, (_, part) =>
      /^(TypeAliasTypeAnnotation|EnumDeclaration)$/.test(part?.type)
        ? (entry.aliasMap[part.name] ?? entry.enumMap[part.name])
        : part,
    );
  const spell = (_, type) => {
    if (type?.type === 'EnumDeclarationWithMembers')
      return {...type, members: type.members.map(({name, value}) => ({name, value: value.value}))};
    if (!type?.type || !drops(type)) return type;
    const unrecorded = inlined(type);
    if (type.types) {
      const kinds = new Set(type.types.map(member => typeof member.value));
      const kind =
        {string: 'String', number: 'Number'}[kinds.size === 1 && [...kinds][0]] ?? 'Object';
      return {type: type.type, memberType: `${kind}TypeAnnotation`, unrecorded};
    }
    const hole = type.type === 'PromiseTypeAnnotation' ? 'Void' : 'Any';
    return {type: type.type, elementType: {type: `${hole}TypeAnnotation`, unrecorded}};
  };
  return JSON.parse(JSON.stringify(entry, spell));
}

function assertSound({start, arePaired, works}, spell = entry => entry) {
  const counts = {quiet: 0, compatible: 0, broken: 0};
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed);
    const {schema, mutate} = generator(random);
    const before = start(Object.values(schema().modules)[0]);
    const after = before && mutate({modules: {A: before}}).modules.A;
    if (!after || hasEmptyChoice(after) || !arePaired([before, after])) continue;

    for (const [js, native] of [
      [before, after],
      [after, before],
    ]) {
      const breaks = lenient => {
        const judge = oracle(random, {lenient});
        return Array.from({length: 30}).some(() => !works(judge, js, native));
      };
      const result = compareSchemas(...[js, native].map(entry => ({modules: {A: spell(entry)}})));
      const quiet = result.getFindings().every(finding => finding.level === 'note');
      const [compatible, broken] = [result.getVerdict() === 'compatible', breaks(true)];
      assert.ok(!(quiet && breaks(false)), `seed ${seed} has no finding`);
      assert.ok(!(compatible && broken), `seed ${seed} is called compatible`);
      for (const [key, holds] of Object.entries({quiet, compatible, broken}))
        counts[key] += Number(holds);
    }
  }
  assert.ok(
    Object.values(counts).every(count => count > SEEDS / 20),
    JSON.stringify(counts),
  );
}

test('a call that can go wrong is never passed', () => assertSound(MODULES));

test('nor is a prop, an event or a command', () => assertSound(VIEWS));

test('nor is a call whose unions, elements and results codegen does not record', () => {
  const hasUnion = type => JSON.stringify(type).includes('"UnionTypeAnnotation"');
  const drops = type => type.types || (type.elementType && hasUnion(type.elementType));
  assertSound(MODULES, entry => older(entry, drops));
});
