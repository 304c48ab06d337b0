'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, formatReport, snapshot, waive} = require('..');
const {app, brief, installReactNative, installed, manifest} = require('./support/app');
const {appWithBuilds} = require('./support/builds');
const {cli, scratch, write} = require('./support/process');

const CONFIG = 'rn-compat-check.config.json';
const reason = 'Reviewed';

/** Two builds with other native code of `plain`, and without a method of `lib`. */
function blocked() {
  const root = app({...manifest(['lib', 'plain']), ...installed('plain', {spec: null})});
  const patch = name => write(root, {'node_modules/plain/ios/Demo.mm': `int ${name};`});
  for (const label of ['a', 'b']) snapshot({root: patch(label), label, platform: 'ios'});
  return write(patch('now'), installed('lib', {spec: 'f(): void; g(): void'}));
}
const root = blocked();
const newConfig = content => join(scratch({[CONFIG]: content}), CONFIG);

test('what stops the app from starting is waived only by its rule', () => {
  const root = app();
  snapshot({root, platform: 'ios'});
  installReactNative(join(root, 'node_modules/react-native'), {version: '0.87.0', bytecode: 99});
  const report = check({root, ignore: [{package: 'react-native'}]});
  assert.deepEqual(brief(report), [
    'error hermes-bytecode react-native ios',
    'error react-native-version react-native ios',
  ]);
  assert.match(formatReport(report), /Unused waiver: .* needs a "rule"/);
  const rule = ['hermes-bytecode', 'react-native-version'];
  assert.throws(() => waive({root, path: '*', reason}), /chooses no finding/);
  assert.equal(waive({root, rule, reason}).added.length, 2);
  assert.match(formatReport(check({root})), /\nNothing else stands.* 2 errors were waived\.\n$/);
});

