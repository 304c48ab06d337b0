'use strict';

// A lowering is confirmed on the bundler's own graph where a config can change that.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {metroSettings} = require('../js/host/metro');
const {manifest} = require('./support/app');
const {ROOT, cli, write} = require('./support/process');
const {BUZZ, changedApp} = require('./support/reach');
const {SMALL_METRO} = require('./support/small-metro');

const HARD = `${BUZZ} export const alarm = () => Buzz.rumble();`;
const SOFT = `${BUZZ} export const alarm = () => Buzz.tap();`;
const APP = {'index.js': "import {alarm} from './alarm'; alarm();", 'alarm.js': SOFT};

const app = changedApp({before: {...manifest(['lib']), ...SMALL_METRO}});
const config = (...edits) => ({
  'metro.config.js': `const {getDefaultConfig} = require('@react-native/metro-config');
    const config = getDefaultConfig(__dirname);
    module.exports = config; ${edits.join(';')}`,
});
const ALIAS = `config.resolver.resolveRequest = (context, name) =>
  context.resolveRequest(context, name === './alarm' ? './brand' : name)`;

/** The reach of the finding, with what Metro was asked for. */
function run(files, options) {
  write(app.root, {'calls.log': ''});
  const {findings, waived} = app({...APP, ...files}, options);
  const {reach} = [...findings, ...waived].find(({path}) => path === 'Buzz.rumble') ?? {};
  const calls = readFileSync(join(app.root, 'calls.log'), 'utf8').trim();
  return {...reach, calls, why: reach?.cause && `${reach.cause.file} ${reach.cause.text}`};
}
const brief = (...args) => (({status, calls}) => `${status}: ${calls}`)(run(...args));
const BUILT = 'config config graph';

test('the default rules need no graph, whatever words the config has', () => {
  assert.equal(brief({}), 'unreached: ');
  assert.equal(brief(config("config.server = {name: 'resolveRequest'}")), 'unreached: config');
  const plain = {presets: ['module:@react-native/babel-preset'], env: {test: {plugins: ['a']}}};
  assert.equal(brief({'babel.config.json': plain}), 'unreached: ');
});

test("what a setting does is found on Metro's graph", () => {
  assert.equal(brief({...config(ALIAS), 'brand.js': SOFT}), `unreached: ${BUILT}`);
  assert.equal(run({...config(ALIAS), 'brand.js': HARD}).chain.at(-1).file, 'brand.js');
  const brand = config("config.resolver.sourceExts.unshift('acme.js')");
  assert.equal(run({...brand, 'alarm.acme.js': HARD}).status, 'reached');
  const polyfill = config("config.serializer.polyfillModuleNames = [require.resolve('./early')]");
  assert.equal(
    run({...polyfill, 'early.js': 'nativeModuleProxy.Buzz.rumble();'}).status,
    'reached',
  );
  assert.equal(run({...polyfill, 'early.js': 'globalThis.a = 1;'}).status, 'unreached');
});

test('a file that the config takes out of the bundle reaches nothing', () => {
  assert.equal(run({...config(ALIAS), 'alarm.js': HARD, 'brand.js': SOFT}).status, 'unreached');
  const direct = {...config(ALIAS), 'index.js': `${BUZZ} Buzz.rumble();`};
  assert.equal(brief(direct), 'reached: ');
});

test('a config is found where Metro or a bundling command has it', () => {
  const text = config(ALIAS)['metro.config.js'];
  const scripts = {ship: 'react-native bundle --config other.js', test: 'jest --config alarm.js'};
  for (const files of [
    {'metro.config.cjs': text},
    {'other.js': text, ...manifest(['lib'], {scripts})},
  ])
    assert.equal(run({...files, 'brand.js': HARD}).status, 'reached');
});

test('of two configs, either may be the one that bundles the update', () => {
  const scripts = {ship: 'react-native bundle --config other.js', bundle: 'a --config alarm.js'};
  const [plain, aliased] = [config(), config(ALIAS)].map(it => it['metro.config.js']);
  for (const [first, other] of [
    [plain, aliased],
    [aliased, plain],
  ]) {
    const files = {'metro.config.js': first, 'other.js': other, ...manifest(['lib'], {scripts})};
    assert.equal(run({...files, 'brand.js': SOFT}).status, 'unreached');
    assert.match(run({...files, 'brand.js': HARD}).status, /^(reached|unknown)$/);
  }
});

