'use strict';

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {version} = require('../package.json');
const {ROOT, cli, scratch, write} = require('./support/process');
const {moduleSchema, t} = require('./support/schema');
const {specSchema, specSource} = require('./support/specs');

const CONFIG = 'rn-compat-check.config.json';
const project = files =>
  scratch({
    'native.json': specSchema('f(a: Int32): void'),
    'warns.json': specSchema('f(a: number): void; h?: () => void'),
    'js.json': specSchema('f(a: number): void; g(): void; h?: () => void'),
    ...files,
  });
const compare = (cwd, js, ...flags) =>
  cli(['compare', '--native', 'native.json', '--js', js, ...flags], {cwd});
const json = ({stdout, stderr}) => JSON.parse(stdout || stderr);

function assertRefused({status, stdout, stderr}, message) {
  assert.deepEqual([status, stdout], [2, '']);
  assert.match(stderr, message);
  assert.doesNotMatch(stderr, /^\s+at /m);
}

test('help and version', () => {
  assert.equal(cli(['--version']).stdout, `${version}\n`);
  assert.match(cli(['--help']).stdout, /compare +Compare/);
  assert.match(cli(['compare', '--help']).stdout, /--fail-on LEVEL/);
});

test('text opens with the conclusion, is grouped worst first, and ends with the next step', () => {
  const {status, stdout} = compare(project(), 'js.json');
  assert.equal(status, 1);
  assert.match(
    stdout,
    /^Incompatible: this JS cannot run on the binary\.\n\nDemo\n {2}error Demo\.g /,
  );
  assert.match(stdout, /\[missing-method\]\n[^]*\n {2}warning Demo\.f\(a\) \[precision-loss\]\n/);
  assert.match(
    stdout,
    /\nIncompatible: 1 error, 1 warning, 1 note\.\nShip a new binary.* explain missing-method\n$/,
  );
  assert.doesNotMatch(stdout, /Demo\.h/);
  assert.match(compare(project(), 'js.json', '--verbose').stdout, /note Demo\.h/);
});

test('colour follows the terminal, FORCE_COLOR and NO_COLOR', () => {
  const cwd = project();
  const coloured = env =>
    cli(['compare', '--native', 'native.json', '--js', 'js.json'], {cwd, env}).stdout.includes(
      '\x1b[31m',
    );
  assert.deepEqual([{}, {FORCE_COLOR: '1'}, {FORCE_COLOR: '1', NO_COLOR: '1'}].map(coloured), [
    false,
    true,
    false,
  ]);
});

test('--fail-on sets the exit code, and not the verdict', () => {
  const cwd = project({[CONFIG]: {rules: {'ignored-addition': 'unverified'}}, 'empty.json': {}});
  const statuses = (...flags) =>
    [[], ...['error', 'unverified', 'warning'].map(level => ['--fail-on', level])].map(
      failOn => compare(cwd, 'warns.json', ...flags, ...failOn).status,
    );
  assert.deepEqual(statuses(), [1, 0, 1, 1]);
  assert.deepEqual(statuses('--config', 'empty.json'), [0, 0, 0, 1]);
  assert.equal(
    json(compare(cwd, 'warns.json', '--format', 'json', '--fail-on', 'error')).verdict,
    'unverified',
  );
});

test('waived findings are counted, and unused waivers are reported', () => {
  const ignore = [
    {rule: 'missing-method', path: 'Demo.g', reason: 'guarded'},
    {path: 'Gone', reason: 'old'},
  ];
  const cwd = project({
    [CONFIG]: Buffer.from(`\uFEFF${JSON.stringify({$schema: 'x', ignore})}`, 'utf16le'),
  });
  const {findings, waived, ...rest} = json(compare(cwd, 'js.json', '--format', 'json'));
  assert.deepEqual(rest, {
    reportVersion: 1,
    verdict: 'compatible',
    failed: false,
    counts: {error: 0, unverified: 0, warning: 1, note: 1, waived: 1},
    unusedWaivers: [ignore[1]],
    suggestedWaivers: [],
  });
  assert.deepEqual([findings.length, waived[0].path, waived[0].reason], [2, 'Demo.g', 'guarded']);
  for (const format of ['text', 'github', 'markdown']) {
    assert.match(
      compare(cwd, 'js.json', '--format', format).stdout,
      /^(?=[^]*Unused waiver.*Gone)(?=[^]*1 waived)/,
    );
  }
});

test('a bad config names the place and the nearest name', () => {
  const refused = (config, message) =>
    assertRefused(compare(project({[CONFIG]: config}), 'js.json'), message);
  refused({ignores: []}, /config\.json: unknown key "ignores"\. Did you mean "ignore"/);
  refused(
    {ignore: [{rule: 'lose-type', reason: 'x'}]},
    /at ignore\[0\]\.rule: .*Did you mean "loose-type"/,
  );
  refused({ignore: [{rule: 'loose-type'}]}, /needs a "reason"/);
  refused('{\n"rules": {},\n}', /at line 3, column 1: not valid JSON/);
});

