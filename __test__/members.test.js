'use strict';

// What Expo Modules, Nitro and the legacy bridge declare, and what their signatures hide.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {app, brief, installed, manifest, under} = require('./support/app');
const {cli, scratch, write} = require('./support/process');

/** The files of a release. `js` is all the JS and types that it has. */
const release = (version, js, native) => ({
  'package.json': {name: 'lib', version},
  'Demo.podspec': 'Pod::Spec.new',
  'src/index.js': js,
  ...native,
});

function upgrade(before, after, {platform = 'ios', version = '2.0.0'} = {}) {
  const lib = (number, [js, native]) => under('node_modules/lib', release(number, js, native));
  const root = app({...installed('lib', {spec: null}), ...lib('1.0.0', before)});
  snapshot({root, platform});
  return check({root: write(root, lib(version, after)), reach: false});
}

/** Without the platform, and without the warning that any change to native code brings. */
const found = (...args) =>
  brief(upgrade(...args))
    .map(line => line.replace(/ \w+$/, ''))
    .filter(line => line !== 'warning native-code-changed lib');

const expo = (definition, types = '') => ({
  'expo-module.config.json': {platforms: ['apple'], apple: {modules: ['Demo']}},
  'ios/Demo.swift': `class Demo: Module {
  func definition() -> ModuleDefinition {
    Name("Demo")
    ${definition}
  }
}
${types}`,
});

const bridge = members => ({
  'ios/Demo.mm': `@implementation Demo\nRCT_EXPORT_MODULE()\n${members}\n@end\n`,
});

const nitro = methods => ({
  'nitrogen/generated/shared/c++/HybridDemoSpec.hpp': `
  class HybridDemoSpec: public virtual HybridObject {
  public:
    ${Object.values(methods)
      .map(signature => `virtual ${signature} = 0;`)
      .join('\n')}
    void loadHybridMethods() override;
  };`,
  'nitrogen/generated/shared/c++/HybridDemoSpec.cpp': `void HybridDemoSpec::loadHybridMethods() {
    HybridObject::loadHybridMethods();
    registerHybrids(this, [](Prototype& prototype) {
      ${Object.keys(methods)
        .map(name => `prototype.registerHybridMethod("${name}", &HybridDemoSpec::${name});`)
        .join('\n')}
    });
  }`,
});

const PLAY = 'Function("play") { (url: String) in }';

test('in Expo, a new trailing optional argument is an error, and a dropped one is nothing', () => {
  const one = ['Demo.play(url)', expo(PLAY)];
  const two = ['Demo.play(url, rate)', expo('Function("play") { (url: String, rate: Int?) in }')];
  const [finding] = upgrade(one, two).findings;
  assert.deepEqual(
    [finding.rule, finding.path, finding.file, finding.line],
    ['argument-count', 'Demo.play', 'node_modules/lib/ios/Demo.swift', 4],
  );
  assert.match(finding.message, /can pass 2 arguments, but the binary takes 1\. Expo counts/);
  assert.deepEqual(found(two, one), []);
});

test('each kind of Expo member that the binary lacks has its effect', () => {
  const added = (js, member, types) =>
    found(['Demo', expo(PLAY)], [`Demo.${js}`, expo(`${PLAY}\n${member}`, types)]);
  assert.deepEqual(added('stop()', 'AsyncFunction("stop") { }'), [
    'error missing-method Demo.stop',
  ]);
  assert.deepEqual(added('limit', 'Constant("limit") { 10 }'), [
    'error missing-property Demo.limit',
  ]);
  assert.deepEqual(added("on('onEnd')", 'Events("onEnd")'), ['warning missing-event Demo.onEnd']);
  assert.deepEqual(added('Track', 'Class(Track.self) { }', 'class Track: SharedObject {}'), [
    'error missing-class Track',
  ]);
  assert.deepEqual(added('view', 'View(Chart.self) { }', 'class Chart: ExpoView {}'), [
    'error missing-component Demo',
  ]);
});

test('a member that the JS does not name is a note', () => {
  assert.deepEqual(
    found(['Demo.play()', expo(PLAY)], ['Demo.play(1)', expo(`${PLAY}\nFunction("inner") { }`)]),
    ['note missing-method Demo.inner'],
  );
});

test('an unknown record field is ignored, and an unknown enum value throws', () => {
  const options = (js, fields, cases) => [
    `Demo.play(${js})`,
    expo(
      'Function("play") { (options: Options) in }',
      `struct Options: Record { @Field var mode: Mode = .once\n${fields} }
      enum Mode: String, Enumerable { case ${cases} }`,
    ),
  ];
  const before = options('', '', 'once');
  assert.deepEqual(found(before, options('{muted}', '@Field var muted: Bool = false', 'once')), [
    'note ignored-addition Demo.play(options).muted',
  ]);
  assert.deepEqual(found(before, options("'loop'", '', 'once, loop')), [
    'error unknown-value Demo.play(options).mode',
  ]);
});

