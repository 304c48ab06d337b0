//! What a snapshot's binary offers.

use std::cell::RefCell;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::record::{PackageRecord, Snapshot};
use crate::error::Result;
use crate::platform::Platform;
use crate::schema::{self, Schema};
use crate::specs::is_shadowed;
use crate::surface::declared::Declarations;
use crate::surface::{Offer, Registry, SourceTypes, offers_of_entry, offers_of_source};

/// Reads each package once, however many builds have it.
pub struct Surfaces<'a> {
    pub arena: &'a Bump,
    pub platform: Platform,
    /// By the address of the record.
    known: FxHashMap<usize, &'a [Offer<'a>]>,
    /// By the address of the declarations.
    sources: RefCell<FxHashMap<usize, &'a [Offer<'a>]>>,
    /// By their text. Two versions of a package have most of their specs in common.
    schemas: RefCell<FxHashMap<&'a str, Vec<Offer<'a>>>>,
}

impl<'a> Surfaces<'a> {
    pub fn new(arena: &'a Bump, platform: Platform) -> Self {
        Self {
            arena,
            platform,
            known: FxHashMap::default(),
            sources: RefCell::default(),
            schemas: RefCell::default(),
        }
    }

    pub fn registry(&mut self, build: &'a Snapshot) -> Result<Registry<'a>> {
        let mut registry = Registry::default();
        for (key, package) in &build.packages {
            registry.add(key, self.of_package(package)?);
        }
        Ok(registry)
    }

    pub fn of_package(&mut self, package: &'a PackageRecord) -> Result<&'a [Offer<'a>]> {
        let address = std::ptr::from_ref(package).addr();
        if let Some(known) = self.known.get(&address) {
            return Ok(known);
        }
        let mut offers = Vec::new();
        for (path, spec) in &package.specs {
            if !is_shadowed(path, self.platform, |other| package.specs.contains_key(other)) {
                offers.extend(self.of_schema(spec.schema.get())?);
            }
        }
        if let Some(declared) = &package.declared {
            offers.extend(self.of_source(declared));
        }
        let offers = &*self.arena.alloc_slice_copy(&offers);
        self.known.insert(address, offers);
        Ok(offers)
    }

    pub fn of_source(&self, declared: &'a Declarations) -> &'a [Offer<'a>] {
        let read = || {
            let offers = offers_of_source(&SourceTypes::new(self.arena, declared));
            &*self.arena.alloc_slice_copy(&offers)
        };
        self.sources.borrow_mut().entry(std::ptr::from_ref(declared).addr()).or_insert_with(read)
    }

    pub fn of_schema(&self, text: &'a str) -> Result<Vec<Offer<'a>>> {
        if let Some(known) = self.schemas.borrow().get(text) {
            return Ok(known.clone());
        }
        let entries = schema::read(self.arena, text.as_bytes(), &Schema::default())?.entries;
        let offers = entries.into_iter().flat_map(|entry| offers_of_entry(entry, self.platform));
        Ok(self.schemas.borrow_mut().entry(text).or_insert(offers.collect()).clone())
    }
}
