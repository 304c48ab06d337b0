//! Damaged and hostile sources. A test that hangs or overflows its stack fails.

use super::*;
use crate::native::readers::{code_hash, literals, without_comments};

#[rustfmt::skip]
const SAMPLES: [SourceFile<'_>; 15] = [
    EXPO_SWIFT, EXPO_KOTLIN, MACROS_SWIFT, MACROS_KOTLIN, BRIDGE_OBJC, BRIDGE_SWIFT, BRIDGE_JAVA,
    BRIDGE_KOTLIN, NITRO, JSI,
    SourceFile { name: "a.gradle", text: "a = ~/b/ // c\nd \"${e['f']} $g\" + $/h/$ '''i'''" },
    SourceFile { name: "Podfile", text: "a <<~B, %w[c], /d/ # e\n f\nB\n=begin\n=end\n\"#{?'}\"" },
    SourceFile { name: "a.cmake", text: "set(a \"b\" [=[c]=] \\# #[[d]]) # e" },
    SourceFile { name: "a.properties", text: "a = b\\\n c\n! d\ne\\:f g" },
    SourceFile { name: "a.swift", text: "#\"a\\#(b)\"# + #/c/# + \"\"\"\n\\(`d`)\n\"\"\" + /e/" },
];

#[rustfmt::skip]
const PIECES: [&str; 36] = [
    "(", ")", "{", "}", "[", "]", "<", ">", "\"", "\"\"\"", "'", "`", "\\", "\\(", "${", "$", "#",
    "/*", "*/", "//", "/", "\n", "\r", "\0", "é", "\u{1f600}", "@", ",", ":", ";", ".", "=", "->",
    "\n#if A\n", "\n#else\n", "\n#define A",
];

fn exercise(name: &str, text: &str) -> Declarations {
    let lines = text.matches('\n').count();
    assert_eq!(without_comments(name, text).matches('\n').count(), lines, "{name}: {text}");
    assert!(literals(name, text).iter().all(|&(_, line)| line as usize <= lines + 1));
    code_hash(name, text);
    let is_jvm = matches!(name.rsplit('.').next(), Some("kt" | "java"));
    let platform = if is_jvm { Platform::Android } else { Platform::Ios };
    let found = declarations(&[SourceFile { name, text }], &context(platform));
    let stored = serde_json::to_string(&found).unwrap();
    assert_eq!(serde_json::from_str::<Declarations>(&stored).unwrap(), found, "{name}: {text}");
    found
}

fn mutate(text: &mut String, random: &mut fastrand::Rng) {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let end = text.floor_char_boundary(start + random.usize(..20));
    let other = text.floor_char_boundary(random.usize(..=text.len()));
    match random.u8(..12) {
        0 => text.truncate(start),
        1 => text.insert(start, random.char(..)),
        2..5 => text.insert_str(start, PIECES[random.usize(..PIECES.len())]),
        5..7 => text.replace_range(start..end, ""),
        7..9 => *text = [&text[..other], &text[start..end], &text[other..]].concat(),
        // These leave the brackets paired, so that the readers get to the damage.
        _ => {
            let kept: String =
                text[start..end].matches(['(', ')', '{', '}', '[', ']', '"']).collect();
            text.replace_range(start..end, &kept);
        }
    }
}

#[test]
fn mutated_sources_are_survived() {
    let mut random = fastrand::Rng::with_seed(1);
    for sample in SAMPLES {
        for _ in 0..300 {
            let mut text = sample.text.to_owned();
            (0..random.u8(1..4)).for_each(|_| mutate(&mut text, &mut random));
            exercise(sample.name, &text);
        }
    }
}

#[test]
fn a_source_that_is_cut_short_is_unread() {
    for sample in [EXPO_SWIFT, EXPO_KOTLIN, MACROS_SWIFT, BRIDGE_JAVA, BRIDGE_KOTLIN, NITRO] {
        let end = sample.text.rfind('}').unwrap();
        assert_eq!(exercise(sample.name, &sample.text[..end]).unread.len(), 1, "{}", sample.name);
    }
}

#[test]
fn deep_nesting_is_unread() {
    for (open, close) in [("(", ")"), ("{", "}"), ("\"${", "}\""), ("class A {", "}")] {
        let text = format!("@JS {}{}", open.repeat(20_000), close.repeat(20_000));
        assert_eq!(exercise("a.kt", &text).unread.len(), 1, "{open}");
    }
}

/// Each is repeated at each of the places.
#[test]
fn long_runs_are_survived() {
    #[rustfmt::skip]
    const RUNS: [&str; 16] = [
        "A<", "a.", "a + ", "a ?: ", "a, ", "@A ", "!", "#", "\"a\" to ", "if (a) b else ", "a()\n",
        "val a = b\n", "class A : A\n", "fun a() = a()\n", "sendEvent(a) ", "[]",
    ];
    let places = [
        ("a.kt", "class M { fun definition() = ModuleDefinition { ", " } }"),
        ("a.kt", "class M { fun definition() = ModuleDefinition { Events(", ") } }"),
        ("a.swift", "struct R: Record { @Field var a: ", " } // ModuleDefinition"),
        ("a.java", "class A extends BaseJavaModule { String getName() { ", "; } }"),
        ("a.m", "@implementation A RCT_EXPORT_MODULE() RCT_EXPORT_METHOD(", ") @end"),
        ("a.m", "#define A RCT_EXPORT_METHOD(", ")\n#if A\nA"),
    ];
    for run in RUNS.map(|run| run.repeat(1000)) {
        for (name, before, after) in places {
            exercise(name, &[before, &run, after].concat());
        }
    }
}

#[test]
fn what_multiplies_is_unread() {
    let each = |line: fn(usize) -> String| (1..40).map(line).collect::<String>();
    let module = "class M { fun definition() = ModuleDefinition { Events(a39); F39() } }\n";
    for (name, text) in [
        (
            "a.kt",
            module.to_owned() + &each(|n| format!("val a{n} = a{0} + a{0} + a{0} + a{0}\n", n - 1)),
        ),
        (
            "a.kt",
            module.to_owned()
                + &each(|n| format!("fun B.F{n}() {{ {} }}\n", format!("F{}();", n - 1).repeat(9))),
        ),
        ("a.m", each(|n| format!("#define A{n} RCT_EXPORT_METHOD(a) A{0} A{0}\n", n - 1)) + "A39"),
    ] {
        assert!(!exercise(name, &text).unread.is_empty(), "{text}");
    }
}
