//! Compares two schemas, two sets of spec files, or two releases of a library.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::Common;
use crate::discover::{Package, REACT_NATIVE, resolve};
use crate::error::{Code, Error, Result, Side};
use crate::files;
use crate::host::Host;
use crate::platform::Platform;
use crate::policy::Policy;
use crate::report::Report;
use crate::rules::members::{self, Expected};
use crate::rules::{Finding, change};
use crate::schema::{self, Entry, Pair, Schema};
use crate::snapshot::Schemas;
use crate::specs::{Codegen, SpecFile, SpecSource, find_specs, is_shadowed};
use crate::surface::{Registry, offers_of_entry};
use crate::survey::Sources;

/// The report for `getFindings()` and `getVerdict()`.
pub fn findings(js: &[u8], native: &[u8], policy: &Policy) -> Result<Report> {
    let arena = Bump::new();
    let pair = Pair::read(&arena, js, native)?;
    let js: Entries<'_> = pair.js.entries.iter().map(|&entry| (entry, None)).collect();
    let mut found = Vec::new();
    for platform in Platform::or_default(policy.platform) {
        found.extend(check_entries(&arena, &js, &pair.native.entries, platform)?);
    }
    Ok(Report::new(found, policy))
}

fn check_entries<'a>(
    arena: &'a Bump,
    js: &Entries<'a>,
    native: &[&'a Entry<'a>],
    platform: Platform,
) -> Result<Vec<Finding>> {
    let offers: Vec<_> = native.iter().flat_map(|entry| offers_of_entry(entry, platform)).collect();
    let mut registry = Registry::default();
    registry.add("", arena.alloc_slice_copy(&offers));
    let expected = js.iter().flat_map(|(entry, source)| {
        let expect = |offer| Expected { package: "", offer, source: source.as_deref(), gap: None };
        offers_of_entry(entry, platform).into_iter().map(expect)
    });
    members::check(arena, &expected.collect::<Vec<_>>(), &registry, platform)
}

#[derive(Deserialize)]
pub struct CompareRequest {
    js: PathBuf,
    native: PathBuf,
    #[serde(flatten)]
    common: Common,
}

pub fn compare(request: &CompareRequest, host: &dyn Host) -> Result<Report> {
    let policy = request.common.policy()?;
    let arena = Bump::new();
    let mut schemas = Schemas::default();
    let mut reader = Reader { arena: &arena, host, read: FxHashMap::default() };
    let mut found = Vec::new();
    for platform in Platform::or_default(policy.platform) {
        if let Some(of_packages) = compare_packages(request, platform, &mut schemas, host)? {
            found.extend(of_packages);
            continue;
        }
        let js = reader.side(&request.js, platform, Side::Js)?;
        let native = reader.side(&request.native, platform, Side::Native)?;
        let native: Vec<_> = native.iter().map(|(entry, _)| *entry).collect();
        found.extend(check_entries(&arena, &js, &native, platform)?);
    }
    Ok(Report::new(found, &policy))
}

/// `None` unless both are folders of packages with native code.
fn compare_packages(
    request: &CompareRequest,
    platform: Platform,
    schemas: &mut Schemas,
    host: &dyn Host,
) -> Result<Option<Vec<Finding>>> {
    let open = |path: &Path| match resolve::real(path).filter(|folder| folder.is_dir()) {
        Some(folder) => Package::in_folder(&folder, platform)?.map(Sources::of).transpose(),
        None => Ok(None),
    };
    let (Some(js), Some(native)) = (open(&request.js)?, open(&request.native)?) else {
        return Ok(None);
    };
    let specs: Vec<_> = js.specs.values().chain(native.specs.values()).collect();
    let codegen = (!specs.is_empty()).then(|| codegen_for(&request.js)).transpose()?;
    schemas.parse(codegen.as_ref(), specs.into_iter(), host)?;
    let here = resolve::real(Path::new(".")).unwrap_or_default();
    change::check_release(&js, &native, schemas, &here).map(Some)
}

