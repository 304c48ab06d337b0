//! The rules for what JS asks for by name, and the binary does not have.

use crate::native::Boundary;
use crate::rules::id::RuleId;
use crate::rules::rule::{Level, Rule, Violation};
use crate::snapshot::{PackageRecord, Snapshot};
use crate::surface::declared::{MemberKind, ObjectKind, System};
use crate::surface::{Key, Offer, Registry, fabric_name};

pub const RULES: &[Rule] = &[UnknownNativeName::RULE, NameNotRecorded::RULE];

/// Modules of React Native and Expo that no spec or definition of a linked package declares, or
/// that JavaScript adds methods to.
const BUILT_IN_MODULES: [&str; 14] = [
    "UIManager",
    "PlatformConstants",
    "DeviceInfo",
    "SourceCode",
    "I18nManager",
    "SettingsManager",
    "StatusBarManager",
    "DevSettings",
    "DevMenu",
    "EventDispatcher",
    "ExpoModulesCore",
    "NativeUnimoduleProxy",
    "NativeModulesProxy",
    "ExponentConstants",
];

/// React Native's views that have no spec, by the names that Fabric gives them.
const BUILT_IN_VIEWS: [&str; 13] = [
    "View",
    "Image",
    "Text",
    "Paragraph",
    "SelectableParagraph",
    "RawText",
    "TextInlineImage",
    "ScrollView",
    "TextInput",
    "AndroidTextInput",
    "AndroidHorizontalScrollContentView",
    "LayoutConformance",
    "VirtualView",
];

/// What every module of some system has, or every JavaScript object.
const INHERITED_METHODS: [&str; 14] = [
    "getConstants",
    "addListener",
    "removeListener",
    "removeListeners",
    "removeAllListeners",
    "listenerCount",
    "emit",
    "dispose",
    "equals",
    "toString",
    "toLocaleString",
    "valueOf",
    "hasOwnProperty",
    "propertyIsEnumerable",
];

/// The packages that implement Expo's and Nitro's lookups. They deal in any name.
pub const PROVIDERS: [&str; 3] = ["expo", "expo-modules-core", "react-native-nitro-modules"];

const PREBUILT_ENDINGS: [&str; 6] = [".aar", ".jar", ".a", ".so", ".framework", ".xcframework"];

/// Something that JS asks for by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ask {
    /// That of the function which asks.
    pub system: System,
    pub thing: Thing,
    /// `None` for the app's own code.
    pub library: Option<String>,
}

impl Ask {
    /// As a snapshot lists it.
    pub fn line(&self) -> String {
        let what = self.thing.line();
        self.library.as_ref().map_or_else(|| what.clone(), |library| format!("{what} in {library}"))
    }

    fn asker(&self) -> &str {
        self.library.as_deref().unwrap_or("The app")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Thing {
    Module {
        name: String,
    },
    /// An Expo view has a module as its `owner`, and that module's first view has the empty name.
    View {
        name: String,
        owner: Option<String>,
    },
    Method {
        module: String,
        name: String,
    },
}

impl Thing {
    /// The module or view.
    pub fn object(&self) -> &str {
        match self {
            Self::Module { name }
            | Self::View { name, owner: None }
            | Self::View { owner: Some(name), .. }
            | Self::Method { module: name, .. } => name,
        }
    }

    pub fn path(&self) -> String {
        match self {
            Self::View { name, owner: Some(object) } | Self::Method { module: object, name }
                if !name.is_empty() =>
            {
                format!("{object}.{name}")
            }
            _ => self.object().to_owned(),
        }
    }

    fn line(&self) -> String {
        let kind = match self {
            Self::Module { .. } => "module",
            Self::View { .. } => "view",
            Self::Method { .. } => "method",
        };
        format!("{kind} {}", self.path())
    }
}

pub struct UnknownNativeName<'t> {
    pub ask: &'t Ask,
    /// Why the binary may have it all the same.
    pub gap: Option<String>,
}

impl Violation for UnknownNativeName<'_> {
    const RULE: Rule = Rule {
        id: RuleId::UnknownNativeName,
        level: Level::Error,
        effect: "The app or a library asks by name for a module, view or method that the binary \
            does not have, and uses it with no guard, so it throws. Where some of the binary's \
            native code could not be read, the finding is unverified. What was already asked for \
            in vain when the snapshot was taken is not reported.",
        native: "no module is named Torch",
        js: "NativeModules.Torch.toggle()",
        fix: "Correct the name, ship a binary that has it, or test for it before using it.",
    };

    fn message(&self) -> String {
        let (asker, what) = (self.ask.asker(), self.ask.thing.line());
        match &self.gap {
            None => format!("{asker} uses the {what}, which the binary does not have."),
            Some(gap) => format!(
                "{asker} uses the {what}, which is not among what the binary is known to have. \
                    That list may be short: {gap}."
            ),
        }
    }
}

pub struct NameNotRecorded<'t>(pub &'t Ask);

