'use strict';

// Installs the development dependencies if they are missing or stale, then builds the addon.
// Further arguments go to `napi build`.

const {statSync} = require('node:fs');
const {join} = require('node:path');
const {ROOT, npm, run} = require('./run');

/** @type {(file: string) => number} */
const modified = file => statSync(join(ROOT, file), {throwIfNoEntry: false})?.mtimeMs ?? 0;

// Inside `npm install` the dependencies are already in place.
const installing = ['install', 'ci'].includes(process.env.npm_command ?? '');
const stale =
  !installing && modified('node_modules/.package-lock.json') + 5000 < modified('package-lock.json');
if (stale || !modified('node_modules/@napi-rs/cli')) {
  npm(
    [
      'ci',
      '--ignore-scripts',
      '--include=dev',
      '--no-dry-run',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ],
    {quiet: true},
  );
}

const cli = join(ROOT, 'node_modules/@napi-rs/cli/dist/cli.js');
const flags = '--release --platform --features node --no-js --no-const-enum --dts js/binding.d.ts';
run(process.execPath, [cli, 'build', ...flags.split(' '), ...process.argv.slice(2)], {quiet: true});