test('what a transform adds counts: an import, a name, or all of a file', () => {
  const rewrite = code => config(`config.transformer.rewrite = (text, path) => ${code}`);
  const imports = rewrite(`path.endsWith('alarm.js') ? "import './brand';" + text : text`);
  assert.equal(run({...imports, 'brand.js': HARD}).status, 'unknown');
  assert.equal(run({...imports, 'brand.js': SOFT}).status, 'unreached');
  assert.match(run(rewrite("text.replace('Buzz.tap', 'Buzz.rumble')")).why, /^alarm\.js its name/);
  assert.equal(run(rewrite("text + 'keep(...rumble);'")).status, 'unreached');
  const made = config(
    "config.resolver.sourceExts.push('cmd')",
    "config.transformer.rewrite = (text, path) => (path.endsWith('cmd') ? 'all.' + text : text)",
  );
  assert.match(run({...made, 'index.js': "import './a';", 'a.cmd': 'rumble'}).why, /^a\.cmd its/);
});

test("a plugin in any of Babel's configs calls for the graph", () => {
  const plugins = ['a'];
  for (const files of [
    {'babel.config.js': "module.exports = {plugins: [require('node:fs').readFileSync]};"},
    {'babel.config.js': "module.exports = api => ({plugins: api.env('production') ? ['a'] : []});"},
    {'babel.config.mjs': "export default {overrides: [{test: 'a'}]};"},
    {'.babelrc': "// a\n{env: {production: {plugins: ['a']}}}"},
    {'.babelrc': {presets: [['babel-preset-expo', {jsxImportSource: 'a'}]]}},
    {'src/.babelrc': {plugins}, 'src/a.js': '', 'index.js': "import './src/a';"},
    manifest(['lib'], {babel: {plugins}}),
  ])
    assert.equal(brief(files), 'unreached: config graph', JSON.stringify(files));
  const removed = config("config.transformer.rewrite = text => text.replace(/.*'@env';/, '')");
  assert.equal(run({...removed, 'index.js': "import {URL} from '@env';"}).status, 'unreached');
  assert.equal(run({...config(ALIAS), 'index.js': "import './absent';"}).status, 'unknown');
});

test('the graph is built only if the verdict rests on it, and else the finding stays', () => {
  const files = {...config(ALIAS), 'brand.js': SOFT};
  const ignore = [{rule: 'missing-method', path: 'Buzz.rumble'}];
  assert.equal(brief(files, {ignore}), 'unknown: config');
  assert.equal(brief(files, {rules: {'missing-method': 'off'}}), 'undefined: config');
  const mild = {rules: {'missing-method': 'warning'}};
  assert.match(run(files, mild).why, /sets resolver\.resolveRequest, and .* was not built/);
  assert.equal(brief(files, {...mild, failOn: 'warning'}), `unreached: ${BUILT}`);
  const asks = "import {NativeModules} from 'react-native'; NativeModules.Torch.on();";
  assert.equal(brief({...files, 'index.js': asks}), 'unknown: config');
});

test('inlineRequires is taken from the config', () => {
  const expo = changedApp({
    before: {...manifest(['lib']), ...SMALL_METRO},
    after: {
      'node_modules/lib/src/NativeMotor.ts': require('./support/reach').spec(
        'spin(): void [name Motor]',
      ),
      'node_modules/lib/motor.js': "export {spin} from './spin';",
      'node_modules/lib/spin.js':
        "import M from './src/NativeMotor'; export const spin = () => M.spin();",
    },
  });
  const code = "let m = null; try { m = require('lib/motor'); } catch {} if (m) m.spin();";
  const statusWith = on => {
    const options = `async () => ({transform: {inlineRequires: ${on}}})`;
    const files = {
      'index.js': code,
      ...config(`config.transformer.getTransformOptions = ${options}`),
    };
    return expo(files).findings.find(({path}) => path === 'Motor').reach.status;
  };
  assert.deepEqual([true, false].map(statusWith), ['reached', 'guarded']);
});

test('a config that fails leaves the finding, and says why', () => {
  assert.match(run(config("throw new Error('no token')")).why, /^metro\.config\.js .*: no token$/);
  assert.match(run(config('process.exit(3)')).why, /ended its process, with code 3/);
  assert.match(run(config('module.exports = new Promise(() => {})')).why, /ended its process/);
  const failing = config("config.transformer.rewrite = () => { throw new Error('bad file'); }");
  assert.match(run(failing).why, /could not build its graph: bad file/);
  write(app.root, {'stuck.js': 'for (;;);'});
  const request = {root: app.root, config: join(app.root, 'stuck.js'), entries: [], seconds: 1};
  assert.deepEqual(metroSettings(request), {Err: 'it did not end within 1 s'});
});

