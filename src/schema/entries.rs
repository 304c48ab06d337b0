//! Reads one entry of a schema's `modules`.

use bumpalo::Bump;

use super::model::{Age, Body, Component, Entry, Event, Excluded, Module};
use super::read_type::{Definitions, TypeReader, flag, keep};
use super::types::{Definition, Field, Kind, Object};
use crate::error::{Code, Result};
use crate::json::{Json, to_text};

pub fn read<'a>(arena: &'a Bump, key: &'a str, json: Json<'_, 'a>) -> Result<&'a Entry<'a>> {
    let mut reader = TypeReader::new(arena);
    let body = match reader.text_of(json, "type")? {
        "NativeModule" => Body::Module(module(&mut reader, json)?),
        "Component" => {
            let components = json.require("components")?.entries()?.into_iter();
            Body::Components(arena.alloc_slice_try_fill_iter(
                components.map(|(name, shape)| component(&reader, keep(arena, name), shape)),
            )?)
        }
        other => {
            let cause =
                format!("expected \"NativeModule\" or \"Component\", found {}", to_text(other));
            return Err(json.require("type")?.error(Code::InvalidSchema, cause));
        }
    };
    Ok(arena.alloc(Entry {
        key,
        source: json.source(),
        size: json.size(),
        body,
        age: reader.age.get(),
    }))
}

fn module<'a>(reader: &mut TypeReader<'a>, json: Json<'_, 'a>) -> Result<Module<'a>> {
    let spec = json.require("spec")?;
    // Older codegen calls the methods `properties`.
    let methods = match (spec.get("methods"), spec.get("properties")) {
        (None, Some(properties)) => {
            reader.records_dictionaries = false;
            reader.saw_spelling(Age::UpTo76);
            properties
        }
        _ => spec.require("methods")?,
    };

    // Names first, because definitions refer to each other in any order.
    let aliases = declare(reader, json.get("aliasMap"))?;
    let enums = declare(reader, json.get("enumMap"))?;
    reader.aliases = by_name(&aliases);
    reader.enums = by_name(&enums);
    for (definition, body) in aliases.iter().chain(&enums) {
        definition.define(reader.read(*body)?);
    }
    collapse_alias_chains(&aliases)?;
    if let Some((_, body)) =
        enums.iter().find(|(named, _)| !matches!(named.target().kind, Kind::Enum(_)))
    {
        return Err(body.error(Code::InvalidSchema, "expected an enum with members".to_owned()));
    }

    Ok(Module {
        name: reader.text_of(json, "moduleName")?,
        excluded: excluded(reader, json)?,
        methods: reader.fields(methods)?,
        emitters: optional_fields(reader, spec, "eventEmitters")?,
    })
}

type Declared<'t, 'a> = (&'a Definition<'a>, Json<'t, 'a>);

fn declare<'t, 'a>(
    reader: &TypeReader<'a>,
    map: Option<Json<'t, 'a>>,
) -> Result<Vec<Declared<'t, 'a>>> {
    let entries = map.map(Json::entries).transpose()?.unwrap_or_default();
    let declared = entries
        .into_iter()
        .map(|(name, body)| (Definition::declare(reader.arena, keep(reader.arena, name)), body));
    Ok(declared.collect())
}

fn by_name<'a>(declared: &[Declared<'_, 'a>]) -> Definitions<'a> {
    declared.iter().map(|&(definition, _)| (definition.name, definition)).collect()
}

/// Points an alias of an alias straight at the type at the end.
fn collapse_alias_chains(aliases: &[Declared<'_, '_>]) -> Result<()> {
    let mut chain = Vec::new();
    for &(first, body) in aliases {
        let mut last = first;
        while let Kind::Alias(next) = last.target().kind {
            if chain.len() > aliases.len() {
                let cause =
                    format!("{} is only ever defined as another alias", to_text(first.name));
                return Err(body.error(Code::UndefinedType, cause));
            }
            chain.push(last);
            last = next;
        }
        for link in chain.drain(..) {
            link.define(last.target());
        }
    }
    Ok(())
}

fn component<'a>(
    reader: &TypeReader<'a>,
    name: &'a str,
    json: Json<'_, 'a>,
) -> Result<Component<'a>> {
    let events = json.get("events").map(|events| reader.list(events, |json| event(reader, json)));
    Ok(Component {
        name,
        paper_name: optional_text(reader, json, "paperComponentName")?,
        deprecated_paper_name: optional_text(reader, json, "paperComponentNameDeprecated")?,
        excluded: excluded(reader, json)?,
        props: reader.fields(json.require("props")?)?,
        events: events.transpose()?.unwrap_or_default(),
        commands: optional_fields(reader, json, "commands")?,
    })
}

fn event<'a>(reader: &TypeReader<'a>, json: Json<'_, 'a>) -> Result<Event<'a>> {
    let annotation = json.require("typeAnnotation")?;
    let payload = match (reader.text_of(annotation, "type")?, annotation.get("argument")) {
        ("EventTypeAnnotation", Some(argument)) => reader.read(argument)?,
        ("EventTypeAnnotation", None) => reader
            .implied(Kind::Object(reader.arena.alloc(Object { fields: &[], base_types: None }))),
        _ => reader.read(annotation)?,
    };
    Ok(Event {
        name: reader.text_of(json, "name")?,
        paper_name: optional_text(reader, json, "paperTopLevelNameDeprecated")?,
        optional: flag(json.get("optional"))?,
        payload,
    })
}

fn excluded<'a>(reader: &TypeReader<'a>, json: Json<'_, 'a>) -> Result<Excluded> {
    let Some(list) = json.get("excludedPlatforms") else { return Ok(Excluded::default()) };
    let platforms = reader.list(list, |platform| reader.text(platform))?;
    // Components copy the spec's own spelling, and codegen acts on these two only.
    Ok(Excluded { ios: platforms.contains(&"iOS"), android: platforms.contains(&"android") })
}

fn optional_text<'a>(
    reader: &TypeReader<'a>,
    json: Json<'_, 'a>,
    key: &str,
) -> Result<Option<&'a str>> {
    json.get(key).map(|value| reader.text(value)).transpose()
}

fn optional_fields<'a>(
    reader: &TypeReader<'a>,
    json: Json<'_, 'a>,
    key: &str,
) -> Result<&'a [Field<'a>]> {
    json.get(key).map_or(Ok(&[]), |fields| reader.fields(fields))
}
