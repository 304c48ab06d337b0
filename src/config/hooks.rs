//! The scripts of `package.json` that run around a native build.

use super::harmless;
use super::record::{Items, Kind, Section};
use super::runtime::{Settings, in_scripts};
use super::tree::{Tree, normal};
use crate::discover::App;
use crate::error::Result;
use crate::platform::Platform;

/// These run before every build, and can edit what it compiles.
const HOOKS: [&str; 6] = [
    "preinstall",
    "install",
    "postinstall",
    "prepare",
    "eas-build-pre-install",
    "eas-build-post-install",
];

/// Each command of a hook is an item, and so is each file that it names.
pub fn scripts(tree: &Tree<'_>, app: &App, platform: Platform) -> Result<Vec<Section>> {
    let scripts = &app.manifest.0["scripts"];
    let (mut sections, mut items) = (Vec::new(), Items::default());
    let mut reached = HOOKS.to_vec();
    let mut done = 0;
    while let Some(&name) = reached.get(done) {
        done += 1;
        for command in scripts[name].as_str().unwrap_or_default().split(['&', '|', ';']) {
            let words: Vec<_> = command.split_whitespace().collect();
            match words[..] {
                [_, "run", other] | ["yarn" | "pnpm" | "bun", other]
                    if scripts[other].is_string() =>
                {
                    reached.extend((!reached.contains(&other)).then_some(other));
                }
                _ if harmless::is_install_command(command) => {}
                _ => {
                    items.has_concealed(Kind::File, &format!("script {name}"), &words.join(" "));
                    let named = words
                        .iter()
                        .filter(|word| !word.contains("node_modules") && !word.starts_with('/'));
                    let named = named.map(|word| normal(&app.root.join(word)));
                    for path in
                        named.filter(|path| path.is_file() && !path.ends_with("package.json"))
                    {
                        sections.push(tree.file(&path)?);
                    }
                }
            }
        }
    }
    disputed_settings(&mut items, &in_scripts(&app.manifest, platform));
    sections.push(tree.section(&app.root.join("package.json"), items));
    Ok(sections)
}

/// Where scripts choose different architectures or engines, nothing tells which one builds.
fn disputed_settings(items: &mut Items, scripts: &[Settings]) {
    for (name, of) in Settings::FIELDS {
        let stated: Vec<_> = scripts.iter().filter_map(|script| of(script).as_ref()).collect();
        if stated.iter().any(|setting| setting.enabled != stated[0].enabled) {
            let mut sources: Vec<_> = stated.iter().map(|setting| &*setting.source).collect();
            sources.sort_unstable();
            items.hash(Kind::Setting, format!("{name} in scripts"), sources.concat());
        }
    }
}
