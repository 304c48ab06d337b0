//! Finds spec files the way codegen does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::comments::without_comments;
use super::imports::{self, ImportedFiles, Imports};
use crate::error::{Code, Error, Result};
use crate::files::{self, list_files};
use crate::hash::hash_of;
use crate::platform::Platform;

#[derive(Clone)]
pub struct SpecFile {
    pub path: PathBuf,
    /// With LF line endings.
    pub text: String,
    pub hash: String,
    imported: Arc<ImportedFiles>,
}

impl SpecFile {
    /// Reads a file, if it declares a module or a component.
    pub fn read(path: PathBuf) -> Result<Option<Self>> {
        let text = files::read_lossy(&path)?;
        let is_spec = text.contains("extends TurboModule")
            || text.match_indices("export").any(|(at, _)| is_component_export(&text[at..]));
        // In a comment such a byte does no harm. In a literal it would make two values look alike.
        let damaged = |line: &str| line.contains(char::REPLACEMENT_CHARACTER);
        if is_spec
            && damaged(&text)
            && let Some(index) = without_comments(&text).lines().position(damaged)
        {
            let error =
                Error::new(Code::InvalidEncoding, "the text is not valid UTF-8; save it as UTF-8");
            return Err(error.in_file(&path).at(format!("line {}", index + 1)));
        }
        let text = text.replace("\r\n", "\n");
        Ok(is_spec.then_some(Self {
            path,
            hash: hash_of(text.as_bytes()),
            text,
            imported: Arc::default(),
        }))
    }

    pub fn imports(&self, files: &[PathBuf]) -> Imports {
        let names = files.iter().map(|file| imports::name_of(&self.path, file));
        names.map(|name| (name.clone(), self.imported.hash(&self.path, &name))).collect()
    }

    /// Whether the files that it imported types from are as they were.
    pub fn still_has(&self, imports: &Imports) -> bool {
        imports.iter().all(|(name, hash)| self.imported.hash(&self.path, name) == *hash)
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// Codegen's test: `export\s+default\s+\(?codegenNativeComponent<`.
fn is_component_export(text: &str) -> bool {
    let after = |text, word| {
        str::strip_prefix(text, word)
            .filter(|rest: &&str| rest.starts_with(char::is_whitespace))
            .map(str::trim_start)
    };
    let value = after(text, "export").and_then(|rest| after(rest, "default"));
    value.is_some_and(|value| {
        value.strip_prefix('(').unwrap_or(value).starts_with("codegenNativeComponent<")
    })
}

/// The spec files under a folder that count on a platform, each with its path relative to it.
pub fn find_specs(folder: &Path, platform: Platform) -> Result<Vec<(String, SpecFile)>> {
    let candidates = list_files(folder, &|_, name| {
        !name.contains("__tests") && !matches!(name, "__mocks__" | "Pods")
    })?;
    let mut specs = Vec::new();
    for relative in candidates.into_iter().filter(|path| has_spec_name(path, platform)) {
        specs.extend(SpecFile::read(folder.join(&relative))?.map(|spec| (relative, spec)));
    }
    Ok(specs)
}

/// Of `NativeA.ts` and `NativeA.ios.ts`, codegen builds the first, although Metro takes the second.
pub fn is_shadowed(path: &str, platform: Platform, exists: impl Fn(&str) -> bool) -> bool {
    let parts = path.rsplit_once(&format!(".{platform}."));
    parts.is_some_and(|(stem, _)| {
        ["js", "ts", "tsx"].iter().any(|ending| exists(&format!("{stem}.{ending}")))
    })
}

fn has_spec_name(path: &str, platform: Platform) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    if !name.contains("Native") || name == "NativeUIManager.js" {
        return false;
    }
    let parts: Vec<_> = name.split('.').filter(|&part| part != "fb").collect();
    let is_named = |stem: &str| {
        stem.starts_with("Native") || stem.find("NativeComponent").is_some_and(|at| at > 0)
    };
    match parts[..] {
        [stem, "js" | "ts" | "tsx"] => is_named(stem),
        [stem, suffix, "js" | "ts" | "tsx"] => is_named(stem) && suffix == platform.as_str(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::{Platform, has_spec_name};

    #[test]
    fn names_follow_codegen() {
        for name in ["a/NativeA.ts", "NativeA.fb.js", "NativeA.ios.tsx", "ViewNativeComponent.js"] {
            assert!(has_spec_name(name, Platform::Ios), "{name}");
        }
        for name in [
            "NativeA.d.ts",
            "NativeA.ios.d.ts",
            "NativeA.android.ts",
            "NativeA.native.ts",
            "NativeA.jsx",
            "Native/a.ts",
            "MyNative.ts",
        ] {
            assert!(!has_spec_name(name, Platform::Ios), "{name}");
        }
    }
}
