'use strict';

// The first two repeat src/limits.rs.
exports.MAX_BYTES = 256 << 20;
exports.MAX_DEPTH = 1000;
/** The most objects and arrays in a schema object. A shared one counts each time it is reached. */
exports.MAX_CONTAINERS = 5_000_000;
