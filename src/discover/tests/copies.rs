use serde_json::json;

use super::any_of;
use super::memory::Memory;
use crate::platform::Platform::Ios;

#[test]
fn a_second_copy_comes_with_those_who_depend_on_it() {
    let wrapper = json!({"dependencies": any_of(&["lib"]), "peerDependencies": any_of(&["react"])});
    let manifest = json!({
        "dependencies": any_of(&["lib", "outer", "sharing"]),
        "devDependencies": any_of(&["tool"]),
    });
    let app = Memory::app(&manifest)
        .libraries(&["lib", "tool/node_modules/lib", "unused/node_modules/lib"])
        .package("outer", &json!({"dependencies": any_of(&["inner"])}))
        .package("inner", &wrapper)
        .package("sharing", &wrapper)
        .package("tool", &wrapper)
        .library_at("node_modules/inner/node_modules/lib", &json!({"version": "0.1.0"}));
    let [copy] = &app.linked(Ios).second_copies[..] else { panic!("one copy") };
    assert_eq!((&*copy.package.name, copy.package.version()), ("lib", Some("0.1.0")));
    assert_eq!(copy.dependents, ["inner"]);
}
