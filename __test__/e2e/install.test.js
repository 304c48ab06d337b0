'use strict';

// The package as users get it: installed in an empty project, outside the checkout.

const assert = require('node:assert/strict');
const {cpSync, mkdirSync, readdirSync, renameSync, rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {pathToFileURL} = require('node:url');
const {version} = require('../../package.json');
const {ROOT, run, scratch, succeed, tarball} = require('../support/process');
const {t, taking} = require('../support/schema');

const USE = `compareSchemas(readFileSync('js.json'), readFileSync('native.json'))
  .getErrors().status`;

function install(source, env) {
  const cwd = scratch({
    'package.json': {private: true},
    'js.json': taking(t.number),
    'native.json': taking(t.string),
    'use.cjs': `const {readFileSync} = require('fs');
      const {compareSchemas} = require('rn-compat-check');
      console.log(${USE})`,
    'use.mjs': `import {readFileSync} from 'fs';
      import {compareSchemas} from 'rn-compat-check';
      console.log(${USE})`,
  });
  succeed('npm', ['install', '--save-dev', source], {cwd, env});
  return cwd;
}

function assertWorks(cwd) {
  for (const file of ['use.cjs', 'use.mjs'])
    assert.equal(succeed('node', [file], {cwd}), 'incompatible\n');
  assert.equal(succeed('npx', ['rn-compat-check', '--version'], {cwd}), `${version}\n`);
  const compare = js =>
    run('npx', ['rn-compat-check', 'compare', '--native', 'native.json', '--js', js], {cwd});
  assert.deepEqual(
    ['native.json', 'js.json', 'package.json'].map(js => compare(js).status),
    [0, 1, 2],
  );
}

test('from the tarball', async context => {
  const cwd = install(tarball());
  const installed = join(cwd, 'node_modules/rn-compat-check');

  await context.test('the API and the command work', () => assertWorks(cwd));

  await context.test("the typings compile without Node's, and accept codegen's SchemaType", () => {
    const typings = 'node_modules/@react-native/codegen/lib/CodegenSchema.d.ts';
    cpSync(join(ROOT, typings), join(cwd, typings));
    cpSync(join(ROOT, '__test__/types'), cwd, {recursive: true});
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    succeed('node', [tsc, '--strict', '--noEmit', '--module', 'node16', 'usage.ts'], {cwd});
  });

  await context.test('the binary is found in a platform package, as after publishing', () => {
    const binary = readdirSync(installed).find(name => name.endsWith('.node'));
    const target = binary.split('.')[1];
    const platformPackage = `${installed}-${target}`;
    mkdirSync(platformPackage);
    cpSync(join(ROOT, 'npm', target), platformPackage, {recursive: true});
    renameSync(join(installed, binary), join(platformPackage, binary));
    assertWorks(cwd);

    rmSync(platformPackage, {recursive: true});
    assert.match(run('node', ['use.cjs'], {cwd}).stderr, /has no binary for[^]*ERR_NO_ADDON/);
  });
});

test('from a git URL', () => {
  // A repository of the working tree, so that changes not yet committed are tested too.
  const cwd = scratch();
  const files = succeed('git', [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]).split('\0');
  const deleted = succeed('git', ['ls-files', '-z', '--deleted']).split('\0');
  for (const file of files.filter(file => !deleted.includes(file)))
    cpSync(join(ROOT, file), join(cwd, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']])
    succeed('git', args, {cwd});
  // The tarball has the optimised build, and another would take most of the time that CI has.
  const quick = {LTO: 'off', OPT_LEVEL: '0', CODEGEN_UNITS: '16'};
  const env = Object.entries(quick).map(([key, value]) => [`CARGO_PROFILE_RELEASE_${key}`, value]);
  assertWorks(install(`git+${pathToFileURL(cwd)}`, Object.fromEntries(env)));
});
