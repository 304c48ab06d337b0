//! The Hermes compiler of an app, and the bytecode version of a bundle.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::model::{HermesChoice, HermesLine};
use crate::discover::{Manifest, resolve};
use crate::error::{Code, Error, Result};
use crate::{files, process, version};

const PACKAGE: &str = "hermes-compiler";

/// That of legacy Hermes in every React Native that also has V1.
const LEGACY_BYTECODE: u32 = 96;

/// A compiler prints its version in milliseconds. One that takes this long is stuck.
const TIME_LIMIT: Duration = Duration::from_secs(5);

const MAGIC: [u8; 8] = [0xC6, 0x1F, 0xBC, 0x03, 0xC1, 0x03, 0x19, 0x1F];

#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hermes {
    /// Which release of Hermes it is.
    pub compiler: Option<String>,
    /// `None` where the compiler is missing, or does not run on this machine.
    pub bytecode: Option<u32>,
}

/// The compilers that an app has installed. Each is run at most once.
pub struct Compilers {
    react_native: PathBuf,
    /// The one inside React Native, up to 0.82.
    bundled: Compiler,
    /// The `hermes-compiler` package.
    package: Option<Compiler>,
}

struct Compiler {
    release: Option<String>,
    line: HermesLine,
    program: PathBuf,
    bytecode: OnceLock<Option<u32>>,
}

impl Compiler {
    fn new(release: Option<String>, line: HermesLine, folder: &Path) -> Self {
        let program = folder.join(match std::env::consts::OS {
            "macos" => "hermesc/osx-bin/hermesc",
            "windows" => "hermesc/win64-bin/hermesc.exe",
            _ => "hermesc/linux64-bin/hermesc",
        });
        Self { release, line, program, bytecode: OnceLock::new() }
    }

    fn hermes(&self) -> Hermes {
        let bytecode = *self.bytecode.get_or_init(|| bytecode_version(&self.program));
        Hermes { compiler: self.release.clone(), bytecode }
    }
}

impl Compilers {
    pub fn of(react_native: &Path, manifest: &Manifest) -> Self {
        let release = |version: &str| format!("{PACKAGE}@{version}");
        let wanted = manifest.0["dependencies"][PACKAGE].as_str().map(release);
        let bundled = tag(react_native, HermesLine::Legacy).or(wanted);
        let package = resolve::package(react_native, PACKAGE).map(|folder| {
            let manifest = Manifest::read(&folder).unwrap_or_default();
            let version = manifest.text("version");
            let is_v1 = version.and_then(version::major).is_some_and(|major| major > 0);
            let line = if is_v1 { HermesLine::V1 } else { HermesLine::Legacy };
            Compiler::new(version.map(release), line, &folder)
        });
        Self {
            react_native: react_native.to_owned(),
            bundled: Compiler::new(bundled, HermesLine::Legacy, &react_native.join("sdks")),
            package,
        }
    }

    /// The compiler that is used where no setting asks for another.
    pub fn default_hermes(&self) -> Hermes {
        self.default_compiler().hermes()
    }

    fn default_compiler(&self) -> &Compiler {
        self.package.as_ref().filter(|_| !self.bundled.program.is_file()).unwrap_or(&self.bundled)
    }

    /// The Hermes that a binary is built with.
    pub fn hermes(&self, choice: Option<HermesChoice>) -> Hermes {
        let default = self.default_compiler();
        let has_both = || tag(&self.react_native, HermesLine::V1).is_some();
        let line = match choice {
            Some(HermesChoice::Stated(line)) => line,
            Some(HermesChoice::Default(line)) if has_both() => line,
            _ => default.line,
        };
        let fitting = [default].into_iter().chain(&self.package).find(|it| it.line == line);
        fitting.map_or_else(
            || Hermes {
                compiler: tag(&self.react_native, line),
                bytecode: (line == HermesLine::Legacy).then_some(LEGACY_BYTECODE),
            },
            Compiler::hermes,
        )
    }
}

/// The release of Hermes that React Native builds with.
fn tag(react_native: &Path, line: HermesLine) -> Option<String> {
    let file = if line == HermesLine::V1 { ".hermesv1version" } else { ".hermesversion" };
    Some(files::read_text(&react_native.join("sdks").join(file)).ok()?.trim().to_owned())
}

/// No file in the packages has this number, so the compiler is asked.
fn bytecode_version(compiler: &Path) -> Option<u32> {
    let output = process::stdout_of(Command::new(compiler).arg("-version"), TIME_LIMIT).ok()?;
    String::from_utf8_lossy(&output)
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
    files::open(path)?
        .take(512)
        .read_to_end(&mut head)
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
