'use strict';

// The scripts of package.json that run before a build.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {manifest} = require('./support/app');
const {changed, lines, reportFor} = require('./support/native-project');

const OTHERS = {lint: 'eslint . --fix', test: 'jest', edit: 'node edit.js'};
const hook = (postinstall, more) => manifest(['lib'], {scripts: {...OTHERS, ...more, postinstall}});
const verdict = (before, after) => reportFor('android', hook(before), hook(after)).verdict;

test('hooks that lint, check types, test or print pass', () => {
  const commands = [
    'tsc --noEmit 2>&1 && npx eslint . --max-warnings 0 > /dev/null',
    'echo "done; or not" | prettier --check src || true',
    'npm test && yarn lint && npm run lint -- --quiet && run-s lint test',
    'cd ios && bundle install && RCT_NEW_ARCH_ENABLED=1 bundle exec pod install',
    'expo lint; ./node_modules/.bin/jest',
  ];
  for (const command of commands) assert.equal(verdict('', command), 'compatible', command);
});

test('hooks that redirect or run programs count', () => {
  const pairs = [
    ['', 'echo a=1 >> android/gradle.properties'],
    ['', 'eslint . &> android/report'],
    ['', 'echo $(node edit.js)'],
    ['', 'bundle exec ruby edit.rb'],
    ['', 'USE_FRAMEWORKS=static pod install'],
    ['', 'run-s lint edit'],
    ['', 'npm run edit -- --all'],
    ['echo a=1 | tee a', 'echo a=2 | tee a'],
    ['echo "a;1" > a', 'echo "b;1" > a'],
  ];
  for (const [before, after] of pairs) assert.equal(verdict(before, after), 'unverified', after);
  const report = reportFor('android', hook('yarn lint'), hook('yarn lint', {prelint: 'sh a'}));
  assert.equal(report.verdict, 'unverified');
});

test('a hook counts with the programs that it names, and those that they load', () => {
  const files = text => ({'tools/a.js': 'require("./b");', 'tools/b.js': text});
  for (const command of ['node tools/a.js', 'cd tools && node ./a', 'sh run.sh']) {
    const both = {...hook(command), 'run.sh': 'node "$ROOT/tools/a.js"', ...files('a()')};
    assert.deepEqual(lines(reportFor('ios', both, files('b()'))), [changed('tools/b.js')]);
  }
});

test('a finding shows the command, without its tokens', () => {
  const command = 'API_TOKEN=abcdef123456 fetch https://me:hunter2@a.example KEY=1 > android/a';
  const {findings} = reportFor('android', hook(''), hook(command));
  assert.equal(findings.length, 1);
  const shown = 'postinstall: API_TOKEN=… fetch https://…@a.example KEY=1 > android/a';
  assert.ok(findings[0].message.includes(shown), findings[0].message);
});
