//! Which revision of the readers took a snapshot, and what follows from an earlier one.

use serde::{Deserialize, Serialize};

use crate::surface::declared::{Declarations, Place, Unread};

/// The revisions of the readers of native code. One goes up when the same bytes would be recorded
/// otherwise. The configuration and `asked` have their own.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Readers {
    /// Which files are listed, and their hashes without comments and spacing.
    pub files: u32,
    pub declarations: u32,
}

impl Readers {
    pub const CURRENT: Self = Self { files: 2, declarations: 1 };
}

/// Those of format 3.
impl Default for Readers {
    fn default() -> Self {
        Self { files: 1, declarations: 1 }
    }
}

/// What an earlier reader did not list may be there all the same, in any object or beside them.
pub fn add_gaps(declared: &mut Declarations) {
    let top = Place { file: "package.json".to_owned(), line: 1 };
    let objects = declared.objects.iter().map(|object| (Some(&object.name), &object.at));
    declared.unread.extend(objects.chain([(None, &top)]).map(|(object, at)| Unread {
        at: at.clone(),
        form: "code that only an earlier version of this tool has seen".to_owned(),
        object: object.cloned(),
        object_kind: None,
        kind: None,
        hash: String::new(),
    }));
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::PathBuf;
    use std::sync::Arc;

    use serde_json::{Value, json};

    use crate::commands;
    use crate::config::record::{Kind, grouped, items_of};
    use crate::error::Result;
    use crate::host::Host;
    use crate::snapshot::read::{Shared, read_file};
    use crate::snapshot::{Snapshot, layout};

    const MODULE: &str = "node_modules/lib/android/src/main/java/Demo.java";
    const HELPER: &str = "node_modules/lib/android/src/main/java/Helper.java";
    const MANIFEST: &str = "android/app/src/main/AndroidManifest.xml";

    struct App(PathBuf);

    /// Nothing in the app needs Node.
    impl Host for App {
        fn run(&self, _: &str, _: &Value) -> Result<Value> {
            Ok(Value::Null)
        }
    }

    impl Drop for App {
        fn drop(&mut self) {
            _ = fs::remove_dir_all(&self.0);
        }
    }

    impl App {
        /// With a snapshot as readers would have taken it that knew `edit` less.
        fn with_snapshot(name: &str, edit: impl FnOnce(&mut Snapshot)) -> Self {
            let app = Self(std::env::temp_dir().join(format!("{name}-{}", std::process::id())));
            app.put("package.json", r#"{"dependencies": {"react-native": "*", "lib": "*"}}"#);
            app.put("node_modules/react-native/package.json", r#"{"version": "0.86.3"}"#);
            app.put("node_modules/lib/android/build.gradle", "apply plugin: 'library'");
            app.put("android/app/build.gradle", "android { namespace 'app' }");
            app.put(HELPER, "class Helper {}");
            app.publish("1.0.0", &["open", "share"]);
            app.ask_for(&["CAMERA", "NFC"]);
            commands::snapshot(&app.request(), &app).unwrap();
            let file = app.0.join("native-builds/android.json");
            let mut snapshot = read_file(&file, &Shared::default()).unwrap();
            snapshot.digest = None;
            edit(&mut snapshot);
            fs::write(file, layout::write(&snapshot).unwrap().text).unwrap();
            app
        }

        fn put(&self, name: &str, text: &str) {
            fs::create_dir_all(self.0.join(name).parent().unwrap()).unwrap();
            fs::write(self.0.join(name), text).unwrap();
        }

        fn publish(&self, version: &str, methods: &[&str]) {
            let each =
                |form: &str| methods.iter().map(|it| form.replace('_', it)).collect::<String>();
            let members = each("@ReactMethod public void _() {}\n");
            let class = "class Demo extends ReactContextBaseJavaModule";
            self.put(
                MODULE,
                &format!("{class} {{ String getName() {{ return \"Demo\"; }} {members} }}"),
            );
            let script = format!("start('{version}.js');\n{}", each("NativeModules.Demo._();\n"));
            self.put("node_modules/lib/index.js", &script);
            self.put("node_modules/lib/package.json", &json!({"version": version}).to_string());
        }

        fn ask_for(&self, permissions: &[&str]) {
            let element = |name: &&str| ["<uses-permission android:name='", name, "'/>"].concat();
            let elements: String = permissions.iter().map(element).collect();
            self.put(MANIFEST, &format!("<manifest>{elements}</manifest>"));
        }

        fn request<T: serde::de::DeserializeOwned>(&self) -> T {
            let settings = json!({"platform": "android", "reach": false});
            serde_json::from_value(json!({"root": self.0, "settings": settings})).unwrap()
        }

        fn findings(&self) -> Vec<String> {
            let found = commands::check(&self.request(), self).unwrap().report.findings;
            found
                .iter()
                .map(|it| format!("{} {} {}", it.level.as_str(), it.rule, it.path))
                .collect()
        }
    }

    #[test]
    fn a_reader_of_native_code_can_gain_a_form() {
        let app = App::with_snapshot("gained-declaration", |snapshot| {
            snapshot.readers.declarations -= 1;
            let package = Arc::make_mut(snapshot.packages.get_mut("lib").unwrap());
            package.declared.as_mut().unwrap().objects[0].members.retain(|it| it.name != "share");
            package.files.iter_mut().flatten().for_each(|(_, hash)| "another".clone_into(hash));
        });
        assert_eq!(app.findings(), [""; 0]);

        app.publish("1.1.0", &["open", "share"]);
        app.put(HELPER, "class Helper { int count; }");
        assert_eq!(app.findings(), ["warning native-code-changed lib"]);

        app.publish("1.2.0", &["open", "share", "close"]);
        let doubts = ["unverified unread-member Demo.close", "unverified unread-member Demo.share"];
        assert_eq!(app.findings()[..2], doubts);
    }

    #[test]
    fn a_reader_of_configuration_can_gain_a_form() {
        let app = App::with_snapshot("gained-item", |snapshot| {
            let config = Arc::make_mut(snapshot.config.as_mut().unwrap());
            config.recipe -= 1;
            let known = items_of(&config.sections)
                .filter(|it| (it.kind, it.name) != (Kind::Permission, "NFC"));
            config.sections = grouped(known);
        });
        assert_eq!(app.findings(), [""; 0]);

        app.put("android/gradle.properties", "size=1");
        assert_eq!(app.findings(), ["unverified missing-config size"]);

        app.put("android/gradle.properties", "");
        app.ask_for(&["CAMERA", "NFC", "VIBRATE"]);
        let doubts = ["unverified missing-config NFC", "unverified missing-config VIBRATE"];
        assert_eq!(app.findings(), doubts);
    }
}
