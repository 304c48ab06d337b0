'use strict';

// An oracle that shares nothing with the engine: it makes values of the sender's type, and checks
// them against the receiver's. Where one does not belong, there has to be a finding.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {compareSchemas} = require('..');
const {generator} = require('./support/generate');
const {seeded} = require('./support/random');

const kindOf = type => type.type.replace('TypeAnnotation', '');
const lastOfEachName = fields => [...new Map(fields.map(field => [field.name, field])).values()];

/** A function or a promise. It keeps its type, and is tried out when it is checked. */
class Opaque {
  constructor(type, scope) {
    Object.assign(this, {type, scope});
  }
}

function oracle(random) {
  const {oneIn, pick, times} = random;
  const slotValue = (field, scope) =>
    field.optional && oneIn(3) ? undefined : valueOf(field.typeAnnotation, scope);
  const record = entries => Object.assign(Object.create(null), Object.fromEntries(entries));

  function valueOf(type, scope) {
    const makers = {
      String: () => pick(['a', 'b', 'other']),
      Boolean: () => oneIn(2),
      Int32: () => pick([0, 1, 77]),
      Number: () => pick([0, 1, 77.5]),
      Double: () => pick([0, 1, 77.5]),
      Float: () => pick([0, 1, 77.5]),
      Reserved: () => 11,
      Void: () => undefined,
      Any: () => pick(['other', 77.5, true, [], record([])]),
      Mixed: () => pick(['other', 77.5, true, [], record([])]),
      Nullable: () => (oneIn(3) ? null : valueOf(type.typeAnnotation, scope)),
      Array: () => times(0, 2, () => valueOf(type.elementType, scope)),
      Union: () => valueOf(pick(type.types), scope),
      TypeAlias: () => valueOf(scope.aliasMap[type.name], scope),
      EnumDeclaration: () => pick(scope.enumMap[type.name].members).value.value,
      Object: () =>
        record(lastOfEachName(type.properties).map(field => [field.name, slotValue(field, scope)])),
      GenericObject: () =>
        record(
          times(0, 2, () => [
            pick(['a', 'key']),
            valueOf(type.dictionaryValueType ?? {type: 'Any'}, scope),
          ]),
        ),
    };
    if ('value' in type) return type.value;
    return kindOf(type) in makers ? makers[kindOf(type)]() : new Opaque(type, scope);
  }

  const fitsSlot = (value, field, scope) =>
    (value === undefined && field.optional) || belongs(value, field.typeAnnotation, scope);

  /** `caller` calls `callee`. */
  const callWorks = (caller, callerScope, callee, calleeScope) =>
    callee.params.every((param, index) =>
      fitsSlot(
        caller.params[index] && slotValue(caller.params[index], callerScope),
        param,
        calleeScope,
      ),
    ) &&
    belongs(
      valueOf(callee.returnTypeAnnotation, calleeScope),
      caller.returnTypeAnnotation,
      callerScope,
    );

  function belongs(value, type, scope) {
    const isRecord =
      typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === null;
    const sameKind = value instanceof Opaque && value.type.type === type.type;
    const isNumber = () => typeof value === 'number';
    const checks = {
      String: () => typeof value === 'string',
      Boolean: () => typeof value === 'boolean',
      Int32: () => Number.isInteger(value) && value === (value | 0),
      Number: isNumber,
      Double: isNumber,
      Float: isNumber,
      Reserved: isNumber,
      Nullable: () => value === null || belongs(value, type.typeAnnotation, scope),
      Array: () =>
        Array.isArray(value) && value.every(item => belongs(item, type.elementType, scope)),
      Union: () => type.types.some(member => belongs(value, member, scope)),
      TypeAlias: () => belongs(value, scope.aliasMap[type.name], scope),
      EnumDeclaration: () =>
        scope.enumMap[type.name].members.some(member => member.value.value === value),
      Object: () =>
        isRecord &&
        lastOfEachName(type.properties).every(field => fitsSlot(value[field.name], field, scope)),
      GenericObject: () =>
        isRecord &&
        Object.values(value).every(
          item =>
            item === undefined || belongs(item, type.dictionaryValueType ?? {type: 'Any'}, scope),
        ),
      Promise: () =>
        sameKind && belongs(valueOf(value.type.elementType, value.scope), type.elementType, scope),
      Function: () => sameKind && callWorks(type, scope, value.type, value.scope),
    };
    // What is left takes anything: any, mixed, and void, whose value nobody reads.
    return 'value' in type ? value === type.value : (checks[kindOf(type)]?.() ?? true);
  }

  return callWorks;
}

/** A union or an enum that a mutation emptied has no values to make. */
const hasEmptyChoice = schema => /"(types|members)":\[\]/.test(JSON.stringify(schema));

test('a call that can go wrong always has a finding', () => {
  const counts = {quiet: 0, broken: 0};
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 2500); seed++) {
    const random = seeded(seed);
    const {schema, mutate} = generator(random);
    const callWorks = oracle(random);
    const [entry] = Object.values(schema().modules);
    if (!entry.spec?.methods.length) continue;

    const before = {
      modules: {
        A: {
          ...entry,
          excludedPlatforms: undefined,
          spec: {eventEmitters: [], methods: entry.spec.methods.slice(0, 1)},
        },
      },
    };
    const after = {modules: {A: mutate(before).modules.A}};
    if (after.modules.A?.spec.methods.length !== 1 || hasEmptyChoice(after)) continue;

    for (const pair of [
      [before, after],
      [after, before],
    ]) {
      const [js, native] = pair.map(({modules}) => modules.A);
      const [caller, callee] = [js, native].map(module => module.spec.methods[0].typeAnnotation);
      if (
        caller.type !== callee.type ||
        !caller.params ||
        js.spec.methods[0].name !== native.spec.methods[0].name
      )
        continue;
      const quiet = compareSchemas(...pair)
        .getFindings()
        .every(finding => finding.level === 'note');
      const broken = Array.from({length: 40}).some(() => !callWorks(caller, js, callee, native));
      assert.ok(!(quiet && broken), `seed ${seed}`);
      counts.quiet += Number(quiet);
      counts.broken += Number(broken);
    }
  }
  assert.ok(counts.quiet > 300 && counts.broken > 300, JSON.stringify(counts));
});
