'use strict';

// A library's use of its native code, against that of the binary's own JS.

const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, installed, under} = require('./support/app');
const {write} = require('./support/process');
const {specSource} = require('./support/specs');

/** Each side is the files of a release, with its `src/index.ts` as `js`. */
function upgrade(before, after, {own = {'index.js': "import 'lib';"}, later, manifest} = {}) {
  const lib = (version, {js = '', ...files}) =>
    under('node_modules/lib', {
      'package.json': {name: 'lib', version, main: 'src/index.ts', ...manifest},
      'Demo.podspec': 'Pod::Spec.new',
      'src/index.ts': js,
      ...files,
    });
  const root = app({...installed('lib', {spec: null}), ...lib('1.0.0', before), ...own});
  snapshot({root, platform: 'ios'});
  return check({root: write(root, {...lib('2.0.0', after), ...later}), reach: false});
}

/** The first reason that it is unverified, or else the verdict. */
function outcome(...args) {
  const {verdict, findings} = upgrade(...args);
  assert.ok(findings.length > 0);
  const doubted = findings.find(({rule}) => rule === 'unverified-native-code');
  return doubted ? doubted.evidence[0] : verdict;
}

const bridge = members => ({
  'ios/Demo.mm': `@implementation Demo\nRCT_EXPORT_MODULE()\n${members}\n@end\n`,
});
const show = body => bridge(`RCT_EXPORT_METHOD(show:(NSDictionary *)all) {\n${body}\n}`);
const reads = (...keys) => show(keys.map(key => `use(all[@"${key}"]);`).join('\n'));

const jsi = body => ({
  'cpp/Host.cpp': `class Host : public jsi::HostObject {};
jsi::Value Host::get(jsi::Runtime &rt, const std::string &name) {
  if (name == "attach") {
    ${body}
  }
}`,
});

test('raw JSI is unverified when its calls or types change along with its code', () => {
  const before = {js: 'db.attach(a, b);', ...jsi('use(args[0], args[1]);')};
  const native = jsi('use(args[0]);');
  const doubt = /^"attach" is raw JSI that changed in cpp\/Host\.cpp:3, .* in src\/index\.ts:1$/;
  assert.match(outcome(before, {js: 'db.attach(a);', ...native}), doubt);
  assert.equal(outcome(before, {js: 'if (b) db.attach(b, c);', ...native}), 'compatible');
  const typed = (type, code) => ({js: `type Db = {attach(): ${type}};`, ...code});
  assert.match(outcome(typed('string[]', jsi('list();')), typed('Rows', native)), doubt);
  assert.equal(outcome(typed('Rows', jsi('list();')), typed(' Rows;', native)), 'compatible');
});

test('a key that both sides have dropped is one that the binary still reads', () => {
  const before = {js: 'Demo.show({title, sizes});', ...reads('title', 'sizes')};
  assert.equal(
    outcome(before, {js: 'Demo.show({title});', ...reads('title')}),
    'JS no longer gives "sizes", which the binary\'s native code reads',
  );
  assert.equal(
    outcome(before, {js: 'Demo.show({sizes, title}, );', ...reads('title')}),
    'compatible',
  );
});

test('a word that the old JS already sent is no new use', () => {
  const side = (js, ...keys) => ({
    js: `export const open = () => Demo.show(${js});`,
    ...reads(...keys),
  });
  const after = side('{badge, title: trim(title)}', 'title', 'badge');
  assert.equal(outcome(side('{badge, title}', 'title'), after), 'compatible');
  assert.match(outcome(side('{title}', 'title'), after), /^"badge" is new in ios\/Demo\.mm:5/);
});

test('a word that the app starts to send is a new use', () => {
  const side = (js, ...keys) => ({js: `type Options = {badge: 1};\n${js}`, ...reads(...keys)});
  const own = {'index.js': "import {open} from 'lib';\nopen({});"};
  const later = {'index.js': "import {open} from 'lib';\nopen({badge: 1});"};
  const sides = [side('', 'title'), side('let a;', 'title', 'badge')];
  assert.equal(outcome(...sides, {own}), 'compatible');
  assert.match(outcome(...sides, {own, later}), /"badge" is new .* in index\.js:2$/);
});

test('a keyword or a local name is no mention', () => {
  const js = 'export default function f() { try { g(); } catch (error) { log(error); } }';
  const before = {js: '', ...reads('title')};
  assert.equal(outcome(before, {js, ...reads('title', 'default', 'error')}), 'compatible');
  assert.match(outcome(before, {js: 'r.error', ...reads('title', 'error')}), /^"error" is new/);
});

