'use strict';

// Random programs that carry a native module through objects, functions, classes and files, and a
// way to run them. A value is an expression, with the steps that still lead from it to the method.

const {createContext, runInContext} = require('node:vm');

const read = name => ({name, apply: value => `${value}.${name}`});
const CALL = {apply: value => `${value}()`};
const NEW = {apply: value => `(new (${value})())`};
const FIRST = {apply: value => `${value}[0]`};

const finish = ({code, steps}) => steps.reduce((value, step) => step.apply(value), code);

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
  (n, v) => [`globalThis.${n} = ${v};`],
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

function method(name) {
  return {apply: value => `${value}.${name}()`};
}

/** Each runs the statement `s`, or does not, by the condition `c`. */
const BRANCHES = [
  (c, s) => `if (${c}) { ${s} }`,
  (c, s) => `if (${c}) {} else { ${s} }`,
  (c, s) => `if (${c}) return; ${s}`,
  (c, s) => `if (!(${c})) return; ${s}`,
  (c, s) => `if (no()) return; else if (!(${c})) return; ${s}`,
  (c, s) => `if (!(${c})) { if (no()) return; } ${s}`,
  (c, s) => `if (!(${c})) throw Error(); ${s}`,
  (c, s) => `if (${c}) { ${s} return; } throw Error();`,
  (c, s) => `if (!(${c})) return Promise.reject(Error()); ${s}`,
  (c, s) => `const fail = () => { throw Error(); }; if (${c}) { ${s} } else fail();`,
  (c, s) => `out: { if (!(${c})) break out; } ${s}`,
  (c, s) => `for (const it of [1]) { if (!(${c})) continue; ${s} }`,
  (c, s) => `do { if (!(${c})) break; } while (no()); ${s}`,
  (c, s) => `const is = ${c}; if (is) { ${s} }`,
  (c, s) => `let is = ${c}; is = yes(); if (is) { ${s} }`,
  (c, s) => `if (no()) { var is = ${c}; } if (!is) { ${s} }`,
  (c, s) => `const is = {on: ${c}}; is.on = true; if (is.on) { ${s} }`,
  (c, s) => `const is = {on: ${c}}; Object.assign(is, {on: true}); if (is.on) { ${s} }`,
  (c, s) => `const is = () => ${c}; if (is()) { ${s} }`,
  (c, s) => `switch (Boolean(${c})) { case false: yes(); case true: ${s} }`,
  (c, s) => `switch (Boolean(${c})) { case false: break; default: ${s} }`,
  (c, s) => `early(); if (!(${c})) return; function early() { ${s} }`,
];

const SURROUNDINGS = [
  s => `try { ${s} } catch {}`,
  s => `try { ${s} } catch (error) { throw error; }`,
  s => `try { ${s} } catch (error) { (it => { if (it) throw it; })(error); }`,
  s => `(async () => { ${s} })().catch(() => {});`,
  s => `(async () => { ${s} })().catch(error => { throw error; });`,
  s => `(async () => { await {then(done) { ${s} done(); }}; })();`,
  s => `try { ${s} } finally { yes(); }`,
  s => `try { yes(); } catch {} ${s}`,
  s => `try { throw 1; } catch { ${s} }`,
  s => `try { later(() => { ${s} }); } catch {}`,
  s => `try { (async () => { ${s} })(); } catch {}`,
  s => `(async () => { try { await (async () => { ${s} })(); } catch {} })();`,
  s => `(async () => { try { return (async () => { ${s} })(); } catch {} })();`,
  s => `[1].forEach(() => { ${s} });`,
  s => `const never = () => { ${s} };`,
  s => `new (class { field = (() => { ${s} })(); })();`,
];

function condition(random, member) {
  const tests = [
    ...["Platform.OS === 'ios'", "Platform.OS !== 'ios'", '__DEV__', 'yes()', 'no()'],
    ...[member, member.replace(/\w+$/, 'tap')].flatMap(it => [
      it,
      `typeof ${it} === 'function'`,
      `typeof ${it} !== 'undefined'`,
      `${it} != null`,
      `${it} instanceof Function`,
      `${it} !== null`,
    ]),
    member.replace(/^(.*)\.(\w+)$/, "'$2' in $1"),
  ];
  const one = () => random.pick(tests);
  return random.pick([
    one,
    one,
    () => `!(${one()})`,
    () => `(${one()}) && (${one()})`,
    () => `(${one()}) || (${one()})`,
    () => `(${one()}) ? (${one()}) : (${one()})`,
  ])();
}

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

