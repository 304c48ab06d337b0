#!/usr/bin/env node
'use strict';

// A reader such as `head` may close the pipe early. The exit code still holds.
process.stdout.on('error', error => {
  if (error.code !== 'EPIPE') process.exitCode = 2;
});

process.exitCode = require('./cli/main').main(process.argv.slice(2));
