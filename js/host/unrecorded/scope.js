'use strict';

// Hashes a type's source, with all that it names in its own file and in others.

const {createHash} = require('node:crypto');
const {readFileSync} = require('node:fs');
const {resolveTypes} = require('./resolve');
const {nameOf} = require('./syntax');

/** @typedef {import('./syntax').Node} Node */
/** @typedef {(text: string, path: string) => Node} Parse */

/** Where a node is, and how it is spelled. */
const NO_MEANING = /^(start|end|loc|range|extra|raw|parent|exportKind|declare|.*[cC]omments)$/;

/** @type {(text: string) => string} */
const hash = text => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** The top-level names of one file. */
class Scope {
  /** @type {Map<string, Node[]>} An interface can be declared in several pieces. */
  #declared = new Map();
  /** @type {Map<string, {from?: string, name: string}>} Imports, and exports under a new name. */
  #links = new Map();
  /** @type {string[]} */
  #exportsAllOf = [];
  /** @type {Map<string, string | undefined>} */
  #digests = new Map();

  /**
   * @param {string} path
   * @param {Node} program
   * @param {Parse} parse
   * @param {Map<string, Scope | string>} files All that were read for one spec. One that does not
   *   parse is there as a hash of its text.
   */
  constructor(path, program, parse, files) {
    this.path = path;
    this.program = program;
    this.parse = parse;
    this.files = files;
    for (const statement of [program.body ?? []].flat()) this.#add(statement);
  }

  /** @param {Node} statement */
  #add(statement) {
    const from = nameOf(statement.source);
    if (statement.type === 'ExportAllDeclaration' && from) this.#exportsAllOf.push(from);
    for (const {type, local, imported, exported} of statement.specifiers ?? []) {
      const original = nameOf(exported ? local : imported);
      const name = original ?? (type === 'ImportDefaultSpecifier' ? 'default' : '*');
      const own = nameOf(exported ?? local) ?? '';
      if (from || own !== name) this.#links.set(own, {from, name});
    }
    const declaration = statement.declaration ?? statement;
    for (const node of declaration.declarations ?? [declaration]) {
      const names = [nameOf(node.id), statement.type === 'ExportDefaultDeclaration' && 'default'];
      for (const name of names) {
        if (name) this.#declared.set(name, [...(this.#declared.get(name) ?? []), node]);
      }
    }
  }

  /** @type {import('./syntax').Declared} */
  declared = name => this.#declared.get(name)?.[0];

  /** @type {(node: Node) => string} */
  digest(node) {
    return hash(this.#spell(node, 'root'));
  }

  /**
   * A name stands for what it names, and the order of a union's members does not count.
   *
   * @type {(value: unknown, role: string) => string}
   */
  #spell(value, role) {
    if (typeof value !== 'object' || value === null) return JSON.stringify(String(value));
    if (Array.isArray(value)) {
      const items = value.map(item => this.#spell(item, role));
      return `[${role === 'types' ? items.sort() : items}]`;
    }
    const node = /** @type {Node} */ (value);
    const isUse = node.type === 'Identifier' && role !== 'key' && !node.typeAnnotation;
    const named = isUse && this.#ofName(nameOf(node) ?? '');
    if (named) return named;
    const specifier = node.type === 'TSImportType' && nameOf(node.argument ?? node.source);
    const entries = Object.entries(node).filter(
      ([key, part]) => part != null && !NO_MEANING.test(key),
    );
    const parts = entries.map(([key, part]) => `${key}:${this.#spell(part, key)}`);
    return `{${parts}}${specifier ? this.#ofImport(specifier, '*') : ''}`;
  }

  /** @type {(name: string, isImported?: boolean) => string | undefined} */
  #ofName(name, isImported = false) {
    const key = `${isImported} ${name}`;
    if (!this.#digests.has(key)) {
      this.#digests.set(key, undefined);
      this.#digests.set(key, this.#lookUp(name, isImported));
    }
    return this.#digests.get(key);
  }

  /** @type {(name: string, isImported: boolean) => string | undefined} */
  #lookUp(name, isImported) {
    const nodes = this.#declared.get(name);
    const link = this.#links.get(name);
    const inOthers = () => this.#exportsAllOf.map(from => this.#ofImport(from, name)).join('');
    if (name === '*') {
      const linked = [...this.#links.keys()].map(other => this.#ofName(other));
      return hash(this.digest(this.program) + linked + inOthers());
    }
    if (nodes)
      return hash(
        this.#spell(
          nodes.map(node => ({...node, id: undefined})),
          'root',
        ),
      );
    if (link) return link.from ? this.#ofImport(link.from, link.name) : this.#ofName(link.name);
    return (isImported && inOthers()) || undefined;
  }

  /** @type {(specifier: string, name: string) => string | undefined} */
  #ofImport(specifier, name) {
    const path = resolveTypes(specifier, this.path);
    if (!path) return undefined;
    if (!this.files.has(path)) this.files.set(path, this.#open(path));
    const file = this.files.get(path);
    return typeof file === 'object' ? file.#ofName(name, true) : file;
  }

  /** @type {(path: string) => Scope | string} */
  #open(path) {
    const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
    try {
      return new Scope(path, this.parse(text, path), this.parse, this.files);
    } catch {
      return hash(text);
    }
  }
}

module.exports = {Scope};
