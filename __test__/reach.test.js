'use strict';

// Whether the app gets to what the binary lacks. reach-graph.test.js has how files are found.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {brief, installed, manifest} = require('./support/app');
const {BUZZ, LIB, changedApp, judge, spec} = require('./support/reach');

const RN = "import {NativeModules, Platform, TurboModuleRegistry, UIManager} from 'react-native';";
const SAFE = "import SafeModule from 'rn-compat-check/safe-module';";
const REACT = "import React, {lazy, memo, useEffect} from 'react';";

const gainsMethod = changedApp();
const method = cases => judge(gainsMethod, 'Buzz.rumble', BUZZ + RN + SAFE + REACT, cases);
/** The library's own code, and the app's use of it. */
const library = (source, use) => ({
  [`${LIB}/index.js`]: `import Buzz from './src/NativeDemo';\n${source}`,
  'index.js': `import * as lib from 'lib';\n${use}`,
});

test('the level follows the answer, and the chain goes from the app to the member', () => {
  const files = {
    'index.js': "import './screen';",
    'screen.js': "import {alarm} from './alarm';\n\n  alarm();",
    'alarm.js': `${BUZZ}\nexport const alarm = () => Buzz.rumble();`,
  };
  const reached = gainsMethod(files);
  assert.deepEqual(brief(reached), ['error missing-method Buzz.rumble ios']);
  assert.deepEqual(reached.findings[0].reach, {
    status: 'reached',
    chain: [
      {file: 'screen.js', line: 3, text: 'alarm();'},
      {file: 'alarm.js', line: 2, text: 'export const alarm = () => Buzz.rumble();'},
    ],
  });

  const guarded = gainsMethod(`${BUZZ}\nif (Buzz.rumble)\n  Buzz.rumble();`);
  assert.deepEqual(brief(guarded), ['warning missing-method Buzz.rumble ios']);
  assert.deepEqual(guarded.findings[0].reach.cause, {
    file: 'index.js',
    line: 2,
    text: 'if (Buzz.rumble)',
  });

  const unknown = gainsMethod(`${BUZZ}\nglobalThis.buzz = Buzz;`);
  assert.deepEqual(brief(unknown), ['error missing-method Buzz.rumble ios']);
  const {status, cause} = unknown.findings[0].reach;
  assert.deepEqual([status, cause.file, cause.line], ['unknown', 'index.js', 2]);

  const unused = `${BUZZ}\nBuzz.tap();`;
  assert.deepEqual(brief(gainsMethod(unused)), ['note missing-method Buzz.rumble ios']);
  const off = gainsMethod(unused, {reach: false});
  assert.deepEqual([off.verdict, off.findings[0].reach], ['incompatible', undefined]);
});

test('values are followed by their path', () => {
  const wrap = 'const wrap = inner => () => inner();';
  method([
    ['reached', 'NativeModules.Buzz.rumble();'],
    ['reached', "const NAME = 'Buzz'; TurboModuleRegistry.get(NAME).rumble();"],
    ['reached', "Buzz['rumble'].call(Buzz);"],
    ['reached', 'const use = module => module.rumble(); const run = () => use(Buzz); run();'],
    ['unreached', 'const use = module => module.tap(); const run = () => use(Buzz); run();'],
    ['unreached', 'const copy = {rumble: Buzz.rumble, tap: Buzz.tap}; copy.tap();'],
    ['unreached', "console.log(Buzz, 'Buzz'); navigate('Buzz', 'rumble');"],
    ['unreached', 'class A { hard() { Buzz.rumble(); } soft() {} } new A().soft();'],
    ['unreached', 'function dead() { keep(Buzz); } const list = [() => Buzz.rumble()];'],
    ['unreached', '{ const Buzz = {rumble() {}}; Buzz.rumble(); }'],
    ['unreached', 'const [hard] = [() => Buzz.rumble()];'],
    ['unreached', `${wrap} const hard = wrap(() => Buzz.rumble()); wrap(() => Buzz.tap())();`],
    ['reached', `${wrap} const hard = wrap(() => Buzz.rumble()); hard();`],
    ['unreached', 'Buzz.tap.bind(Buzz)();'],
    ['unknown', 'keep(Buzz);'],
    ['unknown', 'Object.values(NativeModules).forEach(it => it.rumble());'],
    ['unknown', 'NativeModules[pick()].rumble();'],
    ['unknown', 'Buzz[pick()]();'],
    ['unknown', 'Promise.resolve(Buzz).then(it => it.rumble());'],
  ]);
});

test("TypeScript's namespaces are objects", () => {
  const using = use => ({
    'all.ts': `${BUZZ} export function All() {}
      export namespace All { export const soft = () => Buzz.tap(); }
      export namespace All.More { export function hard() { Buzz.rumble(); } }`,
    'index.js': `import {All} from './all'; ${use}`,
  });
  method([
    ['unreached', using('All(); All.soft();')],
    ['reached', using('All.More.hard();')],
  ]);
});

