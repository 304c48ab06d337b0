'use strict';

// Holds the analysis against execution: a program that goes wrong must not be lowered.

const {rmSync} = require('node:fs');
const {join} = require('node:path');
const {check, snapshot} = require('../../..');
const {app} = require('../app');
const {write} = require('../process');
const {specSource} = require('../specs');
const {program, seedsOf, sourcesOf} = require('./program');
const {outcomeOf} = require('./run');

/** One check judges a program for each of these. Every other one lacks its whole module. */
const TARGETS = Array.from({length: 100}, (_, n) => ({
  module: `M${n}`,
  member: `rumble${n}`,
  lacksModule: n % 2 === 1,
}));

const specs = (targets, members) =>
  Object.fromEntries(
    targets.map(({module, member}) => [
      `node_modules/lib/src/Native${module}.ts`,
      specSource(`${members(member)} [name ${module}] [get]`),
    ]),
  );

/** An app whose library has gained all the targets since its snapshot. */
function upgradedApp() {
  const old = TARGETS.filter(({lacksModule}) => !lacksModule);
  const root = app(specs(old, () => 'tap(): void'));
  snapshot({root, platform: 'ios'});
  return write(
    root,
    specs(TARGETS, member => `tap(): void; ${member}(): void`),
  );
}

/** Writes the programs into the app, and gives the status of each. The entry runs any one. */
function analyse(root, programs) {
  for (const folder of ['made', 'node_modules/lib/made'])
    rmSync(join(root, folder), {recursive: true, force: true});
  const starts = programs.map(
    ({main, module}) => `if (chosen === '${module}') require('./${main}');`,
  );
  write(root, {...Object.fromEntries(programs.flatMap(sourcesOf)), 'index.js': starts.join('\n')});
  const statuses = new Map(check({root}).findings.map(({path, reach}) => [path, reach?.status]));
  return programs.map(it => statuses.get(it.lacksModule ? it.module : `${it.module}.${it.member}`));
}

const isLowered = status => status === 'guarded' || status === 'unreached';

/** Drops moves for as long as the program is still lowered wrongly. */
async function shrink(root, seeds, target, isWrong) {
  for (let at = seeds.length - 1; at > 0; at--) {
    const fewer = seeds.toSpliced(at, 1);
    const made = program(fewer, target);
    if (isLowered(analyse(root, [made])[0]) && (await isWrong(made)))
      return shrink(root, fewer, target, isWrong);
  }
  return program(seeds, target);
}

const show = made =>
  sourcesOf(made)
    .map(([path, source]) => `// ${path}\n${source}`)
    .join('\n');

/**
 * @param {object} options
 * @param {number} options.count How many programs, from the seed `first` on.
 * @param {(root: string) => Promise<Function>} [options.bundle] Makes the app into a function that
 *   loads one program. Without it, each file runs as the CommonJS that it means.
 * @returns The number of programs by outcome and status, and those that are lowered wrongly.
 */
async function holdAgainstExecution({count, first = 0, bundle, root = upgradedApp(), shrinks = 3}) {
  const counts = {faulty: {}, wrong: {}, clean: {}};
  const unsound = [];
  for (let start = first; start < first + count; start += TARGETS.length) {
    const targets = TARGETS.slice(0, first + count - start);
    const programs = targets.map((target, n) => program(seedsOf(start + n), target));
    const statuses = analyse(root, programs);
    const load = await bundle?.(root);
    for (const [n, made] of programs.entries()) {
      const outcome = await outcomeOf(made, load);
      counts[outcome][statuses[n]] = (counts[outcome][statuses[n]] ?? 0) + 1;
      if (outcome === 'wrong' && isLowered(statuses[n])) unsound.push({seed: start + n, made});
    }
  }
  const isWrong = async made => {
    const load = await bundle?.(root);
    return (await outcomeOf(made, load)) === 'wrong';
  };
  for (const found of unsound.slice(0, shrinks))
    found.made = await shrink(root, seedsOf(found.seed), found.made, isWrong);
  return {counts, unsound: unsound.map(({seed, made}) => `Seed ${seed}:\n${show(made)}`)};
}

/** One line on a run, and the share of clean programs that are lowered. */
function summarise({faulty, wrong, clean}) {
  const sum = (some, is = () => true) =>
    Object.entries(some).reduce((total, [status, count]) => total + (is(status) ? count : 0), 0);
  const share = sum(clean, isLowered) / sum(clean);
  const text =
    `${sum(wrong)} programs go wrong, of which ${sum(wrong, isLowered)} are lowered. ` +
    `${sum(clean)} are clean, of which ${(share * 100).toFixed(1)}% are lowered. ` +
    `${sum(faulty)} fail on any binary.`;
  return {text, share, wrong: sum(wrong)};
}

module.exports = {holdAgainstExecution, summarise, upgradedApp};
