'use strict';

/** Work that ends sooner shows nothing. */
const QUIET_MS = 1000;

/**
 * Runs a job with a progress line on the terminal, and clears the line after it.
 *
 * @template T
 * @param {(onProgress: ((activity: string) => void) | undefined, clear: () => void) => T} job
 * @param {NodeJS.WriteStream} [stream]
 * @param {() => number} [clock] Milliseconds since the process started.
 * @returns {T}
 */
function withProgress(job, stream = process.stderr, clock = () => performance.now()) {
  let shown = false;
  const clear = () => {
    if (shown) stream.write('\r\x1b[K');
    shown = false;
  };
  if (!stream.isTTY || process.env.TERM === 'dumb') return job(undefined, clear);
  try {
    return job(activity => {
      if (clock() < QUIET_MS) return;
      shown = true;
      stream.write(`\r\x1b[K${activity}...`);
    }, clear);
  } finally {
    clear();
  }
}

module.exports = {withProgress};
