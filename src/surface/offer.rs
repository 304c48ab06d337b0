//! A module, view or class, with the types of its members.

use super::declared::{Member, MemberKind, Object, ObjectKind, System, Unread};
use crate::schema::{Entry, Event, Field};

#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub system: System,
    pub kind: ObjectKind,
    /// The name that its author knows it by.
    pub name: &'a str,
    pub key: Key<'a>,
    /// What JS asks for where the binary has no `key`.
    pub fallback: Option<Key<'a>>,
    pub members: Members<'a>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy, Default)]
pub struct Members<'a> {
    /// A constructor is the one named `constructor`.
    pub functions: &'a [Field<'a>],
    pub static_functions: &'a [Field<'a>],
    pub emitters: &'a [Field<'a>],
    /// Properties and constants.
    pub properties: &'a [Field<'a>],
    pub setters: &'a [Field<'a>],
    pub events: &'a [Event<'a>],
    pub props: &'a [Field<'a>],
    pub commands: &'a [Field<'a>],
}

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Spec(&'a Entry<'a>),
    /// With all that was not read in its package.
    Source(&'a Object, &'a [Unread]),
}

/// The systems whose names JS looks up in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Codegen and the legacy bridge. A module that gains a spec is the same module.
    ReactNative,
    Expo,
    Nitro,
}

/// What JS asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key<'a> {
    pub family: Family,
    pub kind: ObjectKind,
    pub owner: Option<&'a str>,
    pub name: &'a str,
}

impl<'a> Key<'a> {
    pub fn new(system: System, kind: ObjectKind, owner: Option<&'a str>, name: &'a str) -> Self {
        let family = match system {
            System::Codegen | System::Bridge | System::Jsi => Family::ReactNative,
            System::Expo => Family::Expo,
            System::Nitro => Family::Nitro,
        };
        let is_fabric = family == Family::ReactNative && kind == ObjectKind::View;
        Self { family, kind, owner, name: if is_fabric { fabric_name(name) } else { name } }
    }
}

/// The name that Fabric makes of a view's name, as in `componentNameByReactViewName.cpp`.
pub fn fabric_name(name: &str) -> &str {
    match name.strip_prefix("RCT").unwrap_or(name) {
        "Text" => "Paragraph",
        "SelectableText" => "SelectableParagraph",
        "VirtualText" => "Text",
        "ImageView" => "Image",
        "AndroidHorizontalScrollView" => "ScrollView",
        "RKShimmeringView" => "ShimmeringView",
        "RefreshControl" => "PullToRefreshView",
        "ScrollContentView" => "View",
        "MultilineTextInputView" | "SinglelineTextInputView" => "TextInput",
        other => other,
    }
}

impl<'a> Offer<'a> {
    pub fn member_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let Members { functions, static_functions, emitters, properties, props, commands, .. } =
            self.members;
        let fields = [functions, static_functions, emitters, properties, props, commands];
        let events = self.members.events.iter().map(|event| event.name);
        fields.into_iter().flatten().map(|field| field.name).chain(events)
    }

    /// Whether it has a member of any kind by that name.
    pub fn has_member(&self, name: &str) -> bool {
        self.member_names().any(|own| own == name)
    }

    /// A form that was not read, and that may declare a member of this kind.
    pub fn gap(&self, kind: MemberKind) -> Option<&'a Unread> {
        let Origin::Source(object, unread) = self.origin else { return None };
        unread.iter().find(|form| {
            form.object.as_ref() == Some(&object.name) && form.kind.is_none_or(|own| own == kind)
        })
    }

    /// The name that JS has to spell to get to it: that of its module, if it is inside one.
    pub fn outer_name(&self) -> &'a str {
        self.key.owner.unwrap_or(self.name)
    }

    /// Whether it is the native class behind a spec.
    pub fn implements_spec(&self) -> bool {
        matches!(self.origin, Origin::Source(object, _) if object.implements_spec)
    }

    /// A member as its native source declares it.
    pub fn declared(&self, name: &str) -> Option<&'a Member> {
        let Origin::Source(object, _) = self.origin else { return None };
        object.members.iter().find(|member| member.name == name)
    }
}
