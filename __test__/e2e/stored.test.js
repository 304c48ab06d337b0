'use strict';

// A snapshot of format 3 of an Expo app with plugins, and the waivers that went with it.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {check} = require('../..');
const {EXPO_CONFIG} = require('../support/expo-app');
const {assertStillCaught, storedFolder} = require('../support/format-3');
const {change} = require('../support/native-project');
const {expoChanges, storedExpoApp} = require('../support/stored-apps');

test('an Expo app passes while it is unchanged, and its changes are still caught', () => {
  const [root, against] = [storedExpoApp(), join(storedFolder('expo'), 'builds')];
  assert.deepEqual(check({root, against}).findings, []);
  change(root, {'app.json': {expo: {...EXPO_CONFIG, version: '1.0.1'}}});
  assert.deepEqual(check({root, against}).findings, []);
  assertStillCaught('expo', root, expoChanges(EXPO_CONFIG));
});
