'use strict';

// The app's own Metro, and its config as React Native's CLI or Expo's would load it.

const {finder, resolverFrom} = require('../finder');

/**
 * @typedef {object} App
 * @property {string} root
 * @property {boolean} isExpo
 * @property {string | null} config Metro's config file.
 */

const BARE_HOSTS = ['react-native', '@react-native/community-cli-plugin'];
const EXPO_HOSTS = ['expo', '@expo/cli', '@expo/metro'];

/** @param {App} app */
const hostsOf = ({isExpo}) => (isExpo ? EXPO_HOSTS : BARE_HOSTS);

/** @param {App} app */
const hasMetro = app => Boolean(resolverFrom(app.root, hostsOf(app))('metro'));

/** @type {(app: App, name: string) => any} */
function load(app, name) {
  const found = finder(app.root, hostsOf(app))(name);
  if (!found) throw new Error(`${name} is not installed`);
  return found;
}

/** @param {App} app */
const defaultsOf = app =>
  load(app, app.isExpo ? 'expo/metro-config' : '@react-native/metro-config').getDefaultConfig(
    app.root,
  );

/**
 * Expo lays a config over its defaults. React Native leaves that to the config.
 *
 * @type {(app: App) => Promise<any>}
 */
function configOf(app) {
  const {loadConfig} = load(app, 'metro-config');
  // A config may choose by a variable of `.env`, which Expo's CLI has loaded by then.
  if (app.isExpo) finder(app.root, EXPO_HOSTS)('@expo/env')?.load(app.root);
  const base = app.isExpo || !app.config ? defaultsOf(app) : {};
  return loadConfig({cwd: app.root, config: app.config ?? undefined}, base);
}

module.exports = {configOf, defaultsOf, hasMetro, hostsOf, load};
