//! The rules for an app's configuration.

use super::effects::{effect, noun};
use crate::config::record::{Command, Item};
use crate::rules::id::RuleId;
use crate::rules::rule::{Level, Rule, Violation};

pub const RULES: &[Rule] = &[
    MissingConfig::RULE,
    ConfigChanged::RULE,
    ConfigUnreadable::RULE,
    ConfigNotCompared::RULE,
    ConfigNotRecorded::RULE,
    ConfigOutOfReach::RULE,
];

/// An item, with where it comes from unless its name says that.
fn described(item: Item<'_>) -> String {
    let Item { origin, name, kind, .. } = item;
    if let Some(command) = origin.command.as_ref().filter(|_| name.starts_with("script ")) {
        return format!("what the hook `{}` does", shown_command(command));
    }
    let source = (!name.ends_with(&origin.source)).then(|| format!("from {}", origin.source));
    let variants: Vec<_> = origin.variants.iter().map(String::as_str).collect();
    let variants = (!variants.is_empty()).then(|| format!("for {}", variants.join(" and ")));
    let places: Vec<_> = source.into_iter().chain(variants).collect();
    let places =
        if places.is_empty() { String::new() } else { format!(" ({})", places.join(", ")) };
    format!("{} {name}{places}", noun(kind))
}

/// Those of a pod or a Maven library, as a clause about the binary.
pub fn versions(item: Item<'_>, native: Item<'_>) -> Option<String> {
    match (item.origin.version.as_ref()?, &native.origin.version) {
        (js, Some(native)) if js == native => None,
        (js, Some(native)) => Some(format!("it has {native}, and the project has {js}")),
        (js, None) => Some(format!("the project has {js}")),
    }
}

/// Without what looks like a token or a password, since a report is often posted.
pub fn shown_command(Command { hook, text }: &Command) -> String {
    const LONGEST: usize = 200;
    let is_secret = |name: &str| {
        let name = name.to_lowercase();
        ["token", "secret", "password", "key", "auth", "bearer"].iter().any(|it| name.contains(it))
    };
    let is_opaque = |value: &str| {
        let value = value.trim_matches(['"', '\'']);
        value.len() >= 8 && !value.starts_with(['$', '.', '-']) && !value.contains('/')
    };
    let (mut words, mut previous) = (Vec::new(), "");
    for word in text.split_whitespace() {
        let login = word
            .split_once("://")
            .and_then(|(scheme, rest)| Some((scheme, rest.split_once('@')?.1)));
        words.push(match (login, word.rsplit_once('=')) {
            (Some((scheme, rest)), _) => format!("{scheme}://…@{rest}"),
            (_, Some((name, value))) if is_secret(name) && is_opaque(value) => format!("{name}=…"),
            (_, None) if is_secret(previous) && is_opaque(word) => "…".to_owned(),
            _ => word.to_owned(),
        });
        previous = word;
    }
    let text = words.join(" ");
    let cut = if text.len() > LONGEST { "…" } else { "" };
    format!("{hook}: {}{cut}", &text[..text.floor_char_boundary(LONGEST)])
}

pub struct MissingConfig<'r>(pub Item<'r>);

impl Violation for MissingConfig<'_> {
    const RULE: Rule = Rule {
        id: RuleId::MissingConfig,
        level: Level::Unverified,
        effect: "The project has a permission, usage text, entitlement, font or other native \
            configuration that the binary lacks. JS that relies on it crashes, is refused, or \
            silently does nothing. The addition shows an intent, not that this JS uses it.",
        native: "Info.plist has no NSCameraUsageDescription",
        js: "Info.plist has NSCameraUsageDescription",
        fix: "Ship a new binary. If this JS does not rely on it, add the waiver.",
    };

    fn message(&self) -> String {
        format!("The binary lacks {}. {}", described(self.0), effect(self.0, true))
    }
}

pub enum ConfigChanged<'r> {
    /// The project's, and the binary's.
    Value(Item<'r>, Item<'r>),
    Removed(Item<'r>),
    /// Between a native project that is kept and one that Expo generates.
    Workflow {
        is_generated: bool,
    },
}

