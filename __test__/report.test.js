'use strict';

const assert = require('node:assert/strict');
const {spawnSync} = require('node:child_process');
const {join} = require('node:path');
const {test} = require('node:test');
const {audit, check, formatReport, snapshot} = require('..');
const {COMMANDS} = require('../js/cli/commands');
const {app, installReactNative, installed, manifest, under} = require('./support/app');
const {appWithBuilds} = require('./support/builds');
const {ROOT, cli, write} = require('./support/process');
const {FOR_READING, inFolder, pin} = require('./support/reports');

const CALLER = {
  'index.js': `import {save} from './src/save';\n\nsave();\n`,
  'src/save.js': `import Demo from 'lib/src/NativeDemo';\n\nexport const save = () => Demo.g();\n`,
};

const mixed = appWithBuilds(
  {
    '1.4.0-1': {appVersion: '1.4.0', channel: 'production', old: true},
    '1.4.0-2': {appVersion: '1.4.0', channel: 'production'},
    '1.5.0-3': {appVersion: '1.5.0', channel: 'production'},
  },
  CALLER,
);

test('some builds fit', () => {
  pin('some-builds', inFolder(mixed, check, {ignore: [{path: 'Gone'}]}));
});

test('every build fits, or does with a waiver', () => {
  pin('compatible', inFolder(mixed, check, {against: 'native-builds/ios-1.5.0-3.json'}));
  pin('waived', inFolder(mixed, check, {ignore: [{path: 'Demo.g', reason: 'Behind a flag'}]}));
});

test('only a new binary will do, and the rest is folded', () => {
  const root = appWithBuilds({'1.4.0': {old: true}}, CALLER);
  installReactNative(join(root, 'node_modules/react-native'), {version: '0.87.0'});
  const report = inFolder(root, check);
  pin('new-binary', report);
  assert.match(formatReport(report, {verbose: true}), /error Demo\.g/);
});

test('a patch needs a review', () => {
  const root = app();
  snapshot({root, platform: 'ios'});
  pin(
    'unverified',
    inFolder(write(root, {'node_modules/lib/ios/Demo.mm': 'int a;'}), check, {reach: false}),
  );
});

test('the cause comes first, and files and waivers are for a verbose report', () => {
  const sources = value =>
    under('node_modules/lib', {
      ...Object.fromEntries(numbered(12, n => [`ios/Part${n}.m`, `int part${n} = ${value};`])),
      'ios/libsdk.a': `code ${value}`,
      'src/index.js': `Sdk.open${value}();`,
    });
  const root = app();
  for (const value of [1, 2])
    snapshot({root: write(root, sources(value)), platform: 'ios', label: `1.${value}`});
  write(root, {...installed('lib', {version: '1.1.0'}), ...sources(3)});
  const report = inFolder(root, check, {reach: false});
  assert.equal(report.findings.length, 2);
  pin('many-files', report, {formats: FOR_READING, checkOptions: {reach: false}});
  pin('many-files.verbose', report, {formats: ['text'], verbose: true});
});

test('members that the app gets to by one line are shown as one', () => {
  const spec = 'f(): void; g(): void; h(): void; i(): void; j(): void';
  const root = app({
    'index.js': `import {all, one} from 'lib/src/api';\n\nall();\none();\n`,
    'node_modules/lib/src/api.js': `import Demo from './NativeDemo';
export const all = () => [Demo.g(), Demo.h(), Demo.i()];
export const one = () => Demo.j();\n`,
  });
  snapshot({root, platform: 'ios'});
  const report = inFolder(write(root, installed('lib', {version: '2.0.0', spec})), check);
  assert.equal(report.findings.length, 4);
  assert.deepEqual(formatReport(report).match(/error Demo\.\w|The same.*/g), [
    'error Demo.g',
    'The same goes for Demo.h, Demo.i.',
    'error Demo.j',
  ]);
  assert.equal(formatReport(report, {verbose: true}).match(/error Demo/g).length, 4);
});

test('a ref that has moved on is named, where it blocks', () => {
  const report = check({root: mixed});
  const reconstructed = {commit: 'abc', behind: {commits: 2, mergeBase: 'def'}};
  const builds = report.builds.map((it, n) => ({...it, file: `ref${n}`, reconstructed}));
  assert.deepEqual(formatReport({...report, builds}).match(/This branch.*/g), [
    "This branch is 2 commits behind ref0, so a finding may be ref0's own change. " +
      'To judge the branch alone, use --against-ref ref0...HEAD.',
  ]);
});

