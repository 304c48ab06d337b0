'use strict';

// Codegen writes `any` for an element that it cannot read, `void` for such a result, and for a
// union perhaps no members. Each such hole in a schema gets a hash of its source, under
// `unrecorded`.

const {Scope} = require('./scope');
const {elementOf, isVague, membersOf, nameOf, signatureOf, typeOf, unwrapped} = require('./syntax');

/**
 * @typedef {import('./syntax').Node} Node
 * @typedef {{name: string, typeAnnotation: Type}} Field
 * @typedef {{type: string, unrecorded?: string, memberType?: string, types?: Type[]}
 *   & {[key in 'typeAnnotation' | 'elementType' | 'dictionaryValueType' | 'returnTypeAnnotation'
 *     | 'argument']?: Type} & {properties?: Field[], params?: Field[]}} Type
 * @typedef {{aliasMap?: Record<string, Type>, spec?: Record<string, Field[]>,
 *   components?: Record<string, Record<string, Field[]>>}} Entry
 */

const HOLES = /^(Any|Mixed|Void|Generic|GenericObject)TypeAnnotation$/;
const HOLDERS = /^(Array|Promise|EventEmitter)TypeAnnotation$/;

/**
 * Where the source cannot be followed further, `source` stays what it is, and so stands for all
 * the holes inside.
 *
 * @type {(type: Type | undefined, source: Node, scope: Scope) => void}
 */
function mark(type, source, scope) {
  if (!type) return;
  const node = unwrapped(source, scope.declared);
  const stamp = (/** @type {Node} */ hidden) => {
    const bare = unwrapped(hidden, scope.declared);
    if (!isVague(bare)) type.unrecorded = scope.digest(bare);
  };
  if (HOLDERS.test(type.type)) {
    const [inner, element] = [type.elementType ?? type.typeAnnotation, elementOf(node) ?? node];
    if (inner) mark(inner, element, scope);
    else stamp(element);
  } else if (type.dictionaryValueType) {
    // Beside an index signature, codegen drops the properties.
    if (membersOf(node, scope.declared).length > 0) stamp(node);
    const [indexer] = node.indexers ?? node.members ?? [];
    mark(type.dictionaryValueType, indexer ? typeOf(indexer) : node, scope);
  } else if (HOLES.test(type.type) || (type.type === 'UnionTypeAnnotation' && !type.types)) {
    stamp(node);
  } else if (type.params) {
    const signature = signatureOf(node);
    markFields(type.params, signature?.params ?? [], node, scope);
    if (type.returnTypeAnnotation?.type !== 'VoidTypeAnnotation')
      mark(type.returnTypeAnnotation, signature?.returns ?? node, scope);
  } else if (type.properties) {
    markFields(type.properties, membersOf(node, scope.declared), node, scope);
  } else {
    for (const inner of type.types ?? [type.typeAnnotation ?? type.argument])
      mark(inner, node, scope);
  }
}

/** @type {(fields: Field[], members: Node[], whole: Node, scope: Scope) => void} */
function markFields(fields, members, whole, scope) {
  const byName = groupedByName(members);
  for (const {name, typeAnnotation} of fields) {
    const types = byName.get(name)?.map(typeOf) ?? [whole];
    mark(typeAnnotation, types.length === 1 ? types[0] : {type: 'Overloads', types}, scope);
  }
}

/** @type {(members: Node[]) => Map<string | undefined, Node[]>} */
function groupedByName(members) {
  const groups = new Map();
  for (const member of members)
    groups.set(nameOf(member), [...(groups.get(nameOf(member)) ?? []), member]);
  return groups;
}

/**
 * @param {Record<string, Entry>} modules What codegen made of the spec. It is changed in place.
 * @param {{path: string, text: string, program: Node}} spec
 * @param {import('./scope').Parse} parse
 * @returns {string[]} The other files that were read.
 */
function markUnrecorded(modules, {path, text, program}, parse) {
  const scope = new Scope(path, program, parse, new Map());
  const ofView = [...text.matchAll(/codegenNative(?:Component|Commands)\s*<\s*([\w$]+)/g)];
  const roots = ['Spec', ...ofView.map(match => match[1])].flatMap(
    name => scope.declared(name) ?? [],
  );
  const members = roots.flatMap(root => membersOf(root, scope.declared));
  for (const {aliasMap = {}, spec, components = {}} of Object.values(modules)) {
    for (const [name, type] of Object.entries(aliasMap))
      mark(type, scope.declared(name) ?? program, scope);
    const lists = Object.values(components).flatMap(view => [
      view.props,
      view.events,
      view.commands,
    ]);
    for (const fields of [...Object.values(spec ?? {}), ...lists])
      markFields(fields ?? [], members, program, scope);
  }
  return [...scope.files.keys()];
}

module.exports = {markUnrecorded};
