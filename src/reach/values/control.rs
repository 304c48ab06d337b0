//! Which code runs, given what is known of the conditions round it.

use std::rc::Rc;

use super::apis::Api;
use super::evaluate::{Binary, Evaluator};
use super::facts::Facts;
use super::outline::Outline;
use super::value::Value;
use crate::limits::deeper;
use crate::reach::graph::{At, FileId};
use crate::reach::source::summary::{CallKind, NodeId, Op, RegionId, RegionKind, Timing};

/// The most calls between a file's top level and a `require` that still runs as it loads.
const DEEPEST_LOADER: usize = 2;

impl Facts<'_> {
    pub fn outline(&self, file: FileId) -> Rc<Outline> {
        let make = || Outline::of(self.bundle[file].summary()).into();
        Rc::clone(self.outlines.borrow_mut().entry(file).or_insert_with(make))
    }

    /// The reads of a name, from an object or as a global.
    pub fn reads_of(&self, name: &str) -> Vec<At> {
        self.work.update(|work| work + self.bundle.files.len());
        let mut reads = Vec::new();
        for file in self.bundle.ids() {
            if let Some(name) = self.bundle[file].summary().name_id(name) {
                reads.extend(self.outline(file).reads(name).iter().map(|&read| file.at(read)));
            }
        }
        reads
    }

    /// Whether a node has run whenever another one of its file does.
    pub fn dominates(&self, node: NodeId, later: At) -> bool {
        let summary = self.bundle.summary(later);
        node < later.node && summary.is_within(later.node, summary[node].region)
    }

    /// Whether what a file throws as it loads is thrown at this `Load` node. Metro may put off an
    /// import until its first use, and after start-up it reports the error as fatal itself.
    pub fn throws_in_place(&self, load: At) -> bool {
        let summary = self.bundle.summary(load);
        let Op::Load(request) = summary[load.node].op else { return false };
        let is_attempted =
            |region: RegionId| matches!(summary[region].kind, RegionKind::Try { .. });
        let is_put_off = self.bundle.inlines_requires
            && !summary.regions_of(load.node).any(is_attempted)
            && (self.bundle.inlines_default_imports || !summary.eager.contains(&request));
        !is_put_off && !summary.lazy.contains(&request) && self.runs_at_load(load, DEEPEST_LOADER)
    }

    fn runs_at_load(&self, at: At, depth: usize) -> bool {
        let summary = self.bundle.summary(at);
        let Some(function) = summary.function_of(at.node) else { return true };
        let uses = self.uses(at.to(summary[function].node));
        let is_plain = |&call: &At| match self.bundle.op(call) {
            Op::Call { kind: CallKind::Element, .. } => false,
            _ => self.runs_at_load(call, depth - 1),
        };
        summary[function].timing == Timing::Sync
            && depth > 0
            && !uses.escapes
            && uses.calls.iter().all(is_plain)
    }
}

impl Evaluator<'_, '_> {
    /// Whether a region is entered, once the code round it runs.
    pub fn enters(&self, file: FileId, region: RegionId) -> Option<bool> {
        match self.facts.bundle[file].summary()[region].kind {
            RegionKind::When { test, is } => self.meets(file.at(test), is),
            _ => None,
        }
    }

    /// The region that keeps a node from running: a test that fails, or a `try` that has thrown.
    pub fn skipped_by(&self, at: At) -> Option<RegionId> {
        let summary = self.facts.bundle.summary(at);
        summary.regions_of(at.node).find(|&region| self.skips(region, at))
    }

    pub fn skips(&self, region: RegionId, at: At) -> bool {
        match self.facts.bundle.summary(at)[region].kind {
            RegionKind::Try { .. } if !self.binary.absent.is_empty() => {
                let outline = self.facts.outline(at.file);
                let mut before = outline.effects(region).iter().take_while(|&&it| it < at.node);
                before.any(|&node| self.throws_for_absence(at.to(node)))
            }
            _ => self.enters(at.file, region) == Some(false),
        }
    }

