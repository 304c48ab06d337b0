'use strict';

// This folder runs on the device. It imports React Native and React, and nothing else. It is at the
// top of the package for the Metro versions that do not read `exports`.

const {createComponent} = require('./component');
const {createModule} = require('./module');

/** @returns {import('./host').Host} */
function loadHost() {
  try {
    // @ts-expect-error The app has it, and this package does not.
    const host = require('react-native');
    // Under Jest without the preset it loads, and throws here for want of an app.
    void host.NativeModules;
    return host;
  } catch {
    return {};
  }
}

/** @returns {import('./host').ReactApi | undefined} */
function loadReact() {
  try {
    // @ts-expect-error The app has it, and this package does not.
    return require('react');
  } catch {
    return undefined;
  }
}

/** @type {(options: import('./module').Options) => object} */
const create = options => createModule(loadHost(), options);

exports.create = create;
exports.module = create;
/** @type {(options: import('./component').Options) => unknown} */
exports.component = options => createComponent(loadHost(), loadReact, options);
exports.default = exports;
