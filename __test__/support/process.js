'use strict';

const assert = require('node:assert/strict');
const {spawnSync} = require('node:child_process');
const {mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync} = require('node:fs');
const {tmpdir} = require('node:os');
const {dirname, join} = require('node:path');

const ROOT = join(__dirname, '..', '..');

/** The environment of a user's shell: without what npm and the test runner add. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_|NODE_TEST|FORCE_COLOR|NO_COLOR|GITHUB_)/.test(name),
  ),
);

function run(program, args, {cwd = ROOT, env} = {}) {
  const shell = process.platform === 'win32' && /^np[mx]$/.test(program);
  return spawnSync(program, args, {
    cwd,
    shell,
    env: {...ENV, ...env},
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}

/** Runs a program that has to succeed, and returns its output. */
function succeed(program, args, options) {
  const {status, stdout, stderr} = run(program, args, options);
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`);
  return stdout;
}

const cli = (args, options) => run(process.execPath, [join(ROOT, 'js/bin.js'), ...args], options);

/** Writes `{path: text, bytes or JSON value}` under a folder. */
function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    const raw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(folder, path), raw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

const made = [];
process.on('exit', () => made.forEach(folder => rmSync(folder, {recursive: true, force: true})));

/** A folder outside the checkout, removed when the process ends. */
function scratch(files = {}) {
  made.push(realpathSync(mkdtempSync(join(tmpdir(), 'rn-compat-check-'))));
  return write(made.at(-1), files);
}

/** Packs the checkout, with the addon as it was last built. */
function tarball() {
  const folder = scratch();
  return join(folder, succeed('npm', ['pack', '--silent', '--pack-destination', folder]).trim());
}

module.exports = {ROOT, cli, run, scratch, succeed, tarball, write};
