'use strict';

// Usage: node bench [compare] [scaling] [app] [reach]

const {cpus} = require('node:os');

const BENCHMARKS = {
  compare: () => require('./compare').benchCompare(),
  scaling: () => require('./scaling').benchScaling(),
  app: () => require('./app').benchApp(),
  reach: () => require('./reach').benchReach(),
};

console.log(
  `Node ${process.version}, ${process.platform}, ${cpus().length} x ${cpus()[0].model}\n`,
);
const chosen = process.argv.slice(2);
for (const [name, run] of Object.entries(BENCHMARKS))
  if (chosen.length === 0 || chosen.includes(name)) run();
