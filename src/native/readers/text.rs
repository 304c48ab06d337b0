//! What the tokens alone tell: a file's hash, its code and its strings.

use xxhash_rust::xxh3::Xxh3Default;

use super::lex::{Gap, Kind, Language, Lexer, Part, Token};

/// A hash of the code, whatever its comments, spacing and line endings. Where the language is
/// unknown or the lexer is in doubt, it is of the text. Snapshots hold it, so it must not change.
pub fn code_hash(name: &str, text: &str) -> u64 {
    Language::of(name).and_then(|language| hash_of_tokens(language, text)).unwrap_or_else(|| {
        let mut digest = Digest::default();
        digest.push_lines(text);
        digest.finish()
    })
}

/// The text without its comments, line for line.
pub fn without_comments(name: &str, text: &str) -> String {
    let Some(language) = Language::of(name) else { return text.to_owned() };
    let mut lexer = Lexer::new(language, text);
    let (mut code, mut copied) = (String::with_capacity(text.len()), 0);
    while let Some(token) = lexer.next() {
        if matches!(token.kind, Kind::Comment | Kind::MagicComment) {
            let comment = lexer.range();
            code.push_str(&text[copied..comment.start]);
            copied = comment.end;
            code.extend(text[comment].matches('\n'));
            if code.ends_with(|c: char| !c.is_whitespace())
                && text[copied..].starts_with(|c: char| !c.is_whitespace())
            {
                code.push(' ');
            }
        }
    }
    code + &text[copied..]
}

/// The strings with their lines, and the fixed parts of interpolated ones. None is empty.
pub fn literals(name: &str, text: &str) -> Vec<(String, u32)> {
    let tokens = Language::of(name).into_iter().flat_map(|language| Lexer::new(language, text));
    tokens
        .filter(|token| matches!(token.kind, Kind::Text(..)) && !token.text.is_empty())
        .map(|token| (token.value(), token.line))
        .collect()
}

/// Gathers small writes, which the hash takes slowly.
#[derive(Default)]
struct Digest {
    hash: Xxh3Default,
    pending: Vec<u8>,
}

/// No UTF-8 text holds these bytes.
const TOKEN_END: u8 = 0xff;
const GAP: u8 = 0xf8;

impl Digest {
    fn push(&mut self, bytes: &[u8]) {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() >= 16 << 10 {
            self.hash.update(&self.pending);
            self.pending.clear();
        }
    }

    fn push_lines(&mut self, text: &str) {
        let (bytes, mut from) = (text.as_bytes(), 0);
        for at in memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) == Some(&b'\n')) {
            self.push(&bytes[from..at]);
            from = at + 1;
        }
        self.push(&bytes[from..]);
    }

    fn finish(mut self) -> u64 {
        self.hash.update(&self.pending);
        self.hash.digest()
    }
}

fn hash_of_tokens(language: Language, text: &str) -> Option<u64> {
    let mut lexer = Lexer::new(language, text);
    let mut digest = Digest::default();
    digest.pending.reserve(text.len().min(17 << 10));
    let start = Token { kind: Kind::Punct, gap: Gap::Line, line: 0, text: ";", span: 0 };
    let (mut earlier, mut previous) = (start, start);
    while let Some(token) = lexer.next() {
        if token.kind == Kind::Comment {
            continue;
        }
        if let Some(gap) = telling_gap(language, [&earlier, &previous, &token]) {
            digest.push(&[GAP + gap as u8]);
        }
        match token.kind {
            Kind::Word | Kind::Number | Kind::Punct => {
                digest.pending.extend_from_slice(&text.as_bytes()[lexer.range()]);
            }
            Kind::Directive => digest.pending.extend(b"#".iter().chain(token.text.as_bytes())),
            _ => digest.push_lines(&text[lexer.range()]),
        }
        digest.push(&[TOKEN_END]);
        (earlier, previous) = (previous, token);
    }
    lexer.doubt().is_none().then(|| digest.finish())
}