test('what cannot run exits 2 with its cause', () => {
  const cwd = project({
    'cut.json': '{"modules":',
    'empty/readme.md': '',
    'NativeA.ts': specSource('f(): void'),
  });
  assertRefused(compare(cwd, 'nowhere.json'), /nowhere\.json: no such file/);
  assertRefused(
    compare(cwd, 'cut.json'),
    /js \(new\) schema cut\.json, at line 1, column 12: the JSON is cut off/,
  );
  assertRefused(compare(cwd, 'empty'), /has no spec/);
  assertRefused(compare(cwd, 'NativeA.ts'), /takes @react-native\/codegen/);
  assertRefused(compare(cwd, 'js.json', '--format', 'jsno'), /Did you mean "json"/);
  assertRefused(compare(cwd, 'js.json', '--fail-on', 'note'), /unknown level/);
  assertRefused(compare(cwd, 'js.json', '--nativ'), /--nativ/);
  assertRefused(cli(['compare']), /needs both/);
  assertRefused(cli(['constructor']), /no command "constructor"/);
  assertRefused(cli([]), /Usage/);
});

test('names stay text in every format', () => {
  const name = 'a\n::error::\x1b[2J\u009b<img src=x>|`*[b](c)@d%0A\u202e';
  const cwd = project({
    'odd.json': moduleSchema({[name]: t.fn({})}),
    'odder.json': moduleSchema({}, {moduleName: name}),
  });
  for (const file of ['odd.json', 'odder.json']) {
    const [text, github, markdown, data] = ['text', 'github', 'markdown', 'json'].map(
      format => compare(cwd, file, '--format', format).stdout,
    );
    for (const output of [text, github, markdown, data]) {
      assert.deepEqual(
        ['\x1b', '\u009b', '\u202e', '\n::error::'].filter(raw => output.includes(raw)),
        [],
      );
    }
    assert.match(github, /^::error title=[^:,\n]*::[^\n]*%250A[^\n]*\nIncompatible[^\n]*\n$/);
    assert.doesNotMatch(markdown, /<img|[^\\][`[]|@d/);
    assert.equal(markdown.match(/^\| error.*/m)[0].split(/(?<!\\)\|/).length, 7);
  }
  assert.equal(json(compare(cwd, 'odder.json', '--format', 'json')).findings[0].spec, name);
});

test('spec files and folders are read with the codegen of the project', () => {
  const flow = `export interface Spec extends TurboModule {\n  +f: (a: number) => void;\n}
export default (TurboModuleRegistry.getEnforcing<Spec>('Demo'): Spec);`;
  const folder = scratch({
    'native/NativeDemo.js': flow,
    'js/specs/NativeDemo.ts': specSource('f(a: number): void; g(): void').replaceAll('\n', '\r\n'),
    'js/NativeExtra.ts': specSource('f(): void [name Extra] [get]'),
    'js/NativeOnly.ios.ts': specSource('f(): void [name Only]'),
    'js/__tests__/NativeFake.ts': specSource('f(): void [name Fake]'),
  });
  const run = (native, js, format = 'json') =>
    cli(
      ['compare', '--native', join(folder, native), '--js', join(folder, js), '--format', format],
      {cwd: ROOT},
    );
  const brief = result =>
    json(result).findings.map(
      f => `${f.level} ${f.rule} ${f.path} ${f.platforms} ${f.file.split('/').at(-1)}:${f.line}`,
    );
  assert.deepEqual(brief(run('native', 'js')), [
    'error missing-method Demo.g ios,android NativeDemo.ts:4',
    'error missing-module Only ios NativeOnly.ios.ts:5',
    'warning missing-optional-module Extra ios,android NativeExtra.ts:5',
  ]);
  assert.match(
    run('native/NativeDemo.js', 'js/specs/NativeDemo.ts', 'github').stdout,
    /^::error file=.*NativeDemo\.ts,line=4,title=/,
  );

  const broken = {
    'NativeA.TS': [specSource('f(): void; g(: void'), 4],
    'NativeB.ts': [specSource('f(): void; g(a: Unheard): void'), 4],
    'NativeC.js': [flow.replace('=>', '=>>'), 2],
    'DNativeComponent.ts': [specSource('view a?: string;\nsize: number'), 3],
  };
  for (const [file, [source, line]] of Object.entries(broken)) {
    write(folder, {[file]: source});
    assertRefused(run('native', file), new RegExp(`${file}, at line ${line}: codegen cannot read`));
  }
});

test('explain gives the effect, an example and the fix', () => {
  assert.match(
    cli(['explain', 'unknown-value']).stdout,
    /^unknown-value \(error\)\n[^]*abort\(\)[^]*Example:[^]*Fix: /,
  );
  assert.match(cli(['explain']).stdout, /^warning +loose-type$/m);
  assertRefused(cli(['explain', 'unknown-values']), /Did you mean "unknown-value"/);
});
