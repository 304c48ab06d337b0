'use strict';

/** A failure that the engine passes on as it is. */
class HostError extends Error {
  /**
   * @param {import('../../index').CompatError['code']} code
   * @param {string} cause
   * @param {string} file
   * @param {string} [location]
   */
  constructor(code, cause, file, location) {
    super(cause);
    this.details = {code, cause, file, location};
  }
}

module.exports = {HostError};
