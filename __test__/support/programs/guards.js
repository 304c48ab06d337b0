'use strict';

// Tests, what they decide, and what stands in. Some of each only look as if they were safe.

const {CALL, finish, mock} = require('./steps');

/** Each is meant to be true when the expression `it` is there. */
const TESTS = [
  it => it,
  it => `!!${it}`,
  it => `Boolean(${it})`,
  it => `${it} != null`,
  it => `${it} !== undefined`,
  it => `${it} !== null`,
  it => `typeof ${it} !== 'undefined'`,
  it => `typeof ${it} === 'function'`,
  it => `${it} instanceof Object`,
  it => `(it => it != null)(${it})`,
  it => it.replace(/^(.*)\.(\w+)$/, "'$2' in $1"),
  it => it.replace(/^(.*)\.(\w+)$/, "(it => !!$1[it])('$2')"),
];
const OTHER_TESTS = ["Platform.OS === 'ios'", "Platform.OS !== 'ios'", '__DEV__', 'yes()', 'no()'];

/** Each keeps the outcome `t` of a test under the new name `n`, and says how to read it. */
const FLAGS = [
  (n, t) => [`const ${n} = ${t};`, n],
  (n, t) => [`const ${n} = () => ${t};`, `${n}()`],
  (n, t) => [`function ${n}() { if (!(${t})) return false; return true; }`, `${n}()`],
  (n, t) => [`function ${n}() { if (${t}) return true; if (yes()) return true; }`, `${n}()`],
  (n, t) => [`let ${n} = false; if (${t}) ${n} = true;`, n],
  (n, t) => [`let ${n} = true; if (!(${t})) ${n} = false;`, n],
  (n, t) => [`let ${n} = ${t}; ${n} = yes();`, n],
  (n, t) => [`let ${n} = ${t}; (() => { ${n} = true; })();`, n],
  (n, t) => [`let ${n}; const ${n}b = () => (${n} ??= !!(${t}));`, `${n}b()`],
  (n, t) => [`if (no()) { var ${n} = !(${t}); }`, `!${n}`],
  (n, t) => [`const ${n} = React.useMemo(() => ${t}, []);`, n],
  (n, t) => [`const [${n}] = React.useState(() => ${t});`, n],
  (n, t) => [`const ${n} = React.useRef(${t});`, `${n}.current`],
  (n, t) => [`const ${n} = React.useRef(${t}); ${n}.current = true;`, `${n}.current`],
  (n, t) => [`const ${n} = {a: ${t}};`, `${n}.a`],
  (n, t) => [`const ${n} = {get a() { return ${t}; }};`, `${n}.a`],
  (n, t) => [`const ${n} = {a: ${t}}; ${n}.a = true;`, `${n}.a`],
  (n, t) => [`const ${n} = {a: ${t}}; Object.assign(${n}, {a: true});`, `${n}.a`],
  (n, t) => [`const ${n} = {a: ${t}}; enable(${n});`, `${n}.a`],
  (n, t) => [`const ${n} = {a: ${t}}; (it => { it['a'.trim()] = true; })(${n});`, `${n}.a`],
  (n, t) => [`const ${n} = {a: ${t}, b() { this.a = true; }}; ${n}.b();`, `${n}.a`],
  (n, t) => [`const ${n} = {a: ${t}, ...{a: true}};`, `${n}.a`],
  (n, t) => [
    `const ${n} = {a: () => ${t}}; (it => Object.assign(it, {a: yes}))(${n});`,
    `${n}.a()`,
  ],
  (n, t) => [`const ${n} = {...{a: () => ${t}, b() { return this.a(); }}, a: yes};`, `${n}.b()`],
  (n, t) => [`const ${n} = {a: () => ${t}, b() { return this.a(); }};`, `${n}.b.call({a: yes})`],
  (n, t) => [`const ${n} = () => ({a: ${t}});`, `${n}().a`],
  (n, t) => [`const ${n}b = () => ${n}, ${n} = {a: ${t}}; enable(${n}b());`, `${n}.a`],
  (n, t) => [`class ${n} { a = ${t}; }`, `new ${n}().a`],
  (n, t) => [`class ${n} { constructor() { this.a = ${t}; } }`, `new ${n}().a`],
  (n, t) => [`class ${n} { static a() { return ${t}; } }`, `${n}.a()`],
  (n, t) => [`class ${n} { a() { return ${t}; } } ${n}.prototype.a = yes;`, `new ${n}().a()`],
  (n, t) => [
    `class ${n}b { a() { return ${t}; } b() { return this.a(); } }
    class ${n} extends ${n}b { a() { return true; } }`,
    `new ${n}().b()`,
  ],
];

