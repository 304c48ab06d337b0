//! How a library's use of its native code differs from that of the binary's own JS, where the
//! native code behind that use has changed too.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::doubt::{Doubt, How};
use super::sides::Sides;
use crate::native::Boundary;
use crate::native::usage::{Aspect, Behind, Form, Mention, Role, Usage, UsageRecord, native_words};
use crate::rules::{Finding, RuleId, Subject};
use crate::surface::declared::{Declarations, MemberKind, NameKind, Place};

/// What JS compares `Platform.OS` and `typeof` with.
#[rustfmt::skip]
const OF_JS: &[&str] = &[
    "ios", "android", "web", "macos", "windows", "undefined", "function", "object", "string",
    "number", "boolean",
];
/// Smaller numbers are in every file.
const LEAST_LIMIT: f64 = 3.0;

pub struct Uses<'u, 's> {
    sides: &'u Sides<'s>,
    js: &'s Usage,
    built: &'s UsageRecord,
    /// The files that the app can get to, where that is known.
    bundled: Option<BTreeSet<usize>>,
    /// The files that the app can get to, and that say what no file said before.
    changed: BTreeSet<usize>,
}

impl<'u, 's> Uses<'u, 's> {
    /// `None` unless the snapshot has the use.
    pub fn of(sides: &'u Sides<'s>) -> Option<Self> {
        let (js, built) = (sides.usage, sides.built_usage()?);
        let specifiers = sides.app.and_then(|app| app.specifiers_of(&sides.package.name));
        let bundled = specifiers.and_then(|all| js.files_behind(sides.package, &all));
        let is_changed = |file: &usize| {
            !built.files.contains(&js.files[*file].hash)
                && bundled.as_ref().is_none_or(|all| all.contains(file))
        };
        let changed = (0..js.files.len()).filter(is_changed).collect();
        Some(Self { sides, js, built, bundled, changed })
    }

    fn in_changed_file(&self, word: &str, counts: impl Fn(&Mention) -> bool) -> Option<Place> {
        let mut all = self.js.mentions(word);
        all.find(|(file, it)| self.changed.contains(file) && counts(it)).map(|it| self.js.place(it))
    }

    /// Where JS uses a word otherwise than before.
    pub fn change(&self, aspect: Aspect, word: &str) -> Option<Place> {
        let built = self.built.js.get(&aspect.key(word));
        let is_bundled = |file| self.bundled.as_ref().is_none_or(|all| all.contains(&file));
        let differs = self.js.tally(aspect, word) != built
            && self.js.tally_in(aspect, word, is_bundled) != built;
        // A call that is gone leaves only the other mentions to show.
        let counts = |it: &Mention| aspect == Aspect::Calls || aspect.fact(it).is_some();
        self.in_changed_file(word, counts).filter(|_| differs)
    }

    /// The first word whose use could mean something new to code that was not read. Where that
    /// `may_declare` members, any call may be one of theirs.
    pub fn any_change(&self, may_declare: bool) -> Option<(&'s str, Place)> {
        let (offered, read) = native_words(self.sides.js);
        self.js.words().into_iter().find_map(|word| {
            let is_native = may_declare || offered.contains(word) || read.contains(word);
            let is_new = self.built.js.get(&Aspect::Places.key(word)).is_none();
            let may_cross = |it: &Mention| match it.role {
                Role::Number(_) => false,
                _ => !word.contains(' ') && !OF_JS.contains(&word),
            };
            let aspects = [Aspect::Types, Aspect::Numbers].into_iter();
            let mut aspects = aspects.chain([Aspect::Calls].into_iter().filter(|_| is_native));
            let new = self.in_changed_file(word, may_cross).filter(|_| is_new);
            Some((word, new.or_else(|| aspects.find_map(|it| self.change(it, word)))?))
        })
    }