impl Violation for NameNotRecorded<'_> {
    const RULE: Rule = Rule {
        id: RuleId::NameNotRecorded,
        level: Level::Note,
        effect: "As for unknown-native-name, but the snapshot could not have listed the use: an \
            earlier release took it, or only the bundler finds the library's file. So it is not \
            known whether the binary shipped with the same use, or the update adds it and throws.",
        native: "a snapshot that lists only the names which the app writes out",
        js: "NativeModules[TORCH].toggle()",
        fix: "See whether the use is new. Take the snapshot again from the build's commit, and \
            that is checked.",
    };

    fn message(&self) -> String {
        format!(
            "{} uses the {}, which the binary is not known to have. The snapshot cannot say \
                whether it did so already.",
            self.0.asker(),
            self.0.thing.line()
        )
    }
}

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN_MODULES.contains(&name) || BUILT_IN_VIEWS.contains(&fabric_name(name))
}

/// The breach of the rule, if a build does not have what is asked for.
pub fn check<'t>(
    ask: &'t Ask,
    build: &Snapshot,
    registry: &Registry<'_>,
) -> Option<UnknownNativeName<'t>> {
    let Ask { system, thing, .. } = ask;
    let find = |kind, owner, name| offers(registry, Key::new(*system, kind, owner, name));
    let gap = match thing {
        _ if BUILT_IN_MODULES.contains(&thing.object()) => return None,
        Thing::Module { name } => {
            modules(registry, *system, name).is_empty().then(|| unlisted(build, *system))?
        }
        Thing::View { name, owner } => {
            let is_built_in = owner.is_none() && BUILT_IN_VIEWS.contains(&fabric_name(name));
            let is_absent = find(ObjectKind::View, owner.as_deref(), name).is_empty();
            let mut hosts = owner.iter().flat_map(|it| modules(registry, *system, it));
            let gap = || hosts.find_map(unread).or_else(|| unlisted(build, *system));
            (is_absent && !is_built_in).then(gap)?
        }
        Thing::Method { module, name } => {
            let modules = modules(registry, *system, module);
            let is_there = INHERITED_METHODS.contains(&name.as_str())
                || modules.iter().any(|offer| offer.has_member(name))
                || !find(ObjectKind::Class, Some(module), name).is_empty();
            // A module that is not there is an ask of its own.
            (!is_there && !modules.is_empty()).then(|| modules.into_iter().find_map(unread))?
        }
    };
    Some(UnknownNativeName { ask, gap })
}

fn offers<'a>(registry: &Registry<'a>, key: Key<'_>) -> Vec<&'a Offer<'a>> {
    let is_same = |other: Key<'_>| {
        (other.family, other.kind, other.owner) == (key.family, key.kind, key.owner)
            && other.name.trim_start_matches("RCT") == key.name.trim_start_matches("RCT")
    };
    registry.iter().map(|it| it.offer).filter(|offer| is_same(offer.key)).collect()
}

/// Expo's lookups fall back on React Native's modules.
fn modules<'a>(registry: &Registry<'a>, system: System, name: &str) -> Vec<&'a Offer<'a>> {
    let systems = [Some(system), (system == System::Expo).then_some(System::Bridge)];
    let keys = systems.into_iter().flatten().map(|it| Key::new(it, ObjectKind::Module, None, name));
    keys.flat_map(|key| offers(registry, key)).collect()
}

fn unread(module: &Offer<'_>) -> Option<String> {
    let form = module.gap(MemberKind::Function)?;
    Some(format!("{} has {} at line {}", form.at.file, form.form, form.at.line))
}

/// Why a build may have modules or views of a system that its snapshot does not list.
fn unlisted(build: &Snapshot, system: System) -> Option<String> {
    let may_have = |package: &PackageRecord| {
        let has = |boundary| package.boundaries.contains(&boundary);
        match system {
            System::Expo => has(Boundary::ExpoModules),
            System::Nitro => has(Boundary::Nitro),
            _ => !has(Boundary::ExpoModules),
        }
    };
    let mut packages = build
        .packages
        .iter()
        .filter(|(key, it)| may_have(it) && !PROVIDERS.contains(&key.as_str()));
    packages.find_map(|(key, package)| {
        let name = if key == "." { "the app" } else { key };
        let declared = package.declared.as_ref()?;
        if let Some(form) = declared.unread.iter().find(|form| form.object.is_none()) {
            return Some(format!("{name} has {} in {}", form.form, form.at.file));
        }
        // Beside sources that declare modules, a prebuilt library is what those sources call.
        let has_sources = !declared.objects.is_empty() || !package.specs.is_empty();
        let mut files = package.files.iter().flat_map(|files| files.keys());
        let is_prebuilt = |file: &&String| {
            let ends = |step: &str| PREBUILT_ENDINGS.iter().any(|ending| step.ends_with(ending));
            file.split('/').any(ends) && !file.ends_with("gradle-wrapper.jar")
        };
        let file = files.find(is_prebuilt).filter(|_| key == "." || !has_sources)?;
        Some(format!("{name} has the prebuilt library {file}"))
    })
}
