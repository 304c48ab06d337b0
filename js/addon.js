'use strict';

// Finds the compiled engine: a build beside package.json first, then the platform's package.

/**
 * On Linux the glibc build comes first. It cannot load under musl, which leaves the musl build,
 * and finding out that way is quicker than asking which C library Node uses.
 *
 * @returns {string[]}
 */
function targets() {
  const target = `${process.platform}-${process.arch}`;
  if (process.platform === 'linux') return [`${target}-gnu`, `${target}-musl`];
  return [process.platform === 'win32' ? `${target}-msvc` : target];
}

/** @returns {typeof import('./binding')} */
function load() {
  const failures = [];
  for (const target of targets()) {
    for (const request of [`../rn-compat-check.${target}.node`, `rn-compat-check-${target}`]) {
      try {
        return require(request);
      } catch (error) {
        failures.push(`\n  ${/** @type {Error} */ (error).message.split('\n')[0]}`);
      }
    }
  }
  throw require('./errors').codedError(
    'ERR_NO_ADDON',
    `rn-compat-check has no binary for ${process.platform}-${process.arch}. Install it again on ` +
      `this machine, with optional dependencies and install scripts allowed.${failures.join('')}`,
  );
}

module.exports = load();
