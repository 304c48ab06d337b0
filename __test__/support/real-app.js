'use strict';

const {existsSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync} = require('node:fs');
const {join} = require('node:path');
const {copyReferenceApp} = require('../../scripts/reference-app');
const {run, scratch, succeed, tarball, write} = require('./process');

/** Keeps the tools off the network. */
const OFFLINE = {
  CI: '1',
  EXPO_OFFLINE: '1',
  EXPO_NO_TELEMETRY: '1',
  DO_NOT_TRACK: '1',
  SENTRY_DISABLE_AUTO_UPLOAD: 'true',
};

const HERMES_OS = {linux: 'linux64', darwin: 'osx', win32: 'win64'};

/** A copy of the reference app, with the packed package installed in it. */
function realApp(folder = scratch()) {
  const root = copyReferenceApp(folder);
  const read = path => readFileSync(join(root, path), 'utf8');

  function unpack(name, file) {
    const folder = join(root, 'node_modules', name);
    rmSync(folder, {recursive: true, force: true});
    mkdirSync(folder, {recursive: true});
    succeed('tar', ['-xzf', file, '--strip-components=1', '-C', folder]);
  }

  /** Changes a file, and returns a function that puts it back. */
  function edit(path, change) {
    const before = existsSync(join(root, path)) ? read(path) : undefined;
    const put = content => {
      rmSync(join(root, path), {force: true});
      if (content !== undefined) write(root, {[path]: content});
    };
    put(typeof change === 'function' ? change(before) : change);
    return () => put(before);
  }

  function editManifest(change) {
    const manifest = JSON.parse(read('package.json'));
    change(manifest);
    return edit('package.json', manifest);
  }

  unpack('rn-compat-check', tarball());
  symlinkSync('../rn-compat-check/js/bin.js', join(root, 'node_modules/.bin/rn-compat-check'));
  editManifest(manifest => (manifest.devDependencies['rn-compat-check'] = '*'));

  return {
    root,
    hermesc: join(
      root,
      `node_modules/hermes-compiler/hermesc/${HERMES_OS[process.platform]}-bin/hermesc`,
    ),
    read,
    edit,
    editManifest,
    /** Runs a command of an installed package. */
    run: (line, env) => {
      const [name, ...args] = line.split(' ');
      return run(process.execPath, [join(root, 'node_modules/.bin', name), ...args], {
        cwd: root,
        env: {...OFFLINE, ...env},
      });
    },
    /** Puts a published version in place of the installed one. */
    use(name, version) {
      const cwd = scratch();
      succeed('npm', ['pack', '--silent', '--prefer-offline', `${name}@${version}`], {cwd});
      unpack(name, join(cwd, readdirSync(cwd)[0]));
      editManifest(({dependencies}) => name in dependencies && (dependencies[name] = version));
      edit('package-lock.json', text => {
        const lockfile = JSON.parse(text);
        lockfile.packages[`node_modules/${name}`] = {version};
        return lockfile;
      });
    },
  };
}

module.exports = {OFFLINE, realApp};
