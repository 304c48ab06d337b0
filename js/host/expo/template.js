'use strict';

// The native project that prebuild has made by the time that it runs the mods.

const {existsSync, mkdirSync, readFileSync, writeFileSync} = require('node:fs');
const {dirname, join} = require('node:path');
const {gunzipSync} = require('node:zlib');

const BLOCK = 512;

/** Stands in for the template of an SDK that downloads it. */
const FOLDERS = ['android/app/src/main/res/values', 'ios/HelloWorld/Supporting'];

/** @type {(archive: Buffer) => Generator<[string, Buffer]>} */
function* filesIn(archive) {
  for (let at = 0; at + BLOCK <= archive.length && archive[at] !== 0;) {
    /** @type {(start: number, length: number) => string} */
    const field = (start, length) =>
      archive.toString('utf8', at + start, at + start + length).split('\0')[0];
    const size = parseInt(field(124, 12), 8);
    const path = [field(345, 155), field(0, 100)].filter(Boolean).join('/');
    const isFile = field(156, 1) === '0';
    at += BLOCK;
    if (isFile) yield [path.replace(/^package\//, ''), archive.subarray(at, at + size)];
    at += Math.ceil(size / BLOCK) * BLOCK;
  }
}

/**
 * @param {string | undefined} expo The folder of that package.
 * @param {string} platform
 * @param {{name: string, id: string}} app Its name as Xcode has it, and its Android package.
 * @param {string} root Where the platform's folder goes.
 */
function unpackTemplate(expo, platform, {name, id}, root) {
  /** @type {(text: string) => string} */
  const renamed = text =>
    text
      .replaceAll('com/helloworld', () => id.replaceAll('.', '/'))
      .replaceAll('com.helloworld', () => id)
      .replaceAll('HelloWorld', () => name);
  /** @type {(path: string) => boolean} */
  const belongs = path => path.startsWith(`${platform}/`) && !path.includes('..');

  for (const folder of FOLDERS.filter(belongs))
    mkdirSync(join(root, renamed(folder)), {recursive: true});
  const template = expo && join(expo, 'template.tgz');
  if (!template || !existsSync(template)) return;
  for (const [path, bytes] of filesIn(gunzipSync(readFileSync(template)))) {
    if (!belongs(path)) continue;
    const file = join(root, renamed(path));
    mkdirSync(dirname(file), {recursive: true});
    writeFileSync(file, bytes.includes(0) ? bytes : renamed(String(bytes)));
  }
}

module.exports = {unpackTemplate};
