use super::*;

#[test]
fn reads_nitro() {
    let expected = [
        "Nitro Module 'Store'",
        "  Function link",
        "  Function open(options: Options, done?: Callback(Some([Boolean]))) Promise: \
         Instance(Row)",
        "  Property size: Number?",
        "Nitro View 'Grid'",
        "  Prop columns: Array(Number)",
        "Nitro Class 'Row'",
        "  Setter level: Level",
        "Level [2.0]",
        "Mode ['very-fast','slow']",
        "Options {id: String, mode?: Mode}",
    ];
    assert_eq!(read_all(&[NITRO]), expected);
}

#[test]
fn a_hybrid_member_without_a_signature_is_unread() {
    let text = NITRO.text.replace("&HybridStoreSpec::open", "&Other::elsewhere");
    let last = read(NITRO.name, &text).pop().unwrap();
    assert_eq!(last, "unread in Store at 45: a hybrid member that is not known");
}

#[test]
fn nitro_without_its_generated_code_is_unread() {
    let expected = "unread in all at 1: a hybrid object whose generated code is missing";
    assert_eq!(read("Store.swift", "class Store: HybridStoreSpec {}"), [expected]);
}

#[test]
fn reads_the_names_of_hand_written_jsi() {
    let expected = ["__canvas", "draw", "reset", "width"].map(|name| format!("Jsi name {name}"));
    assert_eq!(read_all(&[JSI]), expected);
}
