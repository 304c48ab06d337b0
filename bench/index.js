'use strict';

const {cpus} = require('node:os');

console.log(
  `Node ${process.version}, ${process.platform}, ${cpus().length} x ${cpus()[0].model}\n`,
);
require('./compare').benchCompare();