test('a waiver may hold for one platform, or for some builds', () => {
  const root = appWithBuilds({1: {old: true, platform: undefined}, 2: {old: true}});
  const left = (scope, platform) => {
    const {findings, unusedWaivers} = check({root, platform, ignore: [{path: 'Demo', ...scope}]});
    return [...findings.flatMap(({builds}) => builds), ...unusedWaivers.map(() => 'unused')];
  };
  assert.deepEqual(left({platform: 'ios'}), ['1 (android)']);
  assert.deepEqual(left({builds: ['1']}), ['2']);
  assert.deepEqual(left({builds: ['1 (ios)', '2']}), ['1 (android)']);
  assert.deepEqual(left({builds: ['1 (ios)']}, 'ios'), ['2']);
  assert.deepEqual(left({platform: 'android'}, 'ios'), ['1', '2']);
  assert.deepEqual(left({builds: ['3']}, 'android'), ['1', 'unused']);
  assert.throws(() => left({builds: []}), /ignore\[0\]\.builds: expected a build's name/);
});

test('the placeholder reason draws a warning in every format', () => {
  const report = check({root, ignore: check({root}).suggestedWaivers});
  assert.deepEqual([report.counts.waived, report.unexplainedWaivers.length], [2, 2]);
  for (const format of ['text', 'github', 'markdown']) {
    assert.match(formatReport(report, {format}), /Waiver without a reason: .*plain/);
  }
});

test('a level in the config does not undo a lowering, and its waiver is no longer needed', () => {
  const root = appWithBuilds({a: {old: true}}, {'index.js': 'console.log(1);'});
  const rules = {'missing-method': 'error'};
  assert.deepEqual(brief(check({root, rules})), ['note missing-method Demo.g ios']);
  const ignore = [{path: 'Demo.g'}];
  assert.match(formatReport(check({root, ignore})), /Unused waiver: .* is no longer needed/);
  assert.deepEqual(check({root, ignore, reach: false}).unusedWaivers, []);

  write(root, {'other.js': `import Demo from 'lib/src/NativeDemo';\nDemo.g();`});
  const status = (...flags) => cli(['check', ...flags], {cwd: root}).status;
  assert.deepEqual(
    [status('--no-reach'), status('--entry', 'index.js', '--entry', 'other.js')],
    [1, 1],
  );
  const failsWith = config => check({root: write(root, {[CONFIG]: config})}).failed;
  assert.deepEqual([{reach: false}, {entry: 'other.js'}, {}].map(failsWith), [true, true, false]);
});

test('waive writes a waiver for every affected build, and leaves the errors', () => {
  const cwd = blocked();
  const {status, stdout} = cli(['waive', '--all', '--reason', reason], {cwd});
  assert.equal(status, 0);
  assert.match(
    stdout,
    /Added 2 waivers to rn-compat.*\nNot waived:\n {2}error Demo\.g .* in lib, for a, b\n$/,
  );
  assert.deepEqual(brief(check({root: cwd})), ['error missing-method Demo.g ios']);
  assert.deepEqual(waive({root: cwd, all: true, reason}).added, []);

  assert.deepEqual(waive({root: cwd, path: 'Demo', reason}).added, [
    {
      rule: 'missing-method',
      package: 'lib',
      path: 'Demo.g',
      platform: 'ios',
      builds: ['a', 'b'],
      reason,
    },
  ]);
  assert.equal(check({root: cwd}).failed, false);
});

test('nothing is waived by accident', () => {
  const config = newConfig('{}');
  const refused = (options, message) =>
    assert.throws(() => waive({root, config, ...options}), {code: 'ERR_INVALID_OPTION', message});
  refused({reason}, /needs --package, --rule or --path/);
  refused({all: true}, /needs a reason/);
  refused({all: true, reason: 'Say here why this change is safe'}, /needs a reason/);
  refused({package: 'lib', reason}, /--package lib chooses no finding/);
  refused({package: ['plain', 'plian'], reason}, /--package plian chooses no finding/);
  refused({rule: 'missing-methods', reason}, /Did you mean "missing-method"/);
  refused({removeUnused: true, platform: 'ios'}, /has to see every build/);
  refused({removeUnused: true, against: join(root, 'native-builds/ios-a.json')}, /every build/);
  assert.equal(waive({root, config, all: true, dryRun: true}).added.length, 2);
  assert.equal(fs.readFileSync(config, 'utf8'), '{}');
});

test("the rest of the config stays as it is, and new entries take the file's layout", () => {
  const entry = {...waive({root, path: 'Demo.g', dryRun: true}).added[0], reason};
  const edited = (content, encoding = 'utf8') => {
    const config = newConfig(Buffer.from(content, encoding));
    waive({root, config, path: 'Demo.g', reason, removeUnused: true});
    return fs.readFileSync(config, encoding);
  };
  for (const indent of [0, 2, 4, '\t']) {
    const text = ignore => JSON.stringify({rules: {}, ignore, failOn: 'error'}, null, indent);
    assert.equal(edited(text([])), text([entry]));
    assert.equal(edited(text([{path: 'Gone', reason}])), text([entry]));
  }
  const windows = value => `\uFEFF${JSON.stringify(value, null, 2).replaceAll('\n', '\r\n')}\r\n`;
  assert.equal(edited(windows({}), 'utf16le'), windows({ignore: [entry]}));
  assert.equal(edited(windows({rules: {}})), windows({rules: {}, ignore: [entry]}));

  const unused = '{"path": "Gone", "reason": "x"}';
  const used = '{ "reason": "\\u00e9]",   "package": "lib" }';
  assert.equal(
    edited(`{"ignore": [\n ${unused},\n\n ${used},\n ${unused}\n]}`),
    `{"ignore": [\n\n ${used}\n]}`,
  );
});

test(
  'a config that is a link stays one, with its permissions',
  {skip: process.platform === 'win32'},
  () => {
    const folder = scratch({'real.json': '{}'});
    fs.chmodSync(join(folder, 'real.json'), 0o640);
    fs.symlinkSync('real.json', join(folder, CONFIG));
    waive({root, config: join(folder, CONFIG), all: true, reason});
    assert.equal(fs.readlinkSync(join(folder, CONFIG)), 'real.json');
    assert.equal(fs.statSync(join(folder, CONFIG)).mode & 0o777, 0o640);
    assert.deepEqual(fs.readdirSync(folder), ['real.json', CONFIG]);
  },
);

test('a waiver that audit uses is not removed', () => {
  const ignore = [{rule: 'legacy-package'}, {package: 'plain'}, {package: 'gone'}];
  const config = newConfig({ignore: ignore.map(waiver => ({...waiver, reason}))});
  assert.deepEqual(waive({root, config, removeUnused: true}).removed, [{package: 'gone', reason}]);
});

test('an edit that another run makes meanwhile is kept', () => {
  const root = blocked();
  const [gone, other] = ['Gone', 'Other'].map(path => ({rule: 'missing-method', path, reason}));
  // This config is loaded after the run has read the waivers, and before it writes them.
  const edit = [join(root, CONFIG), JSON.stringify({ignore: [other, gone]})];
  write(root, {
    [CONFIG]: {ignore: [gone]},
    'react-native.config.js': `require('fs').writeFileSync(...${JSON.stringify(edit)});`,
  });
  waive({root, removeUnused: true});
  assert.deepEqual(JSON.parse(fs.readFileSync(join(root, CONFIG), 'utf8')).ignore, [other]);
  assert.equal(fs.existsSync(join(root, `${CONFIG}.lock`)), false);
});
