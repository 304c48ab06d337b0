'use strict';

// The app's own native code, patches and dependencies, against what its JS asks of them.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, manifest} = require('./support/app');
const {write} = require('./support/process');

const pure = (name, more) => ({
  [`node_modules/${name}/package.json`]: {name, version: '1.0.0', ...more},
  [`node_modules/${name}/index.js`]: '',
});

const FILES = {
  ...manifest(['lib', 'store', 'sync', 'dates']),
  ...pure('store'),
  ...pure('dates'),
  ...pure('sync', {peerDependencies: {lib: '*'}}),
  'ios/App/AppDelegate.m': 'int a;',
  'app.json': {name: 'App', version: '1.0.0'},
  'index.js': `import {AppRegistry} from 'react-native';
import {name} from './app.json';
import App from './src/App';
import './src/setup';
AppRegistry.registerComponent(name, () => App);`,
  'src/setup.js': "import {configure} from 'lib';\nconfigure({retries: 3});",
  'src/App.tsx': `import {StyleSheet, Text, View} from 'react-native';
import {About, Gate, Status, Toggle} from './parts';
const styles = StyleSheet.create({page: {margin: 1}});
export default function App() {
  return (
    <View style={styles.page}>
      <Text>Hello</Text>
      <Gate><Status /></Gate>
      <About />
      <Toggle />
    </View>
  );
}`,
  'src/parts/index.ts':
    "export * from './About';\nexport * from './Status';\nexport * from './Gate';",
  'src/parts/Gate.tsx': `import {Button} from 'react-native';
import {set} from 'store';
export const Gate = ({children}) => (false ? children : null);
export const Toggle = () => <Button title="On" onPress={() => set('polls', false)} />;`,
  'src/parts/About.tsx': `import {Text} from 'react-native';
import {format} from 'dates';
import {twice} from '../numbers';
export const About = () => <Text>{format(twice(1))}</Text>;`,
  'src/parts/Status.tsx': `import {refresh} from 'lib';
import {get} from 'store';
import {REFRESH, limits} from '@/flags';
import remote from '../remote.json';
import {twice} from '../numbers';
export function Status() {
  if (broken()) return null;
  if (REFRESH || remote.refresh || get('polls')) refresh(twice(limits.most));
  return null;
}
function broken() { return true; }`,
  'src/flags.ts':
    'export const REFRESH = false;\nexport const COLOUR = 1;\nexport const limits = {most: 1};',
  'src/remote.json': {refresh: false},
  'src/numbers.js': 'export const twice = n => n * 2;\nexport const half = n => n / 2;',
  'src/unused.js': "import {reset} from 'lib';\nreset();",
  'scripts/release.js': "const fs = require('fs');\nfs.rmSync(process.argv[2]);",
};

const PATCH = {'node_modules/lib/ios/Demo.mm': '@implementation Demo\n- (void)fix {}\n@end\n'};
const OWN = {'ios/App/AppDelegate.m': 'int b;'};

const edit = (file, from, to) => {
  assert.ok(FILES[file].includes(from), from);
  return {[file]: FILES[file].replace(from, to)};
};
const append = (file, text) => ({[file]: `${FILES[file]}\n${text}`});

function after(changes, more) {
  const root = app({...FILES, ...more});
  snapshot({root, platform: 'ios'});
  return check({root: write(root, changes), reach: false});
}

/** The levels for the patched library and for the app's own code. */
function levels(changes, more) {
  const {findings} = after({...PATCH, ...OWN, ...changes}, more);
  return ['lib', 'my-app'].map(name => findings.find(({path}) => path === name).level);
}

test('with the same JS, a patch and own code are warnings that name their files', () => {
  const report = after({...PATCH, ...OWN});
  assert.deepEqual(brief(report), [
    'warning native-code-changed lib ios',
    'warning native-code-changed my-app ios',
  ]);
  assert.deepEqual(
    report.findings.map(({evidence}) => evidence),
    [['ios/Demo.mm has changed'], ['ios/App/AppDelegate.m has changed']],
  );
});

