//! The scripts of `package.json` that run around a native build.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use super::formats::shell;
use super::record::{Command, Items, Kind, Section, bounded};
use super::runtime::{Settings, in_scripts, is_runtime_line};
use super::tree::{Tree, normal, workspace_root};
use super::{harmless, programs};
use crate::discover::{App, Manifest};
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

/// These only start the program that follows them.
const RUNNERS: [&str; 6] = ["npx", "yarn", "pnpm", "bunx", "exec", "-y"];

/// These run the scripts that their arguments name.
const SEQUENCERS: [&str; 4] = ["npm-run-all", "npm-run-all2", "run-s", "run-p"];

/// Each command of a hook is an item, and so is each file that it names.
pub fn scripts(tree: &Tree<'_>, app: &App, platform: Platform) -> Result<Vec<Section>> {
    let mut sections = Hooks::of(tree, &app.root, &app.manifest)?;
    let top = workspace_root(&app.root);
    if top != app.root {
        let of_top = Hooks::of(tree, top, &Manifest::read(top).unwrap_or_default())?;
        sections.extend(of_top.into_iter().map(|section| section.since(2)));
    }
    let mut items = Items::default();
    disputed_settings(&mut items, &in_scripts(&app.manifest, platform));
    sections.push(tree.section(&app.root.join("package.json"), items));
    Ok(sections)
}

/// Those of one `package.json`.
struct Hooks<'h> {
    tree: &'h Tree<'h>,
    folder: &'h Path,
    scripts: &'h Value,
    /// The scripts that run, each with whether revision 1 did not get to it.
    reached: Vec<(String, bool)>,
    sections: Vec<Section>,
}

impl Hooks<'_> {
    fn of(tree: &Tree<'_>, folder: &Path, manifest: &Manifest) -> Result<Vec<Section>> {
        let (scripts, reached) = (&manifest.0["scripts"], HOOKS.map(|it| (it.to_owned(), false)));
        let mut hooks = Hooks { tree, folder, scripts, reached: reached.into(), sections: vec![] };
        let (mut done, mut seen) = (0, BTreeSet::new());
        while let Some((name, is_gained)) = hooks.reached.get(done).cloned() {
            done += 1;
            if seen.insert((name.clone(), is_gained))
                && !(is_gained && seen.contains(&(name.clone(), false)))
            {
                hooks.add_script(&name, is_gained)?;
            }
        }
        Ok(hooks.sections)
    }

    fn add_script(&mut self, name: &str, is_gained: bool) -> Result<()> {
        let commands = shell::commands(self.scripts[name].as_str().unwrap_or_default());
        let mut counts: Vec<_> = commands.iter().map(|it| self.counts(it, is_gained)).collect();
        for at in (1..commands.len()).rev() {
            counts[at - 1] |= commands[at - 1].is_piped && counts[at];
        }
        let mut here = self.folder.to_owned();
        for (command, counts) in commands.iter().zip(counts) {
            if let Some(folder) = command.text.strip_prefix("cd ") {
                here = normal(&here.join(folder.trim().trim_matches(['"', '\''])));
                here =
                    Some(here).filter(|it| it.is_dir()).unwrap_or_else(|| self.folder.to_owned());
            }
            if counts {
                let first = self.sections.len();
                self.add_command(name, command.text, &here)?;
                let of = Command { hook: bounded(name).into(), text: bounded(command.text).into() };
                for section in &mut self.sections[first..] {
                    section.origin.command = Some(of.clone());
                    section.origin.since = section.origin.since.or(is_gained.then_some(2));
                }
            }
        }
        Ok(())
    }

    /// Whether a command can change a build by itself. Notes the scripts that it runs.
    fn counts(&mut self, command: &shell::Command<'_>, is_gained: bool) -> bool {
        let words: Vec<_> = command.text.split_whitespace().collect();
        let is_script = |name: &&str| self.scripts[*name].is_string();
        let (is_plain, others): (_, Vec<_>) = match words[..] {
            [_, "run", other] | ["yarn" | "pnpm" | "bun", other] if is_script(&other) => {
                (true, vec![other])
            }
            _ => (false, scripts_run_by(&words).iter().copied().filter(is_script).collect()),
        };
        for other in &others {
            self.reached.push(((*other).to_owned(), is_gained || !is_plain));
            self.reached.extend(["pre", "post"].map(|when| (format!("{when}{other}"), true)));
        }
        let mut run = words.iter().copied().filter(|it| !RUNNERS.contains(it) && !it.contains('='));
        let (program, argument) = match (run.next().unwrap_or_default(), run.next()) {
            ("bundle", Some(program)) if words.contains(&"exec") => (program, run.next()),
            both => both,
        };
        let is_build_variable = |word: &&str| {
            let line =
                word.split_once('=').map(|(name, value)| format!("ENV['{name}'] = '{value}'"));
            !word.starts_with('-') && line.is_some_and(|line| !is_runtime_line(&line))
        };
        let program = program.rsplit("/.bin/").next().unwrap_or(program);
        let only_runs_scripts = !others.is_empty() && others.len() == scripts_run_by(&words).len();
        let is_harmless = is_plain
            || only_runs_scripts
            || program.is_empty()
            || harmless::is_install_tool(program)
            || harmless::is_checker(program, argument.unwrap_or_default());
        command.has_effects
            || !is_harmless
            || (program.starts_with("pod") && words.iter().any(is_build_variable))
    }

    /// Stored hashes are of the pieces between any `&`, `|` and `;`, also in quotes.
    fn add_command(&mut self, name: &str, command: &str, here: &Path) -> Result<()> {
        let mut known = BTreeSet::new();
        for piece in command.split(['&', '|', ';']).filter(|piece| !piece.trim().is_empty()) {
            let words: Vec<_> = piece.split_whitespace().collect();
            let mut items = Items::default();
            items.has_concealed(Kind::File, &format!("script {}", bounded(name)), &words.join(" "));
            let section = self.tree.section(&self.folder.join("package.json"), items);
            let program = words.iter().find(|word| !RUNNERS.contains(word) && !word.contains('='));
            if program.is_none_or(|program| harmless::is_install_tool(program)) {
                self.sections.push(section.since(2));
                continue;
            }
            self.sections.push(section);
            let named =
                words.iter().filter(|it| !it.contains("node_modules") && !it.starts_with('/'));
            let named = named.map(|word| normal(&self.folder.join(word)));
            known.extend(named.filter(|path| path.is_file() && !path.ends_with("package.json")));
        }
        for path in &known {
            self.sections.push(self.tree.file(path)?);
        }
        for path in programs::run_by(self.tree, &[here], command).difference(&known) {
            self.sections.push(self.tree.file(path)?.since(2));
        }
        Ok(())
    }
}

/// The words of a command that stand where a script's name does.
fn scripts_run_by<'w>(words: &[&'w str]) -> Vec<&'w str> {
    let plain = words.iter().copied().filter(|it| !it.starts_with('-') && !it.contains('='));
    let all: Vec<_> = plain.filter(|&word| word != "npx").collect();
    match all[..] {
        [_, "run" | "run-script", name] | ["npm" | "yarn" | "pnpm" | "bun", name] => vec![name],
        [program, ref names @ ..] if SEQUENCERS.contains(&program) => names.to_vec(),
        _ => Vec::new(),
    }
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
