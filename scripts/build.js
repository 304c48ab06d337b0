'use strict';

// Installs the development dependencies if they are missing or stale, then builds the addon.
// --quick builds for the edit-and-test loop. Other arguments go to `napi build`.

const {copyFileSync, rmSync, statSync} = require('node:fs');
const {join, resolve} = require('node:path');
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

/** @type {Record<string, {library: string, abi: string}>} */
const OUTPUTS = {
  darwin: {library: 'librn_compat_check.dylib', abi: ''},
  linux: {library: 'librn_compat_check.so', abi: '-gnu'},
  win32: {library: 'rn_compat_check.dll', abi: '-msvc'},
};

/** The napi CLI builds into a folder of its own, so `cargo test` would compile it all again. */
function buildQuickly() {
  run('cargo', ['build', '--locked', '--features', 'node'], {quiet: true});
  const {library, abi} = OUTPUTS[process.platform] ?? OUTPUTS.linux;
  const addon = join(ROOT, `rn-compat-check.${process.platform}-${process.arch}${abi}.node`);
  // A process that has the old file loaded would crash if that were written over.
  rmSync(addon, {force: true});
  copyFileSync(resolve(ROOT, process.env.CARGO_TARGET_DIR ?? 'target', 'debug', library), addon);
}

/** @param {string[]} args */
function buildRelease(args) {
  const cli = join(ROOT, 'node_modules/@napi-rs/cli/dist/cli.js');
  const addon = ['--release', '--platform', '--features', 'node'];
  const typings = ['--no-js', '--no-const-enum', '--dts', 'js/binding.d.ts'];
  run(process.execPath, [cli, 'build', ...addon, ...typings, ...args], {quiet: true});
}

if (process.argv.includes('--quick')) buildQuickly();
else buildRelease(process.argv.slice(2));
