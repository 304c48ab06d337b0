'use strict';

// Usage: node scripts/stage-release.js BINARIES OUT
//
// Lays out what is published: OUT/npm/* with one binary each, and OUT/main, which has none and
// names them as optional dependencies. The checkout stays as it is.

const {cpSync, existsSync, readdirSync, writeFileSync} = require('node:fs');
const {join} = require('node:path');
const {ROOT} = require('./run');

const [binaries, out] = process.argv.slice(2);
if (!out) {
  console.error('Usage: node scripts/stage-release.js BINARIES OUT');
  process.exit(2);
}

/** @type {(folder: string, manifest: object) => void} */
const writeManifest = (folder, manifest) =>
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);

const manifest = require(join(ROOT, 'package.json'));
/** @type {Record<string, string>} */
const optionalDependencies = {};
for (const target of readdirSync(join(ROOT, 'npm'))) {
  const platform = require(join(ROOT, 'npm', target, 'package.json'));
  if (!existsSync(join(binaries, platform.main))) {
    console.error(`${platform.main} is missing from ${binaries}.`);
    process.exit(1);
  }
  const folder = join(out, 'npm', target);
  cpSync(join(ROOT, 'npm', target), folder, {recursive: true});
  cpSync(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
  cpSync(join(binaries, platform.main), join(folder, platform.main));
  writeManifest(folder, {...platform, version: manifest.version});
  optionalDependencies[platform.name] = manifest.version;
}

const files = manifest.files.filter((/** @type {string} */ name) => name !== '*.node');
for (const name of [...files, 'LICENSE', 'README.md'])
  cpSync(join(ROOT, name), join(out, 'main', name), {recursive: true});
writeManifest(join(out, 'main'), {
  ...manifest,
  files,
  optionalDependencies,
  scripts: undefined,
  devDependencies: undefined,
});
