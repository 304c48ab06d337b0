'use strict';

// Compares the specs in examples/. They are meant to be incompatible, so that is this script's
// success.

const {main} = require('../js/cli/main');
const {ROOT} = require('./run');

const args = ['compare', '--native', 'examples/native', '--js', 'examples/js'];
process.chdir(ROOT);
console.log(`$ rn-compat-check ${args.join(' ')}\n`);
process.exitCode = main(args) === 1 ? 0 : 1;