for (const [name, changes] of Object.entries({
  'a label': edit('src/App.tsx', 'Hello', 'Welcome'),
  'a style': edit('src/App.tsx', 'margin: 1', 'margin: 2'),
  'a new line of text': edit('src/App.tsx', '<About />', '<About />\n<Text>More</Text>'),
  'a comment and a type': append('src/parts/Status.tsx', '// Later.\ntype Later = string;'),
  'a constant beside a flag': edit('src/flags.ts', 'COLOUR = 1', 'COLOUR = 2'),
  'a function beside one that is used': edit('src/numbers.js', 'n / 2', 'n >> 1'),
  'the version in app.json': {'app.json': {name: 'App', version: '1.1.0'}},
  'a script for Node': append('scripts/release.js', 'process.exit(1);'),
}))
  test(`${name} does not bear on native code`, () => {
    assert.deepEqual(levels(changes), ['warning', 'warning']);
  });

for (const [name, changes] of Object.entries({
  'another library in another component': edit('src/parts/About.tsx', 'twice(1)', 'twice(2)'),
  'a font': edit('src/App.tsx', '<Text>', "<Text style={{fontFamily: 'Own'}}>"),
  "another library's version": {
    'node_modules/dates/package.json': {name: 'dates', version: '2.0.0'},
  },
  'a new use of React Native': {
    'src/link.js': "import {Linking} from 'react-native';\nLinking.openURL(1);",
  },
}))
  test(`${name} may bear on the app's own code`, () => {
    assert.equal(levels(changes)[1], 'unverified');
  });

test('what has no tie to a patched library does not bear on it', () => {
  assert.equal(levels(edit('src/parts/About.tsx', 'twice(1)', 'twice(2)'))[0], 'warning');
  const link = "import {Linking} from 'react-native';\nLinking.openURL('a');";
  assert.equal(levels(append('index.js', link))[0], 'warning');
});

for (const [name, changes] of Object.entries({
  'a flag in another file': edit('src/flags.ts', 'REFRESH = false', 'REFRESH = true'),
  'a flag in JSON': {'src/remote.json': {refresh: true}},
  'a flag in a store': edit('src/parts/Gate.tsx', "'polls', false", "'polls', true"),
  'a write to an object': {'src/late.js': "import {limits} from './flags';\nlimits.most = 9;"},
  'a helper that computes an argument': edit('src/numbers.js', 'n * 2', 'n * 3'),
  'a guard that is dropped': edit('src/parts/Status.tsx', 'return true', 'return false'),
  'a component that now renders its children': edit('src/parts/Gate.tsx', '(false ?', '(true ?'),
  'a component that is rendered elsewhere': edit('src/App.tsx', '<About />', '<Status />'),
  'a workaround that is no longer imported': edit('index.js', "import './src/setup';", ''),
  'a workaround that is deleted': {'src/setup.js': ''},
  'a file that is imported now': append('index.js', "import './src/unused';"),
  'a package that uses the library': append('index.js', "import {run} from 'sync';\nrun();"),
  'a polyfill': append('index.js', "import 'dates';"),
  'a lookup by name': append('index.js', "require('react-native').NativeModules.Demo.f();"),
  'a global': append('src/numbers.js', 'globalThis.__demo(1);'),
  'a launch prop': edit('src/App.tsx', 'App()', 'App({token})'),
  'a new route': {'app/scan.js': 'export default () => null;'},
  'a variable that git keeps': {'.env': 'REFRESH=1'},
  'a patch to JS': {'patches/store+1.0.0.patch': 'diff --git a/index.js b/index.js\n+f();'},
  'a file that does not parse': append('src/numbers.js', '@@'),
  'an import that is not found': append('src/numbers.js', "import 'absent';"),
}))
  test(`${name} may bear on a patch and on the app's own code`, () => {
    assert.deepEqual(levels(changes), ['unverified', 'unverified']);
  });

test('the finding names the JS that has changed', () => {
  const [finding] = after({...PATCH, ...edit('src/flags.ts', 'false', 'true')}).findings;
  assert.equal(finding.evidence[0], 'src/flags.ts has changed JS that may bear on it');
});

