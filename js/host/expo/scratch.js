'use strict';

// Keeps a config's writes out of the app. Some go to a folder that is removed after the run.

const fs = require('node:fs');
const {devNull} = require('node:os');
const {dirname, join, resolve, sep} = require('node:path');
const {fileURLToPath} = require('node:url');
const {replace, replaceInFs} = require('./replace');

const {existsSync, mkdirSync, statSync} = fs;

/** Each function that writes, and which of its arguments is the path that it writes. */
const WRITES = {
  ...{appendFile: 0, chmod: 0, chown: 0, lchown: 0, lutimes: 0, mkdir: 0, rm: 0, rmdir: 0},
  ...{truncate: 0, unlink: 0, utimes: 0, writeFile: 0},
  ...{copyFile: 1, cp: 1, link: 1, rename: 1, symlink: 1},
};

/** These change their source too, or would let a later write through to it. */
const TOUCH_THEIR_SOURCE = ['link', 'rename', 'symlink'];

/** @type {(given: unknown) => string | undefined} */
function pathOf(given) {
  if (given instanceof URL) return fileURLToPath(given);
  return typeof given === 'string' || Buffer.isBuffer(given) ? resolve(String(given)) : undefined;
}

/** @type {(path: string, folder: string) => boolean} */
const isIn = (path, folder) => (path + sep).startsWith(folder + sep);

/** @type {(flags: unknown) => boolean} */
function opensToWrite(flags) {
  const {O_CREAT, O_RDWR, O_TRUNC, O_WRONLY} = fs.constants;
  if (typeof flags === 'number') return (flags & (O_CREAT | O_RDWR | O_TRUNC | O_WRONLY)) !== 0;
  return typeof flags === 'string' && /[wa+]/.test(flags);
}

class Scratch {
  #folder;
  #keepsWrites;
  /** Whether a write went nowhere. */
  hasDropped = false;

  /**
   * @param {string} folder It holds the temporary folder of this process.
   * @param {boolean} keepsWrites Whether what is written elsewhere can be read back.
   */
  constructor(folder, keepsWrites) {
    this.#folder = folder;
    this.#keepsWrites = keepsWrites;
  }

  /** @type {(path: string) => boolean} */
  has(path) {
    return isIn(path, this.#folder);
  }

  /** @type {(path: string) => string} Where writes to a path are kept. */
  copyOf(path) {
    return join(this.#folder, 'copy', path.replace(':', ''));
  }

  /** @type {(path: string) => string | undefined} What was written in place of a path. */
  written(path) {
    const copy = this.copyOf(path);
    if (!this.#keepsWrites || !existsSync(copy)) return undefined;
    return statSync(copy).isFile() || !existsSync(path) ? copy : undefined;
  }

  /** @type {(path: string) => string | undefined} */
  #placeFor(path) {
    if (this.has(path)) return path;
    if (!this.#keepsWrites) return void (this.hasDropped = true);
    mkdirSync(dirname(this.copyOf(path)), {recursive: true});
    return this.copyOf(path);
  }

  /**
   * @param {(given: unknown) => unknown} lookAt Gives the path to read in place of one.
   * @param {(path: string) => void} onWrite
   */
  divertWrites(lookAt, onWrite) {
    /** @type {(given: unknown) => unknown} */
    const divert = given => {
      const path = pathOf(given);
      if (path === undefined) return given;
      onWrite(path);
      return this.#placeFor(path);
    };
    const {copyFileSync} = fs;
    for (const [name, at] of Object.entries(WRITES)) {
      const writeSync = Reflect.get(fs, `${name}Sync`);
      /** @type {(args: unknown[]) => unknown} */
      const write = args => {
        try {
          const place = divert(args[at]);
          if (place === undefined) return undefined;
          if (at === 0) return writeSync(place, ...args.slice(1));
          const isFromApp = TOUCH_THEIR_SOURCE.includes(name) && !this.has(pathOf(args[0]) ?? '');
          const source = lookAt(args[0]);
          return isFromApp
            ? copyFileSync(String(source), String(place))
            : writeSync(source, place, ...args.slice(2));
        } catch {
          // What a config cannot write is no reason not to read it.
          return undefined;
        }
      };
      replace(fs, `${name}Sync`, (_, args) => write(args));
      replace(fs.promises, name, async (_, args) => write(args));
      replace(fs, name, (_, args) => {
        const done = args.pop();
        write(args);
        if (typeof done === 'function') process.nextTick(done, null);
      });
    }
    replaceInFs('open', (original, [path, ...rest]) => {
      if (!opensToWrite(rest[0])) return original(lookAt(path), ...rest);
      const place = divert(path);
      return place ? original(place, ...rest) : original(devNull, 'w', ...rest.slice(1));
    });
    replaceInFs('mkdtemp', (original, [start, ...rest]) => {
      const isTemporary = this.has(pathOf(start) ?? '');
      return original(isTemporary ? start : join(this.#folder, 'made-'), ...rest);
    });
  }
}

module.exports = {Scratch, isIn, pathOf};
