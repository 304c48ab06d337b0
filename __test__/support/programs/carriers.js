'use strict';

// Ways to hold a value and to pass it on. `a`, `b` and `c` become names of one program's own.

const {AWAIT, CALL, FIRST, NEW, method, read} = require('./steps');

/** Each puts a value `v` somewhere, under the new name `n`, with the steps that get it back. */
const CARRIERS = [
  (n, v) => [`const ${n} = ${v};`],
  (n, v) => [`let ${n} = null; ${n} = ${v};`],
  (n, v) => [`let ${n}; ${n} ??= ${v};`],
  (n, v) => [`var ${n} = yes() ? ${v} : {};`],
  (n, v) => [`const ${n} = no() || ${v};`],
  (n, v) => [`const ${n} = (yes(), yes() && ${v});`],
  (n, v) => [`const {a: ${n}} = {a: ${v}, b() {}};`],
  (n, v) => [`const [${n}] = [${v}];`],
  (n, v) => [`let ${n}; ({a: ${n} = ${v}} = {});`],
  (n, v) => [`let ${n}; for (const it of [${v}]) ${n} = it;`],
  (n, v) => [`let ${n}; try { throw ${v}; } catch (it) { ${n} = it; }`],
  (n, v) => [`const ${n} = (it => it)(${v});`],
  (n, v) => [`const ${n} = (function () { return arguments[1]; })(0, ${v});`],
  (n, v) => [`const ${n} = ((...all) => all[0])(${v});`],
  (n, v) => [`const ${n} = Platform.select({ios: ${v}, default: {}});`],
  (n, v) => [`const ${n} = Platform.select({android: {}, native: ${v}});`],
  (n, v) => [`globalThis.${n} = ${v}; const ${n} = globalThis.${n};`],
  (n, v) => [`const ${n} = React.useMemo(() => ${v}, []);`],
  (n, v) => [`const [${n}] = React.useState(() => ${v});`],
  (n, v) => [`let ${n}; React.createElement(({a}) => void (${n} = a), {a: ${v}});`],
  (n, v) => [`let ${n} = ${v}; if (no()) ${n} = null;`],
  (n, v) => [`const ${n} = ((it = ${v}) => it)();`],
  (n, v) => [`const ${n} = React.useContext(React.createContext(${v}));`],
  (n, v) => [`const ${n} = [0].map(() => ${v});`, FIRST],
  (n, v) => [`const ${n} = same(() => ${v});`, CALL],
  (n, v) => [`const ${n} = React.useRef(${v});`, read('current')],
  (n, v) => [`const ${n} = React.useRef(null); ${n}.current = ${v};`, read('current')],
  (n, v) => [`const ${n} = React.useState(() => ${v});`, FIRST],
  (n, v) => [`const ${n} = React.useCallback(() => ${v}, []);`, CALL],
  (n, v) => [`const ${n} = async () => ${v};`, CALL, AWAIT],
  (n, v) => [`const ${n} = Promise.resolve(${v});`, AWAIT],
  (n, v) => [`const ${n} = Promise.resolve().then(() => ${v});`, AWAIT],
  (n, v) => [`const ${n} = Promise.all([${v}]);`, AWAIT, FIRST],
  (n, v) => [`const ${n} = new Promise(done => done(${v}));`, AWAIT],
  (n, v) => [`const ${n} = {...{a: {}}, a: ${v}};`, read('a')],
  (n, v) => [
    `class ${n} extends class { a() { return {}; } b() { return this.a(); } } {
      a() { return ${v}; } }`,
    NEW,
    method('b'),
  ],
  (n, v) => [
    `class ${n}b { a() {} b() { return this.a(${v}); } }
    class ${n} extends ${n}b { a(it) { return it; } }`,
    NEW,
    method('b'),
  ],
  (n, v) => [`const ${n} = {a: ${v}, b() {}};`, read('a')],
  (n, v) => [`const ${n} = {get a() { return ${v}; }};`, read('a')],
  (n, v) => [`const ${n} = {['a'.trim()]: ${v}};`, read('a')],
  (n, v) => [`const ${n} = {a: null, ...{a: ${v}}};`, read('a')],
  (n, v) => [`const {b: ${n}b, ...${n}} = {a: ${v}};`, read('a')],
  (n, v) => [`const ${n} = {}; ${n}.a = ${v};`, read('a')],
  (n, v) => [`const ${n} = {}, ${n}b = ${n}; ${n}b.a = ${v};`, read('a')],
  (n, v) => [`const ${n} = {}; (it => { it.a = ${v}; })(${n});`, read('a')],
  (n, v) => [`const ${n} = {}; ({inner: ${n}}).inner.a = ${v};`, read('a')],
  (n, v) => [`const ${n} = {}; Object.assign(${n}, {a: ${v}});`, read('a')],
  (n, v) => [`const ${n} = Object.defineProperty({}, 'a', {get: () => ${v}});`, read('a')],
  (n, v) => [`const ${n} = Object.create({a: ${v}});`, read('a')],
  (n, v) => [`const ${n} = {set b(it) { this.a = it; }}; ${n}.b = ${v};`, read('a')],
  (n, v) => [`const ${n} = [${v}];`, FIRST],
  (n, v) => [`const ${n} = (it => { const b = {}; b.a = it; return b; })(${v});`, read('a')],
  (n, v) => [`const [, ...${n}] = [0, ${v}];`, FIRST],
  (n, v) => [`const ${n} = {...[${v}]};`, FIRST],
  (n, v) => [`const ${n} = [${v}].map(it => it);`, FIRST],
  (n, v) => [`const ${n}b = it => () => it, ${n}c = ${n}b({}), ${n} = ${n}b(${v});`, CALL],
  (n, v) => [`const ${n}b = it => ({a: it}), ${n} = (it => ${n}b(it))(${v});`, read('a')],
  (n, v) => [
    `let ${n}b; function ${n}c(it) { const old = ${n}b; ${n}b = it; return old; }
    ${n}c(${v}); const ${n} = ${n}c();`,
  ],
  (n, v) => [
    `const ${n}b = {}; function ${n}c(it) { const old = ${n}b.a; ${n}b.a = it; return old; }
    ${n}c(${v}); const ${n} = ${n}c();`,
  ],
  (n, v) => [`const ${n} = []; ${n}.push(${v});`, FIRST],
  (n, v) => [`const ${n} = () => ${v};`, CALL],
  (n, v) => [`function ${n}(it = ${v}) { return it; }`, CALL],
  (n, v) => [`const ${n} = (() => ${v}).bind(null);`, CALL],
  (n, v) => [`const ${n} = (function* () { yield ${v}; })().next();`, read('value')],
  (n, v) => [`const ${n} = {a: ${v}, b() { return this.a; }};`, method('b')],
  (n, v) => [`function ${n}b() { return this.a; } const ${n} = {a: ${v}, b: ${n}b};`, method('b')],
  (n, v) => [`const ${n} = {a: ${v}}; ${n}.b = function () { return this.a; };`, method('b')],
  (n, v) => [`const ${n} = {...{b() { return this.a; }}, a: ${v}};`, method('b')],
  (n, v) => [`const ${n} = {...same({b() { return this.a; }}), a: ${v}};`, method('b')],
  (n, v) => [`const ${n} = {a: ${v}, b() { return this; }};`, method('b'), read('a')],
  (n, v) => [`class ${n} { static a = ${v}; }`, read('a')],
  (n, v) => [
    `class ${n} { static a = ${v}; b() { return this.constructor.a; } }`,
    NEW,
    method('b'),
  ],
  (n, v) => [`class ${n} { a = ${v}; }`, NEW, read('a')],
  (n, v) => [`class ${n} { a = ${v}; static b() { return new this(); } }`, method('b'), read('a')],
  (n, v) => [`class ${n} { #a = ${v}; b() { return this.#a; } }`, NEW, method('b')],
  (n, v) => [`class ${n} { constructor() { this.a = ${v}; } }`, NEW, read('a')],
  (n, v) => [`class ${n} extends class { b() { return ${v}; } } {}`, NEW, method('b')],
  (n, v) => [
    `class ${n} extends class { b() { return ${v}; } } { c() { return super.b(); } }`,
    NEW,
    method('c'),
  ],
  (n, v) => [`class ${n} extends class { b() { return this.a; } } { a = ${v}; }`, NEW, method('b')],
  (n, v) => [
    `class ${n} extends same(class { b() { return this.a; } }) { a = ${v}; }`,
    NEW,
    method('b'),
  ],
  (n, v) => [`function ${n}() {} ${n}.prototype.a = ${v};`, NEW, read('a')],
  (n, v) => [`function ${n}() {} ${n}.prototype = {a: ${v}};`, NEW, read('a')],
  (n, v) => [
    `function ${n}() {} ${n}.prototype = Object.create({b() { return this.a; }});
    ${n}.prototype.a = ${v};`,
    NEW,
    method('b'),
  ],
  (n, v) => [`function ${n}() { this.a = ${v}; }`, NEW, read('a')],
];

/** Each is a pair of an export and its import, as ES modules and as the CommonJS that they mean. */
const CROSSINGS = [
  (n, v, f) => [`exports.a = ${v};`, `const ${n} = require('${f}').a;`],
  (n, v, f) => [`module.exports = ${v};`, `const ${n} = require('${f}');`],
  (n, v, f) => [`module.exports = {a: ${v}};`, `const {a: ${n}} = require('${f}');`],
  (n, v, f) => [
    [`export const a = ${v};`, `exports.a = ${v};`],
    [`import {a as ${n}} from '${f}';`, `const ${n} = require('${f}').a;`],
  ],
  (n, v, f) => [
    [`export default ${v};`, `exports.default = ${v};`],
    [`import ${n} from '${f}';`, `const ${n} = require('${f}').default;`],
  ],
  (n, v, f) => [
    `module.exports = ${v};`,
    [`import ${n} from '${f}';`, `const ${n} = require('${f}');`],
  ],
  (n, v, f) => [
    [`const out = ${v}; export {out as a};`, `exports.a = ${v};`],
    [`import * as ${n}b from '${f}'; const ${n} = ${n}b.a;`, `const ${n} = require('${f}').a;`],
  ],
];

module.exports = {CARRIERS, CROSSINGS};
