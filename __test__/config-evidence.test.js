'use strict';

// What is harmless by its name counts where a build or the JS names it.

const assert = require('node:assert/strict');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, installed, link, manifest} = require('./support/app');
const native = require('./support/native-project');

const {NATIVE_PROJECTS, change, changed, lines, missing, reportFor, xcodeProject} = native;
const found = (...states) => lines(reportFor(...states));
const project = App => ({'ios/App.xcodeproj/project.pbxproj': xcodeProject({App})});
const SPLASH = 'android/app/src/main/res/drawable/splash_logo.png';

test('artwork counts once JS has its name as a string', () => {
  const set = {'ios/Images.xcassets/Splash.imageset/a.png': ''};
  const catalog = {...project({resources: ['Images.xcassets']}), 'ios/Images.xcassets/x': ''};
  const colours = '<resources><color name="splash_back">#000</color></resources>';
  const cases = [
    ['android', {}, {[SPLASH]: ''}, '"splash_logo"', 'res/drawable/splash_logo.png'],
    ['ios', catalog, set, "'Splash'", 'Images.xcassets/Splash.imageset/a.png'],
    [
      'android',
      {},
      {'android/app/src/main/res/values/colors.xml': colours},
      "'@color/splash_back'",
      'color/splash_back',
    ],
  ];
  for (const [platform, both, added, string, path] of cases) {
    const other = 'require("./splash_logo.png"); Splash();';
    assert.deepEqual(found(platform, both, {...added, 'a.js': other}), []);
    assert.deepEqual(found(platform, both, {...added, 'a.js': `f(${string})`}), [missing(path)]);
  }
});

test("the JS of a workspace package is the app's too", () => {
  const ui = {'ui/package.json': {name: 'ui'}, 'ui/index.js': 'f("splash_logo")'};
  const [root, other] = [app({...NATIVE_PROJECTS, ...manifest(['ui'])}), app(ui)];
  link(join(other, 'ui'), join(root, 'node_modules/ui'));
  snapshot({root, platform: 'android'});
  assert.equal(check({root: change(root, {[SPLASH]: ''})}).verdict, 'unverified');
});

test('a bundled file counts whatever it is called, and one beside it does not', () => {
  const files = {'ios/client.p12': '', 'ios/Terms.md': '', 'web/build/main.js': '', 'web/a': ''};
  assert.deepEqual(found('ios', {}, files), []);
  const bundling = project({resources: ['client.p12', 'Terms.md', '../web']});
  assert.deepEqual(
    found('ios', {...project({resources: ['../web']}), 'web/a': ''}, {...files, ...bundling}),
    ['Terms.md', 'client.p12', 'web/build/main.js'].map(missing),
  );
});

test("a podspec's pattern reaches into a folder called build", () => {
  const podspec = {'node_modules/lib/Demo.podspec': "s.resources = 'web/**/*'"};
  const both = {...podspec, 'node_modules/lib/web/a': ''};
  assert.deepEqual(found('ios', both, {'node_modules/lib/web/build/b.js': ''}), [
    missing('web/build/b.js of lib'),
  ]);
});

test('a first file of a language counts, and its words do not', () => {
  const texts = (...paths) => ({
    ...project({resources: paths}),
    ...Object.fromEntries(paths.map(path => [`ios/${path}`, `"a" = "${paths.length}";`])),
  });
  const [names, words] = ['he.lproj/InfoPlist.strings', 'he.lproj/Localizable.strings'];
  assert.deepEqual(found('ios', {}, texts(names)), [missing(names)]);
  assert.deepEqual(found('ios', {}, texts(names, words)), [missing(words)]);
  assert.deepEqual(found('ios', texts(names), {[`ios/${names}`]: '"b" = "c";'}), []);
  const catalog = (...codes) => ({
    ...project({resources: ['InfoPlist.xcstrings']}),
    'ios/InfoPlist.xcstrings': {
      strings: {a: {localizations: Object.fromEntries(codes.map(code => [code, {}]))}},
    },
  });
  assert.deepEqual(found('ios', catalog('en'), catalog('en', 'he')), [missing(names)]);
});

