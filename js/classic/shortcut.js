'use strict';

// Most of two schemas is equal, and sending an object to the engine costs more than comparing it
// here. So the engine gets only what can have a bearing on the result.

const addon = require('../addon.js');
const {
  equalEntries,
  forgetNames,
  isRecord,
  isStandard,
  sameField,
  useEqualNames,
} = require('./sameness.js');

/** @typedef {{modules: Record<string, unknown>}} SchemaObject */

/** @type {(value: unknown) => value is SchemaObject} */
const isSchemaObject = value =>
  isRecord(value) &&
  Object.hasOwn(value, 'modules') &&
  isRecord(value.modules) &&
  !('toJSON' in value);

/** @typedef {{paperComponentName?: string, paperComponentNameDeprecated?: string}} ViewNames */
/**
 * @typedef {Record<string, {moduleName?: string, components?: Record<string, ViewNames>}>} Named
 */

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

const EMITTER = -1;

/**
 * @param {ModuleEntry} entry
 * @returns {Map<string, number> | undefined} The place of each method, and `EMITTER` for the
 *   emitters.
 *   Nothing if a name is repeated, or if this is no module from current codegen.
 */
function placesByName({spec}) {
  if (!Array.isArray(spec?.methods) || !Array.isArray(spec.eventEmitters)) return undefined;
  const members = new Map();
  for (let place = 0; place < spec.methods.length; place++)
    members.set(spec.methods[place].name, place);
  for (const emitter of spec.eventEmitters) members.set(emitter.name, EMITTER);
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
 * @returns {[js: ModuleEntry, native: ModuleEntry, nativeToRecord: object] | undefined} Nothing if
 *   they have to stay as they are.
 */
function trimModules(js, native) {
  const [inJs, inNative] = [js, native].map(placesByName);
  if (!inJs || !inNative) return undefined;
  useEqualNames(js, native);

  /** @type {(Member | number)[]} */
  const recorded = [...native.spec.methods];
  /** @type {Member | undefined} */
  let shared;
  /** @type {Member[]} */
  const jsMethods = [];
  js.spec.methods.forEach((method, place) => {
    const other = inNative.get(method.name);
    if (
      other !== undefined &&
      other !== EMITTER &&
      sameField(method, native.spec.methods[other], 0)
    ) {
      shared = method;
      recorded[other] = place;
    } else if (other !== undefined || !isSound(method)) {
      jsMethods.push(method);
    } else if (!method.optional) {
      jsMethods.push(withoutType(method));
    }
  });
  // Two modules with nothing in common are spelled out in full, so one equal method has to stay.
  if (!shared) return undefined;
  const marker = withoutType(shared);
  const nativeMethods = native.spec.methods.filter((method, place) =>
    inJs.has(method.name) ? recorded[place] === method : !isSound(method),
  );
  return [
    withMethods(js, [marker, ...jsMethods]),
    withMethods(native, [marker, ...nativeMethods]),
    withMethods(native, recorded),
  ];
}

/** @type {(entry: ModuleEntry, methods: unknown[]) => ModuleEntry} */
const withMethods = (entry, methods) => ({
  ...entry,
  spec: {...entry.spec, methods: /** @type {Member[]} */ (methods)},
});

/** @type {(schema: SchemaObject) => Record<string, ModuleEntry>} */
const entriesOf = schema => /** @type {Record<string, ModuleEntry>} */ (schema.modules);

/**
 * The result of `changedEntries`, cut down further to what `getErrors()` depends on.
 *
 * It also makes the input cheaper to record: an equal method of native becomes the place of its
 * twin in js, until `restoreTwins`.
 *
 * @param {SchemaObject[]} schemas
 * @returns {SchemaObject[]}
 */
function trimForErrors(schemas) {
  const trimmed = schemas.map(schema => ({...schema, modules: {...schema.modules}}));
  const [js, native] = trimmed.map(entriesOf);
  for (const key of new Set([js, native].flatMap(Object.keys))) {
    const holders = trimmed.filter(schema => Object.hasOwn(schema.modules, key));
    if (holders.length === 2) {
      const cut = trimModules(js[key], native[key]);
      if (cut) [js[key], native[key], schemas[1].modules[key]] = cut;
    } else if (isStandard(holders[0].modules[key])) {
      // Of an entry on one side only, the key is all that counts.
      holders[0].modules[key] = {type: 'Component', components: {}};
    }
  }
  forgetNames();
  return trimmed;
}

/**
 * The engine has accepted every other method, so a number among them is one of ours.
 *
 * @type {(schemas: SchemaObject[]) => SchemaObject[]}
 */
function restoreTwins(schemas) {
  const [js, native] = schemas.map(entriesOf);
  for (const [key, {spec}] of Object.entries(native)) {
    if (Array.isArray(spec?.methods)) {
      spec.methods = spec.methods.map(method =>
        typeof method === 'number' ? js[key].spec.methods[method] : method,
      );
    }
  }
  return schemas;
}

module.exports = {changedEntries, restoreTwins, trimForErrors};
