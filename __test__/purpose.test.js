'use strict';

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {bundlePurpose} = require('../js/metro/purpose');

const purpose = line =>
  bundlePurpose({dev: false, hasServed: false}, {argv: ['node', ...line.split(' ')], env: {}});

test('every spelling of "expo run" builds a binary', () => {
  for (const line of ['run android --variant release', 'run ios', 'run', 'run:ios'])
    assert.equal(purpose(`expo ${line}`), 'binary', line);
  for (const line of ['export', 'export --output-dir run', 'runner'])
    assert.equal(purpose(`expo ${line}`), 'update', line);
  assert.equal(purpose('scripts/publish.js run'), 'update');
});
