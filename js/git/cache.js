'use strict';

// Our folders outside the user's project: checkouts while they are in use, installs, and the last
// snapshots of each app.

const {createHash} = require('node:crypto');
const fs = require('node:fs');
const {homedir, hostname, tmpdir} = require('node:os');
const {join} = require('node:path');

const INSTALLS_KEPT = 3;
const HOUR_MS = 3_600_000;
/** Marks an install that was finished, and has its inventory. Its time is that of the last use. */
const DONE = 'done';
/** The name of a folder has its maker, so that what an interrupted run left can be removed. */
const OWNED = /^[0-9a-z]+-([0-9a-f]{16})-(\d+)-\w{6}$/;

/** @type {(text: string) => string} */
const shortHash = text => createHash('sha256').update(text).digest('hex').slice(0, 16);

function usualPlace(platform = process.platform, {XDG_CACHE_HOME, LOCALAPPDATA} = process.env) {
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** @type {(folder: string) => string} */
function writable(folder) {
  fs.mkdirSync(folder, {recursive: true, mode: 0o700});
  fs.accessSync(folder, fs.constants.W_OK);
  return fs.realpathSync.native(folder);
}

/** @type {(folder: string) => void} */
const remove = folder => fs.rmSync(folder, {recursive: true, force: true, maxRetries: 3});

/** @type {(pid: number) => boolean} */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'EPERM';
  }
}

/** @type {(path: string) => number} */
const ageOf = path => Date.now() - (fs.statSync(path, {throwIfNoEntry: false})?.mtimeMs ?? 0);

/**
 * A hash of the names under a folder. Tools that a config loads may write into `.cache`.
 *
 * @type {(folder: string) => string}
 */
function inventoryOf(folder) {
  const entries = fs.readdirSync(folder, {withFileTypes: true}).filter(it => it.name !== '.cache');
  const names = entries.map(
    it => it.name + (it.isDirectory() ? inventoryOf(join(folder, it.name)) : ''),
  );
  return shortHash(names.sort().join('/'));
}

/** @type {(install: string) => boolean} */
function isWhole(install) {
  const tree = join(install, 'tree');
  return fs.existsSync(tree) && fs.readFileSync(join(install, DONE), 'utf8') === inventoryOf(tree);
}

class Cache {
  /** @type {string[]} */
  #temporary = [];

  constructor() {
    const chosen = process.env.RN_COMPAT_CHECK_CACHE;
    try {
      this.folder = writable(chosen || join(usualPlace(), 'rn-compat-check'));
    } catch (error) {
      if (chosen) throw error;
      // A machine with no home folder keeps nothing.
      this.folder = writable(fs.mkdtempSync(join(tmpdir(), 'rn-compat-check-')));
      this.#temporary.push(this.folder);
    }
    this.#sweep();
  }

  /**
   * A new folder, which `close` removes unless it is kept as an install.
   *
   * @param {string} [key]
   */
  make(key = 'work') {
    const prefix = `${key}-${shortHash(hostname())}-${process.pid}-`;
    const folder = fs.mkdtempSync(join(this.folder, prefix));
    this.#temporary.push(folder);
    return folder;
  }

  /** @param {string} folder It has the install in `tree`. */
  keepInstall(folder) {
    fs.writeFileSync(join(folder, DONE), inventoryOf(join(folder, 'tree')));
    this.#temporary = this.#temporary.filter(other => other !== folder);
  }

  /**
   * One that has lost files, as to a cleaner of old ones, is dropped.
   *
   * @param {string} key
   */
  findInstall(key) {
    const found = this.#installs().find(folder => folder.startsWith(join(this.folder, `${key}-`)));
    if (found && !isWhole(found)) return void remove(found);
    if (found) fs.utimesSync(join(found, DONE), new Date(), new Date());
    return found;
  }

  /** @param {string} app Its real folder. */
  snapshotsOf(app) {
    return writable(join(this.folder, 'snapshots', shortHash(app)));
  }

  close() {
    this.#temporary.splice(0).forEach(remove);
  }

  #owned() {
    return fs.readdirSync(this.folder).flatMap(name => {
      const [, host, pid] = OWNED.exec(name) ?? [];
      return host ? [{folder: join(this.folder, name), host, pid: Number(pid)}] : [];
    });
  }

  /** The last one used comes first. */
  #installs() {
    const folders = this.#owned().map(({folder}) => folder);
    const done = folders.filter(folder => fs.existsSync(join(folder, DONE)));
    return done.sort((a, b) => ageOf(join(a, DONE)) - ageOf(join(b, DONE)));
  }

  #sweep() {
    for (const {folder, host, pid} of this.#owned()) {
      const isLeft = host === shortHash(hostname()) ? !isRunning(pid) : ageOf(folder) > HOUR_MS;
      if (isLeft && !fs.existsSync(join(folder, DONE))) remove(folder);
    }
    for (const folder of this.#installs().slice(INSTALLS_KEPT)) {
      // Another run may be reading one that was used a moment ago.
      if (ageOf(join(folder, DONE)) < HOUR_MS) continue;
      remove(join(folder, DONE));
      remove(folder);
    }
  }
}

module.exports = {Cache, shortHash, usualPlace};
