//! Changes the waivers of a config file, and leaves every other byte of it as it is.

use std::fs;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::waiver::Waiver;
use crate::error::{Code, Error, Result};
use crate::files;
use crate::json::{self, Json, Parser};

const NEW_FILE: &str = "{\n  \"ignore\": []\n}\n";

/// How long a run waits for another's edit, which takes milliseconds.
const PATIENCE: Duration = Duration::from_secs(10);

/// Takes `removed` out of `ignore`, and puts `added` at its end. Another run may have edited the
/// file meanwhile, so `current` reads its waivers again, once no other can.
pub fn edit_waivers(
    file: &Path,
    current: impl FnOnce() -> Result<Vec<Waiver>>,
    removed: &[Waiver],
    added: &[Waiver],
) -> Result<()> {
    let _lock = Lock::take(file)?;
    let current = current()?;
    let places: Vec<_> = (0..current.len()).filter(|&at| removed.contains(&current[at])).collect();
    let added: Vec<_> = added.iter().filter(|it| !current.contains(it)).cloned().collect();
    let bytes = if file.exists() { files::read(file)? } else { NEW_FILE.into() };
    let text = json::decode(&bytes).map_err(|error| error.in_file(file))?;
    let text = edited(&text, &places, &added).map_err(|error| error.in_file(file))?;
    replace(file, &encoded_like(&bytes, &text)).map_err(|error| files::failure(file, &error))
}

/// A file beside the config, as git does it. A lock on the config itself would go when that is
/// replaced.
struct Lock(PathBuf);

impl Lock {
    fn take(file: &Path) -> Result<Self> {
        let real = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let (lock, start) = (real.with_added_extension("lock"), Instant::now());
        while let Err(error) = fs::File::create_new(&lock) {
            if error.kind() != io::ErrorKind::AlreadyExists {
                return Err(files::failure(file, &error));
            }
            if start.elapsed() > PATIENCE {
                let cause = "another run is editing the config. If none is, delete this file";
                return Err(Error::new(Code::File, cause).in_file(&lock));
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(Self(lock))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

fn edited(text: &str, removed: &[usize], added: &[Waiver]) -> Result<String> {
    let mut parser = Parser::new(text)?;
    let root = parser.value()?;
    let layout = Layout::of(text, root);
    // Of two keys with one name, the last counts.
    let named = root.members().filter(|(key, _)| key.as_str().as_deref() == Some("ignore"));
    let Some((_, ignore)) = named.last() else {
        return edited(&with_empty_list(text, root, &layout), removed, added);
    };
    if !ignore.is_array() {
        return Err(Error::new(Code::InvalidConfig, "expected an array").at("ignore"));
    }
    let whole = span(text, ignore);
    let entries: Vec<_> = ignore.children().map(|entry| span(text, entry)).collect();
    let (lead, trail) = match (entries.first(), entries.last()) {
        (Some(first), Some(last)) => {
            let (lead, trail) = (whole.start + 1..first.start, last.end..whole.end - 1);
            (text[lead].to_owned(), text[trail].to_owned())
        }
        _ => (layout.new_line(2), layout.new_line(1)),
    };
    let kept = entries.iter().enumerate().filter(|(index, _)| !removed.contains(index));
    let mut items: Vec<_> = kept
        .map(|(_, entry)| format!("{}{}", space_before(text, entry.start), &text[entry.clone()]))
        .collect();
    for waiver in added {
        items.push(format!("{lead}{}", layout.entry(waiver, &lead)?));
    }
    let inside = if items.is_empty() { String::new() } else { items.join(",") + &trail };
    Ok(format!("{}[{inside}]{}", &text[..whole.start], &text[whole.end..]))
}

fn with_empty_list(text: &str, root: Json<'_, '_>, layout: &Layout<'_>) -> String {
    let member = format!("{}\"ignore\": []", layout.new_line(1));
    if let Some((_, last)) = root.members().last() {
        let (before, after) = text.split_at(span(text, last).end);
        return format!("{before},{member}{after}");
    }
    let whole = span(text, root);
    format!("{}{{{member}{}}}{}", &text[..whole.start], layout.new_line(0), &text[whole.end..])
}

fn span(text: &str, value: Json<'_, '_>) -> Range<usize> {
    let start = value.source().as_ptr().addr() - text.as_ptr().addr();
    start..start + value.source().len()
}

fn space_before(text: &str, at: usize) -> &str {
    &text[text[..at].trim_end().len()..at]
}

/// How a file breaks and indents its lines. Both are empty for a file that is all on one.
struct Layout<'t> {
    line_end: &'t str,
    indent: &'t str,
}

impl<'t> Layout<'t> {
    fn of(text: &'t str, root: Json<'_, '_>) -> Self {
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let Some((first_key, _)) = root.members().next() else {
            return Self { line_end, indent: "  " };
        };
        match space_before(text, span(text, first_key).start).rsplit_once('\n') {
            Some((_, indent)) => Self { line_end, indent },
            None => Self { line_end: "", indent: "" },
        }
    }

    fn new_line(&self, depth: usize) -> String {
        format!("{}{}", self.line_end, self.indent.repeat(depth))
    }

    /// `lead` is the space before it.
    fn entry(&self, waiver: &Waiver, lead: &str) -> Result<String> {
        let Some((_, margin)) = lead.rsplit_once('\n') else { return Ok(json::to_text(waiver)) };
        let pretty = serde_json::to_string_pretty(waiver).map_err(Error::internal)?;
        let lines = pretty.lines().map(|line| {
            let content = line.trim_start_matches(' ');
            self.indent.repeat((line.len() - content.len()) / 2) + content
        });
        let line_end = if lead.contains('\r') { "\r\n" } else { "\n" };
        Ok(lines.collect::<Vec<_>>().join(&format!("{line_end}{margin}")))
    }
}

/// In the encoding of `original`, and with its byte-order mark if it has one.
fn encoded_like(original: &[u8], text: &str) -> Vec<u8> {
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let mark = marks.into_iter().find(|mark| original.starts_with(mark)).unwrap_or_default();
    let body = match original {
        [0xFF, 0xFE, ..] | [_, 0, ..] => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] | [0, ..] => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.as_bytes().to_owned(),
    };
    [mark, &body].concat()
}

/// Whole or not at all. A link stays a link, and the file keeps its permissions.
fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    let permissions = file.metadata().ok().map(|about| about.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let temporary = file.with_extension(format!("{}.tmp", std::process::id()));
    let mut out = fs::File::create_new(&temporary)?;
    let written = permissions
        .map_or(Ok(()), |permissions| out.set_permissions(permissions))
        .and_then(|()| out.write_all(bytes))
        .and_then(|()| out.sync_all());
    drop(out);
    written.and_then(|()| fs::rename(&temporary, &file)).inspect_err(|_| {
        _ = fs::remove_file(&temporary);
    })
}
