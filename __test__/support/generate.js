'use strict';

// Random schemas in codegen 0.85's spelling, and random changes to them.

const {component, t} = require('./schema');

const NAMES = ['a', 'b', 'B', 'c', '_d', 'é', '😀', '\uFB01', 'toString', 'x y'];
const WORDS = [
  'a',
  'A',
  'b',
  'Z',
  'a-b',
  'a_b',
  'ab',
  'é',
  'e\u0301',
  'a b',
  '10',
  '9',
  '-1',
  '01',
  'NaN',
  '',
  '"\n',
  '\ud800',
];
const NUMBERS = [0, 1, 2, -1, 10, 0.5, 1e21, 1e-7];
const SCALARS = ['String', 'Boolean', 'Double', 'Float', 'Int32', 'Mixed'];
const RESERVED = ['ColorPrimitive', 'PointPrimitive', 'DimensionPrimitive'];

function generator(random) {
  const {oneIn, pick, some, times} = random;
  const field = (name, typeAnnotation) => ({name, optional: oneIn(3), typeAnnotation});
  const fields = (most, type) =>
    some(oneIn(20) ? [...NAMES, ...NAMES] : NAMES, 0, most).map(name => field(name, type()));
  const object = type => ({
    ...t.object(),
    properties: fields(4, type),
    ...(oneIn(6) && {baseTypes: some(NAMES, 0, 1)}),
  });
  const fn = (type, returns) => ({...t.fn({}, returns), params: fields(3, type)});

  /** An alias may name only those numbered below it, so none is recursive. */
  function moduleType(depth, aliases) {
    const inner = () => moduleType(depth - 1, aliases);
    const leaves = [
      () => t.simple(pick([...SCALARS, 'Number', 'Void', 'Any', 'GenericObject'])),
      () => pick([t.string, t.number, t.boolean]),
      () => t.literal(pick([...WORDS, ...NUMBERS, true, false])),
      () => t.union(...some(pick([WORDS, WORDS, NUMBERS, [true, false]]), 1, 6)),
      () => ({type: 'ReservedTypeAnnotation', name: 'RootTag'}),
      () => ({name: 'Words', type: 'EnumDeclaration', memberType: 'StringTypeAnnotation'}),
      () => ({name: 'Numbers', type: 'EnumDeclaration', memberType: 'NumberTypeAnnotation'}),
      () => (aliases > 0 ? t.alias(`Alias${random.below(aliases)}`) : t.string),
      () => (aliases > 0 ? t.alias(`Alias${aliases - 1}`) : t.number),
    ];
    const branches = [
      () => object(inner),
      () => object(inner),
      () => t.array(inner()),
      () => t.promise(inner()),
      () => t.nullable(inner()),
      () => ({type: 'GenericObjectTypeAnnotation', dictionaryValueType: inner()}),
      () => fn(inner, inner()),
      () => t.union(...times(1, 4, inner)),
      () =>
        t.union(
          ...times(2, 7, () =>
            t.object({a: pick([t.string, t.number, t.boolean]), b: t.literal(pick(WORDS))}),
          ),
        ),
    ];
    return structuredClone(pick(depth > 0 && !oneIn(3) ? branches : leaves)());
  }

  function propType(depth) {
    const leaves = [
      () => ({...t.simple(pick(SCALARS)), default: pick([null, 0, 'a', true])}),
      () => ({type: 'StringEnumTypeAnnotation', default: 'a', options: some(WORDS, 1, 5)}),
      () => ({type: 'Int32EnumTypeAnnotation', default: 0, options: some([0, 1, 2, 3], 1, 3)}),
      () => ({type: 'ReservedPropTypeAnnotation', name: pick(RESERVED)}),
    ];
    const branches = [() => object(() => propType(depth - 1)), () => t.array(propType(depth - 1))];
    return pick(depth > 0 && oneIn(2) ? branches : leaves)();
  }

  const scalar = () => t.simple(pick(SCALARS));
  const enumeration = (name, memberType, values) => ({
    name,
    type: 'EnumDeclarationWithMembers',
    memberType,
    members: some(NAMES, 1, 4).map(member => ({name: member, value: t.literal(pick(values))})),
  });
  const platforms = () => oneIn(6) && {excludedPlatforms: some(['iOS', 'android'], 1, 2)};
  const method = () => fn(() => moduleType(2, 3), moduleType(2, 3));

  const moduleEntry = moduleName => ({
    type: 'NativeModule',
    aliasMap: Object.fromEntries([0, 1, 2].map(n => [`Alias${n}`, object(() => moduleType(1, n))])),
    enumMap: {
      Words: enumeration('Words', 'StringTypeAnnotation', WORDS),
      Numbers: enumeration('Numbers', 'NumberTypeAnnotation', NUMBERS),
    },
    spec: {
      eventEmitters: some(['onA', 'onB', 'onC', 'a'], 0, 1).map(name =>
        field(name, {type: 'EventEmitterTypeAnnotation', typeAnnotation: moduleType(1, 3)}),
      ),
      methods: fields(5, method),
    },
    moduleName,
    ...platforms(),
  });

  const componentShape = () =>
    component({
      ...platforms(),
      ...(oneIn(4) && {paperComponentName: pick(['RCTView0', 'View1', 'Other'])}),
      props: fields(4, () => propType(2)),
      commands: fields(2, () =>
        fn(() => (oneIn(4) ? t.array(scalar()) : scalar()), t.simple('Void')),
      ),
      events: some(['onA', 'onB'], 0, 2).map(name => ({
        name,
        optional: true,
        bubblingType: 'direct',
        typeAnnotation: {type: 'EventTypeAnnotation', argument: object(scalar)},
      })),
    });

  const entry = n =>
    oneIn(3)
      ? {
          type: 'Component',
          components: Object.fromEntries(times(1, 2, m => [`View${n + m}`, componentShape()])),
        }
      : moduleEntry(`Module${random.below(3)}`);

  /** Every change that could be made somewhere under `parent[key]`. */
  function collect(parent, key, path, changes) {
    const value = parent[key];
    if (typeof value !== 'object' || value === null) return;
    for (const inner of Object.keys(value)) collect(value, inner, [...path, inner], changes);

    const aliases = path[2] === 'aliasMap' ? Number(path[3]?.slice(5)) : 3;
    const fresh = () =>
      path.includes('props')
        ? propType(1)
        : path[2] === 'components'
          ? scalar()
          : moduleType(1, aliases);
    if (Array.isArray(value) && key !== 'extendsProps') {
      const additions = {
        properties: () => field(pick(NAMES), fresh()),
        props: () => field(pick(NAMES), fresh()),
        params: () => field(pick(NAMES), fresh()),
        methods: () => field(pick(NAMES), method()),
        commands: () => field(pick(NAMES), fn(scalar, t.simple('Void'))),
        types: () => (oneIn(3) ? fresh() : t.literal(pick(WORDS))),
        options: () => pick(parent.type === 'StringEnumTypeAnnotation' ? WORDS : [4, 5]),
        members: () => ({
          name: pick(NAMES),
          value: t.literal(pick(path.includes('Words') ? WORDS : NUMBERS)),
        }),
      };
      if (additions[key]) changes.push(() => value.push(additions[key]()));
      if (value.length > 0) changes.push(() => value.splice(random.below(value.length), 1));
      if (value.length > 1) changes.push(() => (parent[key] = random.shuffled(value)));
    } else if (typeof value.optional === 'boolean') {
      changes.push(() => (value.optional = !value.optional));
    } else if (/Literal/.test(value.type)) {
      changes.push(
        () =>
          (value.value = pick(
            {string: WORDS, number: NUMBERS, boolean: [true, false]}[typeof value.value],
          )),
      );
    } else if (
      /Annotation$/.test(value.type) &&
      path.length > (path[2] === 'aliasMap' ? 4 : 6) &&
      !path.includes('events')
    ) {
      changes.push(() => (parent[key] = fresh()));
      if (path[2] !== 'components')
        changes.push(() => (parent[key] = value.typeAnnotation ?? t.nullable(value)));
    }
  }

  function mutate(original) {
    const schema = structuredClone(original);
    times(1, 4, () => {
      const key = pick(Object.keys(schema.modules));
      if (key === undefined || oneIn(15))
        return (schema.modules[`Entry${random.below(4)}`] = entry(random.below(4)));
      if (oneIn(20)) return delete schema.modules[key];
      const {components, moduleName} = schema.modules[key];
      if (moduleName && oneIn(20))
        return (schema.modules[key].moduleName = `Module${random.below(3)}`);
      if (components && oneIn(10)) return delete components[pick(Object.keys(components))];
      const changes = [];
      collect(schema.modules, key, ['modules', key], changes);
      return pick(changes)?.();
    });
    return schema;
  }

  return {
    mutate,
    schema: () => ({modules: Object.fromEntries(times(1, 3, n => [`Entry${n}`, entry(n)]))}),
  };
}

module.exports = {generator};