/**
 * One program that may call `member` of `module`. Its first files can be a library's.
 *
 * @returns {{files: Record<string, [source: string, runnable: string][]>, main: string}}
 */
function program(random, {module, member, folder}) {
  let count = 0;
  const fresh = () => `${module}_${count++}`;
  const lookup = `require('react-native').TurboModuleRegistry.getEnforcing('${module}')`;
  const files = {};
  let [path, lines] = [];
  const open = place => {
    path = `${place}/${fresh()}.js`;
    lines = files[path] = [];
    add(`const {Platform} = require('react-native'), native = ${lookup};`);
  };
  const add = line => lines.push([line, line].flat().slice(0, 2));
  let place = random.oneIn(3) ? `node_modules/lib/${folder}` : folder;
  open(place);

  let value = {code: 'native', steps: [read(member), CALL]};
  const carry = () => {
    const name = fresh();
    const [line, ...steps] = random.pick(CARRIERS)(name, value.code);
    add(line);
    value = {code: name, steps: [...steps, ...value.steps]};
  };
  const advance = () => {
    const [step, ...steps] = value.steps;
    if (step) value = {code: step.apply(value.code), steps};
  };
  const defer = () => {
    const isNear = value.steps.length === 2 && value.steps[0].name === member;
    const tested = `${isNear ? value.code : 'native'}.${member}`;
    let body = `${finish(value)};`;
    if (isNear && random.oneIn(5)) body = `${tested}?.()${random.pick(['', '.a'])};`;
    if (isNear && random.oneIn(9)) body = `(${tested}?.()).a;`;
    if (random.oneIn(2)) {
      const test = condition(random, tested);
      // A function that throws for reasons of its own is no failure of the binary's.
      const fits = branch => test.includes(member) || !branch('', '').includes('Error');
      body = random.pick(BRANCHES.filter(fits))(test, body);
    }
    if (random.oneIn(3)) body = random.pick(SURROUNDINGS)(body);
    const name = fresh();
    add(`${random.pick(['', '', 'async '])}function ${name}() { ${body} }`);
    value = {code: name, steps: [CALL]};
  };
  const cross = () => {
    const name = fresh();
    const from = path.replace(/^node_modules\//, '').replace(/^(?!lib\/)/, '../');
    const [given, taken] = random.pick(CROSSINGS)(name, value.code, from);
    add(given);
    if (random.oneIn(2)) place = folder;
    open(place);
    add(taken);
    value = {...value, code: name};
  };

  random.times(1, 6, () => random.pick([carry, carry, carry, advance, defer, defer, cross])());
  while (place !== folder) cross();
  if (random.oneIn(5)) value.steps.pop();
  add(`${finish(value)};`);
  return {files, main: path};
}

/** Whether anything is thrown or rejected when `main` runs on iOS, with or without `member`. */
async function fails({files, main}, member, hasMember) {
  const errors = [];
  const timers = [];
  const methods = {tap() {}, ...(hasMember && {[member]: () => ({a: 1})})};
  // As with a TurboModule, `in` is true of any name.
  const native = new Proxy(methods, {has: () => true});
  const select = choices => choices[['ios', 'native', 'default'].find(key => key in choices)];
  const reactNative = {
    Platform: {OS: 'ios', select},
    TurboModuleRegistry: {getEnforcing: () => native},
  };
  const context = createContext({
    __DEV__: false,
    yes: () => true,
    no: () => false,
    same: value => value,
    later: job => timers.push(job),
  });
  const load = path => {
    const module = {exports: {}};
    const require = name =>
      name === 'react-native'
        ? reactNative
        : load(name.replace(/^lib/, 'node_modules/lib').replace('../', ''));
    const body = files[path].map(([, runnable]) => runnable).join('\n');
    runInContext(`(module, exports, require) => {${body}}`, context)(
      module,
      module.exports,
      require,
    );
    return module.exports;
  };

  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', it => errors.push(it));
  for (timers.push(() => load(main)); timers.length > 0;) {
    try {
      timers.shift()();
    } catch (error) {
      if (error?.name === 'SyntaxError') throw error;
      errors.push(error);
    }
    await new Promise(setImmediate);
  }
  process.removeAllListeners('unhandledRejection');
  for (const listener of listeners) process.on('unhandledRejection', listener);
  return errors.length > 0;
}

module.exports = {fails, program};
