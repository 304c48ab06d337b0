//! The readers, on small sources.

mod bridge;
mod expo;
mod hostile;
mod jsi;
mod values;

use std::fmt::Write;

use super::{Context, SourceFile, declarations};
use crate::platform::Platform;
use crate::surface::declared::{Declarations, Definition, Field, Member, Shape};

macro_rules! sample {
    ($folder:literal, $name:literal) => {
        SourceFile { name: concat!($folder, $name), text: include_str!(concat!("samples/", $name)) }
    };
}

const EXPO_SWIFT: SourceFile<'_> = sample!("ios/", "PlayerModule.swift");
const EXPO_KOTLIN: SourceFile<'_> = sample!("android/", "PlayerModule.kt");
const MACROS_SWIFT: SourceFile<'_> = sample!("ios/", "StoreModule.swift");
const MACROS_KOTLIN: SourceFile<'_> = sample!("android/", "StoreModule.kt");
const BRIDGE_OBJC: SourceFile<'_> = sample!("ios/", "Scanner.m");
const BRIDGE_SWIFT: SourceFile<'_> = sample!("ios/", "Torch.swift");
const BRIDGE_JAVA: SourceFile<'_> = sample!("android/", "Scanner.java");
const BRIDGE_KOTLIN: SourceFile<'_> = sample!("android/", "PreviewManager.kt");
const NITRO: SourceFile<'_> = sample!("nitrogen/generated/shared/", "Hybrid.cpp");
const JSI: SourceFile<'_> = sample!("cpp/", "Host.cpp");

fn context(platform: Platform) -> Context {
    Context { platform, new_architecture: true, expo_modules: None }
}

/// What one file declares on the platform of its language.
fn read(name: &str, text: &str) -> Vec<String> {
    read_all(&[SourceFile { name, text }])
}

fn read_all(files: &[SourceFile<'_>]) -> Vec<String> {
    let is_jvm = matches!(files[0].name.rsplit('.').next(), Some("kt" | "java"));
    lines(&declarations(files, &context(if is_jvm { Platform::Android } else { Platform::Ios })))
}

fn lines(found: &Declarations) -> Vec<String> {
    let mut lines = Vec::new();
    for object in &found.objects {
        let spec = if object.implements_spec { " of a spec" } else { "" };
        lines.push(format!("{:?} {:?} '{}'{spec}", object.system, object.kind, object.name));
        lines.extend(object.members.iter().map(member));
    }
    lines.extend(found.types.iter().map(|(name, definition)| match definition {
        Definition::Record { fields: all, .. } => format!("{name} {{{}}}", fields(all)),
        Definition::Enum { cases, .. } => {
            let values: Vec<_> = cases.iter().map(|case| &case.value).collect();
            format!("{name} {}", serde_json::to_string(&values).unwrap().replace('"', "'"))
        }
    }));
    lines.extend(found.names.iter().map(|name| {
        let within = name.within.as_ref().map(|within| format!(" in {within}")).unwrap_or_default();
        format!("{:?} name {}{within}", name.kind, name.name)
    }));
    lines.extend(found.unread.iter().map(|unread| {
        let scope = unread.object.as_deref().unwrap_or("all");
        format!("unread in {scope} at {}: {}", unread.at.line, unread.form)
    }));
    lines
}

fn member(member: &Member) -> String {
    let mut line = format!("  {:?} {}", member.kind, member.name);
    if let (Some(params), Some(answer)) = (&member.params, member.answer) {
        write!(line, "({}) {answer:?}", fields(params)).unwrap();
    }
    if let Some(value) = &member.value {
        write!(line, ": {}", shape(value)).unwrap();
    }
    line
}

fn fields(fields: &[Field]) -> String {
    let mark = |field: &Field| if field.optional { "?" } else { "" };
    let each = fields
        .iter()
        .map(|field| format!("{}{}: {}", field.name, mark(field), shape(&field.shape)));
    each.collect::<Vec<_>>().join(", ")
}

fn shape(shape: &Shape) -> String {
    match shape {
        Shape::Nullable(inner) => format!("{}?", self::shape(inner)),
        Shape::Named(name) => name.clone(),
        other => format!("{other:?}").replace('"', ""),
    }
}