    /// `found` is what the declarations have shown.
    pub fn doubts(&self, native: &'s Declarations, found: &[Finding]) -> Vec<Doubt<'s>> {
        let behind = self.js.behind(self.sides.js);
        let of_jsi = native.names.iter().filter(|it| it.kind == NameKind::Jsi);
        let of_jsi: FxHashSet<_> = of_jsi.map(|it| it.name.as_str()).collect();
        let has_jsi = self.sides.js.boundaries.contains(&Boundary::Jsi);
        let is_cpp =
            |file: &str| matches!(file.rsplit('.').next(), Some("cpp" | "cc" | "h" | "hpp"));
        let (offered, _) = native_words(self.sides.js);
        let mut doubts = Vec::new();
        for word in self.js.words() {
            // No reader knows every helper that installs a function.
            let is_raw = |at: &Place| {
                of_jsi.contains(word) || (has_jsi && is_cpp(&at.file) && !offered.contains(word))
            };
            let raw = || self.raw_member(&behind, word).filter(|(_, native, _)| is_raw(native));
            let both = raw().or_else(|| self.number(&behind, word));
            let both = both.or_else(|| self.new_place(&behind, word));
            doubts.extend(both.map(|(how, native, js)| Doubt::Use { word, how, native, js }));
        }
        doubts.extend(self.no_longer_given());
        doubts.extend(found.iter().filter_map(|finding| self.always_given(finding)));
        doubts
    }

    fn native_change(&self, behind: &Behind, key: &str) -> Option<Place> {
        let differs = behind.tally(key) != self.built.native.get(key);
        behind.place(key, &self.sides.changed).filter(|_| differs)
    }

    fn native_gain(&self, behind: &Behind, key: &str) -> Option<Place> {
        let before = self.built.native.get(key).map_or(0, |it| it.places);
        behind
            .place(key, &self.sides.changed)
            .filter(|_| behind.tally(key).is_some_and(|it| it.places > before))
    }

    /// Raw JSI declares nothing, so only the calls and the types say what it takes and gives.
    fn raw_member(&self, behind: &Behind, word: &str) -> Option<(How, Place, Place)> {
        let js = self.change(Aspect::Calls, word).or_else(|| self.change(Aspect::Types, word))?;
        let form =
            if behind.tally(&Form::Text.key(word)).is_some() { Form::Text } else { Form::Name };
        let key = form.key(word);
        Some((
            How::Called,
            self.built.native.get(&key).and_then(|_| self.native_change(behind, &key))?,
            js,
        ))
    }

    /// A tag, a unit or a limit that the two sides have to agree on.
    fn number(&self, behind: &Behind, word: &str) -> Option<(How, Place, Place)> {
        let js = self.change(Aspect::Numbers, word)?;
        let constant = Form::Constant.key(word);
        let native = if self.built.js.get(&Aspect::Numbers.key(word)).is_none() {
            self.native_change(behind, &constant)
                .filter(|_| self.built.native.get(&constant).is_none())
        } else {
            let mut limits = self.js.mentions(word).filter_map(|(_, it)| match it.role {
                Role::Number(number) if number >= LEAST_LIMIT => Some(number.to_string()),
                _ => None,
            });
            (self.native_change(behind, &Form::Name.key(word)))
                .or_else(|| self.native_change(behind, &constant))
                .or_else(|| limits.find_map(|it| self.native_gain(behind, &Form::Number.key(&it))))
        };
        Some((How::Numbered, native?, js))
    }

    /// An old word that both sides now have in more places. To move code adds none.
    fn new_place(&self, behind: &Behind, word: &str) -> Option<(How, Place, Place)> {
        let key = Form::Text.key(word);
        let native = self.built.native.get(&key).and_then(|_| self.native_gain(behind, &key))?;
        let before = self.built.js.get(&Aspect::Places.key(word)).map_or(0, |it| it.places);
        let has_gained = self.js.tally(Aspect::Places, word)?.places > before;
        Some((How::Placed, native, self.change(Aspect::Places, word).filter(|_| has_gained)?))
    }

    fn no_longer_given(&self) -> Vec<Doubt<'s>> {
        let (offered, read) = native_words(self.sides.js);
        let is_gone = |word: &&str| {
            !self.js.gives(word)
                && !read.contains(word)
                && !offered.contains(word)
                && !self.changed.is_empty()
        };
        self.built.given.split_whitespace().filter(is_gone).map(Doubt::Gone).collect()
    }

    /// A prop that the binary ignores is no option of the app's if the library sets it itself.
    fn always_given(&self, finding: &Finding) -> Option<Doubt<'s>> {
        let Some(Subject::Object(used)) = &finding.subject else { return None };
        let (MemberKind::Prop, prop) = used.member.as_ref()? else { return None };
        let is_ignored = matches!(finding.rule, RuleId::IgnoredAddition | RuleId::IgnoredValue)
            && finding.path.ends_with(prop.as_str());
        self.change(Aspect::Places, prop).filter(|_| is_ignored)?;
        let js = self.in_changed_file(prop, |it| it.role == Role::Always)?;
        Some(Doubt::AlwaysGiven { path: finding.path.clone(), js })
    }
}
