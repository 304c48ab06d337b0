'use strict';

// A small program that holds a native module, passes it on, guards its use and falls back. It is
// made from a list of seeds, one for each move, so that a shorter list gives a smaller program.

const {seeded} = require('../random');
const {CARRIERS, CROSSINGS} = require('./carriers');
const guards = require('./guards');
const {AWAIT, CALL, finish, read} = require('./steps');

const PRELUDE = `const {NativeModules, Platform, TurboModuleRegistry} = require('react-native');
const React = require('react');`;

/** Each gets the module `m`, which may be absent, under the name `n`. */
const LOOKUPS = [
  (n, m) => `const ${n} = NativeModules.${m};`,
  (n, m) => `const {${m}: ${n}} = NativeModules;`,
  (n, m) => `const ${n} = TurboModuleRegistry.get('${m}');`,
  (n, m) => `const ${n}b = it => NativeModules[it], ${n} = ${n}b('${m}');`,
  (n, m) => `let ${n}; try { ${n} = TurboModuleRegistry.getEnforcing('${m}'); } catch {}`,
  (n, m) => `let ${n} = null; try { ${n} = TurboModuleRegistry.getEnforcing('${m}'); } catch {}`,
  (n, m) => `const ${n} = (() => {
    try { return TurboModuleRegistry.getEnforcing('${m}'); } catch { return null; } })();`,
  (n, m) => `let ${n}; try { ${n} = require('lib/enforce${m}').a; } catch {}`,
  (n, m) => `let ${n}; try { ${n} = require('lib/barrel${m}'); } catch {} ${n} = ${n}?.a;`,
];

class Program {
  /** By path. Each line is a pair of its source and the CommonJS that it means. */
  files = {};
  #count = 0;

  constructor({module, member, lacksModule}, random) {
    Object.assign(this, {module, member, lacksModule});
    this.isInLibrary = random.oneIn(4);
    if (lacksModule) {
      const enforce = `require('react-native').TurboModuleRegistry.getEnforcing('${module}')`;
      this.open(`node_modules/lib/enforce${module}.js`).add(`exports.a = ${enforce};`);
      this.open(`node_modules/lib/barrel${module}.js`).add([
        `export {a} from './enforce${module}';`,
        `exports.a = require('lib/enforce${module}').a;`,
      ]);
    }
    this.open();
    this.code = this.fresh();
    this.add(random.pick(lacksModule ? LOOKUPS : LOOKUPS.slice(0, 4))(this.code, module));
    this.steps = [read(member), CALL, read('level'), read('peak')].slice(0, 2 + random.below(3));
  }

  fresh() {
    return `${this.module}_${this.#count++}`;
  }

  open(path = `${this.isInLibrary ? 'node_modules/lib/' : ''}made/${this.fresh()}.js`) {
    this.files[(this.main = path)] = [];
    return this.add(PRELUDE);
  }

  /** Names of properties are the program's own, since many programs are checked as one app. */
  add(line) {
    const own = text => text.replace(/\b[abc]\b/g, `$&${this.module}`);
    this.files[this.main].push([line, line].flat().slice(0, 2).map(own));
    return this;
  }

  hold(name, steps) {
    [this.code, this.steps] = [name, steps];
  }

  carry(random) {
    const name = this.fresh();
    const [line, ...steps] = random.pick(CARRIERS)(name, this.code);
    this.add(line).hold(name, [...steps, ...this.steps]);
  }

  advance() {
    const [step, ...steps] = this.steps;
    if (step && step !== AWAIT) this.hold(step.apply(this.code), steps);
  }

