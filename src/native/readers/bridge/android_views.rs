//! The props, events and commands of a view manager in Java or Kotlin.

use super::common::implemented;
use super::shapes;
use crate::native::readers::found::{Draft, Reader, Site};
use crate::native::readers::outline::{Decl, Type};
use crate::native::readers::values::{Frame, Value};
use crate::surface::declared::MemberKind;

const NAME_KEYS: [&str; 3] = ["registrationName", "phasedRegistrationNames", "bubbled"];
const EVENT_TABLES: [&str; 2] =
    ["getExportedCustomDirectEventTypeConstants", "getExportedCustomBubblingEventTypeConstants"];

pub fn view<'a>(reader: &Reader<'a>, class: &'a Decl<'a>) -> Draft {
    let package = reader.package;
    let mut draft = Draft::default();
    for owner in package.lineage(class) {
        draft.inherit(props(reader, owner));
    }
    for table in EVENT_TABLES.into_iter().filter_map(|name| implemented(package, class, name)) {
        let names = reader.values.result(table, class).items().into_iter().map(handler_name);
        draft.add_named(MemberKind::Event, Value::List(names.collect()), Site::of(table));
    }
    if let Some(table) = implemented(package, class, "getCommandsMap") {
        draft.add_named(MemberKind::Command, reader.values.result(table, class), Site::of(table));
    }
    let receivers = package.find_members(class, "receiveCommand").into_iter();
    for receiver in
        receivers.filter(|method| method.params.get(1).is_some_and(|id| id.ty.mentions("String")))
    {
        draft.add_named(MemberKind::Command, commands(reader, receiver, class), Site::of(receiver));
    }
    draft
}

fn props<'a>(reader: &Reader<'a>, class: &'a Decl<'a>) -> Draft {
    let mut draft = Draft::default();
    for setter in reader.package.children(class) {
        let Some(mark) = setter.annotation("ReactProp").or(setter.annotation("ReactPropGroup"))
        else {
            continue;
        };
        let site = Site { file: setter.file, code: reader.package.paid(setter.code) };
        let given = mark
            .arguments
            .arguments()
            .find(|given| matches!(given.label, None | Some("name" | "names")));
        let names = reader.values.value(
            given.map(|given| given.value).unwrap_or_default(),
            &mut Frame::new(setter, Some(class)),
        );
        let known = draft.members.len();
        draft.add_named(MemberKind::Prop, names, site);
        let value =
            setter.params.last().map(|last| shapes::jvm(&Type::of(last.ty), setter.language()));
        let body = Some(reader.package.paid(setter.implementation()).hash());
        for prop in &mut draft.members[known..] {
            (prop.value, prop.body) = (value.clone(), body.clone());
        }
    }
    draft
}

/// The prop that an entry of an event table names, such as `onChange` for `topChange`.
fn handler_name(event: Value<'_>) -> Value<'_> {
    let Value::Entry(event) = event else { return Value::Unknown };
    let is_name = |key: &Value<'_>| matches!(key, Value::Text(key) if NAME_KEYS.contains(&&**key));
    match event.value {
        name @ Value::Text(_) => name,
        table => {
            let mut entries = table.items().into_iter();
            entries
                .find(|entry| matches!(entry, Value::Entry(entry) if is_name(&entry.key)))
                .map_or(Value::Unknown, handler_name)
        }
    }
}

/// The strings that `receiveCommand` compares its command with.
fn commands<'a>(reader: &Reader<'a>, receiver: &'a Decl<'a>, class: &'a Decl<'a>) -> Value<'a> {
    let (id, body) = (receiver.params[1].name, reader.package.paid(receiver.implementation()));
    let labels = body.compared_with(id, receiver.language());
    let passes_on =
        ["super", "delegate", "mDelegate", "getDelegate"].iter().any(|word| body.mentions(word));
    if labels.is_empty() && !passes_on && body.mentions(id) {
        return Value::Unknown;
    }
    let mut frame = Frame::new(receiver, Some(class));
    Value::List(labels.into_iter().map(|label| reader.values.value(label, &mut frame)).collect())
}
