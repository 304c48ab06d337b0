use serde_json::Value;

use super::*;
use crate::error::{Code, Result};

fn rewrite(text: &str) -> Result<String> {
    let mut parser = Parser::new(text)?;
    let mut out = String::new();
    parser.value()?.write(&mut out, false);
    parser.finish()?;
    Ok(out)
}

fn with_floats(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(map) => {
            Value::Object(map.into_iter().map(|(k, v)| (k, with_floats(v))).collect())
        }
        other => other,
    }
}

#[test]
fn accepts_and_reads_what_serde_json_does() {
    let sample = r#"{"a": [1, -0.5e+1, 0, true, false, null, {}, []],
        "long key with é and 😀": {"b": "q\"\\\/\b\f\n\r\t\u00e9", "": [[{"c":"d"}]]}}"#;
    let alphabet: Vec<char> = "{}[]\",:\\ \n\t01-+.utné\u{1}".chars().collect();
    let read = |text: &str| serde_json::from_str(text).ok().map(with_floats);
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut chars: Vec<char> = sample.chars().collect();
        for _ in 0..random.usize(1..3) {
            let (at, other) =
                (random.usize(..chars.len()), alphabet[random.usize(..alphabet.len())]);
            match random.u8(..3) {
                0 => _ = chars.remove(at),
                1 => chars.insert(at, other),
                _ => chars[at] = other,
            }
        }
        let text: String = chars.into_iter().collect();
        let ours = rewrite(&text).ok().map(|out| read(&out).expect("the output is JSON"));
        assert_eq!(ours, read(&text), "{text}");
        accepted += usize::from(ours.is_some());
    }
    assert!(accepted > 2000, "only {accepted} mutations were valid");
}

#[test]
fn every_cut_is_an_error() {
    let text = r#"{"a":[1,"é\u00e9\n",{"b":null}]}"#;
    for (end, _) in text.char_indices() {
        assert_eq!(rewrite(&text[..end]).unwrap_err().code, Code::InvalidJson);
    }
}

#[test]
fn names_the_line_and_column() {
    let error = rewrite("{\r\n  \"é\": x}").unwrap_err();
    assert_eq!(error.location.as_deref(), Some("line 2, column 8"));
}

#[test]
fn keeps_half_a_surrogate_pair() {
    assert_eq!(rewrite(r#"["\ud800","\ud83d\ude00\udc00"]"#).unwrap(), r#"["\ud800","😀\udc00"]"#);
}

#[test]
fn orders_keys_as_javascript_does() {
    let rewritten = rewrite(r#"{"b":1,"10":2,"a":3,"2":4,"b":5,"01":6}"#).unwrap();
    assert_eq!(rewritten, r#"{"2":4,"10":2,"b":5,"a":3,"01":6}"#);
}

#[test]
fn orders_strings_by_utf16_unit() {
    let words = ["", "a", "ab", "é", "\u{D7FF}", "😀", "😁", "\u{E000}", "\u{FFFD}"];
    for a in words {
        for b in words {
            assert_eq!(compare_utf16(a, b), a.encode_utf16().cmp(b.encode_utf16()), "{a} {b}");
        }
    }
}

#[test]
fn nesting_stops_at_the_limit() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(rewrite(&nested(1000)).is_ok());
    assert_eq!(rewrite(&nested(1001)).unwrap_err().code, Code::TooDeep);
}
