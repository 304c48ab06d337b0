'use strict';

// A guard is a test of whether the thing exists, with a fallback that works.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {installed, manifest} = require('./support/app');
const {BUZZ, LIB, changedApp, judge, spec} = require('./support/reach');

const IMPORTS = `import {NativeModules, TurboModuleRegistry, UIManager} from 'react-native';
import {createContext, memo, useCallback, useContext, useEffect} from 'react';
import {useMemo, useRef, useState} from 'react';`;

const gainsMethod = changedApp();
const method = cases => judge(gainsMethod, 'Buzz.rumble', BUZZ + IMPORTS, cases);
const gainsModule = changedApp({
  after: {[`${LIB}/src/NativeMotor.ts`]: spec('spin(): void; stop(): void [name Motor] [get]')},
});
const motor = cases =>
  judge(gainsModule, 'Motor', `${IMPORTS} const {Motor} = NativeModules;`, cases);
const screen = body => `function Screen() { ${body} } show(<Screen />);`;

test('what the other branch gives is followed to its use', () => {
  const get = 'const get = () => { if (!Buzz.rumble) return null; return Buzz.rumble(); };';
  const load = 'async function load() { if (!Buzz.rumble) return; return Buzz.rumble(); }';
  method([
    ['reached', `${get} get().then(show);`],
    ['guarded', `${get} get()?.then(show);`],
    ['guarded', `${get} const it = get(); if (it) show(it.level);`],
    ['reached', `${get} const it = get(); if (it !== undefined) show(it.level);`],
    ['reached', `${get} if (!get()) throw Error();`],
    ['guarded', `${load} load().then(() => show()).catch(show);`],
    ['reached', `${load} load().then(({level}) => show(level));`],
    ['guarded', `${load} load().then(({level = 0} = {}) => show(level));`],
    ['reached', `${load} Promise.all([load()]).then(([it]) => it.level);`],
    ['guarded', `${load} Promise.all([load(), other()]).then(() => show());`],
    ['reached', 'for (const it of Buzz.rumble?.()) show(it);'],
    ['guarded', 'for (const it of Buzz.rumble?.() ?? []) show(it.level);'],
    ['reached', 'show(Object.keys(Buzz.rumble?.()), [...Buzz.rumble?.()]);'],
    ['guarded', 'show((Buzz.rumble?.() ?? 0).toFixed(), (Buzz.rumble?.() ?? []).map(String));'],
    ['reached', '(Buzz.rumble ?? (() => {}))().then(show);'],
    ['guarded', '(Buzz.rumble ?? (async () => {}))().then(show);'],
    ['guarded', 'show(JSON.stringify(Buzz.rumble?.()), `${Buzz.rumble?.()}`);'],
    ['reached', '({a: 1, ...Buzz.rumble?.()}).info.level;'],
    ['reached', 'list.map(() => Buzz.rumble?.())[0].level;'],
    ['unknown', 'debounce(() => Buzz.rumble?.())().level;'],
    ['unknown', 'parse(Buzz.rumble?.());'],
    ['guarded', 'const timer = setTimeout(() => Buzz.rumble?.()); clearTimeout(timer);'],
    [
      'reached',
      'const get = done => Buzz.rumble ? Buzz.rumble(done) : done(null); get(it => it.a);',
    ],
    [
      'guarded',
      'const get = done => Buzz.rumble ? Buzz.rumble(done) : done(null); get(it => it?.a);',
    ],
    [
      'reached',
      'new Promise(done => Buzz.rumble ? Buzz.rumble(done) : done(null)).then(it => it.level);',
    ],
  ]);
});

test('what the skipped code would have set keeps its value', () => {
  const listener = use => `class A { start() { if (Buzz.rumble) this.sub = Buzz.rumble(); }
    stop() { ${use} } } const a = new A(); a.start(); a.stop();`;
  method([
    ['reached', 'let sub; if (Buzz.rumble) sub = Buzz.rumble(); sub.remove();'],
    [
      'guarded',
      'let sub; if (Buzz.rumble) sub = Buzz.rumble(); if (sub) { sub.off(); sub = null; }',
    ],
    [
      'guarded',
      'let it; if (Buzz.rumble) it = Buzz.rumble(); else it = Buzz.tap(); it.then(show);',
    ],
    ['reached', listener('this.sub.remove();')],
    ['guarded', listener('this.sub?.remove();')],
    ['reached', 'const api = {}; if (Buzz.rumble) api.hard = () => Buzz.rumble(); api.hard();'],
    ['guarded', 'const api = {hard() {}}; if (Buzz.rumble) api.hard = Buzz.rumble; api.hard();'],
  ]);
});