    /// Whether a node is a lookup or a `require` that is sure to throw for what the binary lacks.
    fn throws_for_absence(&self, at: At) -> bool {
        let throws = match self.facts.bundle.op(at) {
            Op::Call { callee, .. } => match self.value(at.to(callee)) {
                Value::Api(Api::Lookup { throws: true, .. }) => {
                    self.argument(at, 0).text().is_some_and(|name| self.is_absent(name))
                }
                Value::Made(function)
                    if let Op::Function(id) = self.facts.bundle.op(function)
                        && let made = &self.facts.bundle.summary(function)[id]
                        && made.timing == Timing::Sync =>
                {
                    self.inside(Some(at), function, || self.always_throws(function.file, made.body))
                }
                _ => false,
            },
            Op::Load(request) if self.facts.throws_in_place(at) => {
                let files = self.facts.bundle[at.file].target(request).files();
                matches!(files, &[file] if self.fails_to_load(file))
            }
            _ => false,
        };
        self.touched.set(self.touched.get() || throws);
        throws
    }

    /// Whether a file is sure to throw as it loads, for what the binary lacks.
    pub fn fails_to_load(&self, file: FileId) -> bool {
        let key = (file, self.binary.absent);
        if key.1.is_empty() {
            return false;
        }
        if let Some(&known) = self.facts.failing_loads.borrow().get(&key) {
            return known;
        }
        // An import in a circle gives what there is so far.
        self.facts.failing_loads.borrow_mut().insert(key, false);
        let fails = [false, true].into_iter().all(|as_null| {
            let binary = Binary { absent: self.binary.absent, as_null, ..Binary::default() };
            let evaluator = self.facts.on(binary);
            deeper(|| evaluator.always_throws(file, RegionId::TOP))
        });
        self.facts.failing_loads.borrow_mut().insert(key, fails);
        fails
    }

    fn always_throws(&self, file: FileId, region: RegionId) -> bool {
        let (outline, summary) = (self.facts.outline(file), self.facts.bundle[file].summary());
        // A file has more statements than one question has fuel.
        let next = || if region == RegionId::TOP { self.refuelled() } else { self };
        let throws = |&node: &NodeId| match summary[node].op {
            Op::Throw => true,
            _ => next().burn() && self.throws_for_absence(file.at(node)),
        };
        let is_taken = |&&child: &&RegionId| next().enters(file, child) == Some(true);
        let mut taken = outline.children(region).iter().filter(is_taken);
        let may_return = || {
            let function = summary[region].function.map(|it| &summary[it].returns[..]);
            matches!(function, Some([_, _, ..]))
        };
        !may_return()
            && (outline.effects(region).iter().any(throws)
                || taken.any(|&child| deeper(|| self.always_throws(file, child))))
    }

    /// The effects in a region that can run, each with whether it is sure to. That takes in the
    /// functions that are written as arguments, or else `all` that are written there.
    pub fn running(&self, file: FileId, region: RegionId, all: bool) -> Vec<(NodeId, bool)> {
        let (outline, summary) = (self.facts.outline(file), self.facts.bundle[file].summary());
        let (mut pending, mut found) = (vec![(region, true)], Vec::new());
        while let Some((region, is_sure)) = pending.pop() {
            found.extend(outline.effects(region).iter().map(|&node| (node, is_sure)));
            let children = outline.children(region);
            for (place, &child) in children.iter().enumerate() {
                // A `catch` runs only if other code fails. Its region comes just before its `try`.
                let next = children.get(place + 1).map(|&it| summary[it].kind);
                if !all && matches!(next, Some(RegionKind::Try { handler, .. }) if handler == child)
                {
                    continue;
                }
                match summary[child].function.filter(|&it| summary[it].body == child) {
                    Some(inner) => match summary.user(summary[inner].node) {
                        Op::Call { kind, callee, .. } => {
                            let is_now = kind == CallKind::New || callee == summary[inner].node;
                            pending.push((child, is_sure && is_now));
                        }
                        _ => pending.extend(all.then_some((child, false))),
                    },
                    None => match self.refuelled().enters(file, child) {
                        Some(false) => {}
                        entered => pending.push((child, is_sure && entered.is_some())),
                    },
                }
            }
        }
        self.facts.work.update(|work| work + found.len());
        found
    }
}
