'use strict';

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {
  changed,
  lines,
  missing,
  plist,
  reportFor,
  xcodeProject,
} = require('./support/native-project');

const found = (native, js) => lines(reportFor('ios', native, js));
const info = (value, target = 'App') => ({[`ios/${target}/Info.plist`]: plist(value)});
const project = (App, others) => ({
  'ios/App.xcodeproj/project.pbxproj': xcodeProject({App, ...others}),
});
const CAMERA = 'NSCameraUsageDescription';

test('what Info.plist gains counts, and what it loses, rewords or reorders does not', () => {
  const types = (...schemes) => ({CFBundleURLTypes: [{CFBundleURLSchemes: schemes}]});
  const native = info({
    [CAMERA]: 'Scans',
    NSMotionUsageDescription: '',
    Key: 'a',
    ...types('a', 'b'),
  });
  assert.deepEqual(
    found(native, info({...types('b'), [CAMERA]: 'Other', CFBundleVersion: '2'})),
    [],
  );
  assert.deepEqual(
    found(native, info({NSMotionUsageDescription: 'Counts', Key: 'b', ...types('c', 'a')})),
    [missing('CFBundleURLSchemes c'), changed('Key'), missing('NSMotionUsageDescription')],
  );
});

test('a finding names the key, its file and what happens', () => {
  const [finding] = reportFor('ios', {}, info({[CAMERA]: 'Scans'})).findings;
  assert.equal(
    finding.message,
    `The binary lacks the usage text ${CAMERA} (from ios/App/Info.plist). ` +
      'iOS ends the app, or shows no prompt, when JS asks for that access.',
  );
  assert.equal(finding.file, 'ios/App/Info.plist');
});

test('keys given as build settings are keys of the plist, once Xcode is told to use them', () => {
  const key = {[`INFOPLIST_KEY_${CAMERA}`]: 'Scans'};
  const used = project({settings: {...key, GENERATE_INFOPLIST_FILE: 'YES'}});
  assert.deepEqual(found({}, used), [missing(CAMERA)]);
  assert.deepEqual(found(info({[CAMERA]: 'Scans'}), {...info({}), ...used}), []);
  assert.deepEqual(found(project({settings: key}), used), [changed(CAMERA)]);
});

test('entitlements count from when a release configuration names their file', () => {
  const file = value => ({'ios/App/App.entitlements': plist(value)});
  const setting = {CODE_SIGN_ENTITLEMENTS: 'App/App.entitlements'};
  const [debug, all] = [project({only: {Debug: setting}}), project({settings: setting})];
  const push = stage => file({'aps-environment': stage});
  assert.deepEqual(found({}, {...debug, ...push('production')}), []);
  assert.deepEqual(found({...debug, ...push('production')}, all), [missing('aps-environment')]);
  assert.deepEqual(found({...all, ...push('development')}, push('production')), []);
  assert.deepEqual(found({...all, ...file({groups: ['a']})}, file({groups: ['b', 'a']})), [
    missing('groups b'),
  ]);
});

test('each app target and configuration is compared with its own', () => {
  const two = {...project({}, {Beta: {}}), ...info({[CAMERA]: 'Scans'}, 'Beta')};
  const [finding, ...rest] = reportFor('ios', two, info({[CAMERA]: 'Scans'})).findings;
  assert.match(finding.message, /\(from ios\/App\/Info\.plist, for App Release\)/);
  assert.deepEqual(rest, []);
  assert.deepEqual(found({}, two), []);
  assert.deepEqual(found({}, project({only: {Staging: {HOST: 'staging'}}})), []);
});

test("an extension's configuration is a warning, and does not stand in for the app's", () => {
  const share = {...project({}, {Share: {type: 'app-extension'}}), ...info({}, 'Share')};
  const camera = target => info({[CAMERA]: 'Scans'}, target);
  assert.deepEqual(found(share, camera('Share')), ['warning config-out-of-reach Share']);
  assert.deepEqual(found({...share, ...camera('Share')}, camera('App')), [missing(CAMERA)]);
});

