'use strict';

// An app whose library has changed since its snapshot, to try JavaScript against.

const assert = require('node:assert/strict');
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

/** The app that fixtures/asked-1.json was taken of, whose reader saw only the first of these. */
const OLD_USES = {
  'index.js': `import {NativeModules} from 'react-native';
    import {NAME} from './name';
    import {flash} from 'flash';
    NativeModules.Torch.on();
    try { NativeModules.Caught.on(); } catch {}
    (NativeModules.Mocked ?? {}).on();
    NativeModules[NAME].on();
    flash();
    NativeModules.Tested?.on();`,
  'name.js': "export const NAME = 'Constant';",
  'node_modules/flash/index.js': `import {NativeModules} from 'react-native';
    export const flash = () => NativeModules.Flash.on();`,
};

/**
 * @returns A function that checks the app with some more files, or with a text as `index.js`, and
 *   then takes them away again.
 */
function changedApp({before = {}, after = GAINS_RUMBLE, releases = [{}]} = {}) {
  const root = app({...BEFORE, ...before});
  for (const release of releases) snapshot({root, ...release});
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

/** Each case is `[status, code]`. A text gets `prelude` before it. */
function judge(checkWith, path, prelude, cases) {
  const results = cases.map(([, code]) => {
    const {findings} = checkWith(typeof code === 'string' ? `${prelude}\n${code}` : code);
    return [findings.find(finding => finding.path === path)?.reach?.status, code];
  });
  assert.deepEqual(
    results.filter(([status], index) => status !== cases[index][0]),
    [],
  );
}

module.exports = {BEFORE, BUZZ, LIB, OLD_USES, changedApp, judge, spec};
