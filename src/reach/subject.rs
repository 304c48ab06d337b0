//! What has to be reached for a finding to matter.

use std::path::PathBuf;

use super::query::{Answer, AppVersion, Context, Goal, Home, Origin, Problem, Query, Usage};
use crate::rules::ObjectUse;
use crate::rules::reach::{Ask, Thing};
use crate::snapshot::{Revision, Snapshot};
use crate::surface::declared::{MemberKind, ObjectKind, System};

#[derive(Clone)]
pub struct Question {
    /// All must hold, from the widest. Any one of its queries meets a condition.
    conditions: Vec<Vec<Query>>,
    pub(super) context: Context,
}

fn problem(is_missing: bool) -> Problem {
    if is_missing { Problem::Missing } else { Problem::Differs }
}

fn usage(kind: MemberKind) -> Usage {
    match kind {
        MemberKind::Property | MemberKind::Setter | MemberKind::Constant => Usage::Read,
        _ => Usage::Called,
    }
}

impl Question {
    fn new(home: &Home, conditions: Vec<Vec<Goal>>) -> Self {
        let query = |goal| Query { home: home.clone(), goal };
        let conditions = conditions.into_iter().map(|goals| goals.into_iter().map(query).collect());
        Self { conditions: conditions.collect(), context: Context::default() }
    }

    /// For one build, whose version the app may test.
    #[must_use]
    pub fn on(mut self, build: &Snapshot) -> Self {
        let release = build.release.clone().unwrap_or_default();
        self.context.version =
            AppVersion { version: release.app_version, build_number: release.build_number };
        self
    }

    /// Whether any of a package is used. `names` are those of its modules and views.
    pub fn of_package(home: &Home, names: Vec<String>) -> Self {
        let goal = Goal::Package { names, problem: Problem::Differs, is_by_name: false };
        Self::new(home, vec![vec![goal]])
    }

    /// To load a package does no harm if all that its native code offers `is_by_name`.
    pub fn of_missing_package(home: &Home, names: Vec<String>, is_by_name: bool) -> Self {
        Self::new(home, vec![vec![Goal::Package { names, problem: Problem::Missing, is_by_name }]])
    }

    /// Whether an ask goes wrong, by the rules of a revision.
    pub fn of_ask(ask: &Ask, revision: Revision) -> Self {
        let problem = Problem::Missing;
        let goal = match ask.thing.clone() {
            Thing::Module { name } => Goal::Module { name, methods: Vec::new(), problem },
            Thing::View { name, owner } => Goal::View { name, owner, problem },
            Thing::Method { module, name } => {
                Goal::Member { module, names: vec![name], usage: Usage::Called, problem }
            }
        };
        let library =
            |name| Home::Library { root: PathBuf::from("node_modules").join(&name), name };
        let mut question =
            Self::new(&ask.library.clone().map_or(Home::App, library), vec![vec![goal]]);
        question.context.baseline = Some(revision);
        question
    }

    pub fn of_object(home: &Home, used: &ObjectUse) -> Self {
        let mut conditions = match used.kind {
            ObjectKind::Module => of_module(used),
            ObjectKind::View => of_view(used),
            ObjectKind::Class => of_class(used),
        };
        if let Some(field) = used.fields.last() {
            let is_of_module = used.kind == ObjectKind::Module;
            let member = used.member.as_ref().map(|(_, name)| name.clone());
            let goals = used.names.iter().map(|module| Goal::Named {
                name: field.clone(),
                usage: Usage::Field,
                problem: problem(used.is_missing),
                from: is_of_module
                    .then(|| Origin { module: module.clone(), member: member.clone() }),
            });
            conditions.push(goals.collect());
        }
        let mut question = Self::new(home, conditions);
        if let Some(root) = used.copy.clone() {
            let copy = Self::of_package(&Home::Copy { root }, Vec::new());
            question.conditions.splice(0..0, copy.conditions);
        }
        question
    }

