'use strict';

// What rn-compat-check/safe-module and react-native-safe-modules both do. Each case is given a
// function that loads one of them on a host.

const assert = require('node:assert/strict');
const {fakeHost} = require('./device');

const mock = {speed: 0, move: () => 'mock', stop: () => 'mock'};
const Mock = () => null;

module.exports = {
  'the mock stands in for a missing module'(load) {
    assert.deepEqual({...load(fakeHost()).create({moduleName: 'A', mock})}, mock);
  },
  'the mock stands in for missing members, and the others come through'(load) {
    const A = {speed: null, move: () => 'native', extra: 1};
    assert.deepEqual(
      {...load(fakeHost({modules: {A}})).module({moduleName: 'A', mock})},
      {...A, stop: mock.stop},
    );
  },
  'the first name that is found wins'(load) {
    const host = fakeHost({modules: {C: {speed: 3}, B: {speed: 2}}});
    assert.equal(load(host).create({moduleName: ['A', 'B', 'C'], mock}).speed, 2);
  },
  'an override gets the original and the module, once'(load) {
    const A = {VERSION: 7, move: (x, y) => [x, y]};
    const seen = [];
    const move = (...args) => (seen.push(args), ({x, y}) => args[0](x, y));
    const safe = load(fakeHost({modules: {A}})).create({
      moduleName: 'A',
      mock,
      versionOverrides: {6: {speed: 6}, 7: {move, speed: 7}},
    });
    assert.deepEqual(
      [safe.move({x: 1, y: 2}), safe.move({x: 3, y: 4}), safe.speed],
      [[1, 2], [3, 4], 7],
    );
    assert.deepEqual(seen, [[A.move, A]]);
  },
  'getVersion replaces VERSION'(load) {
    const host = fakeHost({modules: {A: {VERSION: 1, build: 'b'}}});
    const versionOverrides = {1: {speed: 1}, b: {speed: 2}};
    assert.equal(
      load(host).create({
        moduleName: 'A',
        mock,
        versionOverrides,
        getVersion: module => module.build,
      }).speed,
      2,
    );
  },
  'there is an emitter, for the mock too'(load) {
    const A = {addListener() {}, removeListeners() {}};
    const host = fakeHost({modules: {A}});
    const [real, mocked] = ['A', 'B'].map(
      moduleName => load(host).create({moduleName, mock, isEventEmitter: true}).emitter,
    );
    assert.ok(real instanceof host.NativeEventEmitter && mocked instanceof host.NativeEventEmitter);
    assert.deepEqual(
      [real.module, typeof mocked.module.addListener, typeof mocked.module.removeListeners],
      [A, 'function', 'function'],
    );
  },
  'what is required is named'(load) {
    const {create, component} = load(fakeHost());
    assert.throws(() => create());
    assert.throws(() => create({mock}), /moduleName/);
    assert.throws(() => create({moduleName: 'A'}), /mock/);
    assert.throws(() => component({mockComponent: Mock}), /viewName/);
    assert.throws(() => component({viewName: 'A'}), /mockComponent/);
  },
  'the mock component stands in for a missing view'(load) {
    const {component} = load(fakeHost({views: {B: {}}}));
    assert.equal(component({viewName: 'A', mockComponent: Mock}), Mock);
    assert.equal(component({viewName: ['A', 'B'], mockComponent: Mock}).displayName, 'B');
  },
  "a view's version chooses its overrides"(load) {
    const A = {Constants: {VERSION: 2}, NativeProps: {a: 'string'}};
    const View = load(fakeHost({views: {A}, modules: {AManager: {speed: 5}}})).component({
      viewName: 'A',
      mockComponent: Mock,
      propOverrides: {2: props => ({b: props.a})},
      componentOverrides: {2: (native, manager) => () => [native.displayName, manager.speed]},
    });
    assert.deepEqual([View(), A.NativeProps], [['A', 5], {a: 'string', b: 'string'}]);
  },
  'commands go to the manager on iOS, and through UIManager on Android'(load) {
    for (const [OS, expected] of [
      ['ios', ['manager', 9, 1]],
      ['android', ['command', 9, 4, [1]]],
    ]) {
      const host = fakeHost({
        OS,
        views: {A: {Commands: {go: 4}}},
        modules: {AManager: {go: (...args) => host.calls.push(['manager', ...args])}},
      });
      const View = load(host).component({viewName: 'A', mockComponent: Mock});
      View.runCommand({tag: 9}, 'go', 1);
      View.updateView({tag: 9}, {a: 1});
      assert.deepEqual(host.calls, [expected, ['update', 9, 'A', {a: 1}]]);
    }
  },
};
