use super::*;

/// The constants of a module whose table has this body, with `?` if they may be short.
fn constants(extension: &str, body: &str, others: &str) -> String {
    let text = match extension {
        "kt" => format!(
            "class M {{ fun definition() = ModuleDefinition {{ Constants {{ {body} }} }} }}"
        ),
        "swift" => format!(
            "class M {{ func definition() -> ModuleDefinition {{ Constants {{ {body} }} }} }}"
        ),
        "m" => format!(
            "@implementation M RCT_EXPORT_MODULE() - (id)constantsToExport {{ {body} }} @end"
        ),
        _ => format!(
            "class M extends BaseJavaModule {{ String getName() {{ return \"M\"; }}
            Map getConstants() {{ {body} }} }}"
        ),
    };
    let found = read(&format!("M.{extension}"), &format!("{text}\n{others}").replace('\'', "\""));
    let names = found.iter().filter_map(|line| {
        line.strip_prefix("  Constant ").or(line.starts_with("unread").then_some("?"))
    });
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn tables_are_followed() {
    for (extension, body, others) in [
        ("kt", "if (x) mapOf('a' to 1) else mapOf('b' to 2)", ""),
        ("kt", "val all = mutableMapOf('a' to 1)\n if (x) all['b'] = 2\n all", ""),
        (
            "kt",
            "buildMap { put('a', 1); for ((k, v) in B.all) put(k, v) }",
            "object B { val all = mapOf('b' to 1) }",
        ),
        ("kt", "E.entries.associate { it.name.lowercase() to 1 }", "enum class E { A, B }"),
        ("kt", "mapOf('a' to 1).with('b')", "fun Map.with(key: String): Map = this.plus(key to 1)"),
        (
            "swift",
            "var all: [String: Any] = [:]\n all[K.a] = 1\n return all.merging(['b': 1])",
            "enum K { static let a = 'a' }",
        ),
        (
            "swift",
            "guard let x else { return ['a': 1] }\n return table",
            "var table: [String: Any] { ['b': 1] }",
        ),
        (
            "m",
            "return @{A: @1, [NSString stringWithFormat:@'%@', B]: @2};",
            "#define A @'a'\nNSString *B = @'b';",
        ),
        ("java", "return new HashMap<>() {{ put('a', 1); put('b', 2); }};", ""),
        (
            "java",
            "return MapBuilder.<String, Object>builder().put('a', 1).put('b', 2).build();",
            "",
        ),
    ] {
        assert_eq!(constants(extension, body, others), "a b", "{body}");
    }
}

#[test]
fn a_table_that_may_have_more_is_unread() {
    for (extension, body, others) in [
        ("kt", "val all = mutableMapOf('a' to 1)\n fill(all)\n all", ""),
        ("kt", "mutableMapOf('a' to 1).apply { Other.fill(this) }", ""),
        ("kt", "mapOf('a' to 1) + filled", "val filled = mutableMapOf<String, Any>()"),
        ("kt", "mapOf('a' to 1, name() to 2)", "fun name(): String = name()"),
        ("swift", "switch x { case 1: return other }\n return ['a': 1]", ""),
        ("m", "id all = [@{@'a': @1} mutableCopy]; later(^{ all[@'b'] = @2; }); return all;", ""),
        ("java", "Map all = Map.of('a', 1); for (K k : keys()) all.put(k, 1); return all;", ""),
    ] {
        assert_eq!(constants(extension, body, others), "a ?", "{body}");
    }
}
