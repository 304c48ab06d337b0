'use strict';

// Files and configs that could end, hang or mislead a check.

const assert = require('node:assert/strict');
const childProcess = require('node:child_process');
const fs = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {loadConfig} = require('../js/host/react-native-config');
const {app, brief, installed, link, manifest, under} = require('./support/app');
const {ROOT, cli, run, scratch, succeed, write} = require('./support/process');
const {specSource} = require('./support/specs');

const LIB = 'node_modules/lib';
const OFF = 'module.exports = {dependency: {platforms: {ios: null}}};';
const onLinux = {skip: process.platform !== 'linux'};
const take = root => snapshot({root, platform: 'android'})[0];
const filesOf = (root, name) =>
  Object.keys(JSON.parse(fs.readFileSync(take(root).file, 'utf8')).packages[name].files);

test("a library's config cannot end, hold up or print into a check", () => {
  const configs = {
    exits: 'process.exit(0); // null',
    later: `setTimeout(() => process.exit(0));
      process.on('exit', () => { process.exitCode = 0; }); ${OFF}`,
    timer: `setInterval(() => {}, 1000); ${OFF}`,
    prints: `console.log('a'); require('fs').writeSync(1, 'b'); ${OFF}`,
    rejects: `(async () => { throw new Error('c'); })(); ${OFF}`,
  };
  const root = app(manifest(['lib', ...Object.keys(configs)]));
  for (const name of Object.keys(configs)) write(root, installed(name, {spec: null}));
  for (const [name, config] of Object.entries(configs))
    write(root, {[`node_modules/${name}/react-native.config.js`]: config});
  assert.deepEqual(snapshot({root, platform: 'ios'})[0].packages.slice(2), ['exits', 'lib']);

  write(root, {[`${LIB}/src/NativeDemo.ts`]: specSource('f(a: string): void')});
  const {status, stdout} = cli(['check', '--format', 'json'], {cwd: root});
  assert.equal(status, 1);
  assert.ok(JSON.parse(stdout).findings.some(({path}) => path === 'Demo.f'));
});

test("the app's config is an error if it exits or never ends", () => {
  const root = app({'react-native.config.js': 'process.exit(0)'});
  assert.throws(() => take(root), {code: 'ERR_INVALID_PROJECT', message: /ended the process/});
  const file = join(write(root, {'react-native.config.js': 'for (;;);'}), 'react-native.config.js');
  assert.throws(() => loadConfig({file, root, timeout: 300}), /did not end within 0.3 s/);
});

test('only a config that needs Node gets a process, and either way it runs in the app', t => {
  const spawn = t.mock.method(childProcess, 'spawnSync');
  const settings = (name, text) => {
    const root = scratch({[name]: text});
    const {reactNativePath} = loadConfig({file: join(root, name), root});
    assert.equal(reactNativePath, join(root, 'a'), text);
    return spawn.mock.callCount();
  };
  const plain = "module.exports = {reactNativePath: require('path').resolve('a')};";
  assert.equal(settings('a.js', `try { require('not-installed'); } catch {} ${plain}`), 0);
  assert.equal(
    settings('a.js', `try { require('fs'); } catch { process.chdir('/'); } ${plain}`),
    1,
  );
  assert.equal(settings('a.js', `if (typeof Buffer === 'function') ${plain}`), 2);
  const esm = "import {resolve} from 'path'; export default {reactNativePath: await resolve('a')}";
  assert.equal(settings('a.mjs', esm), 3);
});

test('a FIFO is refused among the sources, and passed over elsewhere', onLinux, () => {
  const root = app();
  const fifo = path => succeed('mkfifo', [join(root, path)]);
  ['log', '.gitignore', `${LIB}/android/pipe`].forEach(fifo);
  assert.deepEqual(take(root).packages.slice(2), ['lib']);
  fifo(`${LIB}/android/src/main/java/Pipe.java`);
  assert.throws(() => take(root), {code: 'ERR_FILE', message: /Pipe\.java: this is a pipe/});
});