test('an old word in a new place on both sides is unverified', () => {
  const get = 'export const get = () => Demo.show({source});';
  const watch = 'export const watch = () => Demo.show({source});';
  const twice = show('use(all[@"source"]);\nlisten(all[@"source"]);');
  const before = {js: get, ...reads('source')};
  assert.match(outcome(before, {js: `${get}\n${watch}`, ...twice}), /^"source" has a new use/);
  assert.equal(outcome(before, {js: watch, ...twice}), 'compatible');
});

test('a unit, a tag or a limit that changes on both sides is unverified', () => {
  const doubt = word => new RegExp(`^"${word}" has other code behind it in ios/Demo.mm`);
  const side = (js, body) => ({js, ...show(body)});
  const seconds = side('const defaults = {delay: 10};', 'wait(delay * 1000);');
  assert.match(
    outcome(seconds, side('const defaults = {delay: 250};', 'wait(delay);')),
    doubt('delay'),
  );
  assert.equal(
    outcome(seconds, side('const defaults = {delay: 5};', 'wait(delay * 1000);\nlog();')),
    'compatible',
  );
  assert.match(
    outcome(
      side('const tags = {text: 1};', 'int TAG_TEXT = 1;'),
      side('const tags = {text: 1, vector: 2};', 'int TAG_TEXT = 1;\nint TAG_VECTOR = 2;'),
    ),
    doubt('vector'),
  );
  assert.match(
    outcome(side('const MOST = 6;', 'return 6;'), side('const MOST = 100;', 'return 100;')),
    doubt('MOST'),
  );
});

test('JS counts from the entry points, with its types and its Babel plugin', () => {
  const after = files => ({js: 'let a;', ...reads('title', 'badge'), ...files});
  const judge = (files, options) => outcome(reads('title'), after(files), options);
  const sends = 'Demo.show({badge});';
  assert.equal(judge({'Showcase/App.js': sends}), 'compatible');
  assert.equal(judge({'src/expo.ts': `import '@expo/config-plugins';\n${sends}`}), 'compatible');
  assert.equal(judge({'src/next.ts': sends}), 'compatible');
  const own = {'index.js': "import 'lib/src/next';"};
  assert.match(judge({'src/next.ts': sends}, {own}), /in src\/next\.ts:1$/);
  assert.match(judge({'src/next.ts': sends}, {own: {}}), /in src\/next\.ts:1$/);
  const data = {js: "import './keys.json';", 'src/keys.json': ['badge']};
  assert.match(judge(data), /in src\/keys\.json:\d$/);
  const types = {'lib/types/Socket.d.ts': 'type A = {badge: 1};', 'src/Socket.js': ''};
  assert.match(judge({js: "import './Socket';", ...types}), /in lib\/types\/Socket\.d\.ts:1$/);
  const plugin = "module.exports = () => ({visitor: {Program: () => t.identifier('badge')}});";
  assert.match(judge({'plugin/index.js': plugin}), /in plugin\/index\.js:1$/);
});

test('a file that does not parse may use any of its words', () => {
  const after = {js: 'Demo.show({badge}) @@', ...reads('title', 'badge')};
  assert.match(outcome(reads('title'), after), /^"badge" is new/);
});

test('a raised dependency blocks only with a changed use or changed types', () => {
  const side = (js, version) => ({
    js,
    ...reads('title'),
    'Demo.podspec': "s.dependency 'Sdk', JSON.parse(File.read('sdk.json'))['apple']",
    'sdk.json': {apple: version, google: js},
  });
  const before = side('type R = {id: string};\nDemo.show({title});', '1.1');
  const raised = 'sdk.json#apple:1 sets another version: "1.2"';
  const after = js => outcome(before, side(js, '1.2'));
  assert.equal(
    after('type R = {id: string};\nconst all = {title};\nDemo.show(all);'),
    'compatible',
  );
  assert.equal(after('type R = {id: number};\nDemo.show({title});'), raised);
  assert.equal(after('type R = {id: string};\nDemo.show({title, badge});'), raised);
  assert.deepEqual(upgrade(before, side('other', '1.1')).findings, []);
});

test('any new or changed call may be for a prebuilt library', () => {
  const side = (js, bytes) => ({js, 'ios/libsdk.a': bytes});
  const after = js => outcome(side('Sdk.open(a);', 'one'), side(js, 'two'));
  assert.equal(after('if (b) Sdk.open(b);'), 'compatible');
  for (const js of ['Sdk.open(a, b);', 'Sdk.open(a); Sdk.close();'])
    assert.equal(after(js), 'ios/libsdk.a is a prebuilt library, and has changed');
});

