'use strict';

// Installs by each real package manager: a right one passes, and a stale one is named.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const {delimiter, join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('../..');
const {brief, under} = require('../support/app');
const {commit} = require('../support/git');
const {cli, scratch, succeed, write} = require('../support/process');

const NETINFO = '@react-native-community/netinfo';
const CLIPBOARD = '@react-native-clipboard/clipboard';
const MACHINE = `${process.platform}-${process.arch}`;
const MANAGERS = [
  {tool: 'npm', lockfile: 'package-lock.json', flags: ['--legacy-peer-deps']},
  {tool: 'yarn@1.22.22', bin: 'bin/yarn.js', lockfile: 'yarn.lock'},
  {tool: '@yarnpkg/cli-dist@4', bin: 'bin/yarn.js', lockfile: 'yarn.lock', isBerry: true},
  {tool: 'pnpm@8', bin: 'bin/pnpm.cjs', lockfile: 'pnpm-lock.yaml'},
  {tool: 'pnpm@10', bin: 'bin/pnpm.cjs', lockfile: 'pnpm-lock.yaml', hasCatalog: true},
  {tool: `@pnpm/exe.${MACHINE}@12.0.0`, bin: 'pnpm', lockfile: 'pnpm-lock.yaml', hasCatalog: true},
  {tool: `@oven/bun-${MACHINE}@1`, bin: 'bin/bun', lockfile: 'bun.lock', hasCatalog: true},
];

const registry = succeed('npm', ['config', 'get', 'registry']).trim();

/** A folder with the manager under its usual name. */
function pathOf({tool, bin}, program) {
  const cwd = scratch({'package.json': {}});
  if (!bin) return cwd;
  succeed('npm', ['install', '--ignore-scripts', '--no-audit', `it@npm:${tool}`], {cwd});
  fs.chmodSync(join(cwd, 'node_modules/it', bin), 0o755);
  fs.symlinkSync(join(cwd, 'node_modules/it', bin), join(cwd, program));
  return cwd;
}

function pack(top, manifest) {
  const cwd = scratch(under('package', {'package.json': manifest}));
  succeed('tar', ['-czf', join(top, `${manifest.name}.tgz`), 'package'], {cwd});
  return `file:../../${manifest.name}.tgz`;
}

for (const manager of MANAGERS) {
  const {tool, lockfile, hasCatalog, isBerry, flags = []} = manager;
  test(`a workspace that ${tool} installs`, {skip: process.platform === 'win32'}, () => {
    const program = /yarn|pnpm|bun/.exec(lockfile)?.[0] ?? 'npm';
    const env = {
      PATH: pathOf(manager, program) + delimiter + process.env.PATH,
      RN_COMPAT_CHECK_CACHE: scratch(),
      CI: 'false',
      npm_config_registry: registry,
      ...(isBerry && {YARN_NPM_REGISTRY_SERVER: registry, YARN_NODE_LINKER: 'node-modules'}),
      ...(tool.startsWith('yarn@') && {YARN_REGISTRY: registry}),
    };
    const top = scratch({
      '.gitignore': 'node_modules\n.yarn\nnative-builds\n',
      '.npmrc': 'auto-install-peers=false\n',
      'bunfig.toml': '[install]\npeer = false\n',
    });
    const core = pack(top, {name: 'react-native', version: '0.86.3'});
    const wrapper = pack(top, {
      name: 'wrapper',
      version: '1.0.0',
      dependencies: {[CLIPBOARD]: '^1.11.0'},
    });
    const expo = pack(top, {name: 'expo', version: '57.0.0'});
    const root = join(top, 'apps/mobile');
    const declare = ({netinfo, ms, clipboard}) => {
      const [forced, catalog] = [{[CLIPBOARD]: clipboard}, {[NETINFO]: netinfo}];
      const key = program === 'npm' || program === 'bun' ? 'overrides' : 'resolutions';
      const yaml = table => Object.entries(table).map(([name, range]) => `  '${name}': ${range}\n`);
      write(top, {
        'package.json': {
          name: 'top',
          private: true,
          workspaces: ['apps/*'],
          catalog,
          [key]: forced,
        },
        ...(program === 'pnpm' && {
          'pnpm-workspace.yaml':
            `packages:\n  - apps/*\nautoInstallPeers: false\n` +
            `catalog:\n${yaml(catalog)}overrides:\n${yaml(forced)}`,
        }),
        'apps/mobile/package.json': {
          name: 'mobile',
          version: '1.0.0',
          dependencies: {
            'react-native': core,
            [NETINFO]: hasCatalog ? 'catalog:' : netinfo,
            alias: `npm:ms@${ms}`,
            wrapper,
            // With it, a transitive library is linked.
            expo,
          },
        },
      });
    };
    const install = versions => {
      declare(versions);
      for (const it of [lockfile, 'node_modules', 'apps/mobile/node_modules']) {
        fs.rmSync(join(top, it), {recursive: true, force: true});
      }
      succeed(program, ['install', ...flags], {cwd: top, env});
    };
    const stale = () =>
      brief(check({root, platform: 'ios', reach: false}))
        .filter(it => /stale|installed/.test(it))
        .sort();
    const older = {netinfo: '11.3.0', ms: '2.1.2', clipboard: '1.11.1'};
    const ranges = {netinfo: '~11.3.0', ms: '^2.1.2', clipboard: '~1.11.1'};

    install(ranges);
    const newer = fs.readFileSync(join(top, lockfile));
    assert.deepEqual(snapshot({root, platform: 'ios'})[0].warnings, []);
    assert.deepEqual(stale(), []);
    commit(top, 'newer');
    install(older);
    assert.deepEqual(stale(), []);

    const out = join(scratch(), 'ios.json');
    const taken = cli(['snapshot', '--ref', 'newer', '--platform', 'ios', '--out', out], {
      cwd: root,
      env,
    });
    assert.equal(taken.status, 0, taken.stderr);
    assert.match(require(out).packages[NETINFO].version, /^11\.3\.[1-9]/);

    const expected = [
      `unverified stale-install ${CLIPBOARD} ios`,
      `unverified stale-install ${NETINFO} ios`,
      'warning stale-install alias ios',
    ];
    declare({netinfo: '11.4.1', ms: '2.1.3', clipboard: '1.16.3'});
    assert.deepEqual(stale(), expected, 'only the manifests have changed');
    declare(ranges);
    write(top, {[lockfile]: newer});
    assert.deepEqual(stale(), expected, 'only the lockfile asks for more');
  });
}