/** Each is the body of a function that gives `v` if the condition `c` holds, and else `f`. */
const CHOICES = [
  (c, v, f) => `return ${c} ? ${v} : ${f};`,
  (c, v, f) => `if (${c}) return ${v}; return ${f};`,
  (c, v, f) => `if (!(${c})) return ${f}; return ${v};`,
  (c, v, f) => `if (${c}) { return ${v}; } else { return ${f}; }`,
  (c, v, f) => `if (yes()) { if (${c}) return ${v}; } return ${f};`,
  (c, v, f) => `if (!(${c})) { if (no()) return ${f}; } return ${v};`,
  (c, v, f) => `if (${c}) return ${f}; return ${v};`,
  (c, v, f) => `let out = ${f}; if (${c}) out = ${v}; return out;`,
  (c, v, f) => `let out; if (${c}) out = ${v}; else out = ${f}; return out;`,
  (c, v, f) => `let out; if (${c}) out = ${v}; if (!out) out = ${f}; return out;`,
  (c, v, f) => `let out; if (${c}) out = ${v}; else if (no()) out = ${f}; return out;`,
  (c, v, f) => `const out = {c: ${f}}; if (${c}) out.c = ${v}; return out.c;`,
  (c, v, f) => `const out = {...(${c} && {c: ${v}})}; return out.c ?? ${f};`,
  (c, v, f) => `return (${c} && ${v}) || ${f};`,
  (c, v, f) => `try { if (${c}) return ${v}; } catch (error) { report(error); } return ${f};`,
  (c, v, f) => `switch (Boolean(${c})) { case true: return ${v}; default: return ${f}; }`,
  (c, v, f) => `switch (Boolean(${c})) { case false: yes(); case true: return ${v}; } return ${f};`,
  (c, v, f) => `for (const it of [1]) { if (!(${c})) continue; return ${v}; } return ${f};`,
  (c, v, f) => `while (${c}) return ${v}; return ${f};`,
  (c, v, f) => `out: { if (!(${c})) break out; return ${v}; } return ${f};`,
  (c, v, f) => `out: { if (!(${c})) break out; } return ${v} ?? ${f};`,
  (c, v, f) =>
    `const out = early(); if (!(${c})) return ${f}; return out; function early() { return ${v}; }`,
  (c, v, f) => `const go = is => (is ? ${v} : ${f}); return go(${c});`,
  (c, v, f) => `const go = is => (is ? ${v} : ${f}); go(${c}); return go(yes());`,
  (c, v) => `if (${c}) return ${v};`,
  (c, v) => `return ${c} && ${v};`,
  (c, v) => `let out; if (${c}) out = ${v}; return out;`,
  (c, v) => `let out; const set = () => { out = ${v}; }; if (${c}) set(); return out;`,
  (c, v) => `const out = {}; if (${c}) out.c = ${v}; return out.c;`,
  (c, v) => `return {...(${c} ? {c: ${v}} : {})}.c;`,
];

