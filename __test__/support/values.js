'use strict';

// An oracle that shares nothing with the engine: it makes values of the sender's type, and checks
// them against the receiver's.

const kindOf = type => type.type.replace('TypeAnnotation', '');
const lastOfEachName = fields => [...new Map(fields.map(field => [field.name, field])).values()];

/** A function or a promise. It keeps its type, and is tried out when it is checked. */
class Opaque {
  constructor(type, scope) {
    Object.assign(this, {type, scope});
  }
}

/** A value of which the spec says so little that the rules only warn. */
const VAGUE = Symbol('vague');
const NOTHING = {type: 'VoidTypeAnnotation'};

/**
 * A scope is a module or component, with `isNative` on the binary's side. With `lenient`, what
 * docs/rules.md lists as a warning does not count as going wrong.
 */
function oracle(random, {lenient}) {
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
    if (type.options) return pick(type.options);
    if (lenient && /^(Any|Mixed|GenericObject)$/.test(kindOf(type))) return VAGUE;
    if (
      lenient &&
      scope.isNative &&
      /^(String|Boolean|Int32|Number|Double|Float|Reserved)$/.test(kindOf(type))
    )
      return Object(makers[kindOf(type)]());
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

  function belongs(given, type, scope) {
    // A boxed primitive stands for any of its kind, and may be one that JS lists.
    const isBoxed = [String, Number, Boolean].some(kind => given instanceof kind);
    const value = isBoxed ? given.valueOf() : given;
    const is = listed => (isBoxed ? typeof value === typeof listed : value === listed);
    if (given === VAGUE) return true;
    const isRecord =
      typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === null;
    const sameKind = value instanceof Opaque && value.type.type === type.type;
    const isNumber = () => typeof value === 'number';
    const checks = {
      String: () => typeof value === 'string',
      Boolean: () => typeof value === 'boolean',
      Int32: () => (lenient ? isNumber() : Number.isInteger(value) && value === (value | 0)),
      Number: isNumber,
      Double: isNumber,
      Float: isNumber,
      Reserved: isNumber,
      ReservedProp: () => sameKind && value.type.name === type.name,
      Nullable: () =>
        value === null ||
        (lenient && value === undefined) ||
        belongs(given, type.typeAnnotation, scope),
      Array: () =>
        Array.isArray(value) && value.every(item => belongs(item, type.elementType, scope)),
      Union: () => type.types.some(member => belongs(given, member, scope)),
      TypeAlias: () => belongs(given, scope.aliasMap[type.name], scope),
      EnumDeclaration: () =>
        scope.enumMap[type.name].members.some(member => is(member.value.value)),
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
    if (type.options) return type.options.some(is);
    // What is left takes anything: any, mixed, and void, whose value nobody reads.
    return 'value' in type ? is(type.value) : (checks[kindOf(type)]?.() ?? true);
  }

  /** Whether one render, one event of each kind and one call of each command go well. */
  function viewWorks(js, native) {
    const namesakes = key =>
      lastOfEachName(js[key]).flatMap(own => {
        const other = native[key].findLast(({name}) => name === own.name);
        return other ? [[own, other]] : [];
      });
    const setsProp = ([own, other]) => {
      const value = slotValue(own, js);
      return (lenient && value === undefined) || fitsSlot(value, other, native);
    };
    const hears = ([own, other]) =>
      belongs(valueOf(other.typeAnnotation.argument, native), own.typeAnnotation.argument, js);
    const commands = ([own, other]) =>
      callWorks(
        {...own.typeAnnotation, returnTypeAnnotation: NOTHING},
        js,
        other.typeAnnotation,
        native,
      );
    return (
      namesakes('props').every(setsProp) &&
      namesakes('events').every(hears) &&
      namesakes('commands').every(commands)
    );
  }

  return {callWorks, viewWorks};
}

module.exports = {oracle};