test('React calls what is rendered, and its wrappers call nothing', () => {
  const alarm = 'function Alarm() { useEffect(() => Buzz.rumble()); }';
  method([
    ['reached', `${alarm} show(<Alarm />);`],
    ['reached', `${alarm} const Same = memo(Alarm); React.createElement(Same);`],
    ['reached', 'show(<Button onPress={() => Buzz.rumble()} />);'],
    ['unreached', `${alarm} export default memo(React.forwardRef(Alarm));`],
    ['unreached', `${alarm} const wrap = Inner => () => <Inner />; const Unused = wrap(Alarm);`],
    ...[
      ['reached', 'show(<Page />);'],
      ['unreached', ''],
    ].map(([status, use]) => [
      status,
      {
        'index.js': `${REACT} const Page = lazy(() => import('./page')); ${use}`,
        'page.js': `${BUZZ} export default () => Buzz.rumble();`,
      },
    ]),
  ]);
});

test('guards, and what only looks like one', () => {
  const mocked = members => `SafeModule.create({moduleName: ['Other', 'Buzz'], mock: ${members}})`;
  method([
    ['guarded', "(() => { if (typeof Buzz.rumble !== 'function') return; Buzz.rumble(); })();"],
    ['guarded', 'const can = () => !!Buzz.rumble, hard = () => Buzz.rumble(); can() && hard();'],
    ['guarded', 'var _a; (_a = Buzz.rumble) === null || _a === void 0 ? void 0 : _a.call(Buzz);'],
    ['guarded', 'let it; it = Buzz; if (it.rumble) setTimeout(() => it.rumble());'],
    ['guarded', '(Buzz.rumble ?? Buzz.tap)();'],
    ['reached', '(async () => Buzz.rumble())().catch(() => {});'],
    ['reached', 'try { Buzz.rumble(); } catch (error) { console.warn(error); }'],
    ['reached', '(async () => { try { await (async () => Buzz.rumble())(); } catch {} })();'],
    ['guarded', `${mocked('{rumble() {}}')}.rumble();`],
    ['unreached', "const isAndroid = Platform.OS === 'android'; if (isAndroid) Buzz.rumble();"],
    ['unreached', "switch (Platform.OS) { case 'ios': break; default: Buzz.rumble(); }"],
    ['unreached', 'Platform.select({android: () => Buzz.rumble(), default() {}})();'],
    ['unreached', "if (process.env.NODE_ENV !== 'production') Buzz.rumble();"],
    ['reached', 'if (!Buzz.rumble) throw Error();'],
    [
      'reached',
      {
        'flags.js': 'exports.on = false;',
        'index.js': `${BUZZ} const flags = require('./flags');
 flags.on = true; if (flags.on) Buzz.rumble();`,
      },
    ],
    ['reached', 'if (Buzz) Buzz?.rumble();'],
    ['reached', "if ('rumble' in Buzz) Buzz.rumble();"],
    ['reached', 'if (Buzz.rumble !== null) Buzz.rumble();'],
    ['reached', 'Buzz.rumble().catch(() => {});'],
    ['reached', 'new Promise((_, reject) => { try { Buzz.rumble(); } catch { reject(); } });'],
    ['reached', 'const Alarm = () => Buzz.rumble(); try { show(<Alarm />); } catch {}'],
    ['reached', `${mocked('{tap() {}}')}.rumble();`],
  ]);
});

test('what a library lets escape is followed by name', () => {
  const wrapped = `const get = () => registry.find(Buzz);
    export const soft = () => get().tap(), hard = () => get().rumble();
    export const careful = () => { const it = get(); if (it.rumble) it.rumble(); };`;
  method([
    ['unreached', library(wrapped, 'lib.soft();')],
    ['guarded', library(wrapped, 'lib.careful();')],
    ['reached', library(wrapped, 'lib.hard();')],
    ['unknown', library(wrapped, 'globalThis.all = lib;')],
    ['unknown', library('keep(Buzz); export const hard = it => it.rumble();', 'lib.hard();')],
    ['unknown', library("keep(Buzz); export const hard = () => send('rumble');", 'lib.hard();')],
    ['unknown', library('export default new Proxy(Buzz, {});', 'globalThis.all = lib;')],
  ]);
});

test('the output of compilers keeps exports apart', () => {
  const wrappers = `const Buzz = require('./src/NativeDemo').default;
    exports.soft = () => Buzz.tap();
    exports.hard = function () {
      return __awaiter(this, void 0, void 0, function* () { Buzz.rumble(); });
    };`;
  const barrels = [
    `var _all = require('./all');
    Object.keys(_all).forEach(function (key) {
      if (key === 'default' || key === '__esModule') return;
      if (key in exports && exports[key] === _all[key]) return;
      Object.defineProperty(exports, key, {get: function () { return _all[key]; }});
    });`,
    "tslib_1.__exportStar(require('./all'), exports);",
    `var all = _interopRequireWildcard(require('./all'));
    exports.hard = exports.soft = void 0;
    exports.soft = all.soft;
    Object.defineProperty(exports, 'hard', {get: function () { return all.hard; }});`,
    `var out = {}, all = __toESM(require('./all'));
    __export(out, {soft: () => all.soft, hard: () => all.hard});
    module.exports = __toCommonJS(out);`,
  ];
  const using = (barrel, name) => ({
    [`${LIB}/all.js`]: wrappers,
    [`${LIB}/index.js`]: barrel,
    'index.js': `import {${name}} from 'lib'; ${name}();`,
  });
  method(
    barrels.flatMap(barrel => [
      ['unreached', using(barrel, 'soft')],
      ['reached', using(barrel, 'hard')],
    ]),
  );
});

