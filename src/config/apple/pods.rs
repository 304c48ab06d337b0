//! The items of a `Podfile` and of its lockfile.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::formats::strings_in;
use crate::config::record::{Items, Kind, Origin, Section, bounded};
use crate::config::runtime::is_runtime_line;
use crate::native::readers::{code_hash, without_comments};

/// A pod's place is told by the last line above it that starts with one of these.
const BLOCK_WORDS: [&str; 10] =
    ["target", "abstract_target", "def", "if", "elsif", "else", "unless", "case", "when", "end"];

/// Every pod can ask for every other. React Native has about 100 that ask for the same ones.
const MAX_OWNERS: usize = 200;

pub struct Podfile {
    pub items: Items,
    /// Without comments.
    pub code: String,
}

/// Each pod and each of react-native-permissions' handlers is an item, and the rest is one more.
pub fn podfile(text: &str, shown: &str) -> Podfile {
    let code = without_comments("Podfile", text);
    let mut items = Items::default();
    let (mut rest, mut place) = (String::new(), String::new());
    let mut pods = BTreeMap::<String, String>::new();
    for statement in statements(&code) {
        let word = statement.trim_start().split([' ', '(']).next().unwrap_or_default();
        let strings = strings_in(&statement);
        let spelled = || statement.replace('"', "'").split_whitespace().collect::<String>();
        match (word, &strings[..]) {
            ("pod", _) if is_for_debug_only(&spelled()) => {}
            ("pod", [name, ..]) => {
                pods.entry(format!("{name} in {shown}")).or_default().extend([&*place, &spelled()]);
            }
            ("setup_permissions", _) if is_list_of(&spelled(), &strings) => {
                for &handler in &strings {
                    items.has(Kind::Handler, handler);
                }
            }
            _ if is_runtime_line(&statement) => {}
            _ => {
                if BLOCK_WORDS.contains(&word) {
                    place = bounded(&spelled()).into_owned();
                }
                let lines = statement.lines().filter(|line| !is_runtime_line(line));
                rest.extend(lines.flat_map(|line| [line, "\n"]));
            }
        }
    }
    for (name, spelled) in pods {
        items.hash(Kind::Dependency, name, spelled);
    }
    items.hash(Kind::File, shown, code_hash("Podfile", &rest).to_le_bytes());
    Podfile { items, code }
}

/// Lines, joined while a bracket is open or a list goes on.
fn statements(code: &str) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    let (mut open, mut goes_on) = (0_usize, false);
    for line in code.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        match statements.last_mut().filter(|_| goes_on) {
            Some(statement) => statement.extend(["\n", line]),
            None => statements.push(line.to_owned()),
        }
        open = (open + line.matches(['(', '[']).count())
            .saturating_sub(line.matches([')', ']']).count());
        goes_on = open > 0 || line.ends_with([',', '\\']);
    }
    statements
}

fn is_for_debug_only(pod: &str) -> bool {
    let Some((_, rest)) = pod.split_once("configuration") else { return false };
    let list = rest.trim_start_matches(['s', ':', '=', '>']);
    list.starts_with("['Debug']") || list.starts_with("'Debug'")
}

/// Whether a call has nothing but these strings in its list.
fn is_list_of(call: &str, strings: &[&str]) -> bool {
    let quoted: String = strings.iter().flat_map(|text| ["'", text, "'"]).collect();
    call.replace(['(', ')', '[', ']', ','], "") == format!("setup_permissions{quoted}")
}

/// The pods that are downloaded, and the versions of the local pods that ask for them.
#[derive(Default)]
pub struct Locked {
    pub sections: Vec<Section>,
    pub versions: BTreeMap<String, String>,
}

/// An entry of one of the lockfile's top-level keys, and the lines below it.
struct Entry<'t> {
    name: &'t str,
    version: &'t str,
    below: Vec<&'t str>,
}

/// `CocoaPods` writes this YAML itself, always in one layout.
fn entries<'t>(lockfile: &'t str, key: &str) -> Vec<Entry<'t>> {
    let lines = lockfile.lines().skip_while(|line| line.strip_suffix(':') != Some(key)).skip(1);
    let mut entries: Vec<Entry<'_>> = Vec::new();
    for line in lines.take_while(|line| line.starts_with(' ')) {
        let text = line.trim_start_matches([' ', '-', '"']).trim_end_matches([':', '"']);
        let (name, version) = text.split_once(" (").unwrap_or((text, ""));
        match entries.last_mut().filter(|_| line.starts_with("    ")) {
            Some(entry) => entry.below.push(name),
            None => {
                entries.push(Entry { name, version: version.trim_end_matches(')'), below: vec![] });
            }
        }
    }
    entries
}

/// A pod that a library asks for belongs to that library, whose upgrade is judged as a whole.
pub fn lockfile(text: &str, shown: &str) -> Locked {
    let root = |name: &str| name.split('/').next().unwrap_or(name).to_owned();
    let is_on_disk = |line: &&str| {
        line.starts_with(":path:") || (line.starts_with(":podspec:") && !line.contains("://"))
    };
    let sources = entries(text, "EXTERNAL SOURCES");
    let local: BTreeSet<_> = sources
        .iter()
        .filter(|it| it.below.iter().any(is_on_disk))
        .map(|it| root(it.name))
        .collect();
    let all = entries(text, "PODS");
    let (on_disk, downloaded): (Vec<_>, Vec<_>) =
        all.iter().partition(|pod| local.contains(&root(pod.name)));
    let downloaded: BTreeMap<_, _> = downloaded.into_iter().map(|pod| (pod.name, pod)).collect();

    let mut locked = Locked::default();
    let mut owners = BTreeMap::<&str, BTreeSet<String>>::new();
    for pod in on_disk {
        let owner = format!("pod {}", bounded(&root(pod.name)));
        let mut pending = pod.below.clone();
        while let Some(name) = pending.pop() {
            if let Some(needed) = downloaded.get(name)
                && let known = owners.entry(name).or_default()
                && known.len() < MAX_OWNERS
                && known.insert(owner.clone())
            {
                pending.extend(&needed.below);
                locked.versions.insert(owner.clone(), pod.version.to_owned());
            }
        }
    }
    let checkouts = entries(text, "CHECKOUT OPTIONS");
    for (name, pod) in downloaded {
        let checkout =
            checkouts.iter().find(|it| it.name == root(name)).map(|it| it.below.concat());
        let mut items = Items::default();
        items.hash(Kind::Pod, name, checkout.unwrap_or_default() + pod.version);
        let owners = owners.remove(name).unwrap_or_default();
        let version = Some(pod.version.to_owned());
        let origin = Origin { owners, version, ..Origin::new(shown) };
        locked.sections.push(Section { origin, items });
    }
    locked
}
