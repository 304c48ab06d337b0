//! Finds all that a specifier may mean, without asking Babel or Metro for their aliases.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::discover::resolve::package_of;
use crate::discover::{Package, resolve};
use crate::files::{normalize, read_lossy};

pub const SCRIPTS: [&str; 8] = ["js", "jsx", "ts", "tsx", "mjs", "cjs", "mts", "cts"];
/// Metro finds these with a scale in their name too, and no call depends on their pixels.
pub const IMAGES: [&str; 6] = ["png", "jpg", "jpeg", "gif", "webp", "bmp"];
const ALIAS_CONFIGS: &[&str] = &["tsconfig.json", "jsconfig.json", "babel.config.js", ".babelrc"];

/// An alias can have the name of a package.
#[derive(Default)]
pub struct Resolved {
    pub files: Vec<PathBuf>,
    /// Its real folder.
    pub package: Option<PathBuf>,
}

type Cache<K, V> = Mutex<FxHashMap<K, V>>;
/// The names in a folder, by their start up to the first dot.
type Listing = Arc<FxHashMap<String, Vec<String>>>;

pub struct Resolver<'r> {
    app: &'r Package,
    /// The folders that an alias may stand for, by the first step of a path inside them.
    holders: FxHashMap<&'r str, Vec<&'r str>>,
    /// A config has a path out of the app, so a file that fits an alias may be the wrong one.
    has_outer_paths: bool,
    listings: Cache<PathBuf, Listing>,
    packages: Cache<(PathBuf, String), Option<PathBuf>>,
}

impl<'r> Resolver<'r> {
    /// `names` are those of the app's scripts.
    pub fn new(app: &'r Package, names: &'r [String]) -> Self {
        let mut holders = FxHashMap::<_, Vec<_>>::default();
        for name in names {
            for start in name.match_indices('/').map(|(at, _)| at + 1) {
                holders.entry(first_step(&name[start..])).or_default().push(&name[..start]);
            }
        }
        for folders in holders.values_mut() {
            folders.sort_unstable();
            folders.dedup();
        }
        let leads_out =
            |name: &&str| read_lossy(&app.root.join(name)).is_ok_and(|text| text.contains("../"));
        let has_outer_paths = ALIAS_CONFIGS.iter().any(leads_out);
        Self {
            app,
            holders,
            has_outer_paths,
            listings: Cache::default(),
            packages: Cache::default(),
        }
    }

    pub fn resolve(&self, from: &Path, specifier: &str) -> Resolved {
        let folder = from.parent().unwrap_or(from);
        let is_image = IMAGES.contains(&ending(specifier.as_ref()));
        if specifier.starts_with('.') {
            let path = normalize(&folder.join(specifier));
            let files = if is_image { vec![path] } else { self.files_at(&path) };
            return Resolved { files, package: None };
        }
        let key = (folder.to_owned(), package_of(specifier).to_owned());
        let package = cached(&self.packages, key, |(from, name)| resolve::package(from, name));
        if self.has_outer_paths
            && package.is_none()
            && !matches!(specifier.get(..2), Some("@/" | "~/"))
        {
            return Resolved::default();
        }
        let bare = specifier.trim_start_matches(['@', '~', '#', '$', '/']);
        let inside = specifier.split_once('/').map(|(_, rest)| rest).filter(|_| package.is_none());
        let fits = |path: &str| {
            let holders = self.holders.get(first_step(path)).filter(|_| package.is_none());
            let bases = ["", "src/"].iter().chain(holders.into_iter().flatten());
            let paths = bases.map(|base| normalize(&self.app.root.join(base).join(path)));
            let mut files: Vec<_> = paths.flat_map(|path| self.files_at(&path)).collect();
            files.sort_unstable();
            files.dedup();
            Some(files).filter(|files| !files.is_empty())
        };
        let image = || (is_image && package.is_none()).then(|| vec![self.app.root.join(bare)]);
        let files = fits(bare).or_else(|| fits(inside?)).or_else(image).unwrap_or_default();
        Resolved { files, package }
    }

    /// Each file that Metro may take for a path, whatever its order of endings.
    fn files_at(&self, path: &Path) -> Vec<PathBuf> {
        // TypeScript has imports name the compiled file.
        let stem = SCRIPTS.contains(&ending(path)).then(|| path.with_extension(""));
        match self.variants(stem.as_deref().unwrap_or(path)) {
            None => Vec::new(),
            Some(found) if !found.is_empty() => found,
            Some(_) if path.is_file() => vec![path.to_owned()],
            Some(_) => self.variants(&path.join("index")).unwrap_or_default(),
        }
    }

    /// `None` where nothing in its folder has a name like it.
    fn variants(&self, stem: &Path) -> Option<Vec<PathBuf>> {
        let (folder, stem) = (stem.parent()?, stem.file_name()?.to_str()?);
        let listing = cached(&self.listings, folder.to_owned(), |folder| list(folder));
        let is_variant = |name: &&String| {
            let suffixes = name.strip_prefix(stem).and_then(|rest| rest.strip_prefix('.'));
            let (platform, ending) =
                suffixes.map_or(("", ""), |all| all.split_once('.').unwrap_or(("native", all)));
            ["native", self.app.platform.as_str()].contains(&platform)
                && (ending == "json" || SCRIPTS.contains(&ending))
        };
        let names = listing.get(first_step(stem))?.iter().filter(is_variant);
        Some(names.map(|name| folder.join(name)).collect())
    }
}

fn cached<K: Eq + Hash, V: Clone>(cache: &Cache<K, V>, key: K, make: impl Fn(&K) -> V) -> V {
    let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    let known = lock().get(&key).cloned();
    known.unwrap_or_else(|| {
        let value = make(&key);
        lock().insert(key, value.clone());
        value
    })
}

fn list(folder: &Path) -> Listing {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|it| it.file_name().into_string().ok()).collect();
    names.sort_unstable();
    let mut listing = FxHashMap::<_, Vec<_>>::default();
    for name in names {
        listing.entry(first_step(&name).to_owned()).or_default().push(name);
    }
    Arc::new(listing)
}

pub fn ending(path: &Path) -> &str {
    path.extension().and_then(|it| it.to_str()).unwrap_or_default()
}

fn first_step(path: &str) -> &str {
    path.split(['/', '.']).next().unwrap_or(path)
}