  cross(random, flag) {
    const name = this.fresh();
    const from = this.main.replace(/^node_modules\//, '').replace(/^(?!lib\/)/, '../');
    const [given, taken] = random.pick(CROSSINGS)(name, this.code, from);
    // Beside `module.exports = value`, a second export would be a property of that value.
    const canShare = flag && ![given].flat()[0].includes('module.exports');
    const isEs = Array.isArray(given);
    this.add(given);
    if (canShare)
      this.add([
        isEs ? `export const c = ${flag};` : `exports.c = ${flag};`,
        `exports.c = ${flag};`,
      ]);
    this.isInLibrary &&= random.oneIn(2);
    this.open().add(taken).hold(name, this.steps);
    return canShare ? `require('${from}').c` : undefined;
  }

  /** Of the value at hand, or of the binary itself. */
  test(random) {
    const native = this.lacksModule
      ? `NativeModules.${this.module}`
      : `NativeModules.${this.module}.${this.member}`;
    const [next] = this.steps;
    const near = next?.name && !this.lacksModule ? next.apply(this.code) : this.code;
    return random.pick(guards.TESTS)(random.oneIn(2) ? native : near);
  }

  condition(random) {
    let test = this.test(random);
    if (random.oneIn(3)) {
      const [line, flag] = random.pick(guards.FLAGS)(this.fresh(), test);
      this.add(line);
      test = random.oneIn(4) ? (this.cross(random, flag) ?? this.test(random)) : flag;
    }
    const other = random.pick(guards.OTHER_TESTS);
    const mixed = [
      `(${test} && ${other})`,
      `(${test} || ${other})`,
      `(${other} ? ${test} : yes())`,
    ];
    return random.oneIn(5) ? random.pick(mixed) : `(${test})`;
  }

  /** Takes some steps behind a test, in a function that gives what they lead to or a fallback. */
  guard(random) {
    const condition = this.condition(random);
    const isAsync = random.oneIn(4);
    const most =
      isAsync || !this.steps.includes(AWAIT) ? this.steps.length : this.steps.indexOf(AWAIT);
    const count = random.oneIn(2) ? most : random.below(most + 1);
    const [value, rest] = [
      finish(this.code, this.steps.slice(0, count), isAsync),
      this.steps.slice(count),
    ];
    const choice = random.pick(random.oneIn(6) ? guards.DEMANDS : guards.CHOICES);
    const body = choice(condition, value, guards.fallback(random, rest));
    // A function inside it could not await.
    if (value.includes('await') && /early|set\(\)|go\(/.test(body)) return;
    const name = this.fresh();
    this.add(`${isAsync ? 'async ' : ''}function ${name}() { ${body} }`);
    this.hold(name, [CALL, ...(isAsync && rest[0] !== AWAIT ? [AWAIT] : []), ...rest]);
  }

  orElse(random) {
    if (this.steps[0]?.name === this.member && !this.lacksModule) this.advance();
    const name = this.fresh();
    this.add(random.pick(guards.DEFAULTS)(name, this.code, guards.fallback(random, this.steps)));
    this.hold(name, this.steps);
  }

  /** Takes the next step, or all, with `?.`. */
  chain(random) {
    const end = this.steps.includes(AWAIT) ? this.steps.indexOf(AWAIT) : this.steps.length;
    const count = random.oneIn(2) ? end : Math.min(end, 1 + random.below(2));
    const optional = (code, step) => {
      const taken = step.apply('@');
      return taken.startsWith('@')
        ? `${code}?.${taken.slice(1).replace(/^\./, '')}`
        : step.apply(code);
    };
    this.hold(
      `(${this.steps.slice(0, count).reduce(optional, this.code)})`,
      this.steps.slice(count),
    );
  }

  defer(random) {
    const name = this.fresh();
    const body = random.pick(guards.SURROUNDINGS)(`${finish(this.code, this.steps)};`);
    this.add(`${random.pick(['', '', 'async '])}function ${name}() { ${body} }`).hold(name, [CALL]);
  }

  end(random) {
    while (this.isInLibrary) this.cross(random);
    if (random.oneIn(8)) this.steps.pop();
    const isAsync = random.oneIn(2) && this.steps.includes(AWAIT);
    const use = `${finish(this.code, this.steps, isAsync)};`;
    this.add(isAsync ? `(async () => { ${use} })();` : use);
  }
}

const MOVES = ['carry', 'carry', 'advance', 'cross', 'guard', 'guard', 'orElse', 'chain', 'defer'];

/** The seeds of one program. The first is for its start and its end. */
function seedsOf(seed) {
  const random = seeded(seed);
  return random.times(2, 6, () => random.below(2 ** 30));
}

/**
 * @param {number[]} seeds
 * @param {{module: string, member: string, lacksModule: boolean}} target What the binary lacks.
 */
function program([first, ...seeds], target) {
  const random = seeded(first);
  const made = new Program(target, random);
  for (const move of seeds.map(seeded)) made[move.pick(MOVES)](move);
  made.end(random);
  return made;
}

/** Pairs of a path and a text. */
const sourcesOf = ({files}) =>
  Object.entries(files).map(([path, lines]) => [path, lines.map(([line]) => line).join('\n')]);

module.exports = {program, seedsOf, sourcesOf};
