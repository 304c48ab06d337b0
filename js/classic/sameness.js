'use strict';

// Finds the parts of two schema objects that the engine need not see.
//
// Leaving one out must never change a result, an error included. So a part counts as the same only
// if it is equal on both sides and is exactly what current codegen writes: every key known, every
// name defined. Saying "not the same" is always safe.

const {MAX_CONTAINERS} = require('./record.js');

/**
 * A value from the caller, whose shape is not known yet. Reading from `null` throws, and on any
 * exception both schemas go to the engine whole.
 *
 * @typedef {any} Unchecked
 */

/** Types nested deeper than this go to the engine. */
const MAX_TYPE_DEPTH = 64;
const NO_NAMES = Object.freeze({});

let stepsLeft = 0;
/** @type {object} */
let aliases = NO_NAMES;
/** @type {object} */
let enums = NO_NAMES;

/**
 * Gives -1 if the two have different numbers of keys. Counting this way allocates nothing.
 *
 * @type {(a: object, b: object) => number}
 */
function sharedKeyCount(a, b) {
  let inA = 0;
  let inB = 0;
  /* eslint-disable no-unused-vars */
  for (const _key in a) inA++;
  for (const _key in b) inB++;
  /* eslint-enable no-unused-vars */
  return inA === inB ? inA : -1;
}

/** @typedef {(a: Unchecked, b: Unchecked, depth: number) => boolean} Same */

/** @type {(a: Unchecked, b: Unchecked, keys: number) => boolean} */
const bothHave = (a, b, keys) => sharedKeyCount(a, b) === keys;

/** @type {(a: unknown, b: unknown) => boolean} */
const sameText = (a, b) => typeof a === 'string' && a === b;

/** @type {(a: unknown, b: unknown) => boolean} */
const sameNumber = (a, b) => a === b && Number.isFinite(a);

/** @type {(a: unknown, b: unknown) => boolean} */
const sameScalar = (a, b) =>
  a === b && (a === null || (typeof a !== 'object' && typeof a !== 'bigint'));

/** @type {(a: Unchecked, b: Unchecked, same: Same, depth: number) => boolean} */
function sameList(a, b, same, depth) {
  if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i], depth)) return false;
  return true;
}

/** @type {(a: Unchecked, b: Unchecked, same: Same) => boolean} */
function sameMap(a, b, same) {
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return (
    bothHave(a, b, keys.length) &&
    keys.every(key => Object.hasOwn(b, key) && same(a[key], b[key], 0))
  );
}

/** @type {Same} */
function sameField(a, b, depth) {
  const {name, optional} = a;
  return (
    typeof name === 'string' &&
    name === b.name &&
    typeof optional === 'boolean' &&
    optional === b.optional &&
    bothHave(a, b, 3) &&
    sameType(a.typeAnnotation, b.typeAnnotation, depth)
  );
}

/** @type {Same} */
function sameType(a, b, depth) {
  const type = a.type;
  if (type !== b.type || ++depth > MAX_TYPE_DEPTH || --stepsLeft < 0) return false;
  const keys = sharedKeyCount(a, b);
  switch (type) {
    case 'StringTypeAnnotation':
    case 'NumberTypeAnnotation':
    case 'VoidTypeAnnotation':
    case 'BooleanTypeAnnotation':
    case 'DoubleTypeAnnotation':
    case 'FloatTypeAnnotation':
    case 'Int32TypeAnnotation':
    case 'AnyTypeAnnotation':
    case 'MixedTypeAnnotation':
      return (
        keys === 1 || (keys === 2 && a.default !== undefined && sameScalar(a.default, b.default))
      );
    case 'FunctionTypeAnnotation':
      return (
        keys === 3 &&
        sameList(a.params, b.params, sameField, depth) &&
        sameType(a.returnTypeAnnotation, b.returnTypeAnnotation, depth)
      );
    case 'NullableTypeAnnotation':
    case 'EventEmitterTypeAnnotation':
      return keys === 2 && sameType(a.typeAnnotation, b.typeAnnotation, depth);
    case 'ObjectTypeAnnotation':
      return (
        (keys === 2 || (keys === 3 && sameList(a.baseTypes, b.baseTypes, sameText, 0))) &&
        sameList(a.properties, b.properties, sameField, depth)
      );
    case 'ArrayTypeAnnotation':
    case 'PromiseTypeAnnotation':
      return keys === 2 && sameType(a.elementType, b.elementType, depth);
    case 'GenericObjectTypeAnnotation':
      return (
        keys === 1 || (keys === 2 && sameType(a.dictionaryValueType, b.dictionaryValueType, depth))
      );
    case 'TypeAliasTypeAnnotation':
      return keys === 2 && sameText(a.name, b.name) && Object.hasOwn(aliases, a.name);
    case 'ReservedTypeAnnotation':
    case 'ReservedPropTypeAnnotation':
      return keys === 2 && sameText(a.name, b.name);
    case 'StringLiteralTypeAnnotation':
      return keys === 2 && sameText(a.value, b.value);
    case 'NumberLiteralTypeAnnotation':
      return keys === 2 && sameNumber(a.value, b.value);
    case 'UnionTypeAnnotation':
      return keys === 2 && sameList(a.types, b.types, sameType, depth);
    case 'StringEnumTypeAnnotation':
      return (
        keys === 3 && sameText(a.default, b.default) && sameList(a.options, b.options, sameText, 0)
      );
    case 'EnumDeclaration':
      return (
        keys === 3 &&
        sameText(a.name, b.name) &&
        sameText(a.memberType, b.memberType) &&
        Object.hasOwn(enums, a.name)
      );
    default:
      return false;
  }
}

