'use strict';

// Which files are in the bundle, and what happens where that cannot be told.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {link, manifest} = require('./support/app');
const {scratch, write} = require('./support/process');
const {BUZZ, changedApp} = require('./support/reach');

const HARD = `${BUZZ} Buzz.rumble();`;
const SOFT = `${BUZZ} Buzz.tap();`;

const bare = changedApp({before: manifest(['lib'])});
const expo = changedApp({
  before: {
    ...manifest(['lib', 'expo']),
    'node_modules/expo/package.json': {name: 'expo', version: '57.0.0'},
    'node_modules/expo/AppEntry.js': "import App from '../../App'; register(App);",
  },
});

const reachOf = report => report.findings.find(({path}) => path === 'Buzz.rumble').reach;
/** The file that makes the call, or else the status. */
const outcome = (checkWith, files, options) => {
  const {status, chain} = reachOf(checkWith(files, options));
  return status === 'reached' ? chain.at(-1).file : status;
};
const all = (...names) => Object.fromEntries(names.map(name => [name, HARD]));

test("platform files and extensions go in Metro's order", () => {
  const index = {'index.js': "import './a';"};
  const files = {...index, ...all('a.js', 'a.native.js', 'a.ios.js')};
  assert.equal(outcome(bare, files), 'a.ios.js');
  assert.equal(outcome(bare, files, {platform: 'android'}), 'a.native.js');
  assert.equal(outcome(bare, {...index, ...all('a.js', 'a.ios.ts')}), 'a.js');
  assert.equal(outcome(expo, {...index, ...all('a.js', 'a.ios.ts')}), 'a.ios.ts');
});

test('exports, fields and redirects', () => {
  const via = (fields, line, more) =>
    outcome(bare, {
      'index.js': line,
      'node_modules/p/package.json': fields,
      ...all(...['a', 'b', 'c'].map(name => `node_modules/p/${name}.js`)),
      ...more,
    }).replace('node_modules/p/', '');
  const exports = {'.': {import: './a.js', require: './b.js'}};
  assert.equal(via({exports}, "import 'p';"), 'a.js');
  assert.equal(via({exports}, "require('p');"), 'b.js');
  assert.equal(via({exports}, "import 'p/c';"), 'c.js');
  assert.equal(via({main: 'a', module: 'b', 'react-native': 'c'}, "import 'p';"), 'c.js');
  assert.equal(via({browser: {'./a.js': './b.js'}}, "import 'p/a.js';"), 'b.js');
  assert.equal(via({browser: {'./a.js': false}}, "import 'p/a.js';"), 'unreached');
});

test('TypeScript drops an import of types, and JavaScript keeps an unused one', () => {
  const line = "import {Shape} from './a';";
  assert.equal(outcome(bare, {'index.ts': `${line} let a: Shape;`, ...all('a.ts')}), 'unreached');
  assert.equal(outcome(bare, {'index.js': line, ...all('a.ts')}), 'a.ts');
});

test("aliases of tsconfig.json and of Babel's module-resolver", () => {
  const paths = {'tsconfig.json': '// a\n{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}'};
  const files = specifier => ({'index.js': `import '${specifier}';`, ...all('src/a.js')});
  assert.equal(outcome(expo, {...files('@/a'), ...paths}), 'src/a.js');
  assert.equal(outcome(bare, {...files('@/a'), ...paths}), 'unknown');

  const options = {root: ['./src'], alias: {'~': './src', '^@x/(.+)': './src/\\1'}};
  const config = JSON.stringify({plugins: [['module-resolver', options]]});
  const babel = {'babel.config.js': `module.exports = api => (api.cache(true), ${config});`};
  for (const specifier of ['~/a', '@x/a', 'a'])
    assert.equal(outcome(bare, {...files(specifier), ...babel}), 'src/a.js', specifier);
  assert.equal(outcome(bare, {'index.js': SOFT, '.babelrc': config}), 'unreached');
  assert.equal(outcome(bare, {'index.js': SOFT, '.babelrc': `${config}}`}), 'unknown');
});

test("an experiment of Expo's that bears on imports has to be confirmed", () => {
  const files = {'index.js': SOFT, 'app.json': {expo: {experiments: {tsconfigPaths: false}}}};
  assert.match(
    reachOf(expo(files)).cause.text,
    /^Expo's config has tsconfigPaths, and Metro could/,
  );
});

test("a workspace's package is followed through its link, as the app's own code", () => {
  const shared = scratch({'index.js': `${BUZZ} keep(Buzz);`});
  link(shared, join(bare.root, 'node_modules/shared'));
  assert.equal(outcome(bare, "import 'shared';"), 'unknown');
});

