'use strict';

// Schemas of awkward shapes. Each takes a size and the type at its far end.

const {moduleSchema, returning, t, taking} = require('./schema');

const numbered = (count, prefix, make) =>
  Object.fromEntries(Array.from({length: count}, (_, n) => [`${prefix}${n}`, make(n)]));

const chain = (count, last, link) =>
  returning(t.alias('A0'), {
    aliasMap: numbered(count + 1, 'A', n =>
      n === count ? t.object({last}) : link(t.alias(`A${n + 1}`), last),
    ),
  });

const SHAPES = {
  'one wide object': (count, last) =>
    taking(t.object(numbered(count, 'p', () => t.object({a: t.string, last})))),
  'aliases that share sub-aliases': (count, last) =>
    chain(count, last, next => t.object({a: next, b: next})),
  'a chain of aliases': (count, last) => chain(count, last, next => t.object({next, last})),
  'a ring of aliases': (count, last) =>
    chain(count, last, next => t.object({next, first: t.alias('A0')})),
  'one wide union': (count, last) =>
    taking(t.union(last, ...Object.keys(numbered(count, 'w', () => 0)))),
  'many methods with one wide alias': (count, last) =>
    moduleSchema(
      numbered(count, 'f', () => t.fn({a: t.alias('A')})),
      {
        aliasMap: {A: t.object(numbered(count, 'p', () => last))},
      },
    ),
};

module.exports = {SHAPES};