test('a 1 GB Gradle file is refused without being read', onLinux, () => {
  const root = app();
  fs.truncateSync(join(root, LIB, 'android/build.gradle'), 2 ** 30);
  const capped = ['-c', 'ulimit -d 900000; exec "$@"', 'sh', process.execPath];
  const {status, stderr} = run('sh', [...capped, join(ROOT, 'js/bin.js'), 'snapshot'], {
    cwd: root,
    env: {RAYON_NUM_THREADS: '2'},
  });
  assert.equal(status, 2);
  assert.match(stderr, /build\.gradle: the file is larger than the limit of 64 MB/);
  assert.throws(() => take(root), {code: 'ERR_TOO_LARGE'});
});

test('folders that link to each other are walked once', () => {
  const numbers = [...Array(12).keys()];
  const root = app(Object.fromEntries(numbers.map(n => [`cpp/${n}/a.cpp`, ''])));
  for (const from of numbers)
    for (const to of numbers) link(join(root, `cpp/${to}`), join(root, `cpp/${from}/to${to}`));
  link(scratch({'b.cpp': ''}), join(root, 'cpp/outside'));
  const expected = [...numbers.map(n => `cpp/${n}/a.cpp`), 'cpp/outside/b.cpp'];
  assert.deepEqual(filesOf(root, '.').sort(), expected.sort());
});

test('a Latin-1 folder stops nothing, and native code in one counts', onLinux, () => {
  const root = app();
  const put = (parent, file) => {
    const folder = Buffer.from(`${root}/${parent}/caf\xe9`, 'latin1');
    fs.mkdirSync(folder, {recursive: true});
    fs.writeFileSync(Buffer.concat([folder, Buffer.from(`/${file}`)]), '');
  };
  put('assets', 'a.js');
  put(`${LIB}/android`, 'A.java');
  assert.ok(filesOf(root, 'lib').includes('android/caf%E9/A.java'));
  assert.deepEqual(brief(check({root})), []);
});

test('an unreadable folder is an error only among native sources', onLinux, () => {
  const root = app({'uploads/a.txt': '', 'android/app/src/main/java/A.kt': ''});
  const script = `const {snapshot} = require(${JSON.stringify(ROOT)});
    const {chmodSync} = require('fs');
    const take = () => {
      try { return snapshot({platform: 'android'}).length; } catch (e) { return e.message; }
    };
    take();
    // Nothing is unreadable to root.
    if (process.getuid() === 0) process.setuid(65534);
    for (const folder of ['uploads', 'android/app/src']) {
      chmodSync(folder, 0);
      console.log(take());
      chmodSync(folder, 0o755);
    }`;
  fs.mkdirSync(join(root, 'native-builds'));
  if (process.getuid() === 0) succeed('chown', ['-hR', '65534', root]);
  const lines = succeed(process.execPath, ['-e', script], {cwd: root}).split('\n');
  assert.equal(lines[0], '1');
  assert.match(lines[1], /android\/app\/src: permission denied/);
});

test('the root of a workspace is refused, with its apps', () => {
  const uses = {dependencies: {'react-native': '*'}};
  const root = app({
    'package.json': {workspaces: ['apps/*', 'packages/*'], ...uses},
    ...under('apps/shop', manifest(['lib'])),
    'apps/admin/package.json': {dependencies: {expo: '*'}},
    'packages/ui/package.json': {
      devDependencies: uses.dependencies,
      peerDependencies: uses.dependencies,
    },
  });
  const {status, stderr} = cli(['init'], {cwd: root});
  assert.equal(status, 2);
  assert.match(stderr, /Its apps are apps\/admin, apps\/shop\. .* --root apps\/admin/);
  assert.ok(!fs.existsSync(join(root, 'native-builds')));
  assert.deepEqual(take(join(root, 'apps/shop')).packages.slice(2), ['lib']);

  // The root may be an app as well.
  assert.equal(take(write(root, {'app.json': {}})).platform, 'android');
});
