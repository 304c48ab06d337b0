'use strict';

const assert = require('node:assert/strict');
const {test} = require('node:test');
const {
  androidManifest,
  changed,
  lines,
  missing,
  permission,
  reportFor,
} = require('./support/native-project');

const found = (native, js) => lines(reportFor('android', native, js));
const inSet = (set, ...parts) => ({
  [`android/app/src/${set}/AndroidManifest.xml`]: androidManifest(...parts),
});
const inLibrary = (...parts) => ({
  'node_modules/lib/android/src/main/AndroidManifest.xml': androidManifest(...parts),
});
const CAMERA = permission('CAMERA');
const NO_CAMERA = permission('CAMERA', 'tools:node="remove"');

test('permissions are merged over release source sets and libraries', () => {
  assert.deepEqual(found({}, inSet('release', CAMERA)), [missing('CAMERA')]);
  assert.deepEqual(found({}, {...inSet('main', CAMERA), ...inLibrary(CAMERA)}), [
    missing('CAMERA'),
  ]);
  assert.deepEqual(found(inLibrary(CAMERA), inSet('main', CAMERA)), []);
  for (const set of ['debug', 'prodDebug', 'debugOptimized', 'androidTest', 'test'])
    assert.deepEqual(found({}, inSet(set, CAMERA)), [], set);
  assert.deepEqual(found(inSet('debug', CAMERA), inSet('main', CAMERA)), [missing('CAMERA')]);
});

test('a permission that the app removes is not in the binary', () => {
  assert.deepEqual(found(inSet('main', NO_CAMERA), inLibrary(CAMERA)), []);
  assert.deepEqual(found(inSet('main', NO_CAMERA), inSet('main')), [changed('CAMERA')]);
  for (const set of ['main', 'store'])
    assert.deepEqual(found({...inLibrary(CAMERA), ...inSet(set, NO_CAMERA)}, inSet(set)), [
      missing('CAMERA'),
    ]);
});

test('each flavour is compared with its own', () => {
  assert.match(
    reportFor('android', {}, inSet('prod', CAMERA)).findings[0].message,
    /CAMERA \(from android\/app\/src\/prod\/AndroidManifest\.xml, for prod\)/,
  );
  assert.deepEqual(found(inSet('staging', CAMERA), inSet('main', CAMERA)), [missing('CAMERA')]);
  assert.deepEqual(found(inSet('main', CAMERA), {...inSet('main'), ...inSet('prod', CAMERA)}), []);
  const prod = {...inSet('prod', CAMERA), ...inSet('prodRelease')};
  assert.deepEqual(found(prod, inSet('prodRelease', CAMERA)), []);
});

test('a permission counts for more API levels, and not for fewer', () => {
  const upTo = level => inSet('main', permission('CAMERA', `android:maxSdkVersion="${level}"`));
  assert.deepEqual(found(upTo(28), upTo(32)), [changed('CAMERA')]);
  assert.deepEqual(found(upTo(28), inSet('main', CAMERA)), [changed('CAMERA')]);
  assert.deepEqual(found(upTo(32), upTo(28)), []);
  assert.deepEqual(found(inSet('main', CAMERA), upTo(28)), []);
});

test('services, intent filters, queries and meta-data count item by item', () => {
  const state = ({hosts, types, value, name = '.Track', queries = ''}) =>
    inSet(
      'main',
      `<queries>${queries}</queries>`,
      `<service android:name="${name}" android:foregroundServiceType="${types}"/>
      <meta-data android:name="key" android:value="${value}"/>
      <activity android:name=".Main"><intent-filter>
        <action android:name="android.intent.action.VIEW"/><data android:scheme="https"/>
        ${hosts.map(host => `<data android:host="${host}"/>`).join('')}
      </intent-filter></activity>`,
    );
  const native = state({hosts: ['a', 'b'], types: 'camera|location', value: 1});
  assert.deepEqual(
    found(native, state({hosts: ['b'], types: 'location', value: 1, name: 'x.Track'})),
    [],
  );
  const queries = '<package android:name="com.chat"/>';
  assert.deepEqual(found(native, state({hosts: ['c'], types: 'health', value: 2, queries})), [
    missing('activity Main intent-filter action.VIEW https: c'),
    changed('meta-data key'),
    missing('queries package com.chat'),
    missing('service Track android:foregroundServiceType health'),
  ]);
  assert.deepEqual(found(native, state({hosts: ['a'], types: 'camera', value: 1, name: '.New'})), [
    missing('service New'),
  ]);
});

