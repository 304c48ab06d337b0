'use strict';

const {readFileSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {copyReferenceApp} = require('../../scripts/reference-app');
const {scratch, write} = require('./process');

/** A copy of the reference app. Its files are hard links, so `put` removes one before it writes. */
function referenceCopy() {
  const root = copyReferenceApp(scratch());
  const read = path => readFileSync(join(root, path), 'utf8');
  function put(files) {
    for (const path of Object.keys(files)) rmSync(join(root, path), {force: true});
    write(root, files);
  }
  return {root, read, put};
}

module.exports = {referenceCopy};
