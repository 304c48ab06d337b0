'use strict';

const {readFileSync} = require('node:fs');
const {createRequire} = require('node:module');
const {compileFunction} = require('node:vm');

/** Loads a file as a bundler would, with `packages` standing in for what it imports by name. */
function loadOnDevice(file, packages, platform = 'ios') {
  const {resolve} = createRequire(file);
  const load = request => {
    if (request in packages) return packages[request];
    if (!request.startsWith('.')) throw new Error(`${request} is not on the device`);
    let path;
    try {
      path = resolve(`${request}.${platform}.js`);
    } catch {
      path = resolve(request);
    }
    return loadOnDevice(path, packages, platform);
  };
  const module = {exports: {}};
  compileFunction(readFileSync(file, 'utf8'), ['module', 'exports', 'require', '__DEV__'])(
    module,
    module.exports,
    load,
    false,
  );
  return module.exports;
}

/** As React Native makes them: an empty object, whose prototype gives members only when asked. */
const turboModule = (members, asked = []) =>
  Object.create(new Proxy({}, {get: (_, key) => (asked.push(key), members[key])}));

/** React Native, with a record of the calls made to it. */
function fakeHost({turbo = {}, modules = {}, views = {}, OS = 'ios'} = {}) {
  const calls = [];
  return {
    calls,
    TurboModuleRegistry: {get: name => turbo[name] ?? null},
    NativeModules: modules,
    NativeEventEmitter: class {
      constructor(module) {
        this.module = module;
      }
    },
    Platform: {OS, select: choices => choices[OS] ?? choices.default},
    UIManager: {
      ...views,
      getViewManagerConfig: name => views[name],
      dispatchViewManagerCommand: (...args) => calls.push(['command', ...args]),
      updateView: (...args) => calls.push(['update', ...args]),
    },
    findNodeHandle: instance => instance.tag,
    requireNativeComponent: name => ({displayName: name}),
  };
}

module.exports = {fakeHost, loadOnDevice, turboModule};