impl Violation for ConfigChanged<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ConfigChanged,
        level: Level::Unverified,
        effect: "A value, resource, build script, setting, config plugin or patch differs from \
            what the binary was built with. An update cannot carry it, so the binary keeps the old \
            one.",
        native: "targetSdkVersion = 34",
        js: "targetSdkVersion = 36",
        fix: "Ship a new binary. If this JS works with what the binary has, add the waiver.",
    };

    fn message(&self) -> String {
        match *self {
            Self::Value(item, native) => {
                let versions =
                    versions(item, native).map(|it| format!(": {it}")).unwrap_or_default();
                let (item, effect) = (described(item), effect(item, false));
                format!("The binary was built before a change to {item}{versions}. {effect}")
            }
            Self::Removed(item) => format!(
                "The binary was built with {}, which is gone, so that a default now applies.",
                described(item)
            ),
            Self::Workflow { is_generated } => {
                let (kept, generated) = ("kept with the sources", "generated from Expo's config");
                let (now, then) = if is_generated { (generated, kept) } else { (kept, generated) };
                format!(
                    "The native project is now {now}, and the binary's was {then}. Only their \
                        permissions, usage texts and entitlements can be compared."
                )
            }
        }
    }
}

pub enum ConfigUnreadable<'c> {
    Here { cause: &'c str },
    InSnapshot,
}

impl Violation for ConfigUnreadable<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ConfigUnreadable,
        level: Level::Unverified,
        effect: "Expo's config could not be evaluated, here or when the snapshot was taken. The \
            permissions, entitlements and plugins of the two sides were not compared.",
        native: "app.config.js gave a config",
        js: "app.config.js throws",
        fix: "Make `npx expo config --type introspect` succeed, with the build's variables set.",
    };

    fn message(&self) -> String {
        match self {
            Self::Here { cause } => format!("Expo's config could not be evaluated: {cause}"),
            Self::InSnapshot => {
                "Expo's config could not be evaluated when the snapshot was taken.".to_owned()
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConfigNotCompared {
    /// A variable or git-ignored file that the build had.
    LackedHere,
    /// A variable or git-ignored file that the config has begun to read.
    NewAndLacked,
    LackedBySnapshot,
    Varies,
}

impl Violation for ConfigNotCompared {
    const RULE: Rule = Rule {
        id: RuleId::ConfigNotCompared,
        level: Level::Warning,
        effect: "One side had a variable or a git-ignored file that the other lacks, or a value is \
            another in every build. What depends on it was not compared, and is no change.",
        native: "MAPS_KEY was set for the build",
        js: "MAPS_KEY is not set",
        fix: "To compare it, give the check and the snapshot the build's variables and files.",
    };

    fn message(&self) -> String {
        let cause = match self {
            Self::LackedHere => {
                "The build had this variable or git-ignored file, and this machine lacks it"
            }
            Self::NewAndLacked => "Expo's config now reads this, and this machine lacks it",
            Self::LackedBySnapshot => "The snapshot was taken from a commit, which lacks this",
            Self::Varies => "This value is another each time that Expo's config is evaluated",
        };
        format!("{cause}. What depends on it was not compared.")
    }
}

pub enum ConfigNotRecorded {
    Nothing,
    /// What the readers have learnt since.
    Part,
}

impl Violation for ConfigNotRecorded {
    const RULE: Rule = Rule {
        id: RuleId::ConfigNotRecorded,
        level: Level::Warning,
        effect: "The snapshot has no record of the app's configuration, as with formats 1 and 2, \
            or of a part that the version which took it did not read. A change there goes \
            unnoticed.",
        native: "a snapshot of format 2",
        js: "any project",
        fix: "Take the snapshot again, from the commit that the binary was built from.",
    };

    fn message(&self) -> String {
        match self {
            Self::Nothing => {
                "The snapshot does not record the app's configuration, so permissions, fonts, \
                    plugins and build settings were not compared."
            }
            Self::Part => {
                "The version that took the snapshot did not read these parts of the app's \
                    configuration, so they were not compared."
            }
        }
        .to_owned()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConfigOutOfReach {
    OtherTarget,
    LibraryInternals,
}

impl Violation for ConfigOutOfReach {
    const RULE: Rule = Rule {
        id: RuleId::ConfigOutOfReach,
        level: Level::Warning,
        effect: "Configuration changed where the app's JS does not reach: in another target, such \
            as a share extension, or in an upgraded library's own layouts and activities. The \
            binary keeps what it has.",
        native: "the share extension takes images",
        js: "the share extension takes images and videos",
        fix: "Nothing, unless users need the change. Then ship a new binary.",
    };

    fn message(&self) -> String {
        let subject = match self {
            Self::OtherTarget => "The configuration of this other target",
            Self::LibraryInternals => "What only this library's native code uses",
        };
        format!("{subject} changed, and the binary keeps what it has.")
    }
}