    /// The answer of the condition that is met least.
    pub(super) fn answer<'q>(&'q self, ask: &mut impl FnMut(&'q Query) -> Answer) -> Answer {
        let mut least: Option<Answer> = None;
        for queries in &self.conditions {
            let answers = queries.iter().rev().map(&mut *ask);
            let answer = answers.max_by_key(Answer::weight).unwrap_or(Answer::Unreached);
            if matches!(answer, Answer::Unreached) {
                return answer;
            }
            least = least.filter(|least| least.weight() < answer.weight()).or(Some(answer));
        }
        least.unwrap_or(Answer::Unreached)
    }
}

/// That of the member, which is there if only a field of what it gives is missing.
fn own_problem(used: &ObjectUse) -> Problem {
    problem(used.is_missing && used.fields.is_empty())
}

fn any_use(used: &ObjectUse) -> Vec<Goal> {
    let names = used.owner.iter().chain(&used.names).cloned().collect();
    vec![Goal::Package { names, problem: Problem::Differs, is_by_name: false }]
}

fn by_name(used: &ObjectUse, kind: MemberKind, name: &str, module: Option<&String>) -> Goal {
    Goal::Named {
        name: name.to_owned(),
        usage: usage(kind),
        problem: own_problem(used),
        from: module.map(|module| Origin { module: module.clone(), member: None }),
    }
}

fn of_module(used: &ObjectUse) -> Vec<Vec<Goal>> {
    let problem = own_problem(used);
    let each = |goal: &dyn Fn(String) -> Goal| used.names.iter().cloned().map(goal).collect();
    match &used.member {
        None => vec![each(&|name| Goal::Module { name, methods: used.functions.clone(), problem })],
        // An event can be listened to without its module, and a constant read without this call.
        Some((MemberKind::Event, _)) => vec![any_use(used)],
        Some((_, name)) if name == "getConstants" && !used.fields.is_empty() => vec![any_use(used)],
        Some((kind, name)) => {
            let (names, usage) = (vec![name.clone()], usage(*kind));
            let mut goals: Vec<_> =
                each(&|module| Goal::Member { module, names: names.clone(), usage, problem });
            if used.system != System::Nitro {
                return vec![goals];
            }
            // Another hybrid object can hand out one of these too.
            goals.push(by_name(used, *kind, name, used.names.first()));
            vec![any_use(used), goals]
        }
    }
}

fn of_view(used: &ObjectUse) -> Vec<Vec<Goal>> {
    let problem = problem(used.is_missing && used.member.is_none());
    // An Expo view is asked for by its key, which comes last.
    let names = used.names.iter().rev().take(if used.owner.is_some() { 1 } else { usize::MAX });
    let view =
        |name: &String| Goal::View { name: name.clone(), owner: used.owner.clone(), problem };
    let rendered = names.map(view).collect();
    match &used.member {
        Some((kind @ (MemberKind::Command | MemberKind::Function), name)) => {
            vec![rendered, vec![by_name(used, *kind, name, None)]]
        }
        _ => vec![rendered],
    }
}

fn of_class(used: &ObjectUse) -> Vec<Vec<Goal>> {
    let read = |module: &String, member: Option<&String>, problem| {
        let names = used.names.last().into_iter().chain(member).cloned().collect();
        vec![vec![Goal::Member { module: module.clone(), names, usage: Usage::Called, problem }]]
    };
    match (&used.owner, &used.member) {
        (Some(module), None) if used.is_missing => read(module, None, Problem::Missing),
        (Some(module), Some((MemberKind::Constructor, _))) => read(module, None, Problem::Differs),
        (Some(module), Some((MemberKind::Function, name))) if name == "constructor" => {
            read(module, None, Problem::Differs)
        }
        (Some(module), Some((MemberKind::StaticFunction, name))) => {
            read(module, Some(name), own_problem(used))
        }
        (_, None | Some((MemberKind::Event, _))) => vec![any_use(used)],
        (module, Some((kind, name))) => {
            vec![any_use(used), vec![by_name(used, *kind, name, module.as_ref())]]
        }
    }
}
