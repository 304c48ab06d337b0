//! Follows what a binary lacks outwards, from where it is looked up to the bundle's entry.
//!
//! A fact says that a node's value goes wrong if a path is applied to it. Reads and calls shorten
//! the path, and objects and functions lengthen it. When nothing is left of it, the function round
//! that node goes wrong when called, or the file when loaded. The order of statements is ignored.
//!
//! A test that the lack decides makes the facts in one branch harmless, and starts new ones from
//! what the other branch throws and gives.

mod apis;
mod branches;
mod calls;
mod fallbacks;
mod files;
mod guards;
mod objects;
mod path;
mod react;
mod scope;
mod sources;
mod stand_ins;
mod uses;
mod variables;
mod wanted;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use self::calls::Entered;
use self::path::{End, Harm, Head, Path, Paths, Step};
use self::scope::Scope;
use self::wanted::Wanted;
use super::graph::{At, Bundle, FileId};
use super::query::{Answer, Context, Doubt, Goal, Query, Spot};
use super::source::State;
use super::source::summary::{FunctionId, NodeId, ObjectId, Op, RegionId, Timing, VariableId};
use super::subject::Question;
use super::values::Facts;
use crate::snapshot::Revision;

/// Besides one for each node of the bundle, so that the work stays in proportion.
const SPARE_FACTS: usize = 100_000;
/// So many nodes that are only looked at count as one fact.
const LOOKS_FOR_FACT: usize = 50;

/// How a fact was come by. Facts are handled in this order, so each is first met at its worst.
#[derive(Clone, Copy)]
enum Grade {
    Sure,
    Doubtful(At, Doubt),
    Guarded(At),
}

impl Grade {
    fn rank(self) -> usize {
        match self {
            Self::Sure => 0,
            Self::Doubtful(..) => 1,
            Self::Guarded(_) => 2,
        }
    }
}

#[derive(Clone, Copy)]
struct Fact {
    at: At,
    path: Path,
    grade: Grade,
    /// The place in `Flow::calls` of the call that the fact holds for alone.
    within: Option<usize>,
    /// The place in `Flow::handled` of the fact that it follows from.
    cause: Option<usize>,
}

impl Fact {
    /// To the next node on a value's way.
    fn to(self, node: NodeId) -> Self {
        Self { at: self.at.to(node), ..self }
    }

    /// To a place that other calls than the current one can get to.
    fn moved(self, at: At) -> Self {
        Self { at, within: None, ..self }
    }

    fn with(self, path: Path) -> Self {
        Self { path, ..self }
    }

    fn graded(self, grade: Grade) -> Self {
        if grade.rank() > self.grade.rank() { Self { grade, ..self } } else { self }
    }

    fn doubted(self, doubt: Doubt) -> Self {
        self.graded(Grade::Doubtful(self.at, doubt))
    }

    fn guarded(self) -> Self {
        self.graded(Grade::Guarded(self.at))
    }
}

/// What is done only once.
#[derive(PartialEq, Eq, Hash)]
enum Task<'b> {
    Node(At, Path, Option<usize>),
    /// With the write, where it matters which.
    Variable(FileId, VariableId, Option<NodeId>, Path, Option<usize>),
    /// With the rank of the grade, which a `try` at the top level can raise.
    Load(FileId, Harm, usize),
    Methods(FileId, ObjectId, Path),
    ByName(&'b str, Path),
    /// With the package that it is read in.
    Property(&'b str, Path, Option<&'b str>),
    ThisReads {
        path: Path,
        is_base: bool,
    },
    /// With whether it is taken.
    Branch(FileId, RegionId, bool, Option<usize>),
    Skipped(At, VariableId),
}