test('code in a help stays as it is', () => {
  const help = 'Guard the call:\nif (Demo.g) {\n  Demo.g(`#${a || b}`, "```");\n}';
  pin('guard', withFindings([{help, reach: undefined}]), {formats: FOR_READING});
});

/** Pastes the report's command into a shell, where `npx` is this package. */
function paste(output, cwd) {
  const commands = output.match(/^ *npx rn-compat-check waive .*/gm);
  assert.equal(commands?.length, 1, output);
  const script = `npx() { shift; "$NODE" "$BIN" "$@"; }\n${commands[0]}`;
  const env = {...process.env, NODE: process.execPath, BIN: join(ROOT, 'js/bin.js')};
  const {status, stderr} = spawnSync('bash', ['-c', script], {cwd, env, encoding: 'utf8'});
  assert.equal(status, 0, stderr);
}
const inBash = {skip: process.platform === 'win32' || spawnSync('bash').status !== 0};

test('the waive command works as it is printed, whatever the flags hold', inBash, () => {
  const [root, cwd] = [app({'eas.json': {build: {'-a b': {}}}}), app()];
  const folders = [`it's $(exit) "a" \`b\` !`, 'a;b & *', '##[x]\n::y'];
  for (const [index, format] of FOR_READING.entries()) {
    const out = join(cwd, folders[index]);
    snapshot({root, out, profile: '-a b'});
    write(root, {'node_modules/lib/ios/Demo.mm': `int a${index};`});
    const flags = ['--root', root, '--against', folders[index], '--profile=-a b', '--no-reach'];
    const run = () => cli(['check', ...flags, '--platform', 'ios', '--format', format], {cwd});
    const {status, stdout} = run();
    assert.equal(status, 1);
    assert.match(stdout, /waive --package lib .* --platform ios --profile="-a b" --no-reach/);
    paste(stdout, cwd);
    assert.equal(run().status, 0);
  }
});

test('the commands keep every flag that check shares with waive', () => {
  const shared = Object.keys(COMMANDS.check.flags).filter(flag => flag in COMMANDS.waive.flags);
  const optionOf = flag => flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const checkOptions = Object.fromEntries(
    shared.map(flag => (flag.startsWith('no-') ? [flag.slice(3), false] : [optionOf(flag), 'x'])),
  );
  const text = formatReport(withFindings([{level: 'unverified'}]), {checkOptions});
  for (const command of ['targets', 'waive']) {
    const words = new RegExp(`npx rn-compat-check ${command} .*`).exec(text)[0].split(' ');
    for (const flag of shared) assert.ok(words.includes(`--${flag}`), `${command} --${flag}`);
  }
});

test('the waive command chooses what is up for review, and never an error', () => {
  const choice = (...changes) =>
    /waive (.*) --reason/.exec(formatReport(withFindings(changes)))?.[1];
  const review = (name, rest) => ({
    level: 'unverified',
    rule: 'unverified-native-code',
    package: {name, jsVersion: null, nativeVersions: []},
    ...rest,
  });
  assert.equal(choice({}), undefined);
  assert.equal(choice({}, review('@a/b'), review('c')), '--package "@a/b" --package c');
  assert.equal(choice(...numbered(5, n => review(`lib${n}`))), '--all');
  assert.equal(choice(review('a', {rule: 'hermes-bytecode'})), '--rule hermes-bytecode');
  const raised = {rule: 'config-changed', hashes: {js: 'a', native: 'b'}};
  assert.equal(choice(raised, review('lib')), '--rule unverified-native-code');

  const options = {root: mixed, rules: {'missing-method': 'warning'}, failOn: 'warning'};
  assert.match(
    formatReport(check(options), {checkOptions: {againstRef: ['HEAD~1', 'v1'], failOn: 'warning'}}),
    /waive --rule missing-method --against-ref "HEAD~1" --against-ref v1 --fail-on warning/,
  );
});

test('an audit fits 100 columns', () => {
  const name = '@a-rather-long-scope/react-native-with-a-long-name';
  const root = app({...manifest(['lib', name]), ...installed(name, {spec: 'view a?: string'})});
  const report = inFolder(root, audit);
  pin('audit', report);
  assert.deepEqual(
    formatReport(report)
      .split('\n')
      .filter(line => line.length > 100),
    [],
  );
});

/** The report of `mixed`, with findings made from its one. */
function withFindings(changes) {
  const report = inFolder(mixed, check);
  return {...report, findings: changes.map(change => ({...report.findings[0], ...change}))};
}
const numbered = (count, make) => Array.from({length: count}, (_, index) => make(index));

