'use strict';

// Questions about a type's syntax, answered alike for TypeScript and Flow.

/**
 * A node of either parser's tree, with the keys that are used here.
 *
 * @typedef {{type: string, name?: string | Node, value?: unknown, exportKind?: string}
 *   & {[key in One]?: Node} & {[key in Many]?: Node[]} & {body?: Node | Node[]}} Node
 * @typedef {'typeAnnotation' | 'elementType' | 'returnType' | 'typeParameters' | 'typeArguments'
 *   | 'typeName' | 'id' | 'key' | 'right' | 'expression' | 'argument' | 'declaration' | 'source'
 *   | 'local' | 'imported' | 'exported'} One
 * @typedef {'types' | 'params' | 'parameters' | 'members' | 'properties' | 'indexers' | 'extends'
 *   | 'specifiers' | 'declarations'} Many
 * @typedef {(name: string) => Node | undefined} Declared Gives a file's own declaration.
 */

const WRAPPERS = [
  'TSTypeAnnotation',
  'TypeAnnotation',
  'TSParenthesizedType',
  'NullableTypeAnnotation',
  'TSTypeAliasDeclaration',
];
const GENERIC_WRAPPERS = ['Readonly', '$ReadOnly', '$Exact', 'WithDefault'];
const NOTHING = /^(TSNullKeyword|TSUndefinedKeyword|NullLiteralTypeAnnotation)$/;
const VAGUE_KEYWORD = /^(TS(Any|Unknown|Void|Object)Keyword|(Any|Mixed|Void)TypeAnnotation)$/;
const VAGUE_NAMES = ['Object', 'UnsafeObject', 'UnsafeMixed'];
/** Aliases can name each other in a circle. */
const MAX_STEPS = 100;

/** @type {(node: Node | undefined) => string | undefined} */
function nameOf(node) {
  if (!node) return undefined;
  if (typeof node.value === 'string') return node.value;
  if (typeof node.name === 'string') return node.name;
  return nameOf(node.name ?? node.key ?? node.typeName ?? node.id ?? node.expression ?? node.right);
}

/** @type {(node: Node) => boolean} */
const isReference = node =>
  /^(TSTypeReference|GenericTypeAnnotation|TSExpressionWithTypeArguments|InterfaceExtends)$/.test(
    node.type,
  );

/** @type {(node: Node) => Node[]} */
const argumentsOf = node =>
  isReference(node) ? ((node.typeArguments ?? node.typeParameters)?.params ?? []) : [];

/** @type {(node: Node, declared: Declared) => Node | undefined} */
function inside(node, declared) {
  if (WRAPPERS.includes(node.type)) return node.typeAnnotation;
  if (node.type === 'TSTypeOperator' && node.typeAnnotation?.elementType)
    return node.typeAnnotation;
  if (node.type === 'TypeAlias') return node.right;
  if (/Union/.test(node.type)) {
    const something = node.types?.filter(member => !NOTHING.test(member.type));
    return something?.length === 1 ? something[0] : undefined;
  }
  if (!isReference(node)) return undefined;
  const [name = '', [first]] = [nameOf(node), argumentsOf(node)];
  if (GENERIC_WRAPPERS.includes(name)) return first;
  return first ? undefined : declared(name);
}

/**
 * A type without its aliases, its nullability, and what only marks it as read-only.
 *
 * @type {(node: Node, declared: Declared) => Node}
 */
function unwrapped(node, declared) {
  for (let step = 0; step < MAX_STEPS; step++) {
    const next = inside(node, declared);
    if (!next) break;
    node = next;
  }
  return node;
}

/**
 * Whether a type that is unwrapped says no more than `any`, `void` or `Object`.
 *
 * @type {(node: Node) => boolean}
 */
const isVague = node =>
  VAGUE_KEYWORD.test(node.type) ||
  (isReference(node) && VAGUE_NAMES.includes(nameOf(node) ?? '') && !argumentsOf(node).length);

/**
 * The properties and methods of a type, with those that it extends, spreads or is made from.
 *
 * @type {(root: Node, declared: Declared) => Node[]}
 */
function membersOf(root, declared) {
  const members = [];
  const parts = new Set([root]);
  for (const part of parts) {
    const node = unwrapped(part, declared);
    const own = [node.body, node.members, node.properties].flat();
    const others = [node.argument, node.types, node.extends, argumentsOf(node)].flat();
    for (const child of [...own, ...others]) {
      if (child?.key) members.push(child);
      else if (child) parts.add(child);
    }
  }
  return members;
}

/**
 * The type of a property or parameter. A method is its own type.
 *
 * @type {(member: Node) => Node}
 */
function typeOf(member) {
  if (member.type === 'TSMethodSignature') return member;
  return member.typeAnnotation ?? /** @type {Node | undefined} */ (member.value) ?? member;
}

/** @type {(node: Node) => Node | undefined} */
const elementOf = node => node.elementType ?? argumentsOf(node)[0];

/** @type {(node: Node) => {params: Node[], returns: Node | undefined} | undefined} */
function signatureOf(node) {
  const params = node.parameters ?? node.params;
  return params && {params, returns: node.returnType ?? node.typeAnnotation};
}

module.exports = {elementOf, isVague, membersOf, nameOf, signatureOf, typeOf, unwrapped};
