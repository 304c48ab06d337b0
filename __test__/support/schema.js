'use strict';

// Short ways to write schemas.

const simple = name => ({type: `${name}TypeAnnotation`});

/** `{a: T, 'b?': U}` as a list of fields. */
const fields = (members = {}) =>
  Object.entries(members).map(([name, typeAnnotation]) => ({
    name: name.replace(/\?$/, ''),
    optional: name.endsWith('?'),
    typeAnnotation,
  }));

const literal = value => ({
  ...simple(
    {string: 'StringLiteral', number: 'NumberLiteral', boolean: 'BooleanLiteral'}[typeof value],
  ),
  value,
});

const t = {
  simple,
  literal,
  string: simple('String'),
  number: simple('Number'),
  boolean: simple('Boolean'),
  void: simple('Void'),
  array: elementType => ({...simple('Array'), elementType}),
  promise: elementType => ({...simple('Promise'), elementType}),
  nullable: typeAnnotation => ({...simple('Nullable'), typeAnnotation}),
  object: members => ({...simple('Object'), properties: fields(members)}),
  union: (...types) => ({
    ...simple('Union'),
    types: types.map(type => (type.type ? type : literal(type))),
  }),
  alias: name => ({...simple('TypeAlias'), name}),
  fn: (params, returnTypeAnnotation = t.void) => ({
    ...simple('Function'),
    returnTypeAnnotation,
    params: fields(params),
  }),
};

const moduleEntry = (methods, rest) => ({
  type: 'NativeModule',
  aliasMap: {},
  enumMap: {},
  spec: {eventEmitters: [], methods: fields(methods)},
  moduleName: 'Demo',
  ...rest,
});

const moduleSchema = (methods, rest) => ({modules: {NativeDemo: moduleEntry(methods, rest)}});

/** A module whose one method takes this type. */
const taking = (type, rest) => moduleSchema({f: t.fn({a: type})}, rest);

/** A module whose one method returns this type. */
const returning = (type, rest) => moduleSchema({f: t.fn({}, type)}, rest);

const component = rest => ({extendsProps: [], events: [], props: [], commands: [], ...rest});

const componentSchema = components => ({modules: {Views: {type: 'Component', components}}});

module.exports = {
  component,
  componentSchema,
  fields,
  moduleEntry,
  moduleSchema,
  returning,
  t,
  taking,
};