test('resources and assets count, but for artwork, names and prose', () => {
  const main = files =>
    Object.fromEntries(Object.entries(files).map(([at, it]) => [`android/app/src/main/${at}`, it]));
  const strings = values => {
    const entries = Object.entries(values).map(([id, it]) => `<string name="${id}">${it}</string>`);
    return main({'res/values/strings.xml': `<resources>${entries.join('')}</resources>`});
  };
  const native = strings({app_name: 'A', hello: 'Good day', unsplash_key: 'one'});
  const harmless = main({
    'res/mipmap-hdpi/logo_foreground.png': '',
    'res/drawable/background_splash.xml': '<shape/>',
    'res/drawable-mdpi/node_modules_lib_back.png': '',
    'assets/index.android.bundle': '',
  });
  assert.deepEqual(found(native, {...harmless, ...strings({app_name: 'B', hello: 'Hi you'})}), []);
  const added = main({'assets/fonts/A.ttf': '', 'res/raw/splash.mp3': ''});
  assert.deepEqual(found(native, {...added, ...strings({unsplash_key: 'two'})}), [
    missing('assets/fonts/A.ttf'),
    missing('res/raw/splash.mp3'),
    changed('string/unsplash_key'),
  ]);
});

test('a Groovy script counts without its versions, signing, comments and debug parts', () => {
  const script = text => ({'android/app/build.gradle': text});
  const native = script(`android {
    defaultConfig { versionCode 1; minSdk 24 }
    buildTypes { release { minifyEnabled false } }
  }
  dependencies { implementation 'a:b:1'
    implementation 'a:c:1' }`);
  const same = script(`def keystoreFile = file("../release.keystore") // Ours.\r
  android {\r
    signingConfigs { release { storePassword "x" } }
    defaultConfig {
      versionCode 2
      minSdk   24
    }
    buildTypes { debug { buildConfigField "int", "A", "1" }
      release { minifyEnabled true } }
  }
  dependencies { implementation("a:c:1"); debugImplementation 'a:d:1'
    testImplementation 'a:e:1' }`);
  assert.deepEqual(found(native, same), []);
  const other = `android { defaultConfig { versionCode 1; minSdk 26 } }
  dependencies { implementation 'a:b:2'; if (on) { implementation 'a:c:1' }; api 'a:d:1' }`;
  assert.deepEqual(found(native, script(other)), [
    changed('a:b in android/app/build.gradle'),
    changed('a:c in android/app/build.gradle'),
    missing('a:d in android/app/build.gradle'),
    changed('android/app/build.gradle'),
  ]);
});

test("a variable that only holds the app's version is no change", () => {
  const script = (serial, more = '') => ({
    'android/app/build.gradle': `def serial = ${serial}\nandroid {\nversionCode serial\n${more}}`,
  });
  const namesake = 'serial { signingConfig signingConfigs.serial }';
  assert.deepEqual(found(script(1, namesake), script(2, namesake)), []);
  const shared = 'buildConfigField "int", "A", "$serial"';
  assert.deepEqual(found(script(1, shared), script(2, shared)), [
    changed('android/app/build.gradle'),
  ]);
});

test('so is a Kotlin script, with its version catalog and the scripts that it applies', () => {
  const state = (code, {maps = '1', agp = '8', shared = 'a = 1', more = ''} = {}) => ({
    'android/app/build.gradle': null,
    'android/app/build.gradle.kts': `apply(from = "$rootDir/../tools/shared.gradle")
      val appVersionCode = ${code}
      android { defaultConfig { versionCode = appVersionCode; versionName = "1.${code}" }
        buildTypes { getByName("debug") { isDebuggable = ${code > 1} } } }
      dependencies { implementation(libs.maps)\n${more} }`,
    'android/gradle/libs.versions.toml': `[versions]\nagp = "${agp}"\nmaps = "${maps}"\n`,
    'tools/shared.gradle': shared,
  });
  assert.deepEqual(found(state(1), state(2, {agp: '9'})), []);
  assert.deepEqual(found(state(1), state(1, {maps: '2', shared: 'a = 2', more: 'api(libs.ads)'})), [
    missing('libs.ads in android/app/build.gradle.kts'),
    changed('tools/shared.gradle'),
    changed('versions.maps in android/gradle/libs.versions.toml'),
  ]);
});

test('a Gradle property counts when it is removed too, and tooling does not', () => {
  const properties = text => ({'android/gradle.properties': text});
  const native = properties('gif=false\nwebp=true\norg.gradle.jvmargs=-Xmx2g\n');
  const same = 'webp = true\ngif: false\nMYAPP_UPLOAD_STORE_PASSWORD=x\nVERSION_CODE=2\n';
  assert.deepEqual(
    found(native, {
      ...properties(same),
      'android/local.properties': 'a=b',
      'android/app/bin/build.gradle': 'a',
    }),
    [],
  );
  assert.deepEqual(found(native, properties('webp=false\nsize=5\n')), [
    changed('gif'),
    missing('size'),
    changed('webp'),
  ]);
});

test('a module that is an app of its own is another target', () => {
  const wear = {
    'android/wear/build.gradle': "apply plugin: 'com.android.application'",
    'android/wear/src/main/AndroidManifest.xml': androidManifest(CAMERA),
  };
  assert.deepEqual(found({}, wear), ['warning config-out-of-reach wear']);
  assert.deepEqual(found(wear, inSet('main', CAMERA)), [missing('CAMERA')]);
});
