'use strict';

// Keeps a config offline and from writing files, hides leftover native folders from it, and notes
// what it looks at. This guards against accidents. It is no sandbox.

const childProcess = require('node:child_process');
const crypto = require('node:crypto');
const fs = require('node:fs');
const net = require('node:net');
const {devNull} = require('node:os');
const {basename, join, resolve, sep} = require('node:path');
const {fileURLToPath} = require('node:url');
const {packageOf} = require('./callers');

const READS = ['access', 'exists', 'lstat', 'opendir', 'readFile', 'readdir', 'realpath', 'stat'];
const WRITES = [
  ...['appendFile', 'chmod', 'copyFile', 'cp', 'link', 'mkdir', 'rename', 'rm', 'rmdir'],
  ...['symlink', 'truncate', 'unlink', 'utimes', 'writeFile'],
];
const PROGRAMS = ['exec', 'execFile', 'execFileSync', 'execSync', 'fork', 'spawn', 'spawnSync'];

/**
 * @param {object} owner
 * @param {string} name
 * @param {(original: Function, args: unknown[]) => unknown} replacement
 */
function replace(owner, name, replacement) {
  const original = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const apply = /** @type {ProxyHandler<Function>['apply']} */ (
    (_, self, args) => replacement(original.bind(self), args)
  );
  Reflect.set(owner, name, new Proxy(original, {apply}));
}

/** @type {(name: string, replacement: Parameters<typeof replace>[2]) => void} */
function replaceInFs(name, replacement) {
  replace(fs, name, replacement);
  replace(fs, `${name}Sync`, replacement);
  replace(fs.promises, name, replacement);
}

function forbidWrites() {
  for (const name of WRITES) {
    replace(fs, name, (_, args) => {
      const done = args.at(-1);
      if (typeof done === 'function') process.nextTick(done, null);
    });
    replace(fs, `${name}Sync`, () => {});
    replace(fs.promises, name, async () => {});
  }
}

/**
 * @param {import('./index').Request} request
 * @param {import('./callers').Callers} callers
 */
function confine({root, hidden}, callers) {
  const world = {
    /** @type {Set<string>} The files that were asked for. A listed folder ends with a slash. */
    paths: new Set(),
    /** Whether the same files and variables give the same result again. */
    isRepeatable: true,
  };

  /** @type {(given: unknown, ending?: string) => unknown} */
  function lookAt(given, ending = '') {
    if (typeof given !== 'string' && !(given instanceof URL)) return given;
    const path = resolve(given instanceof URL ? fileURLToPath(given) : given);
    if (hidden.some(folder => (path + sep).startsWith(folder + sep)))
      return join(root, '.hidden-from-config', basename(path));
    const isInApp = path.startsWith(root + sep) && !/[\\/]node_modules($|[\\/])/.test(path);
    if (isInApp || (packageOf(path) ? callers.isConfigItself() : callers.isConfig()))
      world.paths.add(path + ending);
    return given;
  }

  for (const name of READS) {
    const ending = name.endsWith('dir') ? '/' : '';
    replaceInFs(name, (original, [path, ...rest]) => {
      if (ending && Object(rest[0]).recursive) world.isRepeatable = false;
      return original(lookAt(path, ending), ...rest);
    });
  }
  replaceInFs('open', (original, [path, ...rest]) => {
    const writes = typeof rest[0] === 'string' && /[wa+]/.test(rest[0]);
    return writes ? original(devNull, 'w', ...rest.slice(1)) : original(lookAt(path), ...rest);
  });
  forbidWrites();

  /** @type {Parameters<typeof replace>[2]} */
  const unrepeatable = (original, args) => {
    if (world.isRepeatable && callers.isConfig()) world.isRepeatable = false;
    return original(...args);
  };
  const offline = () => new Error('the config is evaluated offline');
  Object.assign(globalThis, {fetch: () => Promise.reject(offline())});
  net.Socket.prototype.connect = function () {
    return this.destroy(offline());
  };
  replace(globalThis, 'fetch', unrepeatable);
  replace(net.Socket.prototype, 'connect', unrepeatable);
  for (const name of PROGRAMS) replace(childProcess, name, unrepeatable);
  for (const name of ['randomBytes', 'randomInt', 'randomUUID'])
    replace(crypto, name, unrepeatable);
  replace(Math, 'random', unrepeatable);
  replace(Date, 'now', unrepeatable);
  globalThis.Date = new Proxy(Date, {
    construct(target, args, newTarget) {
      if (args.length === 0) Date.now();
      return Reflect.construct(target, args, newTarget);
    },
  });
  return world;
}

module.exports = {confine};
