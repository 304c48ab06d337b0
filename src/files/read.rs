//! Reads users' files, with errors that name them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::error::{Code, Error, Result};
use crate::{json, limits};

/// The largest file of a project that is read whole. `sqlite3.c` has 9 MB.
pub const MAX_FILE_BYTES: usize = 64 << 20;

pub fn failure(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".to_owned(),
        kind => kind.to_string(),
    };
    Error::new(Code::File, cause).in_file(path)
}

pub(super) fn not_regular(path: &Path) -> Error {
    Error::new(Code::File, "this is a pipe, a socket or a device, not a file").in_file(path)
}

/// Opens a regular file of any size. A pipe would never open, and a device would never end.
pub fn open(path: &Path) -> Result<File> {
    open_regular(path).map(|(file, _)| file)
}

/// With its length.
fn open_regular(path: &Path) -> Result<(File, u64)> {
    let mut options = File::options();
    // Opening a FIFO would wait for a writer.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    let file = options.read(true).open(path).map_err(|error| failure(path, &error))?;
    match file.metadata() {
        Ok(about) if about.is_file() => Ok((file, about.len())),
        Ok(about) if about.is_dir() => Err(failure(path, &io::ErrorKind::IsADirectory.into())),
        Ok(_) => Err(not_regular(path)),
        Err(error) => Err(failure(path, &error)),
    }
}

/// Reads a regular file of at most `MAX_FILE_BYTES`.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let (file, length) = open_regular(path)?;
    read_up_to(path, file, length, MAX_FILE_BYTES)
}

/// Reads a schema or a snapshot that the user named, which may be a pipe such as `/dev/stdin`.
pub fn read_named(path: &Path) -> Result<Vec<u8>> {
    let about = fs::metadata(path).map_err(|error| failure(path, &error))?;
    let file = File::open(path).map_err(|error| failure(path, &error))?;
    read_up_to(path, file, about.len(), limits::MAX_BYTES)
}

/// `length` is what the file is said to have. A pipe says 0.
fn read_up_to(path: &Path, mut file: File, length: u64, limit: usize) -> Result<Vec<u8>> {
    let too_large = || {
        let cause = format!("the file is larger than the limit of {} MB", limit >> 20);
        Error::new(Code::TooLarge, cause).in_file(path)
    };
    let length = usize::try_from(length).ok().filter(|&length| length <= limit);
    let length = length.ok_or_else(too_large)?;
    let mut read = || -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length + 1)?;
        bytes.resize(length + 1, 0);
        let count = file.read(&mut bytes)?;
        bytes.truncate(count);
        // Thousands of files are read, and one call is enough for those that are as long as said.
        if count != length || length == 0 {
            (&file).take(limit as u64 + 1).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    };
    let bytes = read().map_err(|error| failure(path, &error))?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Reads text in any encoding that `json::decode` takes.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read(path)?;
    Ok(json::decode(&bytes).map_err(|error| error.in_file(path))?.into_owned())
}

pub fn parse_json<'t, T: serde::Deserialize<'t>>(text: &'t str, code: Code) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let location = format!("line {}, column {}", error.line(), error.column());
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause = match error.classify() {
            _ if text.trim().is_empty() => "the file is empty".to_owned(),
            serde_json::error::Category::Eof => "the JSON is cut off".to_owned(),
            serde_json::error::Category::Syntax => format!("not valid JSON: {cause}"),
            _ => cause.to_owned(),
        };
        Error::new(code, cause).at(location)
    })
}

pub fn read_json<T: DeserializeOwned>(path: &Path, code: Code) -> Result<T> {
    parse_json(&read_text(path)?, code).map_err(|error| error.in_file(path))
}

/// Reads text in which stray bytes do no harm, such as a Latin-1 name in a comment.
pub fn read_lossy(path: &Path) -> Result<String> {
    let bytes = read(path)?;
    Ok(json::decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes)).into_owned())
}
