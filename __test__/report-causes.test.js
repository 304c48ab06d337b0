'use strict';

// One change to an app's configuration is one short entry of a report.

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {check, formatReport, snapshot} = require('..');
const {app, manifest} = require('./support/app');
const {NATIVE_PROJECTS, change, xcodeProject} = require('./support/native-project');
const {FOR_READING, inFolder, pin} = require('./support/reports');

function reportOf(native, js, platform) {
  const root = change(app(NATIVE_PROJECTS), native);
  snapshot({root, platform, label: '1.0'});
  return inFolder(change(root, js), check);
}

const filesFor = (names, file) => Object.fromEntries(names.map(name => file(name)));

test('thirty languages fit in 25 lines', () => {
  const languages = `ar bg ca cs da de el es et fa fi fr he hi hr hu it ja ko lt lv nb nl pl pt ro
    ru sv tr uk`.split(/\s+/);
  const strings = language => `App/${language}.lproj/Localizable.strings`;
  const report = reportOf(
    {},
    {
      ...filesFor(languages, it => [`ios/${strings(it)}`, `"hello" = "${it}";`]),
      'ios/App.xcodeproj/project.pbxproj': xcodeProject({App: {resources: languages.map(strings)}}),
      ...filesFor(languages, it => [
        `android/app/src/main/res/values-${it}/strings.xml`,
        `<resources><string name="hello">${it}</string></resources>`,
      ]),
    },
  );
  pin('languages', report, {formats: FOR_READING});
  assert.equal(languages.length, 30);
  assert.ok(formatReport(report).split('\n').length <= 25);
  assert.match(formatReport(report, {verbose: true}), /uk\.lproj/);
});

test('an icon in five densities is one finding', () => {
  const densities = ['mdpi', 'hdpi', 'xhdpi', 'xxhdpi', 'xxxhdpi'];
  const icon = filesFor(densities, it => [`android/app/src/main/res/drawable-${it}/bell.png`, it]);
  pin('icon', reportOf({}, icon, 'android'), {formats: FOR_READING});
});

test("a hook's command and a pod's two versions are shown", () => {
  const sources = (version, scripts) => ({
    ...manifest(['lib'], {scripts}),
    'ios/Podfile': "target 'App' do\n  pod 'Maps'\nend\n",
    'ios/Podfile.lock': `PODS:
  - Maps (${version})
  - Maps/Base (${version})

SPEC REPOS:
  trunk:
    - Maps
`,
  });
  const hook = {'eas-build-pre-install': 'echo KEY=1 >> ios/.xcode.env'};
  pin('hook-and-pod', reportOf(sources('8.4.0'), sources('9.1.0', hook), 'ios'), {
    formats: FOR_READING,
  });
});
