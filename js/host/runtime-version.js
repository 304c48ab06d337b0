'use strict';

// Under Expo's fingerprint policy, only the app's own expo-updates knows the runtime version.

const {spawnSync} = require('node:child_process');
const {dirname, join} = require('node:path');

const LIMIT_MS = 120_000;

/**
 * Null where it cannot be told.
 *
 * @param {{root: string, platform: string, env: Record<string, string> | null}} request
 * @param {(activity: string) => void} [onProgress]
 * @returns {string | null}
 */
function resolveRuntimeVersion({root, platform, env}, onProgress) {
  onProgress?.(`Resolving the ${platform} runtime version`);
  try {
    const folder = dirname(require.resolve('expo-updates/package.json', {paths: [root]}));
    const args = [join(folder, 'bin/cli.js'), 'runtimeversion:resolve', '--platform', platform];
    const {stdout} = spawnSync(process.execPath, args, {
      cwd: root,
      env: {...process.env, ...env},
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout: LIMIT_MS,
      killSignal: 'SIGKILL',
    });
    const {runtimeVersion} = JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
    return typeof runtimeVersion === 'string' ? runtimeVersion : null;
  } catch {
    return null;
  }
}

module.exports = {resolveRuntimeVersion};
