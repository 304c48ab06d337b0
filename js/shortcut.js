'use strict';

// Most of two schemas is equal, and sending an object to the engine costs more than comparing it
// here. So the engine gets only what can have a bearing on the result.

const addon = require('./addon');
const {
  equalEntries,
  forgetNames,
  isRecord,
  isStandard,
  sameField,
  useEqualNames,
} = require('./sameness');

/** @typedef {{modules: Record<string, unknown>}} SchemaObject */

/** @type {(value: unknown) => value is SchemaObject} */
const isSchemaObject = value =>
  isRecord(value) &&
  Object.hasOwn(value, 'modules') &&
  isRecord(value.modules) &&
  !('toJSON' in value);

/** @typedef {{paperComponentName?: string, paperComponentNameDeprecated?: string}} ViewNames */
/** @typedef {Record<string, {moduleName?: string, components?: Record<string, ViewNames>}>} Named */

/**
 * Takes out of `equal` the entries that share a run-time name with a changed one, because that one
 * may stand for them.
 *
 * @param {Named} modules
 * @param {Set<string>} equal
 */
function keepNamesakes(modules, equal) {
  /** @type {(key: string) => string[]} */
  const viewNames = key => {
    const names = [];
    for (const [name, view] of Object.entries(modules[key].components ?? {})) {
      names.push(view.paperComponentName ?? name, view.paperComponentNameDeprecated ?? name);
    }
    return names.length > 0 ? addon.fabricNames(names) : names;
  };
  const changed = Object.keys(modules).filter(key => !equal.has(key));
  const moduleNames = new Set(changed.map(key => modules[key].moduleName));
  const views = new Set(changed.flatMap(viewNames));
  for (const key of equal) {
    const {moduleName} = modules[key];
    const shared =
      moduleName === undefined
        ? views.size > 0 && viewNames(key).some(name => views.has(name))
        : moduleNames.has(moduleName);
    if (shared) equal.delete(key);
  }
}

/**
 * Shallow copies of two schema objects, without the entries that are equal in both.
 *
 * @param {unknown} js
 * @param {unknown} native
 * @returns {SchemaObject[] | undefined} Nothing for other inputs.
 */
function changedEntries(js, native) {
  if (!isSchemaObject(js) || !isSchemaObject(native)) return undefined;
  const equal = equalEntries(js.modules, native.modules);
  keepNamesakes(/** @type {Named} */ (js.modules), equal);
  return [js, native].map(({modules, ...rest}) => {
    const keys = Object.keys(modules).filter(key => !equal.has(key));
    return {...rest, modules: Object.fromEntries(keys.map(key => [key, modules[key]]))};
  });
}

/** @typedef {{name: string, optional: boolean}} Member */
/** @typedef {{spec: {methods: Member[], eventEmitters: Member[]}}} ModuleEntry */

/**
 * @param {ModuleEntry} entry
 * @returns {Map<string, Member | null> | undefined} The methods, and `null` for each emitter.
 *   Nothing if a name is repeated, or if this is no module from current codegen.
 */
function methodsByName({spec}) {
  if (!Array.isArray(spec?.methods) || !Array.isArray(spec.eventEmitters)) return undefined;
  const members = new Map();
  for (const method of spec.methods) members.set(method.name, method);
  for (const emitter of spec.eventEmitters) members.set(emitter.name, null);
  return members.size === spec.methods.length + spec.eventEmitters.length ? members : undefined;
}

const SOME_TYPE = {type: 'AnyTypeAnnotation'};

/** @type {(method: Member) => Member & {typeAnnotation: object}} */
const withoutType = ({name, optional}) => ({name, optional, typeAnnotation: SOME_TYPE});

/** @type {(member: Member) => boolean} */
const isSound = member => sameField(member, member, 0);

/**
 * Two modules, cut down to what can be in an error message. Equal methods go, if the types that
 * they name are equal too, and so do those that only native has. Those that only js has go if they
 * are optional, and otherwise lose their types.
 *
 * @param {ModuleEntry} js
 * @param {ModuleEntry} native
 * @param {Map<unknown, object>} twins Gains each equal method of native, with its twin in js.
 * @returns {ModuleEntry[]}
 */
function trimModules(js, native, twins) {
  const [inJs, inNative] = [js, native].map(methodsByName);
  if (!inJs || !inNative) return [js, native];
  useEqualNames(js, native);

  /** @type {Member | undefined} */
  let shared;
  /** @type {Member[]} */
  const jsMethods = [];
  for (const method of js.spec.methods) {
    const other = inNative.get(method.name);
    if (other && sameField(method, other, 0)) {
      shared = method;
      twins.set(other, method);
      inNative.delete(method.name);
    } else if (other !== undefined || !isSound(method)) {
      jsMethods.push(method);
    } else if (!method.optional) {
      jsMethods.push(withoutType(method));
    }
  }
  // Two modules with nothing in common are spelled out in full, so one equal method has to stay.
  if (!shared) return [js, native];
  const marker = withoutType(shared);
  const nativeMethods = native.spec.methods.filter(method =>
    inJs.has(method.name) ? inNative.has(method.name) : !isSound(method),
  );

  return [jsMethods, nativeMethods].map((methods, side) => {
    const entry = side === 0 ? js : native;
    return {...entry, spec: {...entry.spec, methods: [marker, ...methods]}};
  });
}

/**
 * The result of `changedEntries`, cut down further to what `getErrors()` depends on.
 *
 * @param {SchemaObject[]} schemas
 * @returns {{trimmed: SchemaObject[], twins: Map<unknown, object>}} `twins` maps the equal methods
 *   of native to those of js.
 */
function trimForErrors(schemas) {
  const trimmed = schemas.map(schema => ({...schema, modules: {...schema.modules}}));
  const [js, native] = trimmed.map(
    schema => /** @type {Record<string, ModuleEntry>} */ (schema.modules),
  );
  const twins = new Map();
  for (const key of new Set([js, native].flatMap(Object.keys))) {
    const holders = trimmed.filter(schema => Object.hasOwn(schema.modules, key));
    if (holders.length === 2) {
      [js[key], native[key]] = trimModules(js[key], native[key], twins);
    } else if (isStandard(holders[0].modules[key])) {
      // Of an entry on one side only, the key is all that counts.
      holders[0].modules[key] = {type: 'Component', components: {}};
    }
  }
  forgetNames();
  return {trimmed, twins};
}

module.exports = {changedEntries, trimForErrors};
