'use strict';

// The apps that the files in fixtures/format-3/ were made from, by commit 39c70f0. They stay as
// they are for good. Each has `changes`, for which that commit's `waive --all` wrote the waivers.

const {join} = require('node:path');
const {app, installReactNative, installed, manifest} = require('./app');
const {expoApp} = require('./expo-app');
const {
  NATIVE_PROJECTS,
  androidManifest,
  permission,
  plist,
  xcodeProject,
} = require('./native-project');

const RES = 'android/app/src/main/res';
const project = resources =>
  xcodeProject({
    App: {
      xcconfig: 'Base.xcconfig',
      settings: {CODE_SIGN_ENTITLEMENTS: 'App/App.entitlements'},
      resources: ['../assets/Body.ttf', ...resources],
      scripts: {Prepare: '"$SRCROOT/../scripts/prepare.sh"'},
    },
  });
const gradle = (version, shrinks = false) => `android {
  buildTypes { release { minifyEnabled ${shrinks} } }
}
dependencies { implementation "com.example:sdk:${version}" }`;
const podLock = version =>
  `PODS:\n  - Sdk (${version}):\n    - Sdk/Core\n  - Sdk/Core (${version})\n`;
const densities = (name, content) =>
  Object.fromEntries(['hdpi', 'xhdpi'].map(it => [`${RES}/drawable-${it}/${name}.png`, content]));
const scripts = postinstall => manifest(['lib', 'react-native-config'], {scripts: {postinstall}});

/** Forms that both that commit and today's readers know. */
const USUAL = {
  ...NATIVE_PROJECTS,
  ...installed('react-native-config', {spec: null}),
  ...scripts('patch-package && node scripts/setup.js'),
  '.gitignore': '.env\n',
  '.env': 'API_URL=https://a.example\nVERSION_CODE=1\n',
  'assets/Body.ttf': 'glyphs',
  'scripts/setup.js': 'first();\n',
  'ios/App.xcodeproj/project.pbxproj': project([]),
  'ios/App/Info.plist': plist({Server: 'a', Partners: ['first']}),
  'ios/App/App.entitlements': plist({'aps-environment': 'production'}),
  'ios/Base.xcconfig': 'FLAGS = first\n',
  'ios/Podfile.lock': podLock('1.0.0'),
  'android/app/build.gradle': gradle('1.0.0'),
  'android/app/proguard-rules.pro': '-keep class a.B { *; }\n',
  'android/gradle.properties': 'size=1\n',
  'android/app/src/main/AndroidManifest.xml': androidManifest(permission('CAMERA')),
  ...densities('bell', 'first'),
  ...densities('splash', 'first'),
};

const USUAL_CHANGES = {
  ...scripts('patch-package && node scripts/setup.js --all'),
  '.env': 'API_URL=https://b.example\nVERSION_CODE=1\n',
  'assets/Body.ttf': 'more glyphs',
  'scripts/setup.js': 'second();\n',
  'node_modules/lib/ios/Demo.mm': '@implementation Demo\n- (void)fix {}\n@end\n',
  'ios/App/Info.plist': plist({Server: 'b', Partners: ['second'], NSCameraUsageDescription: 'a'}),
  'ios/Base.xcconfig': 'FLAGS = second\n',
  'ios/Podfile.lock': podLock('2.0.0'),
  'android/app/build.gradle': gradle('2.0.0'),
  'android/gradle.properties': '',
  'android/app/src/main/AndroidManifest.xml': androidManifest(permission('NFC')),
  ...densities('bell', 'second'),
};

/** Forms that only today's readers know, or read rightly. */
const CORRECTED = {
  ...USUAL,
  ...scripts('echo a=1 >> android/gradle.properties && node scripts/setup.js'),
  '.env': 'export\tAPI_URL=a\nMIN_APP_VERSION=1\n',
  'index.js': 'show(Config.MIN_APP_VERSION, {uri: "splash"});\n',
  'scripts/setup.js': 'require("./more");\n',
  'scripts/more.js': 'first();\n',
  'scripts/prepare.sh': 'true\n',
  'sounds/chime.caf': 'sound',
  'ios/client.p12': 'certificate',
  'ios/ar.lproj/InfoPlist.strings': '"CFBundleName" = "a";\n',
  'ios/App.xcodeproj/project.pbxproj': project([
    '../Sounds/chime.caf',
    'client.p12',
    'gone.json',
    'ar.lproj/InfoPlist.strings',
  ]),
  'ios/App/Info.plist': plist({Server: 'a', NSCameraUsageDescription: '<![CDATA[a & b]]>'}),
  'android/app/build.gradle': gradle('1.0.0', true),
  'android/gradle.properties': 'server=https\\://a.example\nmaps\\:key=1\n',
};

const CORRECTED_CHANGES = {
  'ios/App/Info.plist': plist({Server: 'b', NSCameraUsageDescription: '<![CDATA[a & b]]>'}),
  'android/gradle.properties': 'server=https\\://b.example\nmaps\\:key=1\n',
};

const BARE_APPS = {
  usual: {make: () => app(USUAL), changes: USUAL_CHANGES},
  corrected: {make: () => app(CORRECTED), changes: CORRECTED_CHANGES},
};

/** With the real Expo, and a stand-in for React Native. */
function storedExpoApp() {
  const root = expoApp('stored');
  installReactNative(join(root, 'node_modules/react-native'));
  return root;
}

function expoChanges(config) {
  const camera = ['expo-camera', {microphonePermission: 'Records'}];
  const plugins = [config.plugins[0], camera, ['./plugins/withLaunch', {mode: 'loud'}]];
  const android = {...config.android, permissions: ['android.permission.NFC']};
  return {
    'app.json': {expo: {...config, android, plugins}},
    'assets/Body.ttf': 'more glyphs',
    'google-services.json': {project: 'second'},
    'native/launch.txt': 'startLater()',
  };
}

module.exports = {BARE_APPS, expoChanges, storedExpoApp};
