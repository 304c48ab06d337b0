//! What each kind of item is called, and what happens on a device that lacks it.

use crate::config::record::{Item, Kind};

pub fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::UsageText => "the usage text",
        Kind::Plist => "the property list entry",
        Kind::Entitlement => "the entitlement",
        Kind::Permission => "the permission",
        Kind::Manifest | Kind::Intent => "the manifest entry",
        Kind::Font => "the font",
        Kind::Resource | Kind::Interface => "the resource",
        Kind::Variable | Kind::Identity => "the variable",
        Kind::KeepRule => "the keep rule",
        Kind::Language => "the language of",
        Kind::Flag => "the static feature flag",
        Kind::Handler => "the permission handler",
        Kind::Compiled => "the source file",
        Kind::Dependency => "the dependency",
        Kind::Pod => "the pod",
        Kind::Setting | Kind::Shrunk => "the setting",
        Kind::Plugin | Kind::PluginPackage => "the config plugin input",
        Kind::Patch => "the patch to",
        Kind::PatchedModule => "the patched module",
        Kind::Removed => "the removal of",
        Kind::File | Kind::Marker => "the build input",
    }
}

pub const NO_LANGUAGE: &str =
    "Native texts and the direction of the layout stay those of a language that it has.";

/// Entries by a part of their name. The first that fits decides.
const ENTRIES: [(&str, &str); 14] = [
    ("UIBackgroundModes", "The work cannot start, or stops when the app leaves the screen."),
    ("CFBundleURLSchemes", "Links and redirects with this scheme never reach the app."),
    ("LSApplicationQueriesSchemes", "Linking.canOpenURL fails for this scheme."),
    ("UIAppFonts", "The system font is drawn in its place."),
    ("NSAppTransportSecurity", "Requests that need this exception fail."),
    ("aps-environment", "The app cannot register for a push token."),
    ("application-groups", "There is no shared container."),
    ("associated-domains", "Links open in the browser."),
    ("queries ", "The other app stays hidden, so Linking.canOpenURL gives false."),
    ("intent-filter", "These links and intents are not delivered."),
    ("foregroundServiceType", "From Android 14, starting the service throws."),
    ("usesCleartextTraffic", "Requests over plain HTTP follow the binary's setting."),
    ("service ", "The binary cannot start the service in this way."),
    ("activity ", "The binary's activity behaves as it was built."),
];

pub fn effect(item: Item<'_>, is_missing: bool) -> &'static str {
    let of_entry = ENTRIES.iter().find(|(part, _)| item.name.contains(part)).map(|entry| entry.1);
    match item.kind {
        Kind::UsageText => "iOS ends the app, or shows no prompt, when JS asks for that access.",
        Kind::Permission => "Android denies it with no prompt, and calls that need it throw.",
        Kind::Entitlement => of_entry.unwrap_or("iOS refuses the capability."),
        Kind::Plist | Kind::Manifest | Kind::Intent => of_entry.unwrap_or(if is_missing {
            "Native code that reads it finds nothing."
        } else {
            "Native code that reads it gets the old value."
        }),
        Kind::Font if is_missing => "The system font is drawn in its place.",
        Kind::Font => "Glyphs that are new or have moved are drawn wrongly.",
        Kind::Resource | Kind::Interface if is_missing => "A lookup by name finds nothing.",
        Kind::Resource | Kind::Interface => "A lookup by name finds the old one.",
        Kind::Variable if is_missing => "JS gets it from native code, so it is undefined.",
        Kind::Variable | Kind::Identity => "JS gets it from native code, so it has the old value.",
        Kind::KeepRule => "It was shrunk without that, so code that is found by name may be gone.",
        Kind::Language => NO_LANGUAGE,
        Kind::Flag => "It is compiled in, so the feature stays as the binary has it.",
        Kind::Handler => "A request for this permission resolves as unavailable.",
        Kind::Dependency | Kind::Pod | Kind::Compiled => {
            "What relies on it is missing from the binary, or behaves as before."
        }
        Kind::Plugin | Kind::PluginPackage => {
            "The plugin edits native files, and the binary has what it wrote before."
        }
        Kind::Patch => {
            "The installed package does not show its effect, so it was not judged there."
        }
        Kind::PatchedModule => {
            "It is now built from source. The binary has its prebuilt library, without the patch."
        }
        Kind::Setting | Kind::Shrunk | Kind::File | Kind::Marker | Kind::Removed => {
            "What that does to the binary is not known."
        }
    }
}
