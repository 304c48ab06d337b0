'use strict';

// Keeps a config offline and from writing files, hides leftover native folders from it, and notes
// what it looks at. This guards against accidents. It is no sandbox.

const childProcess = require('node:child_process');
const crypto = require('node:crypto');
const net = require('node:net');
const {basename, join, sep} = require('node:path');
const {packageOf} = require('./callers');
const {replace, replaceInFs} = require('./replace');
const {isIn, pathOf} = require('./scratch');

const READS = ['access', 'exists', 'lstat', 'opendir', 'readFile', 'readdir', 'realpath', 'stat'];
const PROGRAMS = ['exec', 'execFile', 'execFileSync', 'execSync', 'fork', 'spawn', 'spawnSync'];

/**
 * @typedef {object} World
 * @property {Set<string>} paths The files that were asked for. A listed folder ends with a slash.
 * @property {boolean} isRepeatable Whether the same files and variables give the same result again.
 * @property {Record<string, Set<string>>} visitors By platform, the code that went to its folder.
 * @property {string} [shown] The platform whose folder is, for now, the one in the scratch folder.
 */

/**
 * @param {import('./index').Request} request
 * @param {import('./callers').Callers} callers
 * @param {import('./scratch').Scratch} scratch
 */
function confine({root, hidden, platforms}, callers, scratch) {
  /** @type {World} */
  const world = {
    paths: new Set(),
    isRepeatable: true,
    visitors: Object.fromEntries(platforms.map(platform => [platform, new Set()])),
  };

  /** @type {(path: string) => string | undefined} The platform whose folder it is in. */
  function visit(path) {
    const platform = platforms.find(it => isIn(path, join(root, it)));
    if (platform) for (const file of callers.all()) world.visitors[platform].add(file);
    return platform;
  }

  /** @type {(given: unknown, ending?: string) => unknown} */
  function lookAt(given, ending = '') {
    const path = pathOf(given);
    if (path === undefined || scratch.has(path)) return given;
    const absent = join(root, '.hidden-from-config', basename(path));
    const platform = visit(path);
    if (platform) return platform === world.shown ? scratch.copyOf(path) : absent;
    if (hidden.some(folder => isIn(path, folder))) return scratch.written(path) ?? absent;
    const isInApp = path.startsWith(root + sep) && !/[\\/]node_modules($|[\\/])/.test(path);
    if (isInApp || (packageOf(path) ? callers.isConfigItself() : callers.isConfig()))
      world.paths.add(path + ending);
    return scratch.written(path) ?? given;
  }

  for (const name of READS) {
    const ending = name.endsWith('dir') ? '/' : '';
    replaceInFs(name, (original, [path, ...rest]) => {
      if (ending && Object(rest[0]).recursive) world.isRepeatable = false;
      return original(lookAt(path, ending), ...rest);
    });
  }
  scratch.divertWrites(lookAt, visit);

  /** @type {import('./replace').Replacement} */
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
