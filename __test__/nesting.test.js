'use strict';

// No script ends the process, however it nests, and whatever hides that from a lexer.

const assert = require('node:assert/strict');
const {spawnSync} = require('node:child_process');
const {join} = require('node:path');
const {test} = require('node:test');
const {ROOT, write} = require('./support/process');
const {seeded} = require('./support/random');
const {BUZZ, changedApp} = require('./support/reach');

const SEEDS = Number(process.env.SEEDS ?? 60);
const bare = changedApp();
const statusOf = report => report.findings.find(({path}) => path === 'Buzz.rumble').reach.status;

/** What goes before and after an expression to nest it once. */
const SHAPES = [
  ...['()', '[]'].map(pair => [...pair]),
  ...['!', '- ', 'typeof ', 'new ', 'await ', 'a=', 'a**', 'a=>', 'async a=>', 'a?b:', 'a<', 'a<b,']
    .concat(['a?(b):c=>', 'class extends ', '<T,>(a)=>', '@a class extends '])
    .map(before => [before, '']),
  ...['+a', '.a', '?.a', '()', '[0]', '``', '&&a', '!', ' as T'].map(after => ['', after]),
  ['({a:', '})'],
  ['(a=', ')'],
  ['({a=', '})'],
  ['async(a=', ')'],
  ['a?', ':b'],
  ['`${', '}`'],
  ['<a>{', '}</a>'],
  ['<a b={', '}/>'],
  ['a<{[', ']:1}'],
  ['f<T>(', ')'],
  ['function(){return ', '}'],
  ['()=>{if(a);else ', '}'],
  ['class{a=', '}'],
  ['[`]`,', ']'],
  ['[/]/,', ']'],
  ["[']',", ']'],
  ['[/*]*/', ']'],
  ['[<a>]</a>,', ']'],
  ['[()=>{if(a)/}]/},', ']'],
];
/** The same for statements, types and patterns, with what the innermost and the whole are. */
const OTHERS = [
  ...['if(a);else ', 'if(a)', 'a:', 'for(;;)'].map(before => ['', before, ';', '']),
  ['', 'do ', ';', 'while(a);'],
  ['', '{', '', '}'],
  ['namespace ', 'a.', 'a{}', ''],
  ['let ', '[', 'a', ']'],
  ['let ', '{a:', 'a', '}'],
  ['x=', '<a>;', '', '</a>'],
  ...['keyof ', '()=>', 'a extends b?c:'].map(before => ['type T=', before, 'a', '']),
  ['type T=', 'A<b,', 'a', '>'],
  ['type T=', '{a:', 'a', '}'],
  ['type T=', '(', 'a', ')'],
  ['type T=', '`${', 'a', '}`'],
  ['type T=', '', 'a', '[]'],
];
/** Each has a lexer take the rest of the line for a comment, a string or a template. */
const DECOYS = [
  '',
  'u=`https://a.example`;',
  'u=/[//]/;',
  'u=/`/;',
  'if(a)/`/;',
  '{}/[/*]/;',
  'u=a++/1;u="/`";',
  'u=a.return/1;u="/`";',
  'u=<a>https://a.example</a>;',
  'u=<a>`</a>;',
  'u=<a b="\\"/>;',
  '//\u2028',
  '//\r',
];

/** Checks each script in one process, which has 2 GB of address space where that can be set. */
function statusesOf(scripts) {
  const program = `
    const fs = require('node:fs');
    for (const [name, code] of JSON.parse(fs.readFileSync(0))) {
      fs.writeFileSync('index.js', "import './" + name + "';");
      fs.writeFileSync(name, code);
      const {findings} = require(${JSON.stringify(ROOT)}).check({platform: 'ios'});
      console.log(findings.find(it => it.path === 'Buzz.rumble').reach.status);
    }`;
  const node = [process.execPath, join(write(bare.root, {'run.cjs': program}), 'run.cjs')];
  const capped = ['sh', '-c', 'ulimit -c 0; ulimit -v 2000000; exec "$@"', 'sh', ...node];
  const [command, ...args] = process.platform === 'linux' ? capped : node;
  const {status, stdout, stderr} = spawnSync(command, args, {
    cwd: bare.root,
    env: {...process.env, MALLOC_ARENA_MAX: '2', RAYON_NUM_THREADS: '2'},
    input: JSON.stringify(scripts.map(([name, code]) => [name, `${BUZZ} Buzz.rumble();\n${code}`])),
    encoding: 'utf8',
  });
  const statuses = stdout.split('\n').slice(0, -1);
  assert.deepEqual([status, stderr], [0, ''], scripts[statuses.length]?.[1].slice(0, 80));
  for (const status of statuses) assert.match(status, /^(reached|unknown)$/);
  return statuses;
}

const nest = ([start, before, inside, after], count) =>
  start + before.repeat(count) + inside + after.repeat(count);
const ALL = [...SHAPES.map(([before, after]) => ['x=', before, 'a', after]), ...OTHERS];

test('each way to nest, at depths round each limit, neither ends the process nor passes', () => {
  const depths = [3, 1_500, 3_200, 9_000, 60_000, 120_000];
  const scripts = depths.flatMap(depth => ALL.map(shape => ['a.tsx', nest(shape, depth)]));
  const parsed = statusesOf(scripts).filter(status => status === 'reached');
  assert.ok(parsed.length > ALL.length * 2, `only ${parsed.length} were parsed`);
});

test('nor does a mixture, after something that misleads a lexer', () => {
  const scripts = Array.from({length: SEEDS}, (_, seed) => {
    const {pick} = seeded(seed);
    const shapes = Array.from({length: pick([1, 1, 2, 3])}, () => pick(SHAPES));
    const before = shapes.map(shape => shape[0]).join('');
    const after = shapes.reduce((outer, shape) => shape[1] + outer, '');
    const code = nest(['x=', before, 'a', after], pick([30, 2_000, 40_000, 200_000]));
    return [pick(['a.js', 'a.ts', 'a.tsx']), DECOYS[seed % DECOYS.length] + code];
  });
  assert.ok(statusesOf(scripts).includes('unknown'));
});

test('a long file that is not deep is parsed', () => {
  const long = {
    'a.js': 'a = b(c, `${d}/`) / 2 < e[0] ? !/[(]/.test("(") : {f() {}};\n'.repeat(20_000),
    'b.js': `x = [${'{a: 1, b: [2]},'.repeat(100_000)}];`,
    'c.ts': 'export type A = {b?: Maybe<Array<C>>; d: (e: F) => G};\n'.repeat(20_000),
    'd.tsx': "x = (<A b={() => (c ? d : <E />)}>it's {f.map(g => <H key={g} />)}</A>);\n".repeat(
      3_000,
    ),
    'e.ts': 'export const a = b < c ? (d) => d : (e) => e\n'.repeat(5_000),
  };
  for (const [name, code] of Object.entries(long)) {
    const files = {'index.js': `import './${name}';`, [name]: `${BUZZ} Buzz.tap();\n${code}`};
    assert.equal(statusOf(bare(files)), 'unreached', name);
  }
});
