//! Finds and reads the app's JS files, and all that they import of the repository.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::module::Module;
use super::resolve::{IMAGES, Resolved, Resolver, SCRIPTS, ending};
use crate::discover::Package;
use crate::files::{self, Ignores};
use crate::native::Script;
use crate::native::bytes::ends_of;
use crate::native::usage::parse::is_declaration;

pub struct Loaded {
    pub module: Module,
    /// By specifier.
    pub resolved: FxHashMap<String, Resolved>,
}

pub fn load(app: &Package, ignores: &Ignores) -> BTreeMap<PathBuf, Loaded> {
    let mut names = Script::names(app).unwrap_or_default();
    names.retain(|name| {
        !is_declaration(name)
            && !name.split('/').any(|step| step.starts_with('.'))
            && !ignores.is_ignored(&app.root.join(name), false)
    });
    let finder = Resolver::new(app, &names);
    let mut pending: Vec<_> = names.iter().map(|name| app.root.join(name)).collect();
    let mut loaded = BTreeMap::new();
    while !pending.is_empty() {
        let read = pending.into_par_iter().map(|path| {
            let module = read(&path);
            let resolved = module.specifiers().map(|it| (it.to_owned(), finder.resolve(&path, it)));
            let resolved = resolved.collect();
            (path, Loaded { module, resolved })
        });
        let read: Vec<_> = read.collect();
        let imports = read.iter().flat_map(|(_, file)| file.resolved.values());
        pending = imports.flat_map(|it| &it.files).cloned().collect();
        loaded.extend(read);
        pending.sort_unstable();
        pending.dedup();
        pending.retain(|path| !loaded.contains_key(path));
    }
    loaded
}

fn read(path: &Path) -> Module {
    let ending = ending(path);
    let text = (ending == "json" || SCRIPTS.contains(&ending)).then(|| files::read_lossy(path));
    match text {
        Some(Ok(text)) if ending == "json" => Module::of_json(&text),
        Some(Ok(text)) => Module::of_script(&path.to_string_lossy(), &text),
        _ if IMAGES.contains(&ending) => Module::of_data(0),
        _ => Module::of_data(xxh3_64(&ends_of(path).unwrap_or_default())),
    }
}