test('long evidence and long chains are cut, unless the report is verbose', () => {
  const step = line => ({file: 'src/a.js', line, text: `step${line}`});
  const report = withFindings([
    {evidence: numbered(20, n => `word${n}`), reach: {status: 'reached', chain: numbered(9, step)}},
    {reach: {status: 'guarded', chain: [], cause: {...step(30), text: 'if (Demo.g)'}}},
    {reach: {status: 'unknown', chain: [], cause: {...step(40), text: 'it escapes'}}},
  ]);
  for (const format of ['text', 'github', 'markdown']) {
    const [short, long] = [false, true].map(verbose => formatReport(report, {format, verbose}));
    assert.match(short, /word5\D[^]*and 14 more[^]*step1\D[^]*5 more steps[^]*step8/);
    assert.match(short, /behind a guard: src\/a\.js:30 if[^]*gave up: src\/a\.js:40 it escapes/);
    assert.match(long, /word19[^]*step4/);
  }
});

test("Markdown stays within GitHub's limit for a comment", () => {
  const long = '<&>'.repeat(3000);
  const hashes = {js: 'a', native: 'b'};
  const report = withFindings(
    numbered(400, n => ({path: `M.f${n}`, hashes, ...(n < 9 && {message: long})})),
  );
  report.builds = numbered(500, n => ({...report.builds[n % 3], name: `build ${n}`}));
  report.groups = numbered(500, () => report.groups[0]);
  report.waived = report.findings.map(finding => ({...finding, reason: long}));
  report.unusedWaivers = numbered(500, n => ({path: `Gone${n}`}));
  const markdown = formatReport(report, {format: 'markdown', verbose: true});
  assert.ok(Buffer.byteLength(markdown) < 65_536, String(markdown.length));
  assert.match(
    markdown,
    /\*\*Incompatible[^]*more rows would not fit[^]*<\/details>[^]*explain missing-method\n$/,
  );
});

test("annotations land on the app's line, by its path from GitHub's workspace", () => {
  const top = appWithBuilds({}, {...under('apps/mobile', {...manifest(['lib']), ...CALLER})});
  const root = join(top, 'apps/mobile');
  snapshot({root: join(write(top, installed('lib')), 'apps/mobile'), platform: 'ios'});
  write(top, installed('lib', {spec: 'f(): void; g(): void'}));
  const place = (cwd, ...flags) =>
    cli(['check', '--format', 'github', ...flags], {
      cwd,
      env: {GITHUB_WORKSPACE: top},
    }).stdout.split(',title')[0];
  assert.equal(place(root), '::error file=apps/mobile/src/save.js,line=3');
  assert.equal(place(top, '--root', 'apps/mobile'), place(__dirname, '--root', root));
  assert.equal(place(root, '--no-reach'), '::error file=node_modules/lib/src/NativeDemo.ts,line=4');
});

test("a user's text is never a command to a CI runner", () => {
  const cwd = app();
  const label = ' ::error::a ##[error]b\n::error::c';
  const taken = cli(['snapshot', '--platform', 'ios', '--label', label, '--channel', label], {cwd});
  const report = check({root: write(cwd, installed('lib', {spec: 'g(): void'}))});
  report.findings[0].evidence = ['first', label];
  const outputs = ['text', 'json', 'markdown'].map(format => formatReport(report, {format}));
  const github = formatReport(report, {format: 'github'}).replace(/^::error file=.*/gm, '');
  for (const output of [taken.stdout, cli([label]).stderr, github, ...outputs]) {
    assert.match(output, /error::c/);
    assert.doesNotMatch(output, /^\s*::|##\[/m);
  }
  assert.equal(JSON.parse(outputs[1]).builds[0].label, label);
});

test('the closing line claims no more than was checked', () => {
  const closing = report => formatReport(report).match(/^Compatible: \w+ \w+\.\n(.*)/m)[1];
  const report = check({root: mixed, against: join(mixed, 'native-builds/ios-1.5.0-3.json')});
  assert.equal(closing(report), 'This JS can run on the binary.');

  const [finding] = withFindings([{rule: 'config-not-compared', level: 'warning'}]).findings;
  assert.match(
    closing({...report, waived: [finding]}),
    /^This JS fits the native code.*not compared\.$/,
  );

  const against = join(__dirname, 'fixtures/format-2.json');
  const {builds} = check({root: mixed, against, rules: {'config-not-recorded': 'off'}});
  assert.match(
    closing({...report, builds: [{...builds[0], verdict: 'compatible'}]}),
    /^This JS fits.* Permissions and other configuration were not checked/,
  );
});
