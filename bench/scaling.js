'use strict';

// `compareSchemas` + `getErrors` as the input grows tenfold, and tenfold again.

const {readFileSync} = require('node:fs');
const {compareSchemas} = require('../js');
const {inTurns, milliseconds, printTable, time} = require('./measure');
const {reactNativeSchema} = require('./schemas');

/** @type {(version: string, copies: number) => object} */
function repeated(version, copies) {
  const entries = Object.entries(
    JSON.parse(readFileSync(reactNativeSchema(version), 'utf8')).modules,
  );
  const copy = (/** @type {number} */ n) => entries.map(([key, entry]) => [`${key}${n}`, entry]);
  return {modules: Object.fromEntries(Array.from({length: copies}, (_, n) => copy(n)).flat())};
}

function benchScaling() {
  // The tests have no types, so the path is kept from the type checker.
  const {SHAPES} = require(require.resolve('../__test__/support/large'));
  const leaves = ['String', 'Number'].map(name => ({type: `${name}TypeAnnotation`}));
  /** @type {[string, (size: number) => object[]][]} */
  const inputs = [
    [
      "React Native's schema, far pair (1, 10, 100 copies)",
      size => ['0.85.3', '0.79.7'].map(version => repeated(version, size)),
    ],
    ...Object.entries(SHAPES).map(
      ([name, make]) =>
        /** @type {(typeof inputs)[0]} */ ([
          `${name} (500, 5,000, 50,000)`,
          size => leaves.map(leaf => make(500 * size, leaf)),
        ]),
    ),
  ];
  const rows = inputs.map(([name, make]) => [
    name,
    ...[1, 10, 100].map(size => {
      const [js, native] = make(size).map(schema => Buffer.from(JSON.stringify(schema)));
      return milliseconds(
        inTurns(3, [() => time(() => compareSchemas(js, native).getErrors())])[0],
      );
    }),
  ]);
  printTable([['Input', '1x', '10x', '100x'], ...rows]);
}

module.exports = {benchScaling};
