'use strict';

const {createEmitter} = require('./emitter');

/** @typedef {import('./host').Host} Host */
/** @typedef {import('./host').Members} Members */
/** @typedef {import('./index').ModuleOptions<Members>} Options */

/** What `NativeEventEmitter` asks of a module. */
const EMITTER_MEMBERS = {addListener() {}, removeListeners() {}};

/** @type {(names: unknown) => string[]} */
const listOf = names =>
  [names]
    .flat(9)
    .filter(name => typeof name === 'string' && name !== '')
    .map(String);

/**
 * Assignment would fail where a frozen module is the prototype.
 *
 * @type {(target: object, key: string, value: unknown) => void}
 */
function define(target, key, value) {
  Object.defineProperty(target, key, {value, configurable: true, enumerable: true, writable: true});
}

/** @type {(object: Members, key: string) => unknown} */
function memberOf(object, key) {
  const value = object[key];
  return value === /** @type {Members} */ (Object.prototype)[key] ? undefined : value;
}

/**
 * The names of a mock's members. It may be an instance of a class.
 *
 * @type {(mock: object | null) => string[]}
 */
function keysOf(mock) {
  const parent = mock && Object.getPrototypeOf(mock);
  const inherited = parent && Object.getPrototypeOf(parent) ? keysOf(parent) : [];
  return [...Object.getOwnPropertyNames(mock), ...inherited].filter(key => key !== 'constructor');
}

/** @type {(host: Host, names: string[]) => Members | undefined} */
function findModule(host, names) {
  for (const name of names) {
    const found = host.TurboModuleRegistry?.get(name) ?? host.NativeModules?.[name];
    if (found) return found;
  }
  return undefined;
}

/**
 * @param {Members} safe
 * @param {Members} module
 * @param {string | number} version
 * @param {Options} options
 */
function applyOverrides(
  safe,
  module,
  version,
  {overrides, versionOverrides, onOverrideUsed, onOverrideCalled},
) {
  /** @type {Members} */
  const chosen = {...versionOverrides?.[version], ...overrides?.[version]};
  Object.keys(chosen).forEach(key => {
    const override = chosen[key];
    const member = typeof override === 'function' ? override(module[key], module) : override;
    /** @type {(this: unknown, ...args: unknown[]) => unknown} */
    function reporting(...args) {
      onOverrideCalled?.(version, key);
      return member.apply(this, args);
    }
    define(safe, key, onOverrideCalled && typeof member === 'function' ? reporting : member);
    onOverrideUsed?.(version, key);
  });
}

/**
 * @param {Host} host
 * @param {Options} options
 * @returns {Members}
 */
function createModule(host, options) {
  const names = listOf(options?.moduleName);
  if (names.length === 0)
    throw new Error('SafeModule.create needs a moduleName: a name, or a list of names.');
  const {mock, getVersion, isEventEmitter, onInit, onVersionFound} = options;
  if (Object(mock) !== mock)
    throw new Error(
      `SafeModule.create needs a mock for ${names[0]}, to stand in for what a binary lacks.`,
    );

  const native = findModule(host, names);
  const module = native ?? mock;
  /** @type {Members | undefined} */
  let constants;
  // A TurboModule has its constants behind a call, which is made only if one is needed.
  /** @type {(key: string) => unknown} */
  const constant = key => {
    constants =
      constants ?? Object(typeof module.getConstants === 'function' && module.getConstants());
    return memberOf(/** @type {Members} */ (constants), key);
  };

  // A TurboModule's members cannot be listed, so the prototype reaches those that the mock lacks.
  /** @type {Members} */
  const safe = Object.create(module);
  const defaults = /** @type {Members} */ (isEventEmitter ? EMITTER_MEMBERS : {});
  [...Object.keys(defaults), ...keysOf(mock), ...Object.keys(module)].forEach(key => {
    const standIn = key in mock ? mock[key] : defaults[key];
    let value = memberOf(module, key);
    if (value === undefined && typeof standIn !== 'function') value = constant(key);
    define(safe, key, value === undefined ? standIn : value);
  });

  if (isEventEmitter) {
    const counts =
      typeof module.addListener === 'function' && typeof module.removeListeners === 'function';
    define(
      safe,
      'emitter',
      host.NativeEventEmitter
        ? new host.NativeEventEmitter(counts ? module : safe)
        : createEmitter(),
    );
  }

  const needsVersion = options.overrides || options.versionOverrides || onInit || onVersionFound;
  const found = getVersion
    ? getVersion(module)
    : needsVersion && (module.VERSION ?? constant('VERSION'));
  const version = /** @type {string | number | undefined} */ (found ?? undefined);
  if (!native) options.onNoModuleFound?.();
  if (version !== undefined) {
    if (native) onVersionFound?.(version);
    applyOverrides(safe, module, version, options);
  }
  onInit?.(safe, version);
  return safe;
}

module.exports = {createModule, listOf};