test('the other branch must not fail', () => {
  const invariant = 'function invariant(is) { if (!is) throw Error(); } invariant(other);';
  method([
    ['reached', 'const fail = () => stop(), stop = () => { throw 1; }; Buzz.rumble?.() ?? fail();'],
    ['unknown', 'const old = it => { if (!it) throw 1; }; Buzz.rumble ? Buzz.rumble() : old(x);'],
    ['reached', `${invariant} invariant(typeof Buzz.rumble === 'function');`],
    ['guarded', `${invariant} if (Buzz.rumble) Buzz.rumble(); else alert('Update the app');`],
    ['reached', 'if (!Buzz.rumble) new Promise((_, no) => no(Error()));'],
    ['guarded', 'if (!Buzz.rumble) try { Buzz.tap(); } catch (error) { throw error; }'],
    ['reached', 'try { if (!Buzz.rumble) throw Error(); Buzz.rumble(); } catch { alert(); }'],
    [
      'reached',
      {
        'can.js': `${BUZZ} export const can = !!Buzz.rumble;`,
        'index.js': "import {can} from './can'; if (!can) throw Error();",
      },
    ],
  ]);
});

test("helpers and React's hooks carry a test, and its fallback", () => {
  const state = use =>
    screen(`const [it, set] = useState({level: 0});
      useEffect(() => { (async () => set(await Buzz.rumble?.()))(); }, []); return <>{${use}}</>;`);
  const prop = use =>
    `const Level = ({it}) => <>{${use}}</>; show(<Level it={Buzz.rumble?.()} />);`;
  const context = use => `const Context = createContext();
    show(<Context.Provider value={{info: Buzz.rumble?.()}} />);
    ${screen(`useContext(Context).${use}`)}`;
  method([
    ['guarded', "const has = (it, name) => !!it?.[name]; if (has(Buzz, 'rumble')) Buzz.rumble();"],
    ['guarded', 'const A = ({can}) => can && Buzz.rumble(); show(<A can={!!Buzz.rumble} />);'],
    ['reached', 'const go = can => can && Buzz.rumble(); go(!!Buzz.rumble); go(true);'],
    ['guarded', 'const use = () => ({can: !!Buzz.rumble}); if (use().can) Buzz.rumble();'],
    ['reached', "const has = (it, name) => !!it?.[name]; if (has(Buzz, 'tap')) Buzz.rumble();"],
    ['guarded', "const isFn = it => typeof it === 'function'; isFn(Buzz.rumble) && Buzz.rumble();"],
    ['guarded', "const call = name => { if (Buzz[name]) Buzz[name](); }; call('rumble');"],
    ['unreached', "const call = name => Buzz[name](); call('tap');"],
    [
      'guarded',
      'const can = async () => !!Buzz.rumble; (async () => { if (await can()) Buzz.rumble(); })();',
    ],
    ['guarded', screen('const can = useMemo(() => !!Buzz.rumble, []); if (can) Buzz.rumble();')],
    ['guarded', screen('return Buzz.rumble && <Button onPress={() => Buzz.rumble()} />;')],
    ['guarded', screen('return <Button onPress={useCallback(() => Buzz.rumble?.(), [Buzz])} />;')],
    [
      'guarded',
      screen(`const [can, set] = useState(false); useEffect(() => { set(!!Buzz.rumble); }, []);
        return can ? <Button onPress={() => Buzz.rumble()} /> : null;`),
    ],
    [
      'reached',
      screen(`const [can, set] = useState(true); useEffect(() => { set(!!Buzz.rumble); }, []);
        if (can) Buzz.rumble();`),
    ],
    [
      'reached',
      screen('useEffect(() => { const sub = Buzz.rumble?.(); return () => sub.off(); });'),
    ],
    ['reached', state('it.level')],
    ['guarded', state('it?.level')],
    ['reached', prop('it.level')],
    ['guarded', prop('it && it.level')],
    ['reached', context('info.level')],
    ['guarded', context('info?.level')],
  ]);
});

