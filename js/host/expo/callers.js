'use strict';

// Tells the app's code and its plugins from the tools that run them, by the call stack.

const {existsSync, readFileSync, readdirSync} = require('node:fs');
const {isAbsolute, sep} = require('node:path');
const {fileURLToPath} = require('node:url');

/** @type {(file: string) => string | undefined} The installed package's folder. */
const packageOf = file => /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];

/** Expo's own packages, when they are linked from a checkout too. */
const EXPO_TOOL = /[\\/]@expo[\\/](cli|config|config-plugins|env|prebuild-config)[\\/]/;

/** @type {(file: string) => boolean} */
const isOwn = file => isAbsolute(file) && !packageOf(file) && !EXPO_TOOL.test(file);

/** The files on the stack, up to the `require` that is under way. */
function callingFiles() {
  const {prepareStackTrace, stackTraceLimit} = Error;
  Object.assign(Error, {stackTraceLimit: 30});
  Error.prepareStackTrace = (_, sites) => sites.map(site => site.getFileName() ?? '');
  /** @type {string[]} */
  const names = Object(new Error().stack);
  Object.assign(Error, {prepareStackTrace, stackTraceLimit});
  const loader = names.findIndex(name => name.startsWith('node:internal/modules/'));
  return names
    .slice(0, loader < 0 ? undefined : loader)
    .map(name => (name.startsWith('file:') ? fileURLToPath(name) : name))
    .filter(name => isAbsolute(name) && !name.startsWith(__dirname + sep));
}

class Callers {
  #modules;
  /** @type {Map<string, boolean>} */
  #plugins = new Map();

  /** @param {import('./modules').Modules} modules */
  constructor(modules) {
    this.#modules = modules;
  }

  /** Whether the app's code or a packaged plugin asks, itself or through a helper. */
  isConfig() {
    const files = callingFiles();
    // Expo calls plugins, and what it does for them depends on their arguments alone.
    const tool = files.findIndex(file => EXPO_TOOL.test(file));
    return files.slice(0, tool < 0 ? undefined : tool).some(f => isOwn(f) || this.#isPlugin(f));
  }

  /** Whether the app's code or a packaged plugin asks directly. */
  isConfigItself() {
    const [file] = callingFiles();
    return file !== undefined && (isOwn(file) || this.#isPlugin(file));
  }

  /** All files whose code asks, but for Expo's tools. */
  all() {
    return callingFiles().filter(file => !EXPO_TOOL.test(file));
  }

  /** The text of the app's own modules. */
  ownCode() {
    const files = [...this.#modules.loaded].filter(file => isOwn(file) && existsSync(file));
    return files.map(file => readFileSync(file, 'utf8')).join('\n');
  }

  /** @param {string} file */
  #isPlugin(file) {
    const folder = packageOf(file);
    if (!folder) return false;
    if (!this.#plugins.has(folder)) {
      const hasPlugin = readdirSync(folder).some(name => name.startsWith('app.plugin.'));
      this.#plugins.set(folder, hasPlugin);
    }
    return this.#plugins.get(folder) === true;
  }
}

module.exports = {Callers, isOwn, packageOf};
