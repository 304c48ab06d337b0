//! What a codegen schema offers on a platform.

use super::declared::{ObjectKind, System};
use super::offer::{Key, Members, Offer, Origin, fabric_name};
use crate::platform::Platform;
use crate::schema::{Body, Component, Entry, Excluded, Module};

pub fn offers_of_entry<'a>(entry: &'a Entry<'a>, platform: Platform) -> Vec<Offer<'a>> {
    match &entry.body {
        Body::Module(module) if platform.has_module(module.excluded, [entry.key, module.name]) => {
            vec![of_module(entry, module, platform)]
        }
        Body::Module(_) => Vec::new(),
        Body::Components(components) => components
            .iter()
            .filter(|component| platform.has_component(component.excluded))
            .map(|component| of_component(entry, component))
            .collect(),
    }
}

fn of_module<'a>(entry: &'a Entry<'a>, module: &Module<'a>, platform: Platform) -> Offer<'a> {
    let key = |name| Key::new(System::Codegen, ObjectKind::Module, None, name);
    // The bridge on iOS knows a module without this prefix, and finds it with or without.
    let on_bridge = module.name.strip_prefix("RCT").filter(|_| platform.is_apple());
    Offer {
        system: System::Codegen,
        kind: ObjectKind::Module,
        name: module.name,
        key: key(module.name),
        fallback: on_bridge.map(key),
        members: Members {
            functions: module.methods,
            emitters: module.emitters,
            ..Members::default()
        },
        origin: Origin::Spec(entry),
    }
}

fn of_component<'a>(entry: &'a Entry<'a>, component: &Component<'a>) -> Offer<'a> {
    let Component { name, props, events, commands, .. } = *component;
    let key = |name| Key::new(System::Codegen, ObjectKind::View, None, name);
    Offer {
        system: System::Codegen,
        kind: ObjectKind::View,
        name,
        key: key(component.paper_name.unwrap_or(name)),
        fallback: component.deprecated_paper_name.map(key),
        members: Members { events, props, commands, ..Members::default() },
        origin: Origin::Spec(entry),
    }
}

/// Every name by which JS may ask for something in an entry, on any platform.
pub fn run_time_names<'a>(entry: &'a Entry<'a>) -> Vec<&'a str> {
    match entry.body {
        Body::Module(ref module) => vec![module.name],
        Body::Components(components) => {
            let names = components
                .iter()
                .flat_map(|view| [view.paper_name.or(Some(view.name)), view.deprecated_paper_name]);
            names.flatten().map(fabric_name).collect()
        }
    }
}

impl Platform {
    fn has_component(self, excluded: Excluded) -> bool {
        match self {
            Self::Ios | Self::Macos => !excluded.ios,
            // A spec for one of the two is not for Windows, and one for neither may be.
            Self::Windows => excluded.ios == excluded.android,
            Self::Android => !excluded.android,
        }
    }

    /// Codegen excludes both platforms for two suffixes: `Windows`, and `Cxx`, which exists on
    /// both.
    fn has_module(self, excluded: Excluded, names: [&str; 2]) -> bool {
        if excluded.ios && excluded.android {
            self == Self::Windows || !names.iter().any(|name| name.ends_with("Windows"))
        } else {
            self.has_component(excluded)
        }
    }
}