test("React's hooks and wrappers are no escapes", () => {
  const styled = use => `import styled from 'styled-components/native';
    const Fancy = styled(memo(() => Buzz.rumble())).attrs({})\`flex: 1\`; ${use}`;
  const packages = {'node_modules/styled-components/native.js': ''};
  method([
    ['unreached', screen('useEffect(() => Buzz.tap(), [Buzz]); useRef(Buzz).current.tap();')],
    ['reached', screen('const it = useRef(); it.current = Buzz; it.current.rumble();')],
    ['unreached', screen('const [it, set] = useState(Buzz); set(old => old); it.tap();')],
    ['reached', screen('const [, set] = useState(Buzz); set(old => old.rumble());')],
    ['unreached', `const It = createContext(Buzz); ${screen('useContext(It).tap();')}`],
    ['reached', `const It = createContext(Buzz); ${screen('useContext(It).rumble();')}`],
    ['unreached', {...packages, 'index.js': BUZZ + IMPORTS + styled('')}],
    ['reached', {...packages, 'index.js': BUZZ + IMPORTS + styled('show(<Fancy />);')}],
  ]);
});

test('a name that is defined more than once proves nothing', () => {
  const base = 'class A { can() { return !!Buzz.rumble; } go() { this.can() && Buzz.rumble(); } }';
  const flags = (more = '') => ({
    'flags.js': `${BUZZ} export const flags = {hard: !!Buzz.rumble};`,
    'index.js': `${BUZZ} import {flags} from './flags'; ${more} if (flags.hard) Buzz.rumble();`,
  });
  method([
    ['guarded', `${base} class B extends A {} new B().go();`],
    ['reached', `${base} class B extends A { can() { return true; } } new B().go();`],
    ['reached', `${base} Object.assign(A.prototype, more); new A().go();`],
    ['guarded', flags()],
    ['reached', flags('Object.assign(flags, remote);')],
    ['reached', flags('merge(flags, remote);')],
    ['unreached', 'const usual = {go: () => Buzz.rumble()}; ({...usual, go() {}}).go();'],
    ['reached', 'const o = {can: () => !!Buzz.rumble}; patch(o); o.can() && Buzz.rumble();'],
    ['reached', 'const more = {go: () => Buzz.rumble()}; ({go() {}, ...more}).go();'],
  ]);
});

test('a costly half of a test does not hide the other', () => {
  const choice = Array.from({length: 80}, (_, n) => `is${n}() ? NativeModules.Buzz :`).join(' ');
  const code = `const find = () => ${choice} null;
    let it = find(); const again = () => (it = find());
    (() => { if (!it || typeof it.rumble !== 'function') return; it.rumble(); })();`;
  method([['guarded', code]]);
});

test('a mock must have what is used', () => {
  const proxy = "new Proxy({}, {get() { throw Error('Not linked'); }})";
  const safe = 'const safe = (name, mock) => NativeModules[name] ?? mock;';
  motor([
    ['reached', '(Motor ?? {}).spin();'],
    ['guarded', '(Motor || {spin() {}}).spin();'],
    ['reached', '(Motor || {spin() {}}).spin().then(show);'],
    ['reached', 'class Mock { stop() {} } (Motor ?? new Mock()).spin();'],
    ['reached', 'const {Motor: it = {spin() {}}} = NativeModules; it.spin();'],
    ['guarded', 'let it = Motor; if (!it) it = {spin() {}}; it.spin();'],
    ['guarded', `export const it = Motor ? Motor : ${proxy};`],
    ['reached', `const it = Motor ? Motor : ${proxy}; if (it) it.spin?.();`],
    ['guarded', `${safe} safe('Motor', {spin() {}}).spin(); safe('Other', {}).spin();`],
    ['reached', `${safe} safe('Motor', {stop() {}}).spin();`],
    ['guarded', 'keep(Motor ?? {spin() {}, stop() {}});'],
    ['unknown', 'keep(Motor ?? {spin() {}});'],
    ['guarded', 'Motor?.spin(Motor.FAST);'],
  ]);
});

