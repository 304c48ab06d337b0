'use strict';

// `snapshot --ref` and `check --against-ref`.

const fs = require('node:fs');
const {join, sep} = require('node:path');
const {codedError} = require('../errors');
const {runCommand} = require('../host');
const {Cache} = require('./cache');
const {reconstruct} = require('./reconstruct');

/**
 * @typedef {Pick<import('../../index').CheckOptions, 'onProgress' | 'onNotice'>} Listeners
 * @typedef {Pick<import('../../index').SnapshotOptions, 'root' | 'label'>} Named
 * @typedef {Named & Record<string, unknown>} Request
 * @typedef {import('../../index').TakenSnapshot} TakenSnapshot
 */

/**
 * @template T
 * @param {string | undefined} root
 * @param {(app: string, cache: Cache) => T} job
 * @returns {T}
 */
function withCache(root = '.', job) {
  if (typeof root !== 'string' || !fs.existsSync(join(root, 'package.json'))) {
    const fix = "Run this in the app's folder, or name it with --root";
    throw codedError('ERR_INVALID_PROJECT', `${root}: there is no package.json here. ${fix}`);
  }
  let cache;
  try {
    cache = new Cache();
    return job(fs.realpathSync.native(root), cache);
  } catch (error) {
    const isOfSystem = error instanceof Error && 'syscall' in error;
    throw isOfSystem ? codedError('ERR_FILE', error.message, error) : error;
  } finally {
    cache?.close();
  }
}

/**
 * @param {import('./reconstruct').Job} job
 * @param {Request} request
 * @returns {TakenSnapshot[]}
 */
function take(job, request) {
  const {top, root, lender, lending, commit, behind, missing} = reconstruct(job);
  // In a check, what both sides lack, and refer to alike, has not changed.
  const lacking = missing.filter(it => job.isStored || !it.isAsInWorkTree);
  const unknown = lacking.map(({path, kind}) => ({path, kind}));
  const checkout = {top, root, lender, lending, reconstructed: {commit, unknown, behind}};
  /** @type {TakenSnapshot[] | {objection: string}} */
  let outcome;
  try {
    const label = request.label ?? job.ref;
    outcome = runCommand('snapshot', {...request, label, checkout}, job.onProgress);
  } catch (error) {
    // The checkout is about to go, so its files are named as git names them.
    if (error instanceof Error) {
      const named = (/** @type {string} */ text) =>
        text.replaceAll(top + sep, top).replaceAll(top, () => `${job.ref}:`);
      error.message = named(error.message);
      if ('file' in error) error.file = named(String(error.file));
    }
    throw error;
  }
  return Array.isArray(outcome) ? outcome : take({...job, ...outcome}, request);
}

/** @type {(ref: string, request: Request, listeners: Listeners) => TakenSnapshot[]} */
function snapshotAt(ref, request, listeners) {
  return withCache(request.root, (root, cache) =>
    take({root, ref, cache, isStored: true, ...listeners}, request),
  );
}

/**
 * Runs a job with temporary snapshots of some refs.
 *
 * @template T
 * @param {readonly string[]} refs
 * @param {Request} request For a snapshot.
 * @param {Listeners} listeners
 * @param {(refOfFile: Map<string, string>) => T} job
 * @returns {T}
 */
function withSnapshotsAt(refs, request, listeners, job) {
  return withCache(request.root, (root, cache) => {
    const earlier = cache.snapshotsOf(root);
    const taken = [...new Set(refs)].flatMap(ref => {
      const own = {...request, out: cache.make(), earlier};
      const each = take({root, ref, cache, isStored: false, ...listeners}, own);
      return each.map(({file, platform}) => ({ref, file, platform}));
    });
    const result = job(new Map(taken.map(({file, ref}) => [file, ref])));
    // The next run reuses what these parsed.
    for (const {file, platform} of taken) fs.renameSync(file, join(earlier, `${platform}.json`));
    return result;
  });
}

module.exports = {snapshotAt, withSnapshotsAt};
