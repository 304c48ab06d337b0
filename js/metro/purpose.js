'use strict';

// Tells what a bundle is for. A native build runs Metro too, and a bundle that is built into a new
// binary must not be held to the snapshots of old ones.

/** @typedef {'development' | 'update' | 'binary' | 'off'} Purpose */

/**
 * @param {{argv: string[], env: Record<string, string | undefined>}} process
 * @returns {boolean}
 */
function isNativeBuild({argv, env}) {
  const output =
    argv.find((_, index) => argv[index - 1] === '--bundle-output') ??
    argv.find(arg => arg.startsWith('--bundle-output='));
  return (
    // An Xcode build phase.
    Boolean(env.CONFIGURATION_BUILD_DIR && env.CONFIGURATION) ||
    // React Native's Gradle plugin, which sets no variable.
    /[\\/]generated[\\/]assets[\\/](react[\\/]|createBundle)/.test(output ?? '') ||
    // Expo bundles ahead of a native build, and expo-updates lists a build's assets.
    argv.includes('--eager') ||
    /^run[: ](ios|android)( |$)/.test(argv.slice(2).join(' ')) ||
    // `expo run` asks for the platform where none follows.
    (argv[2] === 'run' && /(^|[\\/@])expo([\\/].*cli)?$/.test(argv[1])) ||
    /expo-updates[\\/].*create(UpdatesResources|Manifest)/.test(argv[1] ?? '')
  );
}

/**
 * @param {{dev: boolean, hasServed: boolean}} graph
 * @param {{argv: string[], env: Record<string, string | undefined>}} process
 * @returns {Purpose}
 */
function bundlePurpose({dev, hasServed}, process) {
  const chosen = process.env.RN_COMPAT_CHECK;
  if (chosen === 'off') return 'off';
  if (hasServed || process.argv[2] === 'start') return 'development';
  if (chosen === 'binary' || (chosen !== 'update' && isNativeBuild(process))) return 'binary';
  return dev ? 'development' : 'update';
}

module.exports = {bundlePurpose};