test('a config that prints, leaves a timer or has the plugin disturbs nothing', () => {
  const noisy = changedApp({before: {...manifest(['lib']), ...SMALL_METRO}});
  const noise = "console.log('a'); console.error('b'); setInterval(() => {}, 9);";
  const aliases = [['module-resolver', {alias: {'~': './'}}]];
  write(noisy.root, {
    ...APP,
    'brand.js': SOFT,
    ...config(
      ALIAS,
      noise,
      `require(${JSON.stringify(ROOT)}).check()`,
      `module.exports = require(${JSON.stringify(join(ROOT, 'js/metro'))}).withCompatCheck(config)`,
    ),
    'babel.config.js': `${noise} module.exports = ${JSON.stringify({plugins: aliases})};`,
  });
  const args = ['check', '--platform', 'ios', '--format', 'json'];
  const {status, stdout, stderr} = cli(args, {cwd: noisy.root});
  assert.deepEqual([status, JSON.parse(stdout).verdict, stderr], [0, 'compatible', '']);
});

test('progress is shown', () => {
  const shown = new Set();
  run({...config(ALIAS), 'brand.js': SOFT}, {onProgress: activity => shown.add(activity)});
  assert.ok(shown.has("Confirming on Metro's ios graph"), [...shown].join());
});

/** A bundle in Metro's form, with its source map. Each file has the ids of those it imports. */
function bundleOf(files, {folder = app.root, polyfill} = {}) {
  const modules = [...Object.entries(files), ['node_modules/lib/index.js', [[9]]]];
  modules.push(['node_modules/lib/src/NativeDemo.ts', [[]]]);
  const ids = [...Object.keys(files).keys(), 8, 9];
  const lines = modules.map(([, [needs]], at) => `__d(function(){},${ids[at]},[${needs}]);`);
  if (polyfill) modules.push([polyfill, []]) && lines.push('!function(){}();');
  return {
    'out/main.js': `${lines.join('\n')}\n__r(0);`,
    'out/main.js.map': {
      version: 3,
      sources: modules.map(([name]) => `${folder}/${name}`),
      sourcesContent: modules.map(([, [, text]]) => text ?? null),
      mappings: modules.map((_, at) => (at ? 'ACAA' : 'AAAA')).join(';'),
    },
  };
}
const bundle = join(app.root, 'out/main.js');

test('--bundle takes the graph from the source map, and loads no config', () => {
  const branded = {'index.js': [[1]], 'brand.js': [[8]]};
  for (const folder of [app.root, '', '/elsewhere/app']) {
    const files = {...config(ALIAS), ...bundleOf(branded, {folder})};
    assert.equal(brief({...files, 'brand.js': HARD}, {bundle}), 'unknown: ', folder);
    assert.equal(brief({...files, 'alarm.js': HARD, 'brand.js': SOFT}, {bundle}), 'unreached: ');
  }
  const plain = {'index.js': [[1]], 'alarm.js': [[8]]};
  const early = {'early.js': 'nativeModuleProxy.Buzz.rumble();'};
  assert.equal(
    run({...bundleOf(plain, {polyfill: 'early.js'}), ...early}, {bundle}).status,
    'reached',
  );
  assert.equal(run(bundleOf({...plain, 'alarm.js': [[8], HARD]}), {bundle}).status, 'reached');
  for (const map of ['', '{"sources": 1}', {version: 3, sources: [], mappings: ''}])
    assert.equal(run({...bundleOf(plain), 'out/main.js.map': map}, {bundle}).status, 'unreached');
});

test('under another bundler, only what its source map lacks is lowered', () => {
  const repack = manifest(['lib'], {devDependencies: {'@callstack/repack': '*'}});
  assert.match(run(repack).why, /^package\.json the app is bundled by @callstack\/repack/);
  const command = {'react-native.config.js': "module.exports = {commands: [{name: 'bundle'}]};"};
  assert.match(run({...config(), ...command}).why, /bundled by a command/);
  const mapped = (...names) => ({
    ...repack,
    'out/main.js': 'run();',
    'out/main.js.map': {
      version: 3,
      sources: names.map(it => `webpack://app/./${it}`),
      mappings: '',
    },
  });
  const library = ['node_modules/lib/index.js', 'node_modules/lib/src/NativeDemo.ts'];
  assert.equal(run(mapped('index.js', 'alarm.js', ...library), {bundle}).status, 'unknown');
  assert.equal(run(mapped('index.js'), {bundle}).status, 'unreached');
});
