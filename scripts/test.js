'use strict';

// Runs the test files of one folder. Node 20 has no globs, and would run the helpers too.

const {readdirSync} = require('node:fs');
const {join} = require('node:path');
const {ROOT, run} = require('./run');

const folder = process.argv[2] ?? '__test__';
const files = readdirSync(join(ROOT, folder)).filter(name => /\.test\.m?js$/.test(name));
// The end-to-end tests share one install and one build.
const serial = folder === '__test__' ? [] : ['--test-concurrency=1'];
run(process.execPath, [
  '--test',
  '--test-reporter=spec',
  ...serial,
  ...files.map(name => join(folder, name)),
]);