test('require.context takes what its arguments say, and Expo Router its routes', () => {
  const context = rest => ({
    'index.js': `keep(require.context('./pages', ${rest}));`,
    'pages/soft.js': SOFT,
    ...all('pages/deep/hard.js'),
  });
  assert.equal(outcome(expo, context('true')), 'pages/deep/hard.js');
  assert.equal(outcome(expo, context('false')), 'unreached');
  assert.equal(outcome(expo, context('true, /^(?!.*hard)/')), 'unreached');

  const router = {
    ...manifest(['lib', 'expo'], {main: 'expo-router/entry'}),
    'node_modules/expo-router/entry.js': "import 'expo-router/entry-classic';",
    'node_modules/expo-router/entry-classic.js': "import './_ctx';",
    'node_modules/expo-router/_ctx.ios.js':
      'export const ctx = require.context(process.env.EXPO_ROUTER_APP_ROOT, true, /\\.tsx$/);',
  };
  const route = `${BUZZ} export default () => Buzz.rumble();`;
  assert.equal(outcome(expo, {...router, 'app/(tabs)/[id].tsx': route}), 'app/(tabs)/[id].tsx');
  assert.equal(reachOf(expo({...router, 'app/a.tsx': route})).chain[0].file, 'app/a.tsx');
  const moved = {'app.json': {expo: {extra: {router: {root: './screens'}}}}};
  assert.equal(outcome(expo, {...router, ...moved, 'screens/a.tsx': route}), 'screens/a.tsx');
  const asks = "import {NativeModules} from 'react-native'; NativeModules.Torch.on();";
  assert.equal(expo({...router, 'app/a.tsx': asks}).findings[0].rule, 'unknown-native-name');
});

test('the entry is found, or named', () => {
  assert.equal(outcome(bare, {'index.js': SOFT, ...all('index.ios.js')}), 'index.ios.js');
  assert.equal(outcome(expo, all('App.tsx')), 'App.tsx');
  const other = {'index.js': SOFT, ...all('main.js')};
  assert.equal(outcome(bare, other), 'unreached');
  assert.equal(outcome(bare, other, {entry: join(bare.root, 'main.js')}), 'main.js');
  const scripts = {ship: 'react-native bundle --entry-file main.js'};
  assert.equal(outcome(bare, {...other, ...manifest(['lib'], {scripts})}), 'main.js');
  assert.throws(() => bare(other, {entry: 'nowhere.js'}), /nowhere\.js/);
  assert.match(reachOf(bare({})).cause.text, /no entry file/);
  const lost = {'index.js': SOFT, ...manifest(['lib', 'expo'], {main: 'absent/entry'})};
  assert.match(reachOf(expo(lost)).cause.text, /no entry file/);
});

test('doubt keeps the level, and says where', () => {
  const cause = files => {
    const report = bare(files);
    const {status, cause} = reachOf(report);
    assert.deepEqual([report.verdict, status], ['incompatible', 'unknown']);
    return `${cause.file}:${cause.line} ${cause.text}`;
  };
  assert.match(cause("\nimport 'absent';"), /^index\.js:2 an import could not be resolved/);
  assert.match(cause(`${BUZZ} let = = 1;`), /^index\.js:1 the file could not be parsed/);
  assert.match(cause(`${BUZZ} type A = {|+a: ?B|};`), /^index\.js:1 the file could not be parsed/);
  const harmless = "try { require('absent'); } catch {} if (__DEV__) require('absent');";
  assert.equal(outcome(bare, `${harmless} require('./icon.png');`), 'unreached');
});

test('a name that Metro works out is followed', () => {
  const via = code =>
    outcome(bare, {
      'index.js': "import 'p';",
      'node_modules/p/package.json': {peerDependencies: {lib: '*'}},
      'node_modules/p/index.js': code,
      ...all('node_modules/p/a/b.js'),
    }).replace('node_modules/p/', '');
  assert.equal(via("const FILE = './a/b'; require(FILE);"), 'a/b.js');
  assert.equal(via("var a = './a'; import(a + '/' + 'b');"), 'a/b.js');
  assert.equal(via("const b = 'b'; require(`./a/${b}`);"), 'a/b.js');
  assert.equal(via('require(`./a/${Platform.OS}`);'), 'unknown');
  assert.equal(via("(name => require('./a/' + name))('b');"), 'unreached');
});

test('a pragma or a directive brings in what Babel imports for it', () => {
  const runtime = {'node_modules/p/jsx-runtime.js': `${BUZZ} exports.jsx = () => Buzz.rumble();`};
  const tag = comment => outcome(bare, {...runtime, 'index.js': `${comment}\n<a />;`});
  assert.equal(tag('/** @jsxImportSource p */'), 'unknown');
  assert.equal(tag('// @jsxImportSource react'), 'unreached');
  assert.equal(
    outcome(bare, `/* @jsx h */ ${BUZZ} const h = () => Buzz.rumble(); <a />;`),
    'index.js',
  );
  const classic = "// @jsxRuntime classic\nimport * as React from './fancy'; <a />;";
  const fancy = `${BUZZ} export const createElement = () => Buzz.rumble();`;
  assert.notEqual(outcome(bare, {'index.js': classic, 'fancy.js': fancy}), 'unreached');
  const dom = {'index.js': "'use dom';", ...all('node_modules/expo/dom/internal.js')};
  assert.equal(outcome(expo, dom), 'node_modules/expo/dom/internal.js');
  assert.equal(outcome(bare, dom), 'unreached');
});

