'use strict';

// React Native's own schemas, made from its published specs by codegen 0.85, and kept in .cache.

const {existsSync, mkdirSync, readdirSync, rmSync, writeFileSync} = require('node:fs');
const {join} = require('node:path');
const {ROOT, npm, run} = require('../scripts/run');

/**
 * @param {string} version
 * @returns {string} The schema's file.
 */
function reactNativeSchema(version) {
  const cache = join(ROOT, '.cache', 'bench');
  const file = join(cache, `react-native-${version}.json`);
  if (existsSync(file)) return file;

  const work = join(cache, version);
  rmSync(work, {recursive: true, force: true});
  mkdirSync(work, {recursive: true});
  npm(['pack', '--silent', `react-native@${version}`], {cwd: work, quiet: true});
  run('tar', ['-xzf', readdirSync(work)[0], 'package/src'], {cwd: work});
  const combine = require(
    join(ROOT, 'node_modules/@react-native/codegen/lib/cli/combine/combine-js-to-schema.js'),
  );
  const {modules} = combine.combineSchemasInFileList([join(work, 'package/src')]);
  writeFileSync(file, JSON.stringify({modules}));
  rmSync(work, {recursive: true});
  return file;
}

module.exports = {reactNativeSchema};
