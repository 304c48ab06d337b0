//! The hash of a file's content, without what its format says does not count.

use std::io::{self, Read};
use std::path::Path;

use xxhash_rust::xxh3::Xxh3;

use super::text::{canonical, ending, read_json5, text_of};
use super::{javascript, plist, xml};
use crate::config::record::short_hash;
use crate::error::Result;
use crate::files;
use crate::native::readers::code_hash;

/// A larger file is not parsed.
const MAX_PARSED_BYTES: u64 = 1 << 20;

pub fn digest(path: &Path) -> Result<String> {
    let length = path.metadata().map_err(|error| files::failure(path, &error))?.len();
    let parsed = if length <= MAX_PARSED_BYTES { essence(path) } else { None };
    parsed.map_or_else(|| digest_of_bytes(path), |text| Ok(short_hash(text)))
}

fn essence(path: &Path) -> Option<String> {
    let name = files::portable(path);
    let text = || text_of(path).ok();
    let without = |comment: &str| {
        let text = text()?;
        let counts = |line: &&str| !line.is_empty() && !line.trim_start().starts_with(comment);
        Some(text.lines().map(str::trim_end).filter(counts).collect::<Vec<_>>().join("\n"))
    };
    match ending(&name).as_str() {
        "json" | "xcstrings" => Some(canonical(&read_json5(path).ok()?)),
        "plist" | "entitlements" | "stringsdict" => Some(canonical(&plist::read(path)?)),
        "strings" => Some(canonical(&plist::parse(&format!("{{{}\n}}", text()?))?)),
        "xml" | "storyboard" | "xib" | "appxmanifest" | "vcxproj" | "csproj" | "props" => {
            Some(xml::read(path)?.canonical())
        }
        "sh" | "yml" | "yaml" | "toml" | "env" | "cfg" => without("#"),
        "xcconfig" => without("//"),
        _ if javascript::is_javascript(&name) => Some(javascript::parse(&name, &text()?).code),
        "rb" | "podspec" | "gradle" | "kts" | "properties" | "cmake" | "txt" | "modulemap"
        | "swift" | "kt" | "java" | "h" | "m" | "mm" | "c" | "cpp" => {
            Some(code_hash(&name, &text()?).to_string())
        }
        _ => None,
    }
}

/// Text is hashed without its carriage returns. A file with a zero byte near its start is no text.
pub fn digest_of_bytes(path: &Path) -> Result<String> {
    let mut file = files::open(path)?;
    let mut read = || -> io::Result<u64> {
        let mut hasher = Xxh3::new();
        let (mut chunk, mut is_text) = (Vec::new(), None);
        while (&mut file).take(1 << 20).read_to_end(&mut chunk)? > 0 {
            let is_text = *is_text.get_or_insert_with(|| memchr::memchr(0, &chunk).is_none());
            if is_text && memchr::memchr(b'\r', &chunk).is_some() {
                chunk.retain(|&byte| byte != b'\r');
            }
            hasher.update(&chunk);
            chunk.clear();
        }
        Ok(hasher.digest())
    };
    read().map(|hash| format!("{hash:016x}")).map_err(|error| files::failure(path, &error))
}