test('a patch that declares a prop which the same JS has is unverified', () => {
  const view = prop => ({
    'node_modules/lib/src/index.js': "requireNativeComponent('Chart', {points: 1});",
    'node_modules/lib/ios/Chart.m': `@implementation ChartManager : RCTViewManager
      RCT_EXPORT_MODULE(Chart)
      RCT_EXPORT_VIEW_PROPERTY(${prop}, NSArray)
      @end`,
  });
  assert.equal(after(view('points'), view('dots')).verdict, 'unverified');
  assert.equal(after(view('lines'), view('dots')).verdict, 'compatible');
});

test("a patch to the library's JS too is unverified", () => {
  assert.equal(levels({'node_modules/lib/src/index.js': 'Demo.fix();'})[0], 'unverified');
});

test('a flag outside the app, in the repository, counts', () => {
  const more = {
    ...append('src/setup.js', "import {ON} from '../vendor/on';\nif (ON) configure();"),
    'vendor/on.js': 'export const ON = 0;',
  };
  assert.deepEqual(levels({}, more), ['warning', 'warning']);
  assert.deepEqual(levels({'vendor/on.js': 'export const ON = 1;'}, more), [
    'unverified',
    'unverified',
  ]);
});

test('a variable that Expo writes into the bundle counts, although git ignores its file', () => {
  const more = {
    ...append('src/setup.js', 'if (process.env.EXPO_PUBLIC_ON) configure();'),
    '.git/HEAD': 'ref: refs/heads/main',
    '.gitignore': '.env',
    '.env': 'EXPO_PUBLIC_ON=',
  };
  assert.equal(levels({'.env': 'EXPO_PUBLIC_ON=\nOTHER=1'}, more)[0], 'warning');
  assert.equal(levels({'.env': 'EXPO_PUBLIC_ON=1'}, more)[0], 'unverified');
});

test('where the JS was not all found, nothing is recorded and nothing passes', () => {
  assert.deepEqual(levels({}, append('index.js', "import '@env';")), ['unverified', 'unverified']);
  const aliased = append('index.js', "import '@acme/flags';");
  const paths = to => ({'tsconfig.json': {compilerOptions: {paths: {'@acme/*': [to]}}}});
  assert.equal(levels({}, {...aliased, ...paths('./src/*')})[0], 'warning');
  assert.equal(levels({}, {...aliased, ...paths('../shared/*')})[0], 'unverified');
});

test('any change to the JS may bear on a patch to React Native', () => {
  const core = {'node_modules/react-native/ReactCommon/Clock.cpp': 'long now();\n'};
  assert.equal(after(core).verdict, 'compatible');
  assert.equal(after({...core, ...edit('src/App.tsx', 'margin', 'gap')}).verdict, 'unverified');
});

test('a raised pod passes with the same use, and a new one does not', () => {
  const lock = (...pods) => ({
    'ios/Podfile': "target 'App' do\n  pod 'Sdk'\nend\n",
    'ios/Podfile.lock': `PODS:\n  - ${pods.join('\n  - ')}\n\nDEPENDENCIES:\n  - Sdk\n  - Other\n`,
  });
  const found = changes => brief(after(changes, lock('Sdk (1.0.0)')));
  assert.deepEqual(found(lock('Sdk (1.0.1)')), ['warning native-code-changed Sdk ios']);
  assert.deepEqual(found({...lock('Sdk (1.0.1)'), 'src/setup.js': ''}), [
    'unverified config-changed Sdk ios',
  ]);
  assert.deepEqual(found(lock('Sdk (1.0.0)', 'Other (1.0.0)')), [
    'unverified missing-config Other ios',
  ]);
});

test('the record is the same in any folder and with any line endings', () => {
  const record = files => {
    const root = app(files);
    snapshot({root, platform: 'ios'});
    return JSON.parse(readFileSync(join(root, 'native-builds/ios.json'), 'utf8')).appUse;
  };
  const withCrlf = Object.entries(FILES).map(([name, content]) => [
    name,
    typeof content === 'string' ? content.replaceAll('\n', '\r\n') : content,
  ]);
  assert.deepEqual(Object.keys(record(FILES).digests), ['.', 'lib', 'react-native']);
  assert.deepEqual(record(Object.fromEntries(withCrlf)), record(FILES));
});