test('a member that differs is reached by any call, guarded or not', () => {
  const after = {[`${LIB}/src/NativeDemo.ts`]: spec('tap(times: number): void [name Buzz]')};
  judge(changedApp({after}), 'Buzz.tap', BUZZ, [
    ['reached', 'try { Buzz.tap?.(1); } catch {}'],
    ['unreached', 'console.log(typeof Buzz.tap);'],
  ]);
});

test('a field needs its method to be called and its name to be read', () => {
  const state = fields => ({
    [`${LIB}/src/NativeDemo.ts`]: spec(`state(): Promise<{${fields}}> [name Buzz]`),
  });
  const checkWith = changedApp({before: state('a: string'), after: state('a: string, b: string')});
  judge(checkWith, 'Buzz.state().b', BUZZ, [
    ['reached', 'Buzz.state().then(({b}) => b.length);'],
    ['guarded', "(async () => (await Buzz.state()).b ?? '')();"],
    ['unreached', '(async () => console.log((await Buzz.state()).a))();'],
    ['unreached', 'other.b.length;'],
    ['unknown', '(async () => save(await Buzz.state()))();'],
  ]);
});

test('a missing module throws where it is enforced', () => {
  const after = {[`${LIB}/src/NativeMotor.ts`]: spec('spin(): void; stop(): void [name Motor]')};
  const load = "require('lib/src/NativeMotor')";
  const mocked = members =>
    `const it = SafeModule.create({moduleName: 'Motor', mock: ${members}});`;
  judge(changedApp({after}), 'Motor', RN + SAFE, [
    ['reached', `${load};`],
    ['unreached', `const later = () => ${load};`],
    ['guarded', `let it; try { it = ${load}; } catch {} it?.default.spin();`],
    ['reached', `let it; try { it = ${load}; } catch {} it.default.spin();`],
    ['reached', `try { ${load}.default.spin(); } catch {}`],
    // Metro reports this error as fatal before the catch sees it.
    ['reached', `setTimeout(() => { try { return ${load}; } catch {} });`],
    ['guarded', `if (TurboModuleRegistry.get('Motor') !== null) ${load};`],
    ['guarded', 'NativeModules.Motor?.spin();'],
    ['reached', 'if (NativeModules.Motor !== undefined) NativeModules.Motor.spin();'],
    ['guarded', `${mocked('{spin() {}, stop() {}}')} keep(it);`],
    ['guarded', `${mocked('{spin() {}}')} it.spin();`],
    ['reached', `${mocked('{spin() {}}')} it.stop();`],
  ]);
});

test('a missing view matters when it is rendered', () => {
  const options = "[options {paperComponentName: 'RCTChart'}]";
  const after = {
    [`${LIB}/src/ChartNativeComponent.ts`]: spec(`view a?: string [name Chart] ${options}`),
  };
  const prelude = `${RN + SAFE} import Chart from 'lib/src/ChartNativeComponent';`;
  judge(changedApp({after}), 'Chart', prelude, [
    ['reached', 'show(<Chart />);'],
    ['unreached', 'const Unused = () => <Chart />;'],
    ['guarded', "show(UIManager.hasViewManagerConfig('Chart') && <Chart />);"],
    ['guarded', "SafeModule.component({viewName: 'Chart', getComponent: () => Chart});"],
  ]);
});

test('a missing package matters when a file of it is loaded, or its module is looked up', () => {
  const after = {
    ...manifest(['lib', 'torch']),
    ...installed('torch'),
    'node_modules/torch/src/NativeDemo.ts': spec('on(): void [name Torch]'),
    'node_modules/torch/index.js': "module.exports = require('./src/NativeDemo');",
    'node_modules/other/index.js': "import 'torch';",
    'node_modules/other/node_modules/torch/index.js': '',
  };
  judge(changedApp({after}), 'torch', RN, [
    ['unreached', ''],
    ['reached', "import 'torch';"],
    ['reached', "import 'other';"],
    ['reached', 'NativeModules.Torch.on();'],
    ['guarded', "if (NativeModules.Torch) require('torch');"],
    ['guarded', "let it; try { it = require('torch/src/NativeDemo'); } catch {} it?.on();"],
    // Metro may put off the inner require until the try is over.
    ['reached', "let it; try { it = require('torch'); } catch {} it?.on();"],
  ]);
});

test("React Native's own members are never lowered", () => {
  const after = {
    'node_modules/react-native/src/NativeClock.ts': spec(
      'now(): number; zone(): string [name Clock]',
    ),
  };
  const report = changedApp({after})('');
  assert.deepEqual(brief(report), ['error missing-method Clock.zone ios']);
  assert.equal(report.findings[0].reach, undefined);
});