test('a try is a guard only round a lookup whose outcome is tested', () => {
  const get = "TurboModuleRegistry.getEnforcing('Motor')";
  motor([
    ['guarded', `let it = null; try { it = ${get}; } catch {} if (it) it.spin();`],
    ['reached', `let it = null; try { it = ${get}; } catch {} it.spin();`],
    ['reached', `try { ${get}.spin(); } catch {}`],
    ['reached', `try { const it = ${get}; it.spin(); } catch { alert(); }`],
    ['reached', `let it; try { it = ${get}; } catch (error) { throw error; } it?.spin();`],
    ['guarded', `let has = false; try { ${get}; has = true; } catch {} if (has) Motor.spin();`],
    [
      'guarded',
      `function has() { try { ${get}; return true; } catch { return false; } }
      has() && Motor.spin();`,
    ],
    ['guarded', `let it; try { it = ${get}; } catch { it = {spin() {}}; } it.spin();`],
    ['guarded', `const get = () => ${get}; let it; try { it = get(); } catch {} it?.spin();`],
    ['reached', `const go = () => ${get}.spin(); let it; try { it = go(); } catch {} it?.a;`],
  ]);
});

test('loading a package is not reaching its view or its nullable module', () => {
  const after = {
    ...manifest(['lib', 'lamp']),
    ...installed('lamp'),
    'node_modules/lamp/src/NativeDemo.ts': spec('on(): void [name Lamp] [get]'),
    'node_modules/lamp/src/GlowNativeComponent.ts': spec('view a?: string [name Glow]'),
    'node_modules/lamp/index.js': `export {default as Lamp} from './src/NativeDemo';
      export {default as Glow} from './src/GlowNativeComponent';`,
    'node_modules/lamp/other.js': `${IMPORTS} export default NativeModules.Undeclared;`,
  };
  judge(changedApp({after}), 'lamp', `${IMPORTS} import {Glow, Lamp} from 'lamp';`, [
    ['unreached', ''],
    ['guarded', 'Lamp?.on();'],
    ['reached', 'Lamp.on();'],
    ['reached', 'show(<Glow />);'],
    ['reached', 'const Box = ({as: Tag}) => <Tag />; show(<Box as="Glow" />);'],
    ['guarded', "show(UIManager.getViewManagerConfig('Glow') ? <Glow /> : null);"],
    ['reached', "UIManager.getViewManagerConfig('Glow').Commands;"],
    ['reached', "import 'lamp/other';"],
  ]);
});

test("a test of the binary's version is a guard on the builds that fail it", () => {
  const releases = [
    {label: 'old', platform: 'ios', appVersion: '1.9.0', buildNumber: '41'},
    {label: 'new', platform: 'ios', appVersion: '1.10.0', buildNumber: '42'},
    {label: 'unknown', platform: 'ios'},
  ];
  const names = ['react-native-device-info', 'expo-application', 'semver', 'expo-constants'];
  const before = Object.fromEntries(names.map(name => [`node_modules/${name}/index.js`, '']));
  const checkWith = changedApp({before, releases});
  const blocked = test => {
    const {findings} = checkWith(`${BUZZ} import Info from 'react-native-device-info';
      import * as App from 'expo-application'; import semver from 'semver';
      import Constants from 'expo-constants'; if (${test}) Buzz.rumble();`);
    return findings.flatMap(({level, builds}) => (level === 'error' ? builds : [])).sort();
  };
  for (const test of [
    'Number(Info.getBuildNumber()) >= 42',
    "parseInt(App.nativeBuildVersion ?? '0', 10) > 41",
    "semver.gte(Info.getVersion(), '1.10.0')",
    "semver.satisfies(App.nativeApplicationVersion, '>=1.10.0')",
  ])
    assert.deepEqual(blocked(test), ['new', 'unknown'], test);
  // Texts are compared letter by letter, and Expo's config comes with the update.
  for (const test of ["Info.getVersion() >= '1.10.0'", "Constants.expoConfig.version === '2.0.0'"])
    assert.deepEqual(blocked(test), ['new', 'old', 'unknown'], test);
});

test("the guard in a finding's help lowers that finding", () => {
  const gainsView = changedApp({
    after: {[`${LIB}/src/ChartNativeComponent.ts`]: spec('view a?: string [name Chart]')},
  });
  for (const [checkWith, use] of [
    [gainsMethod, "require('lib').default.rumble();"],
    [gainsModule, "require('lib/src/NativeMotor').default.spin();"],
    [gainsMethod, "require('react-native').NativeModules.Torch.on();"],
    [gainsView, "const {default: C} = require('lib/src/ChartNativeComponent'); show(<C />);"],
  ]) {
    const {help} = checkWith(use).findings.find(({level}) => level === 'error');
    const guard = help.slice(help.indexOf('\n'));
    assert.equal(checkWith(guard.replace(/\/\/.*/, use)).verdict, 'compatible', guard);
  }
});
