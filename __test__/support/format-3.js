'use strict';

// What has to hold of each folder in fixtures/format-3/.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {check} = require('../..');
const {change} = require('./native-project');

const storedFolder = name => join(__dirname, '../fixtures/format-3', name);
const blocking = ({findings}) => findings.filter(it => ['error', 'unverified'].includes(it.level));

/** A change is still caught where each waiver that was written for it is needed. */
function assertStillCaught(name, root, changes) {
  const against = join(storedFolder(name), 'builds');
  const config = join(storedFolder(name), 'config.json');
  change(root, changes);
  assert.equal(check({root, against}).verdict, 'unverified');
  const waived = check({root, against, config});
  assert.deepEqual([blocking(waived), waived.unusedWaivers], [[], []]);
}

module.exports = {assertStillCaught, storedFolder};