/// The gap before the last of three tokens, where another gap could mean something else.
fn telling_gap(language: Language, [earlier, previous, token]: [&Token<'_>; 3]) -> Option<Gap> {
    let is_joined = token.gap == Gap::None;
    let is_prefix = || b"+-*&:!?<".contains(&previous.mark()) && previous.gap != Gap::None;
    let tells = match language {
        Language::Properties => token.gap == Gap::Line,
        Language::CMake => is_joined && previous.kind != Kind::Punct && token.kind != Kind::Punct,
        _ if is_joined && make_one_operator(previous.mark(), token.mark()) => true,
        Language::Java => false,
        // `#define F(x)` takes an argument, and `L"x"` is a wide string.
        Language::C => {
            is_joined
                && (earlier.kind == Kind::Directive && earlier.text == "define"
                    || matches!(token.kind, Kind::Text(..)) && previous.kind == Kind::Word)
        }
        _ if token.gap == Gap::Line => ends_statement(language, previous, token),
        // `f -1` and `f [1]` are calls.
        Language::Ruby => {
            is_joined && is_prefix() && earlier.kind == Kind::Word
                || !is_joined && previous.kind == Kind::Word && b"([?!:".contains(&token.mark())
        }
        // An operator that starts a line continues the one above only if a space follows it.
        Language::Swift => is_joined && previous.gap == Gap::Line && is_prefix(),
        Language::Kotlin | Language::Groovy => false,
    };
    tells.then_some(token.gap)
}

fn make_one_operator(first: u8, second: u8) -> bool {
    match (first, second) {
        (0, _) | (_, 0) => false,
        (_, b'=') => b"+-*/%&|^<>=!~".contains(&first),
        (b'-' | b'=', b'>') | (b'?', b'.' | b':') | (b'=', b'~') | (b'&' | b'*', b'.') => true,
        _ => first == second && b"+-*&|<>:#.?!".contains(&first),
    }
}

/// Whether a line break between two tokens may end a statement that would else go on.
fn ends_statement(language: Language, previous: &Token<'_>, token: &Token<'_>) -> bool {
    const NEVER_OPERANDS: [&str; 16] = [
        "else", "catch", "finally", "where", "class", "struct", "fun", "func", "val", "var", "let",
        "override", "private", "public", "internal", "static",
    ];
    if b")]}.,".contains(&token.mark()) || b"([{,;".contains(&previous.mark()) {
        return false;
    }
    if language == Language::Ruby || previous.is_any(&["return", "break", "continue"]) {
        return true;
    }
    let may_end = previous.ends_value() || previous.is_any(&["+", "-"]);
    may_end
        && match token.kind {
            Kind::Word => !token.is_any(&NEVER_OPERANDS),
            Kind::Punct => b"([+-*/!:<".contains(&token.mark()),
            Kind::Text(part, _) => matches!(part, Part::Whole | Part::First),
            _ => true,
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_spacing_do_not_count() {
        for (name, one, other) in [
            ("a.m", "int x=-1; // it's\n#pragma mark - Bob's\n", "/* a */ int\r\n x = - 1;"),
            ("a.h", "#  define A \\\n  1 // b\nint a;", "#define A 1\r\n\r\nint a;"),
            ("a.cpp", "f(1'000, '\"'); // \\\n g();", "f(1'000,'\"');"),
            ("a.swift", "f(a,\n  b) /* /* c */ d */\n.g { }", "f(a, b).g {\n}"),
            ("a.swift", "let a = \"\\(f( \")\" ))\" // b", "let a = \"\\(f(\")\"))\""),
            ("a.kt", "@A\nfun f() {\n}\nelse x", "@A fun f() {} else x"),
            ("a.kt", "\"\"\"a\r\nb\"\"\"\" // c", "\"\"\"a\nb\"\"\"\""),
            ("A.java", "return\n a; /* /* */", "return a;"),
            ("build.gradle", "a = ~/'/ // b\n\n", "a = ~/'/"),
            ("a.podspec", "s.a = 'b' # c\n=begin\nd\n=end\n\ns.e = [\n1]", "s.a='b'\ns.e=[1]"),
            ("CMakeLists.txt", "set(a #[[ b\n]] c) # d", "set (a\n c)"),
            ("gradle.properties", "# a\n! b\nc = d\r\n", "c=d"),
            ("notes.unknown", "a\r\nb", "a\nb"),
        ] {
            assert_eq!(code_hash(name, one), code_hash(name, other), "{one}");
        }
    }

    #[test]
    fn different_code_differs() {
        for (name, one, other) in [
            ("a.c", "a + +b", "a ++b"),
            ("a.c", "#define F(x) x", "#define F (x) x"),
            ("a.c", "#define A\nb", "#define A b"),
            ("a.c", "#include <a//b>", "#include <a//c>"),
            ("a.c", "ab\\\nc", "ab c"),
            ("a.cpp", "R\"x(\" // a)x\"", "R\"x(\" // b)x\""),
            ("a.c", "/* a", "/* b"),
            ("a.swift", "#\"\" // a\"#", "#\"\" // b\"#"),
            ("a.swift", "\"\\(\"//\") a\"", "\"\\(\"//\") b\""),
            ("a.swift", "x = /a b/", "x = /a  b/"),
            ("a.swift", "a\n-b", "a\n- b"),
            ("Package.swift", "// swift-tools-version:5.9", "// swift-tools-version:6.0"),
            ("a.kt", "return\nf()", "return f()"),
            ("a.kt", "a\n- b", "a - b"),
            ("a.kt", "\"${\"//\"} a\"", "\"${\"//\"} b\""),
            ("a.kt", "\"$a b\"", "\"$a  b\""),
            ("A.java", "// \\u000a a();", "// \\u000a b();"),
            ("build.gradle", "a\nb", "a b"),
            ("build.gradle", "url '//a'", "url '//b'"),
            ("Podfile", "f -1", "f - 1"),
            ("Podfile", "a = <<~X\n # b\nX\n", "a = <<~X\n # c\nX\n"),
            ("Podfile", "a = %w[# b]", "a = %w[# c]"),
            ("Podfile", "a =~ /#b/", "a =~ /#c/"),
            ("Podfile", "\"#{a[\"#\"]} b\"", "\"#{a[\"#\"]} c\""),
            ("a.cmake", "set(a\"b\")", "set(a \"b\")"),
            ("a.properties", "a=b # c", "a=b # d"),
            ("a.properties", "a=b\\\n# c", "a=b\\\n# d"),
            ("a.sh", "a # b", "a # c"),
        ] {
            assert_ne!(code_hash(name, one), code_hash(name, other), "{one}");
        }
    }

    #[test]
    fn the_recipe_is_pinned() {
        let hashes = [
            code_hash("a.mm", "#define F(x) x++\n@\"a\" 'b' 1.5"),
            code_hash("a.swift", "return\n\"a\\(b)\"\n-c"),
            code_hash("a.kt", "val a = \"$b\"\nc()"),
            code_hash("Podfile", "pod 'A', :b => c [1]\nd"),
            code_hash("a.txt", "a\r\n"),
        ];
        assert_eq!(
            hashes.map(|hash| format!("{hash:016x}")),
            [
                "23b58d185487c4ab",
                "939ba2dacd8a3caf",
                "3236b2daf8285315",
                "f3062a73441db7cf",
                "e841f27363849a18"
            ]
        );
    }

    #[test]
    fn comments_go_and_lines_stay() {
        assert_eq!(without_comments("a.kt", "a/* b */c // d\n/*\n*/\"//\""), "a c \n\n\"//\"");
        assert_eq!(without_comments("Podfile", "pod '#' # a\n# b\nc"), "pod '#' \n\nc");
    }

    #[test]
    fn literals_have_their_lines() {
        let found = |name, text| {
            literals(name, text).iter().map(|(text, line)| format!("{line}:{text}")).collect()
        };
        let in_c: Vec<_> = found("a.m", "#import \"a.h\"\n/* \"b\"\n*/ f(@\"c\\\"\", 'd', \"\");");
        assert_eq!(in_c, ["3:c\""]);
        assert_eq!(found("a.kt", "\"a$b-${c[\"d\"]}\"\n\"e\""), ["1:a", "1:-", "1:d", "2:e"]);
    }
}
