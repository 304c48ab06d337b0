//! The one hash of a package's native files.

use rayon::prelude::*;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::files::{FileKind, NativeFile, native_files};
use super::recipe::Recipe;
use crate::discover::{Package, Role};
use crate::error::Result;
use crate::files;
use crate::native::BuildOutput;
use crate::native::bytes::{ends_of, is_objective_c, replace, with_plain_line_ends};

/// `None` for a package with no native sources on the platform.
pub fn of_package(package: &Package, recipe: Recipe) -> Result<Option<String>> {
    let mut files = native_files(package, recipe)?;
    let output = (recipe == Recipe::Format2BeforeBuild).then(|| BuildOutput::of(package));
    if let Some(output) = &output {
        let names: Vec<_> = files.iter().map(|file| file.name.clone()).collect();
        let written = output.among(&names.iter().map(String::as_str).collect::<Vec<_>>());
        files.retain(|file| !written.contains(file.name.as_str()));
    }
    let each = files.par_iter().map(|file| of_file(package, file, recipe, output.as_ref()));
    let each = files.iter().zip(each.collect::<Result<Vec<_>>>()?);
    let each: Vec<_> = each.filter_map(|(file, hash)| Some((file, hash?))).collect();

    let mut hasher = Xxh3::new();
    for (file, hash) in &each {
        hasher.update(file.name.as_bytes());
        hasher.update(&[0]);
        hasher.update(&hash.to_le_bytes());
    }
    let counts_version = recipe >= Recipe::Format2 && package.role == Role::Library;
    if counts_version && each.iter().all(|(file, _)| file.kind == FileKind::BuildScript) {
        hasher.update(package.version().unwrap_or_default().as_bytes());
    }
    Ok((!each.is_empty() || counts_version).then(|| format!("{:032x}", hasher.digest128())))
}

/// Gives nothing for a file that turns out to be another platform's.
fn of_file(
    package: &Package,
    file: &NativeFile,
    recipe: Recipe,
    output: Option<&BuildOutput<'_>>,
) -> Result<Option<u128>> {
    if file.kind == FileKind::Binary {
        return Ok(Some(xxh3_128(&ends_of(&file.path)?)));
    }
    let bytes = files::read(&file.path)?;
    let mut text = with_plain_line_ends(&bytes);
    if let Some(output) = output {
        text = output.as_published(&file.name, text.into_owned()).into();
    }
    Ok(match file.kind {
        FileKind::BuildScript if recipe >= Recipe::Format2 => {
            Some(xxh3_128(without_version(&text, package).as_bytes()))
        }
        FileKind::BuildScript => {
            let version = package.version().unwrap_or_default();
            let text = replace(&text, format!("'{version}'").as_bytes(), b"VERSION");
            Some(xxh3_128(&replace(&text, format!("\"{version}\"").as_bytes(), b"VERSION")))
        }
        _ if file.shared && !package.platform.is_apple() && is_objective_c(&text) => None,
        _ => Some(xxh3_128(&text)),
    })
}

/// Some libraries write their version in a build script, and a release with only that changed is
/// the same code. The version of a dependency counts, even where it is the same number.
fn without_version(script: &[u8], package: &Package) -> String {
    let version = package.version().unwrap_or_default();
    let mask = |line: &str| {
        let key = line.trim_start().split([' ', '=', '(']).next().unwrap_or_default();
        let is_own = matches!(key.rsplit('.').next(), Some("version" | "versionName"));
        let quoted = ['\'', '"']
            .into_iter()
            .filter(|_| is_own)
            .map(|quote| format!("{quote}{version}{quote}"));
        quoted.fold(line.to_owned(), |line, quoted| line.replace(&quoted, "VERSION"))
    };
    String::from_utf8_lossy(script).split_inclusive('\n').map(mask).collect()
}