type Entries<'a> = Vec<(&'a Entry<'a>, Option<std::rc::Rc<SpecSource>>)>;

struct Reader<'a, 'h> {
    arena: &'a Bump,
    host: &'h dyn Host,
    /// By file, so that the second platform reads nothing again. An input may be a pipe.
    read: FxHashMap<PathBuf, Entries<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn side(&mut self, path: &Path, platform: Platform, side: Side) -> Result<Entries<'a>> {
        let no_spec = |cause| Error::new(Code::InvalidSpec, cause).in_file(path);
        if path.is_dir() {
            let found = find_specs(path, platform)?;
            let exists = |name: &str| found.iter().any(|(other, _)| other == name);
            let counts = |name: &str| side == Side::Js || !is_shadowed(name, platform, exists);
            let specs = found.iter().filter(|(name, _)| counts(name));
            let specs: Vec<_> = specs.map(|(_, spec)| spec.clone()).collect();
            let elsewhere =
                |platform| find_specs(path, platform).is_ok_and(|specs| !specs.is_empty());
            if specs.is_empty() && !Platform::DEFAULT.into_iter().any(elsewhere) {
                return Err(no_spec(
                    "the folder has no spec. Specs are named Native*.ts or *NativeComponent.ts, \
                        or .tsx or .js",
                ));
            }
            self.specs(path, &specs)
        } else if path.extension().is_some_and(|ending| {
            ["js", "jsx", "ts", "tsx"].iter().any(|known| ending.eq_ignore_ascii_case(known))
        }) {
            let cause = "no spec here: it needs `extends TurboModule` or `export default \
                codegenNativeComponent<`";
            let spec = SpecFile::read(path.to_owned())?.ok_or_else(|| no_spec(cause))?;
            self.specs(path.parent().unwrap_or(path), &[spec])
        } else {
            if !self.read.contains_key(path) {
                let schema = self
                    .schema(&files::read_named(path)?)
                    .map_err(|error| error.on(side).in_file(path))?;
                self.read.insert(
                    path.to_owned(),
                    schema.entries.into_iter().map(|entry| (entry, None)).collect(),
                );
            }
            Ok(self.read[path].clone())
        }
    }

    fn specs(&mut self, folder: &Path, specs: &[SpecFile]) -> Result<Entries<'a>> {
        let unread: Vec<_> =
            specs.iter().filter(|spec| !self.read.contains_key(&spec.path)).collect();
        let texts = if unread.is_empty() {
            Vec::new()
        } else {
            codegen_for(folder)?.parse(&unread, self.host)?
        };
        for (spec, parsed) in unread.iter().zip(texts) {
            let schema =
                self.schema(parsed.schema.as_bytes()).map_err(|error| error.in_file(&spec.path))?;
            let source = std::rc::Rc::new(SpecSource::new(files::portable(&spec.path), &spec.text));
            self.read.insert(
                spec.path.clone(),
                schema.entries.into_iter().map(|entry| (entry, Some(source.clone()))).collect(),
            );
        }
        Ok(specs.iter().flat_map(|spec| self.read[&spec.path].clone()).collect())
    }

    fn schema(&self, bytes: &[u8]) -> Result<Schema<'a>> {
        schema::read(self.arena, self.arena.alloc_slice_copy(bytes), &Schema::default())
    }
}

/// The codegen of the project that the specs are in, or else of the current one.
fn codegen_for(folder: &Path) -> Result<Codegen> {
    let mut projects = [folder, Path::new(".")].into_iter().filter_map(resolve::real);
    let of = |project: PathBuf| {
        Codegen::of(&project, resolve::package(&project, REACT_NATIVE).as_deref()).transpose()
    };
    projects.find_map(of).ok_or_else(|| {
        let cause = "reading spec files takes @react-native/codegen, which comes with \
            react-native. Run this in a project that has one of them installed";
        Error::new(Code::NoCodegen, cause)
    })?
}
