'use strict';

// Usage: node bench/first-call.js MODULE JS.json NATIVE.json
// Prints the milliseconds that loading the module and calling it once take.

const {readFileSync} = require('node:fs');

const [js, native] = process.argv.slice(3).map(file => JSON.parse(readFileSync(file, 'utf8')));
const start = process.hrtime.bigint();
require(process.argv[2]).compareSchemas(js, native).getErrors();
const elapsed = process.hrtime.bigint() - start;
console.log(Number(elapsed) / 1e6);
