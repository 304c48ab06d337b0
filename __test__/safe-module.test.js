'use strict';

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {fakeHost, loadOnDevice, turboModule} = require('./support/device');
const SHARED_CASES = require('./support/safe-module-cases');

const load = (host, packages) =>
  loadOnDevice(require.resolve('rn-compat-check/safe-module'), {'react-native': host, ...packages});

for (const [name, run] of Object.entries(SHARED_CASES)) test(name, () => run(load));

test("a TurboModule's members are found, although none can be listed", () => {
  const asked = [];
  const A = turboModule(
    {move: () => 'turbo', extra: () => 'extra', getConstants: () => ({VERSION: 3, speed: 8})},
    asked,
  );
  const {create} = load(fakeHost({turbo: {A}, modules: {A: {move: () => 'legacy'}}}));

  const safe = create({moduleName: 'A', mock: {move: () => 'mock', stop: () => 'mock'}});
  assert.deepEqual(asked, ['move', 'stop']);
  assert.deepEqual([safe.move(), safe.stop(), safe.extra()], ['turbo', 'mock', 'extra']);

  const overridden = create({
    moduleName: 'A',
    mock: {speed: 0, move() {}},
    overrides: {3: {move: old => () => `${old()}!`}},
  });
  assert.deepEqual([overridden.speed, overridden.move()], [8, 'turbo!']);
});

test('a frozen module and a mock that is an instance work, and neither is changed', () => {
  class Mock {
    stop() {
      return this.move();
    }
  }
  const A = Object.freeze({VERSION: 1, move: () => 'native'});
  const safe = load(fakeHost({modules: {A}})).create({
    moduleName: 'A',
    mock: new Mock(),
    overrides: {1: {move: () => () => 'new'}},
  });
  assert.deepEqual([safe.stop(), A.move(), Object.keys(A)], ['new', 'native', ['VERSION', 'move']]);
});

test('the hooks tell what happened, in order', () => {
  const run = modules => {
    const log = [];
    const hooks = [
      'onInit',
      'onNoModuleFound',
      'onVersionFound',
      'onOverrideUsed',
      'onOverrideCalled',
    ].map(hook => [
      hook,
      (...args) =>
        log.push([hook, ...args.filter(arg => typeof arg !== 'object')].join(' ').trim()),
    ]);
    const overrides = {0: {move: () => x => x + 1, speed: 1}};
    const safe = load(fakeHost({modules})).create({
      moduleName: 'A',
      mock: {move: x => x},
      overrides,
      ...Object.fromEntries(hooks),
    });
    return [safe.move(1), ...log];
  };
  assert.deepEqual(run({}), [1, 'onNoModuleFound', 'onInit']);
  assert.deepEqual(run({A: {VERSION: 0}}), [
    2,
    'onVersionFound 0',
    'onOverrideUsed 0 move',
    'onOverrideUsed 0 speed',
    'onInit 0',
    'onOverrideCalled 0 move',
  ]);
});

test('a Fabric view is known by name, and a host component still gets the methods', () => {
  const host = fakeHost();
  host.UIManager.hasViewManagerConfig = name => name === 'A';
  const react = {forwardRef: render => ({render}), createElement: (type, props) => ({type, props})};
  const options = {mockComponent: () => null, getComponent: name => `RCT${name}`};
  const {component} = load(host, {react});

  const View = component({viewName: 'A', ...options});
  assert.deepEqual(View.render({a: 1}, 'ref'), {type: 'RCTA', props: {a: 1, ref: 'ref'}});
  View.runCommand({tag: 9}, 'go');
  component({viewName: 'B', ...options, getComponent: assert.fail}).runCommand({tag: 9}, 'go');
  assert.deepEqual(host.calls, [['command', 9, 'go', []]]);
});

test('with no host app, everything is its mock and the emitter works', async () => {
  const {default: fromNode, create} = await import('rn-compat-check/safe-module');
  const fromWeb = loadOnDevice(require.resolve('../safe-module/index.web.js'), {});
  assert.equal(create, fromNode.create);
  for (const SafeModule of [fromNode, fromWeb.default]) {
    const safe = SafeModule.create({
      moduleName: 'A',
      mock: {move: () => 'mock'},
      isEventEmitter: true,
    });
    const heard = [];
    const subscription = safe.emitter.addListener('moved', x => heard.push(x));
    safe.emitter.emit('moved', 1);
    subscription.remove();
    safe.emitter.emit('moved', 2);
    assert.deepEqual([safe.move(), heard, safe.emitter.listenerCount('moved')], ['mock', [1], 0]);
    assert.equal(SafeModule.component({viewName: 'A', mockComponent: 'div'}), 'div');
  }
});

test("updateView reaches Fabric's views, which UIManager does not", t => {
  const host = fakeHost({views: {A: {}}});
  const View = load(host).component({viewName: 'A', mockComponent: () => null});
  View.updateView({tag: 2, setNativeProps: props => host.calls.push(['ref', props])}, {a: 1});

  t.after(() => delete globalThis.nativeFabricUIManager);
  globalThis.nativeFabricUIManager = {
    findShadowNodeByTag_DEPRECATED: tag => `node ${tag}`,
    setNativeProps: (...args) => host.calls.push(['fabric', ...args]),
  };
  View.updateView({tag: 4}, {a: 2});
  View.updateView({tag: 5}, {a: 3});
  assert.deepEqual(host.calls, [
    ['ref', {a: 1}],
    ['fabric', 'node 4', {a: 2}],
    ['update', 5, 'A', {a: 3}],
  ]);
});