/** The same for a test that is true on a whole binary, since these fail when it is not. */
const DEMANDS = [
  (c, v) => `if (!(${c})) throw Error(); return ${v};`,
  (c, v) => `if (${c}) return ${v}; throw Error();`,
  (c, v) => `if (yes()) { if (${c}) return ${v}; } throw Error();`,
  (c, v) => `if (!(${c})) return Promise.reject(Error()); return ${v};`,
  (c, v, f) => `if (!(${c})) { if (__DEV__) throw Error(); return ${f}; } return ${v};`,
  (c, v, f) =>
    `const must = it => { if (!it) throw Error(); }; must(${c}); return ${c} ? ${v} : ${f};`,
  (c, v, f) => `const stop = it => { if (it) throw Error(); };
    if (${c}) return ${v}; stop(yes()); return ${f};`,
  (c, v, f) => `if (${c}) return ${v}; later(() => { throw Error(); }); return ${f};`,
];

/** Each gives `v` if it is there, and else `f`, under the new name `n`. */
const DEFAULTS = [
  (n, v, f) => `const ${n} = ${v} ?? ${f};`,
  (n, v, f) => `const ${n} = ${v} || ${f};`,
  (n, v, f) => `const ${n} = ${v} ? ${v} : ${f};`,
  (n, v, f) => `const {c: ${n} = ${f}} = {c: ${v}};`,
  (n, v, f) => `const ${n} = ((it = ${f}) => it)(${v});`,
  (n, v, f) => `const ${n} = ((it, other) => it ?? other)(${v}, ${f});`,
  (n, v, f) => `let ${n} = ${v}; if (!${n}) ${n} = ${f};`,
  (n, v, f) => `let ${n} = ${v}; if (${n} === undefined) ${n} = ${f};`,
  (n, v, f) => `let ${n} = ${v}; if (!${n} && no()) ${n} = ${f};`,
  (n, v, f) => `let ${n} = ${v}; ${n} ??= ${f};`,
  (n, v, f) => `let ${n} = ${v}; ${n} = ${n} || ${f};`,
  (n, v, f) => `let ${n}b = ${v}; const ${n} = ${n}b; ${n}b ||= ${f};`,
  (n, v, f) =>
    `let ${n}b = ${v}; const ${n} = ${n}c(); ${n}b ||= ${f}; function ${n}c() { return ${n}b; }`,
];

/** Each runs the statement `s`, or does not. `report` stands for what an app does with an error. */
const SURROUNDINGS = [
  s => `try { ${s} } catch (error) { report(error); }`,
  s => `try { ${s} } catch (error) { throw error; }`,
  s => `(async () => { ${s} })().catch(error => report(error));`,
  s => `(async () => { await {then(done) { ${s} done(); }}; })();`,
  s => `try { ${s} } finally { yes(); }`,
  s => `try { throw 1; } catch { ${s} }`,
  s => `later(() => { ${s} });`,
  s => `(async () => { try { await (async () => { ${s} })(); } catch (it) { report(it); } })();`,
  s => `[1].forEach(() => { ${s} });`,
  s => `const never = () => { ${s} };`,
  s => `new (class { field = (() => { ${s} })(); })();`,
  s => `React.createElement(React.memo(() => { React.useEffect(() => { ${s} }, []); }));`,
  s => `if (${OTHER_TESTS[1]}) { ${s} }`,
];

/** What stands in for a value on which `steps` are still to be taken. Half of them work. */
function fallback(random, steps) {
  const last = random.oneIn(2)
    ? null
    : random.pick([
        ...['null', 'undefined', 'false', '0', "''", '({})', '[]', '(() => {})'],
        'Promise.resolve()',
        '(() => { throw Error(); })',
        'new Proxy({}, {get() { throw Error(); }})',
        'new Proxy({}, {get: () => () => { throw Error(); }})',
        'new (class {})()',
      ]);
  const made = last
    ? mock(steps.slice(0, random.below(steps.length + 1)), last)
    : mock(steps, '({})');
  return random.oneIn(6) ? `${finish(mock([CALL], made), [CALL])}` : made;
}

module.exports = {CHOICES, DEFAULTS, DEMANDS, FLAGS, OTHER_TESTS, SURROUNDINGS, TESTS, fallback};
