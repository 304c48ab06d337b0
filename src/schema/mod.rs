//! Reads every codegen dialect into one typed model. Nothing later knows that dialects exist.

mod entries;
mod model;
mod read_type;
mod types;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

pub use model::{Body, Component, Entry, Event, Excluded, Module, Schema};
pub use types::{
    Definition, Enum, Field, Function, Gap, Kind, Number, Object, Type, Unknown, walk,
};

use crate::error::{Code, Error, Result, Side};
use crate::json::{self, Parser};

/// The two schemas of one comparison.
pub struct Pair<'a> {
    pub js: Schema<'a>,
    pub native: Schema<'a>,
}

impl<'a> Pair<'a> {
    /// Reads both. An entry with the same text on both sides is read once, and shared.
    pub fn read(arena: &'a Bump, js: &'a [u8], native: &'a [u8]) -> Result<Self> {
        let js = read(arena, js, &Schema::default()).map_err(|error| error.on(Side::Js))?;
        let native = read(arena, native, &js).map_err(|error| error.on(Side::Native))?;
        Ok(Self { js, native })
    }

    /// The side whose codegen can be seen to record less than the other's.
    pub fn vaguer(&self) -> Option<Side> {
        (self.js.records_less_than(&self.native).then_some(Side::Js))
            .or_else(|| self.native.records_less_than(&self.js).then_some(Side::Native))
    }
}

/// Reads a schema, taking from `known` the entries that have the same key and text.
pub fn read<'a>(arena: &'a Bump, bytes: &'a [u8], known: &Schema<'a>) -> Result<Schema<'a>> {
    let mut parser = Parser::new(read_type::keep(arena, json::decode(bytes)?))?;
    if !parser.enter_object() {
        let error = parser.value()?.expected("a codegen schema (an object with \"modules\")");
        parser.finish()?;
        return Err(error.at(TOP));
    }
    let mut schema = None;
    let mut looks_like_package_json = false;
    while let Some(key) = parser.next_key()? {
        if key == "modules" {
            schema = Some(read_modules(arena, &mut parser, &known.by_key())?);
        } else {
            looks_like_package_json |= matches!(&*key, "version" | "dependencies");
            parser.value()?;
        }
    }
    parser.finish()?;
    schema.ok_or_else(|| {
        let hint = if looks_like_package_json { " (it looks like a package.json)" } else { "" };
        let cause = format!("\"modules\" is missing, so this is not a codegen schema{hint}");
        Error::new(Code::InvalidSchema, cause).at(TOP)
    })
}

/// Checks that a text is a schema.
pub fn validate(text: &str) -> Result<()> {
    read(&Bump::new(), text.as_bytes(), &Schema::default()).map(drop)
}

const TOP: &str = "the top level";

fn read_modules<'a>(
    arena: &'a Bump,
    parser: &mut Parser<'a>,
    known: &FxHashMap<&str, &'a Entry<'a>>,
) -> Result<Schema<'a>> {
    if !parser.enter_object() {
        return Err(parser.value()?.expected("an object").at("modules"));
    }
    let mut entries = Vec::new();
    while let Some(key) = parser.next_key()? {
        let key = read_type::keep(arena, key);
        let entry = match known.get(key) {
            Some(&same) if parser.skip_known(same.source) => same,
            _ => entries::read(arena, key, parser.value()?)
                .map_err(|error| error.under(&format!("modules{}", json::path_step(key))))?,
        };
        entries.push((key, entry));
    }
    let entries = json::in_property_order(entries).into_iter().map(|(_, entry)| entry).collect();
    Ok(Schema { entries })
}
