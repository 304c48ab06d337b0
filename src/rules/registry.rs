//! Finds specs by the names that they have at run time.

use rustc_hash::FxHashMap;

use crate::platform::Platform;
use crate::schema::{Body, Component, Entry, Excluded, Module};

#[derive(Clone, Copy)]
pub enum Spec<'a> {
    Module(&'a Module<'a>),
    Component(&'a Component<'a>),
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

    /// Codegen excludes both platforms for two suffixes: `Windows`, and `Cxx`, which exists on both.
    fn has_module(self, excluded: Excluded, names: [&str; 2]) -> bool {
        if excluded.ios && excluded.android {
            self == Self::Windows || !names.iter().any(|name| name.ends_with("Windows"))
        } else {
            self.has_component(excluded)
        }
    }
}

impl<'a> Spec<'a> {
    /// The specs of an entry that exist on a platform.
    pub fn all_in(entry: &'a Entry<'a>, platform: Platform) -> Vec<Self> {
        match &entry.body {
            Body::Module(module) => platform
                .has_module(module.excluded, [entry.key, module.name])
                .then_some(Self::Module(module))
                .into_iter()
                .collect(),
            Body::Components(components) => components
                .iter()
                .filter(|component| platform.has_component(component.excluded))
                .map(Self::Component)
                .collect(),
        }
    }

    /// The name that the spec's author knows it by.
    pub fn name(self) -> &'a str {
        match self {
            Self::Module(module) => module.name,
            Self::Component(component) => component.name,
        }
    }

    /// The name that JS asks for, and whether it is a module's.
    fn key(self) -> (&'a str, bool) {
        match self {
            Self::Module(module) => (module.name, true),
            Self::Component(component) => {
                (fabric_name(component.paper_name.unwrap_or(component.name)), false)
            }
        }
    }
}

/// What a binary has on one platform.
pub struct Registry<'a>(FxHashMap<(&'a str, bool), Vec<(&'a Entry<'a>, Spec<'a>)>>);

impl<'a> Registry<'a> {
    pub fn new(entries: &[&'a Entry<'a>], platform: Platform) -> Self {
        let mut specs = FxHashMap::<_, Vec<_>>::default();
        for &entry in entries {
            for spec in Spec::all_in(entry, platform) {
                specs.entry(spec.key()).or_default().push((entry, spec));
            }
        }
        Self(specs)
    }

    /// The specs that a js spec may stand for. Where several share its name, one from a file of
    /// the same name is it.
    pub fn candidates(&self, entry: &Entry<'a>, js: Spec<'a>) -> Vec<(&'a Entry<'a>, Spec<'a>)> {
        let fallback = || match js {
            Spec::Component(component) => {
                self.0.get(&(fabric_name(component.deprecated_paper_name?), false))
            }
            Spec::Module(_) => None,
        };
        let all = self.0.get(&js.key()).or_else(fallback).map(Vec::as_slice).unwrap_or_default();
        let same_file = |(other, spec): &&(&Entry<'a>, Spec<'a>)| {
            other.key == entry.key && spec.name() == js.name()
        };
        let namesakes: Vec<_> = all.iter().filter(same_file).copied().collect();
        if namesakes.is_empty() { all.to_vec() } else { namesakes }
    }
}
