'use strict';

// Snapshots of format 3 that have native configuration, and the waivers that went with them.

const assert = require('node:assert/strict');
const {cpSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {assertStillCaught, storedFolder} = require('./support/format-3');
const {commit} = require('./support/git');
const {change, lines} = require('./support/native-project');
const {BARE_APPS} = require('./support/stored-apps');

const builds = name => join(storedFolder(name), 'builds');

test('an unchanged app has no finding', () => {
  assert.deepEqual(check({root: BARE_APPS.usual.make(), against: builds('usual')}).findings, []);
});

test('what the readers have learnt since is named once, and does not block', () => {
  const report = check({root: BARE_APPS.corrected.make(), against: builds('corrected')});
  assert.deepEqual(lines(report), ['warning config-not-recorded configuration']);
  const said = report.findings[0].evidence.join('\n');
  const parts = ['API_URL', 'MIN_APP_VERSION', 'more.js', 'prepare.sh', 'chime.caf', 'client.p12'];
  for (const part of [...parts, 'ar.lproj', 'NSCamera', '-keep class', 'maps:key', 'splash.png'])
    assert.ok(said.includes(part), part);
});

for (const [name, {make, changes}] of Object.entries(BARE_APPS)) {
  test(`${name} forms: what was caught is caught, and its waivers match`, () => {
    assertStillCaught(name, make(), changes);
  });

  test(`${name} forms: a named build is up to date until its sources change`, () => {
    const root = make();
    cpSync(builds(name), join(root, 'native-builds'), {recursive: true});
    const take = () => snapshot({root, label: '1.0.0'}).map(taken => taken.changed);
    assert.deepEqual(take(), [false, false]);
    change(root, changes);
    assert.throws(take, {code: 'ERR_SNAPSHOT_EXISTS'});
  });
}

test('the same waivers match against a ref', () => {
  const {make, changes} = BARE_APPS.usual;
  const root = change(make(), {'.gitignore': ''});
  commit(root, 'v1');
  const config = join(storedFolder('usual'), 'config.json');
  const own = Object.fromEntries(Object.entries(changes).filter(([it]) => !/^node_mod/.test(it)));
  const {verdict, waived} = check({root: change(root, own), againstRef: 'v1', config});
  assert.deepEqual([verdict, waived.length > 10], ['compatible', true]);
});
