'use strict';

// Execution is the oracle: a program that fails for want of a method is never called unreached or
// guarded. REACH_ROUNDS sets a longer run.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app} = require('./support/app');
const {write} = require('./support/process');
const {fails, program} = require('./support/programs');
const {seeded} = require('./support/random');
const {specSource} = require('./support/specs');

const ROUNDS = Number(process.env.REACH_ROUNDS ?? 40);
/** One check judges a program for each of these. */
const TARGETS = Array.from({length: 25}, (_, n) => ({module: `M${n}`, member: `rumble${n}`}));

const specs = members =>
  Object.fromEntries(
    TARGETS.map(({module, member}) => [
      `node_modules/lib/src/Native${module}.ts`,
      specSource(`${members(member)} [name ${module}]`),
    ]),
  );

const sourcesOf = ({files}) =>
  Object.entries(files).map(([path, lines]) => [path, lines.map(([line]) => line).join('\n')]);

test('no program that fails is called unreached or guarded', async () => {
  const root = app(specs(() => 'tap(): void'));
  snapshot({root, platform: 'ios'});
  write(
    root,
    specs(member => `tap(): void; ${member}(): void`),
  );
  const wrong = [];
  const counts = {failing: 0, reached: 0, unknown: 0, guarded: 0, unreached: 0};

  for (let round = 0; round < ROUNDS; round++) {
    const random = seeded(round);
    const programs = TARGETS.map(target => program(random, {...target, folder: 'made'}));
    write(root, Object.fromEntries(programs.flatMap(sourcesOf)));
    write(root, {'index.js': programs.map(({main}) => `import './${main}';`).join('\n')});
    const {findings} = check({root});

    for (const [index, {module, member}] of TARGETS.entries()) {
      const {status} = findings.find(({path}) => path === `${module}.${member}`).reach;
      counts[status]++;
      const made = programs[index];
      if (!(await fails(made, member, false)) || (await fails(made, member, true))) continue;
      counts.failing++;
      const shown = sourcesOf(made).map(([path, source]) => `// ${path}\n${source}`);
      if (['unreached', 'guarded'].includes(status)) wrong.push(`${status}:\n${shown.join('\n')}`);
    }
  }
  assert.equal(wrong.length, 0, wrong.sort((a, b) => a.length - b.length).join('\n\n'));
  // Neither the programs nor the analysis may get by with one answer.
  for (const [kind, count] of Object.entries(counts))
    assert.ok(count > ROUNDS / 2, `too few ${kind}: ${JSON.stringify(counts)}`);
});
