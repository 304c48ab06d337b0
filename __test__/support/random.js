'use strict';

/** Repeatable random choices, from a linear congruential generator. */
function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = count => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((((state ^ (state >>> 15)) >>> 0) / 2 ** 32) * count);
  };
  const shuffled = items =>
    items
      .map(item => [below(1e6), item])
      .sort((a, b) => a[0] - b[0])
      .map(pair => pair[1]);
  return {
    below,
    shuffled,
    oneIn: count => below(count) === 0,
    pick: items => items[below(items.length)],
    some: (items, least, most) => shuffled(items).slice(0, least + below(most - least + 1)),
    times: (least, most, make) =>
      Array.from({length: least + below(most - least + 1)}, (_, index) => make(index)),
  };
}

module.exports = {seeded};
