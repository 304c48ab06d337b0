use super::*;

#[test]
fn reads_the_dsl_in_swift() {
    let expected = [
        "Expo Module 'Player'",
        "  Function clear(all: Boolean) Promise: Integer",
        "  Function echo(_: Any, _: Any) Sync",
        "  Function load(source: Source?, tags: Map(String), at?: Number?) Promise",
        "  Function pick(level: Either([Named(Level), Array(Bytes)])) Sync: Boolean",
        "  Constant max",
        "  Constant onEndId",
        "  Event onEnd",
        "  Event onVolume",
        "  Event rate",
        "Expo View ''",
        "  Function focus() Promise",
        "  Event onLoad",
        "  Prop muted: Boolean?",
        "Expo View 'Badge'",
        "  Event onTap",
        "  Prop count: Integer?",
        "Expo View 'PlayerView'",
        "  Function focus() Promise",
        "  Event onLoad",
        "  Prop muted: Boolean?",
        "Expo Class 'Player'",
        "  Function seek(to: Number) Sync",
        "  StaticFunction wrap(other: Instance(Player)) Sync",
        "  Constructor constructor(id: String) Sync",
        "  Property id: String",
        "  Property rate: Number",
        "  Property volume: Number",
        "  Setter rate: Number",
        "  Setter volume: Number",
        "Fit ['default','object-cover']",
        "Level [1.0,2.0]",
        "Source {fit_mode?: Fit, loops?: Boolean, uri: Converted(URL)?}",
        "Event name stopped",
    ];
    assert_eq!(read_all(&[EXPO_SWIFT]), expected);
}

#[test]
fn reads_the_dsl_in_kotlin() {
    let expected = [
        "Expo Module 'Player'",
        "  Function clear(all: Boolean) Promise",
        "  Function load(source: Source?, tags: Map(String), at?: Number?) Promise",
        "  Function pick(it: Integer) Sync: Boolean",
        "  Constant max",
        "  Event onRate",
        "  Event onVolume",
        "Expo View ''",
        "  Function focus() Promise",
        "  Prop left: Number?",
        "  Prop top: Number?",
        "Expo View 'Badge'",
        "  Event onTap: Void",
        "  Prop count: Integer?",
        "Expo View 'PlayerView'",
        "  Function focus() Promise",
        "  Prop left: Number?",
        "  Prop top: Number?",
        "Expo Class 'Frame'",
        "  Property width",
        "Expo Class 'Player'",
        "  Function seek(to: Number) Sync",
        "  Function stop(now: Boolean) Promise",
        "  Constructor constructor(id: String) Sync",
        "  Property rate",
        "  Setter rate: Number",
        "Change ['onVolume','onRate']",
        "Fit ['object-cover','fill']",
        "Source {fit_mode?: Fit, tint: Converted(Color)?, uri: Converted(URL)}",
    ];
    assert_eq!(read_all(&[EXPO_KOTLIN]), expected);
}

#[test]
fn reads_the_macros_in_swift() {
    let expected = [
        "Expo Module 'Store'",
        "  Function drop() Sync: Void",
        "  Function get(key: Either([String, Integer]), fresh?: Boolean?) Promise: Bytes",
        "  Event change: Options",
        "Expo Class 'Table'",
        "  Constructor constructor(options: Options) Sync",
        "  Property count: Integer",
        "  Property name: String",
        "  Setter name: String",
        "Options {path: String, size?: Integer}",
    ];
    assert_eq!(read_all(&[MACROS_SWIFT]), expected);
}

#[test]
fn reads_the_macros_in_kotlin() {
    let expected = [
        "Expo Module 'Store'",
        "  Function get(key?: String?) Promise: Bytes",
        "  Constant folder: String",
        "  Event onChange: String",
        "Expo Class 'Table'",
        "  Constructor constructor(path: String) Sync",
        "  Property name: String",
        "  Setter name: String",
    ];
    assert_eq!(read_all(&[MACROS_KOTLIN]), expected);
}

#[test]
fn only_registered_modules_count() {
    let expo_modules = Some(vec!["demo.Elsewhere".to_owned()]);
    let found =
        declarations(&[EXPO_KOTLIN], &Context { expo_modules, ..context(Platform::Android) });
    assert_eq!(found.objects, []);
    assert_eq!(found.unread[0].form, "a module whose definition is not in the sources");
}

#[test]
fn unknown_forms_are_unread() {
    for (statement, expected) in [
        ("Function(name()) {}", "in M at 2: a member whose name is computed"),
        ("Function(\"a\", other::missing)", "in M at 2: a function whose body is not found"),
        ("Events(*Other.ALL)", "in M at 2: events whose names are computed"),
        ("Constants { load() }", "in M at 2: constants whose names are computed"),
        ("UseTrait(Savable())", "in M at 2: a statement of a definition that is not known"),
        ("if (a) Function(\"a\") {}", "in M at 2: a statement of a definition that is not known"),
        ("all.forEach { add(it) }", "in M at 2: a statement of a definition that is not known"),
        ("Class(name()) {}", "in M at 2: a view or class whose name is computed"),
        ("Name(name())", "in all at 1: a module whose name is computed"),
    ] {
        let text = format!(
            "class M : Module() {{ fun definition() = ModuleDefinition {{\n{statement} }} }}"
        );
        assert_eq!(read("M.kt", &text).last().unwrap(), &format!("unread {expected}"));
    }
}

#[test]
fn a_body_hash_follows_the_code_alone() {
    let body = |text: &str| {
        let found = declarations(&[SourceFile { text, ..EXPO_SWIFT }], &context(Platform::Ios));
        let mut members = found.objects.into_iter().flat_map(|object| object.members);
        members.find(|member| member.name == "pick").unwrap().body
    };
    let before = body(EXPO_SWIFT.text);
    assert_eq!(before, body(&EXPO_SWIFT.text.replace("in true", "in\n// Always.\ntrue")));
    assert_ne!(before, body(&EXPO_SWIFT.text.replace("in true", "in false")));
}