struct Flow<'f, 'b> {
    bundle: &'b Bundle,
    facts: &'f Facts<'b>,
    scope: &'f Scope,
    wanted: Wanted<'b>,
    /// Rules that are newer than this are not applied.
    revision: Revision,
    paths: Paths<'b>,
    /// By the rank of their grade.
    pending: [VecDeque<Fact>; 3],
    handled: Vec<Fact>,
    calls: Vec<Entered>,
    done: FxHashSet<Task<'b>>,
    /// The reads of each file's `exports` that do more than export something.
    export_reads: FxHashMap<FileId, Vec<NodeId>>,
    /// The regions whose test is no guard, unless a fact says more of a value in it.
    open_regions: FxHashSet<(FileId, RegionId)>,
    skipped_by_callers: FxHashMap<(FileId, RegionId), bool>,
    /// By function and call, the first `return` that is skipped.
    passed: FxHashMap<(FileId, FunctionId, Option<usize>), usize>,
    /// What follows a read of the member's name, once that is gone by.
    named_paths: Vec<Path>,
    /// The worst fact so far by which the entry goes wrong.
    found: Option<Fact>,
}

/// Each query is followed once, and once for each version of the app if it tests that.
pub fn judge<'q>(bundle: &'q Bundle, questions: &'q [Question]) -> Vec<Answer> {
    if bundle.entries.is_empty() {
        let unknown = Answer::Unknown { chain: Vec::new(), at: None, doubt: Doubt::NoEntry };
        return vec![unknown; questions.len()];
    }
    let facts = Facts::new(bundle);
    let (mut scopes, mut known) = (FxHashMap::default(), FxHashMap::<_, Answer>::default());
    let mut answer = |query: &'q Query, context: &'q Context| {
        let [any, this] = [None, Some(&context.version)].map(|it| (query, context.baseline, it));
        if let Some(answer) = known.get(&any).or_else(|| known.get(&this)) {
            return answer.clone();
        }
        let scope = scopes.entry(&query.home).or_insert_with(|| Scope::new(bundle, &query.home));
        let answer = follow(&facts, scope, &query.goal, context);
        known.insert(if facts.reads_version.take() { this } else { any }, answer.clone());
        answer
    };
    questions.iter().map(|it| it.answer(&mut |query| answer(query, &it.context))).collect()
}

fn follow<'b>(facts: &Facts<'b>, scope: &Scope, goal: &'b Goal, context: &'b Context) -> Answer {
    let (bundle, mut paths) = (facts.bundle, Paths::default());
    let mut flow = Flow {
        bundle,
        facts,
        scope,
        wanted: Wanted::new(goal, context, &mut paths),
        revision: context.baseline.unwrap_or(Revision::CURRENT),
        paths,
        pending: Default::default(),
        handled: Vec::new(),
        calls: Vec::new(),
        done: FxHashSet::default(),
        export_reads: FxHashMap::default(),
        open_regions: FxHashSet::default(),
        skipped_by_callers: FxHashMap::default(),
        passed: FxHashMap::default(),
        named_paths: Vec::new(),
        found: None,
    };
    flow.paths.drops_fallbacks =
        scope.files().next().is_some_and(|file| flow.trusts_fallback(file.at(NodeId::OTHER)));
    facts.work.set(0);
    flow.start(goal);
    let nodes: usize = bundle.files.iter().map(|file| file.summary().nodes.len()).sum();
    while let Some(fact) = flow.next() {
        let pending: usize = flow.pending.iter().map(VecDeque::len).sum();
        if flow.handled.len() + pending + facts.work.get() / LOOKS_FOR_FACT > SPARE_FACTS + nodes {
            let at = Some(flow.spot(fact.at));
            return Answer::Unknown { chain: Vec::new(), at, doubt: Doubt::TooMuchWork };
        }
        flow.handle(fact);
    }
    flow.found.map_or(Answer::Unreached, |fact| flow.answer(fact))
}

