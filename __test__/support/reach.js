'use strict';

// An app whose library has changed since its snapshot, to try JavaScript against.

const {rmSync} = require('node:fs');
const {join} = require('node:path');
const {check, snapshot} = require('../..');
const {app} = require('./app');
const {write} = require('./process');
const {specSource} = require('./specs');

const IMPORTS = `import {TurboModuleRegistry, codegenNativeComponent} from 'react-native';\n`;
const spec = line => IMPORTS + specSource(line);

const LIB = 'node_modules/lib';
const BUZZ = "import Buzz from 'lib';";

const BEFORE = {
  [`${LIB}/index.js`]: "export {default} from './src/NativeDemo';",
  [`${LIB}/src/NativeDemo.ts`]: spec('tap(): void [name Buzz]'),
};
const GAINS_RUMBLE = {
  [`${LIB}/src/NativeDemo.ts`]: spec('tap(): void; rumble(): void [name Buzz]'),
};

/**
 * @returns A function that checks the app with some more files, or with a text as `index.js`, and
 *   then takes them away again.
 */
function changedApp({before = {}, after = GAINS_RUMBLE} = {}) {
  const root = app({...BEFORE, ...before});
  snapshot({root});
  write(root, after);
  const standing = {...BEFORE, ...before, ...after};
  const checkWith = (code, options) => {
    const files = typeof code === 'string' ? {'index.js': code} : code;
    write(root, files);
    try {
      return check({root, platform: 'ios', ...options});
    } finally {
      for (const path of Object.keys(files)) {
        if (path in standing) write(root, {[path]: standing[path]});
        else rmSync(join(root, path));
      }
    }
  };
  return Object.assign(checkWith, {root});
}

module.exports = {BUZZ, LIB, changedApp, spec};
