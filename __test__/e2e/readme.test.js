'use strict';

// Runs the README's commands and code, in order, as a new user would.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {commit, git} = require('../support/git');
const {ROOT, scratch, succeed} = require('../support/process');
const {realApp} = require('../support/real-app');
const {t, taking} = require('../support/schema');

const read = file => readFileSync(join(ROOT, file), 'utf8');
const blocks = language =>
  [...read('README.md').matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(
    match => match[1],
  );
const commands = blocks('sh')
  .flatMap(block => block.trim().split('\n'))
  .map(line => line.replace(/\s+#.*/, ''));
const app = realApp();

process.env.RN_COMPAT_CHECK_CACHE = scratch();

/** Commands that take a checkout, with the file that runs them and the text that shows it. */
const RUN_ELSEWHERE = {
  'npm install --save-dev git+file:///path/to/rn-compat-check': [
    '__test__/e2e/install.test.js',
    'install(`git+',
  ],
  'npm run demo': ['.ci/run', '\nnpm run demo\n'],
  'npm test': ['.ci/run', '\nnpm test\n'],
};

test('every command runs', () => {
  for (const name of ['old.json', 'new.json']) app.edit(name, taking(t.string));
  app.edit('app.json', {expo: {name: 'app', slug: 'app', version: '1.4.0'}});
  app.edit('.gitignore', 'node_modules');
  git(commit(app.root, 'v1.4.0'), 'update-ref', 'refs/remotes/origin/main', 'HEAD');
  for (const command of commands) {
    if (command in RUN_ELSEWHERE) {
      const [file, text] = RUN_ELSEWHERE[command];
      assert.ok(read(file).includes(text), command);
    } else {
      assert.match(command, /^npx /);
      assert.match(succeed('npx', command.split(' ').slice(1), {cwd: app.root}), /\w/);
    }
  }
});

test('every piece of code runs', () => {
  const names = `const config = {},
    newSchema = require('./new.json'), oldSchema = require('./old.json');`;
  for (const block of blocks('js'))
    succeed(process.execPath, ['-e', `${names}\n${block}`], {cwd: app.root});
});

test('the sample output is how the report begins, and the call is its cause', () => {
  const run = line => app.run(`rn-compat-check ${line}`);
  const name = 'react-native-permissions';
  app.editManifest(manifest => (manifest.dependencies[name] = '*'));
  app.edit('index.js', "import './src/Contacts';");
  app.edit('src/Contacts.js', `import {openSettings} from '${name}';\n\nopenSettings();\n`);
  app.use(name, '5.5.3');
  run('snapshot --out shipped');
  app.use(name, '5.6.2');
  assert.equal(run('check --against shipped').status, 0);

  app.edit('src/Contacts.js', text => text.replaceAll('openSettings', 'openContactPicker'));
  const [sample] = blocks('text');
  assert.equal(run('check --against shipped').stdout.slice(0, sample.length), sample);
});
