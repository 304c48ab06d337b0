//! The two sides of one package that has changed.

use std::path::Path;

use crate::files;
use crate::native::Script;
use crate::rules::Finding;
use crate::rules::native_code::{AppScript, Circumstances, Read};
use crate::snapshot::{PackageRecord, Readers, SpecRecord};
use crate::specs::SpecFile;
use crate::surface::Offer;
use crate::surface::declared::Unread;
use crate::survey::Sources;

pub struct Pair<'a> {
    pub js: &'a Sources,
    pub native: &'a PackageRecord,
    pub change: Change<'a>,
    pub shown_from: &'a Path,
}

pub struct Change<'a> {
    pub read: &'a Read,
    /// Those that differ from the binary's.
    pub specs: Vec<(&'a SpecFile, &'a SpecRecord)>,
    pub native_code: NativeChange<'a>,
    pub circumstances: Circumstances,
    pub app: Option<AppScript<'a>>,
    /// Those that took the snapshot.
    pub readers: Readers,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NativeChange<'a> {
    None,
    /// Some byte differs, and the build has a hash for each file.
    InFiles,
    /// The build has one hash for them all, and the js side has this one.
    OfHash(&'a str),
}

impl<'a> Pair<'a> {
    pub fn script(&self) -> &'a Script {
        &self.change.read.script
    }

    pub fn shown(&self, file: &Path) -> String {
        files::relative(self.shown_from, file)
    }

    /// For a finding whose file is relative to the package.
    pub fn with_file_shown(&self, finding: Finding) -> Finding {
        let file = finding.file.as_ref().map(|file| self.shown(&self.js.package.root.join(file)));
        Finding { file, ..finding }
    }

    /// A form in the binary's copy that was not read, and that may declare this.
    pub fn gap(&self, js: &Offer<'_>) -> Option<&'a Unread> {
        let mut unread = self.native.declared.iter().flat_map(|declared| &declared.unread);
        unread.find(|form| match form.object.as_deref() {
            None => form.object_kind.is_none_or(|kind| kind == js.kind),
            object => object == js.key.owner && form.kind.is_none(),
        })
    }
}
