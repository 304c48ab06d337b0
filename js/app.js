'use strict';

// The commands that read an app or its files, as functions.

const {codedError} = require('./errors');
const {runCommand} = require('./host');
const {checkKeys, listOf} = require('./options');

const LISTENERS = ['onProgress', 'onNotice'];
const APP = ['root', 'config', 'configJson', 'platform', 'profile', ...LISTENERS];
const POLICY = ['failOn', 'rules', 'ignore'];
const CHECK = [...APP, ...POLICY, 'against', 'againstRef', 'bundle', 'entry', 'reach'];
const SNAPSHOT = [...APP, 'out', 'label', 'force', 'ref', 'entry'];
const RELEASE = ['appId', 'appVersion', 'buildNumber', 'channel', 'runtimeVersion'];

/**
 * @param {import('../index').SnapshotOptions & {onlyFirst?: boolean}} options
 * @returns {import('../index').TakenSnapshot[]}
 */
function takeSnapshots({platform, configJson, entry, profile, ref, onProgress, onNotice, ...rest}) {
  const {appId, appVersion, buildNumber, channel, runtimeVersion, ...own} = rest;
  const build = typeof buildNumber === 'number' ? String(buildNumber) : buildNumber;
  const release = {appId, appVersion, buildNumber: build, channel, runtimeVersion};
  const request = {...own, release, settings: {platform, configJson, entry, profile}};
  if (ref === undefined) return runCommand('snapshot', request, onProgress);
  return require('./git').snapshotAt(ref, request, {onProgress, onNotice});
}

/** @type {typeof import('../index').snapshot} */
function snapshot(options = {}) {
  checkKeys(options, [...SNAPSHOT, ...RELEASE]);
  return takeSnapshots(options);
}

/**
 * Runs a command that starts with a check.
 *
 * @template T
 * @param {import('../index').CheckOptions} options
 * @param {(request: object) => T} run
 * @param {(result: T) => import('../index').BuildVerdict[]} buildsOf
 * @param {boolean} [isGate] Whether a native edit fails a run against a ref.
 * @returns {T}
 */
function withCheck(options, run, buildsOf, isGate = true) {
  const {root, config, bundle, againstRef, onProgress, onNotice, ...settings} = options;
  if (againstRef === undefined) return run({root, config, bundle, settings});
  const refs = listOf(againstRef, 'againstRef');
  const {platform, entry, profile} = settings;
  const ofRef = {root, config, settings: {platform, entry, profile}};
  return require('./git').withSnapshotsAt(refs, ofRef, {onProgress, onNotice}, refOfFile => {
    const against = [settings.against ?? [], ...refOfFile.keys()].flat();
    const result = run({
      root,
      config,
      bundle,
      settings: {...settings, against, againstRef: isGate},
    });
    for (const build of buildsOf(result)) build.file = refOfFile.get(build.file) ?? build.file;
    return result;
  });
}

/** @type {typeof import('../index').check} */
function check(options = {}) {
  checkKeys(options, CHECK);
  /** @type {(request: object) => import('../index').CheckReport} */
  const run = request => runCommand('check', request, options.onProgress);
  return withCheck(options, run, report => report.builds);
}

/** @type {typeof import('../index').targets} */
function targets(options) {
  checkKeys(options, [...CHECK, 'by', 'appId', 'channel']);
  const {by, appId, channel, ...rest} = options;
  if (by === undefined) {
    const cause =
      'targets needs --by app-version (hot-updater, CodePush) or --by runtime-version (EAS).';
    throw codedError('ERR_INVALID_OPTION', cause);
  }
  /** @type {(request: object) => import('../index').Targets} */
  const run = check =>
    runCommand('targets', {check, by, audience: {appId, channel}}, rest.onProgress);
  return withCheck(rest, run, ({report}) => report.builds, false);
}

/** @type {typeof import('../index').waive} */
function waive(options) {
  const own = ['all', 'rule', 'package', 'path', 'reason', 'removeUnused', 'dryRun'];
  checkKeys(options, [...CHECK.filter(key => key !== 'rules' && key !== 'ignore'), ...own]);
  const {all = false, rule, package: name, path, ...others} = options;
  const {reason, removeUnused = false, dryRun = false, ...rest} = others;
  if (!all && !rule && !name && !path && !removeUnused && !dryRun) {
    const cause =
      'waive needs --package, --rule or --path to choose findings, --all for all that are ' +
      'unverified, or --remove-unused. --dry-run lists what there is to choose from.';
    throw codedError('ERR_INVALID_OPTION', cause);
  }
  const [rules, packages, paths] = [
    listOf(rule, 'rule'),
    listOf(name, 'package'),
    listOf(path, 'path'),
  ];
  const {root, config, configJson} = rest;
  const audit = {root, config, settings: {configJson}};
  const request = {audit, choice: {all, rules, packages, paths}, reason, removeUnused, dryRun};
  /** @type {(request: object) => import('../index').WaiveResult} */
  const run = check => runCommand('waive', {...request, check}, rest.onProgress);
  return withCheck(rest, run, () => []);
}

/** @type {typeof import('../index').audit} */
function audit(options = {}) {
  checkKeys(options, [...APP, ...POLICY]);
  const {root, config, configJson, platform, profile, failOn, rules, ignore, onProgress} = options;
  const settings = {configJson, platform, profile, failOn, rules, ignore};
  return runCommand('audit', {root, config, settings}, onProgress);
}

/** @type {typeof import('../index').compare} */
function compare(options) {
  checkKeys(options, ['js', 'native', 'config', 'platform', ...POLICY, ...LISTENERS]);
  const {js, native, config, platform, failOn, rules, ignore, onProgress} = options;
  if (!js || !native) {
    const cause = 'compare needs both --native and --js. See "rn-compat-check compare --help".';
    throw codedError('ERR_INVALID_OPTION', cause);
  }
  const settings = {platform, failOn, rules, ignore};
  return runCommand('compare', {js, native, config, settings}, onProgress);
}

module.exports = {audit, check, compare, snapshot, takeSnapshots, targets, waive};
