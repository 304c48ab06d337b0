'use strict';

// What differs on Windows and macOS, tested on any system.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {usualPlace} = require('../js/git/cache');
const {launchOf} = require('../js/git/program');

const FILES = ['C:\\Program Files\\nodejs\\npm.cmd', 'C:\\bun\\bun.exe', 'C:\\bun\\pnpm'];
const env = {Path: '"C:\\Program Files\\nodejs";C:\\bun', ComSpec: 'C:\\Windows\\cmd.exe'};
const launch = (program, platform = 'win32') =>
  launchOf({program, args: ['ci'], cwd: '.', env}, {platform, exists: it => FILES.includes(it)});

test('on Windows a shim is run by cmd.exe, and a missing manager is known to be missing', () => {
  assert.deepEqual(launch('npm'), {
    file: 'C:\\Windows\\cmd.exe',
    args: ['/d', '/s', '/c', '""C:\\Program Files\\nodejs\\npm.cmd" ci"'],
    windowsVerbatimArguments: true,
  });
  assert.deepEqual(launch('bun'), {file: 'C:\\bun\\bun.exe', args: ['ci']});
  assert.deepEqual(launch('D:\\node.exe'), {file: 'D:\\node.exe', args: ['ci']});
  assert.equal(launch('pnpm'), undefined);
  assert.deepEqual(launch('pnpm', 'darwin'), {file: 'pnpm', args: ['ci']});
});

test("the cache is in each system's own place", () => {
  assert.equal(usualPlace('win32', {LOCALAPPDATA: 'C:\\Local'}), 'C:\\Local');
  assert.match(usualPlace('darwin', {}), /Library.Caches$/);
  assert.match(usualPlace('linux', {LOCALAPPDATA: 'C:\\Local'}), /\.cache$/);
  assert.equal(usualPlace('darwin', {XDG_CACHE_HOME: '/cache'}), '/cache');
});