test('an xcconfig is read with its includes, and a version in it is no change', () => {
  const native = {
    ...project({xcconfig: 'Release.xcconfig'}),
    ...info({CFBundleShortVersionString: '$(RELEASE)', Host: '$(HOST)', [CAMERA]: '$(WHY)'}),
    'ios/Release.xcconfig': '#include "Shared.xcconfig"\n#include "Release.xcconfig"\n',
    'ios/Shared.xcconfig': 'RELEASE = 1\nHOST = a\nWHY =\n',
  };
  const shared = text => found(native, {'ios/Shared.xcconfig': text});
  assert.deepEqual(
    shared('// Soon.\r\nHOST=a;\r\nRELEASE = 2\r\nHOST[config=Debug] = b\r\nWHY =\r\n'),
    [],
  );
  assert.deepEqual(shared('RELEASE = 1\nHOST = b\nWHY = Scans\n'), [
    changed('HOST'),
    missing(CAMERA),
  ]);
});

test('a build setting counts when it is added, changed or removed', () => {
  const flag = value => project({settings: {GCC_PREPROCESSOR_DEFINITIONS: value}});
  const name = 'GCC_PREPROCESSOR_DEFINITIONS';
  assert.deepEqual(found({}, flag(['A=1'])), [missing(name)]);
  assert.deepEqual(found(flag(['A=1']), flag(['A=2'])), [changed(name)]);
  assert.deepEqual(found(flag(['A=1']), project({})), [changed(name)]);
});

test('what pod install writes is no change', () => {
  const installed = {
    ...project({
      xcconfig: 'Pods/Target Support Files/Pods-App.release.xcconfig',
      settings: {
        REACT_NATIVE_PATH: '../node_modules/react-native',
        OTHER_SWIFT_FLAGS: '$(inherited) -D EXPO_CONFIGURATION_RELEASE',
        OTHER_CPLUSPLUSFLAGS: ['$(inherited)', '-DRCT_REMOVE_LEGACY_ARCH=1'],
      },
      sources: ['Pods/ExpoModulesProvider.swift'],
      resources: ['App/PrivacyInfo.xcprivacy'],
      frameworks: ['libPods-App.a'],
      scripts: {'[CP] Embed Pods Frameworks': 'embed'},
    }),
    ...info({RCTNewArchEnabled: true}),
    'ios/App/PrivacyInfo.xcprivacy': plist({}),
    'ios/App.xcworkspace/contents.xcworkspacedata': '<Workspace/>',
    'ios/Pods/Target Support Files/Pods-App.release.xcconfig': 'A = 1',
    'ios/Podfile.lock': 'PODS:\n  - Remote (1.0)\n',
    'ios/build/generated/a.json': '{}',
  };
  assert.deepEqual(found({}, installed), []);
  assert.deepEqual(found(installed, {...project({}), ...info({}), 'ios/Podfile.lock': null}), []);
});

test('bundled files count by their name in the binary, wherever they are', () => {
  const font = path => ({...project({resources: [`../${path}`]}), [path]: 'glyphs'});
  assert.deepEqual(found({'fonts/A.ttf': 'glyphs'}, font('fonts/A.ttf')), [missing('A.ttf')]);
  assert.deepEqual(found(font('fonts/A.ttf'), font('assets/A.ttf')), []);
  assert.deepEqual(found(font('fonts/A.ttf'), {'fonts/A.ttf': 'more'}), [changed('A.ttf')]);

  const sets = (...names) =>
    Object.fromEntries(names.map(it => [`ios/A.xcassets/${it}/a.png`, it]));
  const pictures = sets(
    'AppIcon.appiconset',
    'SplashLogo.imageset',
    'Night.appiconset',
    'Pin.imageset',
  );
  assert.deepEqual(found(project({resources: ['A.xcassets']}), pictures), [
    missing('A.xcassets/Pin.imageset/a.png'),
    missing('Night.appiconset'),
  ]);
});