test('a keep rule counts where the binary may be shrunk', () => {
  const script = (value, above = '') => ({
    'android/app/build.gradle': `${above}
      android { buildTypes { debug { minifyEnabled true }; release { minifyEnabled ${value} } } }`,
  });
  const property = "def on = (findProperty('shrink') ?: false).toBoolean()";
  const rules = {'android/app/rules.pro': '# why\n-dontwarn a.**\n-keep  class a.B{ *; }\n'};
  for (const off of [script(false), script('on', 'def on = false'), script('on', property)])
    assert.deepEqual(found('android', off, rules), []);
  const stated = {...script('on', property), 'android/gradle.properties': 'shrink=true'};
  for (const on of [script(true), script('computed()'), stated])
    assert.deepEqual(found('android', on, rules), [missing('-keep class a.B { *; }')]);
});

const CONFIG = {
  ...installed('react-native-config', {spec: null}),
  ...manifest(['react-native-config']),
};

test('a variable that is named like a version counts once JS reads it', () => {
  const [before, after] = [1, 2].map(it => ({...CONFIG, '.env': `MIN_APP_VERSION=${it}`}));
  assert.deepEqual(found('ios', before, after), []);
  assert.deepEqual(found('ios', before, {...after, 'a.js': 'Config.MIN_APP_VERSION'}), [
    changed('MIN_APP_VERSION in .env'),
  ]);
});

test('an env file that is named for tests counts once a release build names it', () => {
  const script = build => manifest(['react-native-config'], {scripts: {build}});
  const scheme = `<Scheme><BuildAction>
    <Run scriptText="echo &quot;.env.test&quot; &gt; /tmp/envfile"/>
    </BuildAction></Scheme>`;
  const cases = [
    ['ios', script('ENVFILE=.env.test jest'), []],
    ['android', script('ENVFILE=.env.test ./gradlew assembleRelease')],
    ['ios', project({settings: {ENVFILE: '.env.test'}})],
    ['ios', {'ios/App.xcodeproj/xcshareddata/xcschemes/QA.xcscheme': scheme}],
    ['android', {'eas.json': {build: {qa: {env: {ENVFILE: '.env.test'}}}}}],
    ['android', {'android/app/build.gradle': 'ext.envConfigFiles = [release: ".env.test"]'}],
  ];
  for (const [platform, naming, expected = [missing('KEY in .env.test')]] of cases)
    assert.deepEqual(found(platform, {...CONFIG, ...naming}, {'.env.test': 'KEY=1'}), expected);
});

test('a script phase that is named for uploads counts if it edits files', () => {
  const phase = Upload => project({scripts: {Upload}});
  assert.deepEqual(found('ios', {}, phase('sentry-cli upload')), []);
  assert.match(found('ios', {}, phase('cp a.plist App'))[0], /script phase Upload/);
  const running = project({scripts: {Prepare: 'sh "${SRCROOT}/../tools/a.sh"'}});
  assert.deepEqual(found('ios', {...running, 'tools/a.sh': 'a'}, {'tools/a.sh': 'b'}), [
    changed('tools/a.sh'),
  ]);
});

test("the bundler's entry is no program that the build runs", () => {
  const Bundle = `ENTRY_FILE="$PROJECT_DIR/../index.js"
    export ENTRY_FILE="../index.js"
    "$NODE_BINARY" cli.js --entry-file ../index.js`;
  const both = {...project({scripts: {Bundle}}), 'index.js': 'a();'};
  assert.deepEqual(found('ios', both, {'index.js': 'b();'}), []);
});

test("react-native-test-app's app.json is the native project", () => {
  const base = {...manifest(['lib'], {devDependencies: {'react-native-test-app': '*'}})};
  const config = more => ({...base, 'app.json': {name: 'a', ...more}, 'assets/Icons.ttf': ''});
  const renamed = config({displayName: 'b', version: '2', android: {versionCode: 2}});
  assert.deepEqual(found('android', config(), renamed), []);
  const android = {permissions: [{'android:name': 'NFC'}]};
  const more = config({android, resources: {android: ['assets/Icons.ttf', 'dist/res']}});
  assert.deepEqual(found('android', config(), more), [missing('Icons.ttf'), missing('NFC')]);
  assert.deepEqual(found('ios', config(), more), []);
});