test("a workspace's package that is not built yet is read from its sources", () => {
  const folder = scratch({
    'package.json': {main: 'dist/index.js'},
    'src/index.ts': "export * from './alarms';",
    'src/alarms.ts': `${BUZZ} export const soft = () => Buzz.tap(), hard = () => Buzz.rumble();`,
    'src/alarms.test.ts': HARD,
  });
  link(join(bare.root, 'node_modules/lib'), join(folder, 'node_modules/lib'));
  link(folder, join(bare.root, 'node_modules/unbuilt'));
  assert.equal(outcome(bare, "import {soft} from 'unbuilt'; soft();"), 'unreached');
  assert.match(outcome(bare, "import {hard} from 'unbuilt/alarms'; hard();"), /alarms\.ts$/);
  write(folder, {
    'package.json': {main: 'dist/index.js', source: 'src/index.ts'},
    'src/index.ts': "export * from './alarms.js';",
    'src/script.ts': HARD,
  });
  assert.equal(outcome(bare, "import {soft} from 'unbuilt'; soft();"), 'unreached');
  assert.match(outcome(bare, "import {hard} from 'unbuilt'; hard();"), /alarms\.ts$/);
});

test('an import that is not found casts doubt only on what it could reach', () => {
  const inLibrary = dependencies =>
    outcome(bare, {
      'index.js': `${SOFT} import 'p';`,
      'node_modules/p/package.json': {dependencies},
      'node_modules/p/index.js': "import './generated';",
      'node_modules/q/package.json': {peerDependencies: {lib: '*'}},
    });
  assert.equal(inLibrary({}), 'unreached');
  assert.equal(inLibrary({q: '*'}), 'unknown');
  assert.equal(outcome(bare, `${SOFT} import './secrets.json';`), 'unreached');
  assert.equal(outcome(bare, "export const never = () => require('./generated');"), 'unreached');
});

test('the module of react-native-dotenv is no file', () => {
  const via = (options, specifier) =>
    bare({
      'index.js': `${SOFT} import {URL} from '${specifier}'; keep(URL);`,
      '.babelrc': {plugins: [['module:react-native-dotenv', options]]},
    }).findings.map(({level, rule}) => `${level} ${rule}`);
  assert.deepEqual(via({}, '@env'), ['note missing-method']);
  assert.deepEqual(via({moduleName: 'vars'}, 'vars'), ['note missing-method']);
  assert.deepEqual(via({moduleName: 'vars'}, '@env'), [
    'error missing-method',
    'note unread-javascript',
  ]);
});

test('what only the type checker refuses is parsed', () => {
  const code = `${SOFT} function f(a?: string, b: string) {}`;
  assert.equal(outcome(bare, {'index.ts': code}), 'unreached');
});

test('what was not read is named, though nothing else is found', () => {
  const unread = files =>
    bare(files)
      .findings.filter(({rule}) => rule === 'unread-javascript')
      .map(({level, rule, path, file, line, evidence = []}) =>
        [level, rule, path, `${file}:${line ?? ''}`, ...evidence].join(' '),
      );
  const broken = "import {NativeModules} from 'react-native'; let = = NativeModules.Torch.on();";
  assert.deepEqual(unread({'index.js': "import './a';", 'a.js': broken}), [
    'warning unread-javascript a.js a.js:',
  ]);
  assert.deepEqual(unread("\nimport './made';\nimport 'absent';"), [
    'note unread-javascript ./made index.js:2 absent, in index.js:3',
  ]);
  assert.deepEqual(unread("// from 'x'\ntry { require('absent'); } catch {}"), []);
});

test('deep nesting and long cycles neither overflow the stack nor pass', () => {
  const nested = count => [
    `${'('.repeat(count)}Buzz${')'.repeat(count)}.rumble();`,
    `${'['.repeat(count)}Buzz.rumble()${']'.repeat(count)};`,
    `${'!'.repeat(count)}Buzz.rumble();`,
    `Buzz.rumble()${'+a'.repeat(count)};`,
    `Buzz.rumble()${'.a'.repeat(count)};`,
    `keep(${'a=>'.repeat(count)}Buzz.rumble());`,
    `${'if(a);else '.repeat(count)}Buzz.rumble();`,
    `${'<a>,'.repeat(count)}{Buzz.rumble()}${'</a>'.repeat(count)};`,
    `${'`${'.repeat(count)}Buzz.rumble()${'}`'.repeat(count)};`,
    `${'{'.repeat(count)}Buzz.rumble()${'}'.repeat(count)}`,
    `(${'{a:'.repeat(count)}Buzz.rumble()${'}'.repeat(count)});`,
  ];
  for (const code of [...nested(5_000), ...nested(200_000)])
    assert.equal(bare(`${BUZZ}\n${code}`).verdict, 'incompatible', code.slice(0, 20));
  const knot = 'const a = {b: Buzz}; a.c = a; a.d = a; a.e = () => a; a.c.d.e().b.rumble();';
  assert.equal(bare(`${BUZZ} ${knot}`).verdict, 'incompatible');
});
