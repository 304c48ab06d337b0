'use strict';

// Runs a program on a pretended binary, with and without what it asks for.

const {compileFunction} = require('node:vm');

/** React Native and React as far as the programs use them, and the programs' globals. */
function device({module, member, lacksModule}, isWhole, errors, timers) {
  const methods = isWhole || lacksModule ? {[member]: () => ({level: {peak: 1}})} : {};
  // As on Hermes, a module has no keys of its own, and `in` is true of any name.
  const turbo = Object.create(new Proxy(methods, {has: () => true}));
  const get = name => (name === module && (isWhole || !lacksModule) ? turbo : null);
  const getEnforcing = name => {
    if (!get(name)) throw new Error(`${name} could not be found`);
    return turbo;
  };
  const select = choices => choices[['ios', 'native', 'default'].find(key => key in choices)];
  const same = value => value;
  return {
    packages: {
      'react-native': {
        Platform: {OS: 'ios', select},
        TurboModuleRegistry: {get, getEnforcing},
        NativeModules: new Proxy({}, {get: (_, name) => get(name)}),
      },
      react: {
        createElement: (component, props) => void component(props),
        createContext: value => ({value}),
        memo: same,
        useContext: ({value}) => value,
        useCallback: same,
        useEffect: effect => timers.push(effect),
        useMemo: make => make(),
        useRef: current => ({current}),
        useState: make => [make(), () => {}],
      },
    },
    globals: {
      __DEV__: false,
      yes: () => true,
      no: () => false,
      same,
      enable: flags => Object.keys(flags).forEach(key => (flags[key] = true)),
      later: job => timers.push(job),
      report: error => errors.push(error),
    },
  };
}

/** Loads the CommonJS that a program's files mean. */
function loadPlainly({files, main}, {packages, globals}) {
  const [names, values] = [Object.keys(globals), Object.values(globals)];
  const [cache, global] = [{}, {}];
  const load = path => {
    if (cache[path]) return cache[path].exports;
    const module = {exports: {}};
    const require = name =>
      packages[name] ??
      load(
        name
          .replace(/^lib/, 'node_modules/lib')
          .replace('../', '')
          .replace(/(\.js)?$/, '.js'),
      );
    const body = files[path].map(([, runnable]) => runnable).join('\n');
    const run = compileFunction(body, ['module', 'exports', 'require', 'globalThis', ...names]);
    run(module, module.exports, require, global, ...values);
    return (cache[path] = module).exports;
  };
  load(main);
}

/** Whether anything is thrown, rejected or caught as an error. */
async function goesWrong(made, isWhole, load) {
  const [errors, timers] = [[], []];
  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', it => errors.push(it));
  // A rejection that a later turn handles is still reported here, and needs no warning.
  const ignore = () => {};
  process.on('rejectionHandled', ignore);
  try {
    timers.push(() => load(made, device(made, isWhole, errors, timers)));
    while (timers.length > 0) {
      try {
        timers.shift()();
      } catch (error) {
        if (error?.name === 'SyntaxError') throw error;
        errors.push(error);
      }
      await new Promise(setImmediate);
    }
  } finally {
    process.off('rejectionHandled', ignore);
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
  return errors.length > 0;
}

/** `faulty` is a program that goes wrong on a whole binary too, which shows nothing. */
async function outcomeOf(made, load = loadPlainly) {
  if (await goesWrong(made, true, load)) return 'faulty';
  return (await goesWrong(made, false, load)) ? 'wrong' : 'clean';
}

module.exports = {outcomeOf};