test('a function that turns from a value to a promise, or back, is an error', () => {
  const [sync, async] = [PLAY, `Async${PLAY}`].map(member => [
    `Demo.play(/* ${member} */)`,
    expo(member),
  ]);
  for (const pair of [
    [sync, async],
    [async, sync],
  ])
    assert.deepEqual(found(...pair), ['error return-kind Demo.play']);
});

test('in Nitro too, an extra argument throws', () => {
  const one = ['Demo.play', nitro({play: 'void play(double a)'})];
  const two = [
    'Demo.play, stop',
    nitro({play: 'void play(double a, std::optional<bool> b)', stop: 'void stop()'}),
  ];
  assert.deepEqual(found(one, two), [
    'error argument-count Demo.play',
    'error missing-method Demo.stop',
  ]);
  assert.deepEqual(found(two, one), []);
});

test('on the bridge the count is exact', () => {
  const one = ['Demo.send(a)', bridge('RCT_EXPORT_METHOD(send:(NSString *)a) {}')];
  const two = [
    'Demo.send(a, b)',
    bridge('RCT_EXPORT_METHOD(send:(NSString *)a b:(NSString *)b) {}'),
  ];
  for (const pair of [
    [one, two],
    [two, one],
  ])
    assert.deepEqual(found(...pair), ['error argument-count Demo.send']);
});

test('a module that gains a spec is the same module', () => {
  const native = under('node_modules/lib', bridge('RCT_EXPORT_METHOD(f:(NSString *)a) {}'));
  const gains = spec => {
    const root = app({...installed('lib', {spec: null}), ...native});
    snapshot({root, platform: 'ios'});
    write(root, {...installed('lib', {version: '2.0.0', spec}), ...native});
    return brief(check({root, reach: false})).filter(line => !line.startsWith('warning native'));
  };
  assert.deepEqual(gains('f(a?: string): void; addListener(name: string): void'), []);
  assert.deepEqual(gains('f(a: number): void; g(): void'), [
    'error type-mismatch Demo.f(a) ios',
    'error missing-method Demo.g ios',
  ]);
});

test('a member that an unread form may declare is unverified, with its place', () => {
  const computed = 'Function(nameOf(feature)) { }';
  const {findings} = upgrade(
    ['Demo', expo(computed)],
    ['Demo.play()', expo(`${computed}\n${PLAY}`)],
  );
  assert.equal(brief({findings})[0], 'unverified unread-member Demo.play ios');
  assert.match(findings[0].message, /at ios\/Demo\.swift:4, which was not read/);
});

const reads = (...keys) =>
  bridge(`RCT_EXPORT_METHOD(show:(NSDictionary *)all) { all[@"${keys.join('"]; all[@"')}"]; }`);

/** The level and the evidence of the one finding. */
function judged(...args) {
  const {findings} = upgrade(...args);
  assert.equal(findings.length, 1);
  return [findings[0].level, ...findings[0].evidence];
}

test('comments, spacing, its own version and build tools are no change', () => {
  const native = (version, comment) => ({
    'android/src/main/java/Demo.java': `class Demo {${comment} String version = "${version}"; }`,
    'android/build.gradle': `version = '${version}'\nclasspath 'tools:gradle:${version}.1'`,
  });
  const report = upgrade(
    ['', native('1.0.0', '')],
    ['new', native('2.0.0', ' // Sent to the server.\n')],
    {platform: 'android'},
  );
  assert.deepEqual(report.findings, []);
});

test('a new string that the JS has too is unverified, and names both places', () => {
  const before = ['Demo.show({title})', reads('title')];
  assert.deepEqual(
    judged(before, ['Demo.show({title,\nbadge})', reads('title', 'badge')]).slice(0, 2),
    ['unverified', '"badge" is new in ios/Demo.mm:3, and JS has it in src/index.js:2'],
  );
  assert.deepEqual(judged(before, ['Demo.show({title}, 1)\n// badge', reads('title', 'badge')]), [
    'warning',
    'Demo.show has changed, in ios/Demo.mm:3',
    'ios/Demo.mm has changed',
    'new strings: badge',
  ]);
});

test('another version with the same JS is a warning, and a patch is unverified', () => {
  const js = 'Demo.show({title, badge})';
  const [before, after] = [
    [js, reads('title')],
    [`// Shows it.\n${js}`, reads('title', 'badge')],
  ];
  assert.equal(judged(before, after)[0], 'warning');
  assert.equal(judged(before, [js, reads('title', 'other')], {version: '1.0.0'})[0], 'unverified');
});