/** @type {Same} */
const sameAlias = (a, b) => a.type === 'ObjectTypeAnnotation' && sameType(a, b, 0);

/** @type {Same} */
const sameMember = (a, b) =>
  bothHave(a, b, 2) && sameText(a.name, b.name) && sameType(a.value, b.value, 0);

/** @type {Same} */
const sameEnum = (a, b) =>
  bothHave(a, b, 4) &&
  a.type === 'EnumDeclarationWithMembers' &&
  a.type === b.type &&
  sameText(a.name, b.name) &&
  sameText(a.memberType, b.memberType) &&
  sameList(a.members, b.members, sameMember, 0);

/**
 * Compares the keys that only some specs have, and checks that `required` others are all the rest.
 *
 * @type {(a: Unchecked, b: Unchecked, required: number) => boolean}
 */
function sameOptions(a, b, required) {
  for (const key in a) {
    const value = a[key];
    if (key === 'excludedPlatforms' && value !== undefined) {
      if (!sameList(value, b[key], sameText, 0)) return false;
    } else if (key.startsWith('paper') && value !== undefined) {
      if (!sameText(value, b[key])) return false;
    } else if (value === undefined || typeof value === 'boolean') {
      if (value !== b[key] || !(key in b)) return false;
    } else {
      required--;
    }
  }
  return required === 0 && sharedKeyCount(a, b) >= 0;
}

/** @type {Same} */
function sameEvent(a, b) {
  const [aType, bType] = [a.typeAnnotation, b.typeAnnotation];
  return (
    sameOptions(a, b, 3) &&
    sameText(a.name, b.name) &&
    sameText(a.bubblingType, b.bubblingType) &&
    bothHave(aType, bType, 2) &&
    aType.type === 'EventTypeAnnotation' &&
    aType.type === bType.type &&
    sameType(aType.argument, bType.argument, 0)
  );
}

/** @type {Same} */
const sameBase = (a, b) =>
  bothHave(a, b, 2) && sameText(a.type, b.type) && sameText(a.knownTypeName, b.knownTypeName);

/** @type {Same} */
const sameComponent = (a, b) =>
  sameOptions(a, b, 4) &&
  sameList(a.extendsProps, b.extendsProps, sameBase, 0) &&
  sameList(a.props, b.props, sameField, 0) &&
  sameList(a.events, b.events, sameEvent, 0) &&
  sameList(a.commands, b.commands, sameField, 0) &&
  new Set(a.commands.map((/** @type {Unchecked} */ command) => command.name)).size ===
    a.commands.length;

/**
 * Also makes the module's names the ones that its types may use.
 *
 * @type {(a: Unchecked, b: Unchecked) => boolean}
 */
function sameDefinitions(a, b) {
  aliases = a.aliasMap;
  enums = a.enumMap;
  return (
    isRecord(enums) &&
    sameMap(aliases, b.aliasMap, sameAlias) &&
    sameMap(enums, b.enumMap, sameEnum)
  );
}

/** @type {(a: Unchecked, b: Unchecked) => boolean} */
function sameEntry(a, b) {
  if (a === undefined || b === undefined || a.type !== b.type) return false;
  if (a.type === 'Component') {
    forgetNames();
    return bothHave(a, b, 2) && sameMap(a.components, b.components, sameComponent);
  }
  return (
    a.type === 'NativeModule' &&
    sameDefinitions(a, b) &&
    sameOptions(a, b, 5) &&
    sameText(a.moduleName, b.moduleName) &&
    bothHave(a.spec, b.spec, 2) &&
    sameList(a.spec.methods, b.spec.methods, sameField, 0) &&
    sameList(a.spec.eventEmitters, b.spec.eventEmitters, sameField, 0)
  );
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isRecord(value) {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * @param {Record<string, unknown>} js
 * @param {Record<string, unknown>} native
 * @returns {Set<string>} The keys of the entries that are equal.
 */
function equalEntries(js, native) {
  stepsLeft = MAX_CONTAINERS;
  return new Set(Object.keys(js).filter(key => sameEntry(js[key], native[key])));
}

/**
 * Whether the engine is sure to read an entry without an error.
 *
 * @type {(entry: unknown) => boolean}
 */
const isStandard = entry => sameEntry(entry, entry);

/**
 * Lets types use only the aliases and enums that are equal in two modules.
 *
 * @param {Unchecked} a
 * @param {Unchecked} b
 */
function useEqualNames(a, b) {
  /** @type {Record<string, true>} */
  const equal = (aliases = Object.create(null));
  enums = NO_NAMES;
  if (sameMap(a.enumMap, b.enumMap, sameEnum)) enums = a.enumMap;
  // Codegen writes an alias after those that it names.
  for (const name of Object.keys(a.aliasMap)) {
    if (Object.hasOwn(b.aliasMap, name) && sameAlias(a.aliasMap[name], b.aliasMap[name], 0))
      equal[name] = true;
  }
}

/** Lets types use no alias or enum. */
function forgetNames() {
  aliases = enums = NO_NAMES;
}

module.exports = {equalEntries, forgetNames, isRecord, isStandard, sameField, useEqualNames};
