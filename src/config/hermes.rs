//! The Hermes compiler of an app, and the bytecode version of a bundle.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use serde::{Deserialize, Serialize};

use crate::discover::{Manifest, resolve};
use crate::error::{Code, Error, Result};
use crate::files;

const MAGIC: [u8; 8] = [0xC6, 0x1F, 0xBC, 0x03, 0xC1, 0x03, 0x19, 0x1F];

#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hermes {
    /// Which release of Hermes it is.
    pub compiler: Option<String>,
    /// `None` where the compiler is missing, or does not run on this machine.
    pub bytecode: Option<u32>,
}

impl Hermes {
    pub fn of(react_native: &Path, manifest: &Manifest) -> Self {
        let binary = match std::env::consts::OS {
            "macos" => "hermesc/osx-bin/hermesc",
            "windows" => "hermesc/win64-bin/hermesc.exe",
            _ => "hermesc/linux64-bin/hermesc",
        };
        let bundled = react_native.join("sdks").join(binary);
        let package =
            resolve::package(react_native, "hermes-compiler").filter(|_| !bundled.is_file());
        let Some(package) = package else {
            let tag = files::read_text(&react_native.join("sdks/.hermesversion")).ok();
            let compiler = tag.map(|tag| tag.trim().to_owned()).or_else(|| {
                manifest.0["dependencies"]["hermes-compiler"]
                    .as_str()
                    .map(|version| format!("hermes-compiler@{version}"))
            });
            return Self { compiler, bytecode: bytecode_version(&bundled) };
        };
        let version = Manifest::read(&package).unwrap_or_default();
        Self {
            compiler: version.text("version").map(|version| format!("hermes-compiler@{version}")),
            bytecode: bytecode_version(&package.join(binary)),
        }
    }
}

/// No file in the packages has this number, so the compiler is asked.
fn bytecode_version(compiler: &Path) -> Option<u32> {
    let output = Command::new(compiler).arg("-version").stdin(Stdio::null()).output().ok()?;
    String::from_utf8_lossy(&output.stdout)
        .split_once("bytecode version:")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// The bytecode version of a bundle. `None` for plain JavaScript.
pub fn bundle_version(path: &Path) -> Result<Option<u32>> {
    let mut head = Vec::new();
    File::open(path)
        .and_then(|file| file.take(512).read_to_end(&mut head))
        .map_err(|error| files::failure(path, &error))?;
    match head.strip_prefix(&MAGIC).map(<[u8]>::first_chunk) {
        Some(Some(&version)) => Ok(Some(u32::from_le_bytes(version))),
        None if !head.is_empty() && !head.contains(&0) && !MAGIC.starts_with(&head) => Ok(None),
        _ => Err(Error::new(
            Code::InvalidBundle,
            "this is neither Hermes bytecode nor JavaScript. Is it empty, cut off or compressed?",
        )
        .in_file(path)),
    }
}