test('a member whose type says nothing is unverified when both sides of it change', () => {
  const side = (js, body) => [
    js,
    {...bridge(`RCT_EXPORT_METHOD(fill:(id)value) { ${body} }`), 'src/other.js': body},
  ];
  const before = side('Demo.fill(name)', 'byName(value);');
  assert.deepEqual(judged(before, side('Demo.fill(number)', 'byNumber(value);')).slice(0, 2), [
    'unverified',
    'Demo.fill takes any type, and changed both in ios/Demo.mm:3 and in JS',
  ]);
  assert.equal(judged(before, side('Demo.fill(name)', 'faster(value);'))[0], 'warning');
});

test('JS that changes along with something unread is unverified', () => {
  const evidence = (file, before, after) =>
    judged(['a', {[file]: before}], ['b', {[file]: after}]).slice(0, 2);
  assert.deepEqual(
    evidence('Demo.podspec', "s.dependency 'Sdk', '1.1'", "s.dependency 'Sdk', '1.2'"),
    ['unverified', "Demo.podspec:1 sets another version: s.dependency 'Sdk', '1.2'"],
  );
  assert.deepEqual(evidence('ios/libsdk.a', 'one', 'two'), [
    'unverified',
    'ios/libsdk.a is a prebuilt library, and has changed',
  ]);
});

test('a version that a podspec reads from package.json counts too', () => {
  const side = (version, sdk) => [
    version,
    {
      'package.json': {name: 'lib', version, sdkVersions: {ios: sdk}},
      'Demo.podspec': "s.dependency 'Sdk', package['sdkVersions']['ios']",
    },
  ];
  assert.deepEqual(
    judged(['a', side('1.0.0', '7.1')[1]], ['b', side('2.0.0', '7.2')[1]]).slice(0, 2),
    ['unverified', 'package.json#sdkVersions:1 sets another version: "7.2"'],
  );
});

test("the app's own module is judged like a library's, and its other code is unverified", () => {
  const own = body => ({'ios/App/Own.m': reads(...body)['ios/Demo.mm']});
  const after = change => {
    const root = app({...manifest([]), ...own(['title']), 'ios/App/AppDelegate.m': 'int a;'});
    snapshot({root, platform: 'ios'});
    return brief(check({root: write(root, change), reach: false}));
  };
  const [warning, unverified] = [
    'warning native-code-changed',
    'unverified unverified-native-code',
  ].map(start => [`${start} my-app ios`]);
  assert.deepEqual(after(own(['title', 'badge'])), warning);
  assert.deepEqual(after({...own(['title', 'badge']), 'App.js': 'show({badge})'}), unverified);
  assert.deepEqual(after({'ios/App/AppDelegate.m': 'int b;'}), unverified);
});

test('compare takes two package folders', () => {
  const cwd = scratch({
    ...under('shipped', release('1.0.0', 'Demo.play()', expo(PLAY))),
    ...under('fixed', release('1.0.0', 'Demo.play()', expo(PLAY.replace('in }', 'in start() }')))),
    ...under('grown', release('1.1.0', 'Demo.stop()', expo(`${PLAY}\nFunction("stop") { }`))),
  });
  const compare = js =>
    JSON.parse(
      cli(['compare', '--native', 'shipped', '--js', js, '--format', 'json'], {cwd}).stdout,
    );
  assert.deepEqual(brief(compare('fixed')), ['warning native-code-changed lib ios']);
  const grown = compare('grown');
  assert.equal(brief(grown)[0], 'error missing-method Demo.stop ios');
  assert.equal(grown.findings[0].file, 'grown/ios/Demo.swift');
});

test('a new case of a function that throws on the others is an error', () => {
  const side = (...cases) => [
    `type Code = '${cases.join("' | '")}'`,
    {
      ...expo(PLAY),
      'ios/Code.swift': `extension Code { init(name: String) throws { switch name {
      ${cases.map(name => `case "${name}": self = .${name}`).join('\n')}
      default: throw Unknown(name) } } }`,
    },
  ];
  assert.deepEqual(found(side('qr', 'ean'), side('qr', 'ean', 'aztec')), [
    'error unknown-value Code.init.aztec',
  ]);
});

test('a second copy is checked against the linked one, unless the binary was built with it', () => {
  const nested = {
    ...manifest(['lib', 'wrapper']),
    'node_modules/wrapper/package.json': {name: 'wrapper', dependencies: {lib: '*'}},
    ...under(
      'node_modules/wrapper',
      installed('lib', {version: '0.5.0', spec: 'f(a: string): void'}),
    ),
  };
  const root = app();
  snapshot({root, platform: 'ios'});
  const report = check({root: write(root, nested), reach: false});
  assert.deepEqual(brief(report), [
    'error argument-count Demo.f ios',
    'warning duplicate-package lib ios',
  ]);
  assert.match(
    report.findings[0].message,
    /^There is a second copy \(0\.5\.0\) for wrapper\. JS passes/,
  );
  snapshot({root, platform: 'ios'});
  assert.deepEqual(check({root, reach: false}).findings, []);
});