impl<'b> Flow<'_, 'b> {
    /// The next fact that could make the answer worse.
    fn next(&mut self) -> Option<Fact> {
        let ranks = self.found.map_or(self.pending.len(), |found| found.grade.rank());
        self.pending[..ranks].iter_mut().find_map(VecDeque::pop_front)
    }

    fn is_new(&mut self, task: Task<'b>) -> bool {
        self.done.insert(task)
    }

    fn push(&mut self, fact: Fact) {
        let is_trusted = self.trusts_fallback(fact.at)
            && matches!(
                (fact.grade, self.paths.end(fact.path)),
                (Grade::Doubtful(..), End::Fallback(_))
            );
        if fact.at.node != NodeId::OTHER && !is_trusted && !self.leads_nowhere(fact) {
            self.pending[fact.grade.rank()].push_back(fact);
        }
    }

    /// Evaluating the fact's node goes wrong.
    fn fault(&mut self, fact: Fact, harm: Harm) {
        let path = self.paths.fault(harm);
        self.push(fact.with(path));
    }

    fn push_ending(&mut self, fact: Fact, end: End<'b>) {
        let path = self.paths.ending(end);
        self.push(fact.with(path));
    }

    /// Moves a fact on to a value that gives its own after one more step.
    fn push_behind(&mut self, fact: Fact, step: Step<'b>) {
        let path = self.paths.before(step, fact.path);
        self.push(fact.with(path));
    }

    fn handle(&mut self, fact: Fact) {
        if self.done.contains(&Task::Node(fact.at, fact.path, fact.within)) {
            return;
        }
        let Some(standing) = self.under_conditions(fact) else { return };
        if standing.grade.rank() > fact.grade.rank() {
            return self.push(standing);
        }
        self.done.insert(Task::Node(fact.at, fact.path, fact.within));
        self.handled.push(fact);
        let fact = Fact { cause: Some(self.handled.len() - 1), ..fact };
        if let Head::End(End::Fault(harm)) = self.paths.head(fact.path) {
            return self.go_wrong(fact, harm);
        }
        if self.is_testable(fact) {
            for evaluator in self.evaluators(fact) {
                self.branch(fact, &evaluator);
            }
        }
        self.share_with_methods(fact);
        self.use_value(fact);
    }

    /// Passes a fault on to the function or the file that it is in.
    fn go_wrong(&mut self, fact: Fact, harm: Harm) {
        let summary = self.bundle.summary(fact.at);
        let (fact, harm) = self.after_attempt(fact, harm);
        let Some(function) = summary.function_of(fact.at.node) else {
            return self.file_goes_wrong(fact, harm);
        };
        let harm = match (summary[function].timing, harm) {
            (Timing::Sync, _) => harm,
            (Timing::Async, Harm::Throws | Harm::Absent) => Harm::Throws,
            _ => Harm::Lasts,
        };
        let path = self.paths.fault(harm);
        self.come_out(fact.with(path), summary[function].node);
    }

    fn spot(&self, at: At) -> Spot {
        let offset = self.bundle.summary(at)[at.node].offset as usize;
        Spot { file: self.bundle[at.file].path.clone(), offset }
    }

    /// The places that go wrong one after another, from the app's code inwards.
    fn chain(&self, last: Fact) -> Vec<Spot> {
        let facts: Vec<_> =
            std::iter::successors(last.cause, |&it| self.handled[it].cause).collect();
        let is_fault =
            |fact: &&Fact| matches!(self.paths.head(fact.path), Head::End(End::Fault(_)));
        let faults = facts.iter().map(|&it| &self.handled[it]).filter(is_fault);
        let mut places: Vec<_> = faults.map(|fact| fact.at).collect();
        // Where the only fault is that a value got away, its source says what the value is.
        let source = facts.last().map(|&it| self.handled[it].at);
        places.extend(source.filter(|_| matches!(last.grade, Grade::Doubtful(..))));
        // A library's entry and the imports that only lead to the app's own line say nothing.
        let is_own = |at: &At| self.bundle[at.file].is_own();
        let is_load =
            |at: &At| at.node == NodeId::UNSEEN || matches!(self.bundle.op(*at), Op::Load(_));
        places.drain(..places.iter().position(is_own).unwrap_or(0));
        let leads_on = |pair: &&[At]| is_load(&pair[0]) && is_own(&pair[1]);
        places.drain(..places.windows(2).take_while(leads_on).count());
        places.into_iter().map(|at| self.spot(at)).collect()
    }

    fn answer(&self, fact: Fact) -> Answer {
        let chain = self.chain(fact);
        match fact.grade {
            Grade::Sure => Answer::Reached { chain },
            Grade::Guarded(guard) => Answer::Guarded { chain, guard: self.spot(guard) },
            Grade::Doubtful(at, doubt) => {
                let is_parsed = self.bundle[at.file].source.state == State::Parsed;
                let doubt = if is_parsed { doubt } else { Doubt::Unparsed };
                Answer::Unknown { chain, at: Some(self.spot(at)), doubt }
            }
        }
    }
}