const expo = definition => ({
  'expo-module.config.json': {platforms: ['apple'], apple: {modules: ['Demo']}},
  'ios/Demo.swift': `class Demo: Module {
  func definition() -> ModuleDefinition {
    Name("Demo")
    ${definition}
  }
}`,
});

test('an optional Expo argument is an error only where some call may pass it', () => {
  const lookup = "const Demo = requireNativeModule('Demo');\n";
  const before = {js: `${lookup}Demo.play(url);`, ...expo('Function("play") { (url: String) in }')};
  const native = expo('Function("play") { (url: String, rate: Int?) in }');
  const level = (js, own) => {
    const {findings} = upgrade(
      before,
      {js: lookup + js, ...native},
      own && {own: {'index.js': own}},
    );
    return findings.find(({rule}) => rule === 'argument-count').level;
  };
  assert.equal(level('if (Demo.play) Demo.play(other);'), 'note');
  for (const js of ['Demo.play(url, rate);', 'Demo.play(...all);', 'Demo.play(a); f(Demo.play);'])
    assert.equal(level(js), 'error', js);
  assert.equal(level('Demo.play(other);', "import Demo from 'lib';\nDemo.play(a, 2);"), 'error');
});

test('a new prop blocks if the library sets it itself, and not if it only passes it on', () => {
  const prop = name => `Prop("${name}") { (view: Sheet, on: Bool) in }`;
  const view = (...props) => expo(`View(Sheet.self) { ${props.map(prop).join('\n')} }`);
  const side = (attributes, ...props) => ({
    js: "export * from './Sheet';",
    'src/Sheet.tsx': `const V = requireNativeView('Demo');\nconst S = p => <V ${attributes} />;`,
    ...view(...props),
  });
  const after = attributes => outcome(side('', 'open'), side(attributes, 'open', 'expanded'));
  assert.equal(after('expanded={p.expanded}'), 'compatible');
  assert.match(after('expanded={p.index > 0}'), /ignores Demo\.expanded, .* src\/Sheet\.tsx:2$/);
});

const manifest = {codegenConfig: {name: 'Spec', type: 'all', jsSrcsDir: 'src'}};

test('a required prop that is renamed blocks', () => {
  const side = prop => ({
    js: `// ${prop}\nlet ${prop};`,
    'src/DemoNativeComponent.ts': specSource(`view ${prop}: string`),
    'ios/View.mm': `void update() { use(props.${prop}); }`,
  });
  assert.match(
    outcome(side('sizes'), side('sizeConfig'), {manifest}),
    /^The binary requires \w+\.sizes, and JS sends \w+\.sizeConfig in its place$/,
  );
});

test('so does one of a view with no spec, where the types require it', () => {
  const side = (prop, mark = '') => ({
    js: `export default requireNativeComponent<{${prop}${mark}: string}>('Badge');`,
    'ios/Badge.m': `@implementation BadgeManager : RCTViewManager
      RCT_EXPORT_MODULE(Badge)
      RCT_EXPORT_VIEW_PROPERTY(${prop}, NSString)
      @end`,
  });
  const said = 'The binary requires Badge.text, and JS sends Badge.title in its place';
  assert.equal(outcome(side('text'), side('title')), said);
  assert.equal(outcome(side('text', '?'), side('title', '?')), 'compatible');
});

test('a spec that corrects a callback of an unchanged member is a note', () => {
  const side = (type, body, more = '') => ({
    'src/NativeDemo.ts': specSource(`exists(done: (found: ${type}) => void): void`),
    ...bridge(`RCT_EXPORT_METHOD(exists:(RCTResponseSenderBlock)done) { ${body} }\n${more}`),
  });
  const first = after => brief(upgrade(side('string', 'f(done);'), after, {manifest}));
  const found = level => `${level} type-mismatch Demo.exists(done)(found) ios`;
  assert.ok(first(side('boolean', 'f(done);', '- (void)other {}')).includes(found('note')));
  assert.ok(first(side('boolean', 'g(done);')).includes(found('error')));
});

test("a snapshot has none of the app's strings, and none of a library's but shared keys", () => {
  const root = app({
    ...under('node_modules/lib', {
      'src/index.js': "Demo.show({title, inner: 'hidden'});",
      ...reads('title'),
    }),
    'secretFile.js': "import {open} from 'lib';\nopen({secretKey: 'secretValue'});",
  });
  snapshot({root, platform: 'ios'});
  const text = readFileSync(join(root, 'native-builds/ios.json'), 'utf8');
  assert.doesNotMatch(text, /secret|hidden|inner/);
  assert.equal(JSON.parse(text).packages.lib.use.given, 'title');
});