test('build phases count: a compiled file, a model, a framework and a script', () => {
  const files = {'ios/App/A.swift': 'class A {}', 'ios/App/B.mlmodel': 'weights'};
  const phases = project({
    sources: ['App/A.swift', 'App/B.mlmodel'],
    frameworks: ['HealthKit.framework'],
    scripts: {Copy: 'cp a b', SwiftLint: 'swiftlint'},
  });
  assert.deepEqual(
    found(files, phases).map(line => line.replace(/ #\w+$/, '')),
    ['A.swift', 'B.mlmodel', 'HealthKit.framework', 'script phase Copy'].map(missing),
  );
  assert.deepEqual(found({...files, ...phases}, {'ios/App/B.mlmodel': 'x'}), [
    changed('B.mlmodel'),
  ]);
});

test('a pod counts when it is added or moved, and the rest of the Podfile is hashed', () => {
  const podfile = (app, rest = '') => ({'ios/Podfile': `target 'App' do\n${app}\nend\n${rest}`});
  const native = podfile("pod 'A', '1.0'\npod 'B'\nsetup_permissions([\n'Camera',\n'Motion'])");
  const same = "# pod 'C'\npod \"A\",  '1.0'\npod 'D', :configurations => ['Debug']";
  assert.deepEqual(found(native, podfile(`${same}\nsetup_permissions(['Motion'])`)), []);
  assert.deepEqual(found(native, podfile("pod 'A', '2.0'\npod 'C'\nsetup_permissions(['Siri'])")), [
    changed('A in ios/Podfile'),
    missing('C in ios/Podfile'),
    missing('Siri'),
  ]);
  assert.deepEqual(found(podfile('', "pod 'A'"), podfile("pod 'A'")), [
    changed('A in ios/Podfile'),
  ]);
  assert.deepEqual(found({}, podfile('use_frameworks!')), [changed('ios/Podfile')]);
  const helper = {...podfile('', "require_relative '../tools/pods'"), 'tools/pods.rb': 'a = 1'};
  assert.deepEqual(found(helper, {'tools/pods.rb': 'a = 2'}), [changed('tools/pods.rb')]);
});

test("a library's lines in Podfile.lock go with its upgrade, and pod update does not", () => {
  const lock = (library, sdk, own) => ({
    'ios/Podfile.lock': `PODS:
  - Lib (${library}):
    - "Sdk/Core (~> 1.0)"
  - Own (${own})
  - "Sdk/Core (${sdk})":
    - Deep
  - Deep (${sdk})

EXTERNAL SOURCES:
  Lib:
    :path: "../node_modules/lib"

SPEC CHECKSUMS:
  Lib: ${library}
`,
  });
  const native = lock('1.0', '1.0', '1.0');
  assert.deepEqual(found(native, lock('1.1', '1.1', '1.0')), []);
  assert.deepEqual(found(native, lock('1.1', '1.0', '2.0')), [changed('Own')]);
  assert.deepEqual(found(native, lock('1.0', '1.1', '1.0')), [
    changed('Deep'),
    changed('Sdk/Core'),
  ]);
});

test('a project that XcodeGen generates is read from its spec', () => {
  const spec = (version, flag) => ({
    'ios/project.yml': `settings:\n  MARKETING_VERSION: ${version}\n  FLAG: ${flag}\n`,
  });
  assert.deepEqual(found(spec(1, 1), {...spec(2, 1), ...project({settings: {A: '1'}})}), []);
  assert.deepEqual(found(spec(1, 1), spec(1, 2)), [changed('ios/project.yml')]);
});

test('a file that is unknown or does not parse is hashed', () => {
  const broken = {'ios/App/Info.plist': '<plist><dict>'};
  assert.deepEqual(found(broken, {}), []);
  assert.deepEqual(found({}, broken), [missing('ios/App/Info.plist')]);
  const deep = {'ios/App.xcodeproj/project.pbxproj': '('.repeat(1e5)};
  assert.deepEqual(found(deep, info({[CAMERA]: 'Scans'})), [missing(CAMERA)]);
  assert.deepEqual(found({'ios/a.json': '{"a": 1, "b": 2}'}, {'ios/a.json': '{"b":2,"a":1}'}), []);
  assert.deepEqual(found({'ios/a.dat': 'a\n'}, {'ios/a.dat': 'a\r\n', 'ios/b.dat': ''}), [
    missing('ios/b.dat'),
  ]);
});
