'use strict';

// For web bundlers, which cannot read React Native. Everything is its mock.

const {createComponent} = require('./component');
const {createModule} = require('./module');

/** @type {(options: import('./module').Options) => object} */
const create = options => createModule({}, options);

exports.create = create;
exports.module = create;
/** @type {(options: import('./component').Options) => unknown} */
exports.component = options => createComponent({}, () => undefined, options);
exports.default = exports;
