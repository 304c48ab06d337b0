//! From a file to those that import it.

use rustc_hash::FxHashSet;

use super::path::{Harm, Step};
use super::{Fact, Flow, Task};
use crate::reach::graph::{At, FileId};
use crate::reach::source::summary::{NodeId, Op, RegionId, RequestKind, VariableId};
use crate::reach::values::Value;
use crate::reach::values::apis::Api;

impl Flow<'_, '_> {
    pub(super) fn file_goes_wrong(&mut self, fact: Fact, harm: Harm) {
        let file = fact.at.file;
        if self.bundle.entries.contains(&file) {
            if self.found.is_none_or(|found| fact.grade.rank() < found.grade.rank()) {
                self.found = Some(fact);
            }
        } else if self.is_new(Task::Load(file, harm, fact.grade.rank())) {
            for &load in &self.bundle[file].importers.loads {
                self.fault(fact.moved(load), self.harm_of_loading(load, harm));
            }
        }
    }

    /// Metro reports an error in a file that a function loads as fatal, whatever `try` is round it.
    /// And an import that it puts off throws later, when the `try` is over.
    pub(super) fn harm_of_loading(&self, load: At, harm: Harm) -> Harm {
        let summary = self.bundle.summary(load);
        let Op::Load(request) = summary[load.node].op else { return Harm::Lasts };
        let is_at_once = match self.attempts(load).next() {
            Some(_) => summary[request].kind == RequestKind::Require,
            None => !self.bundle.inlines_requires,
        };
        if is_at_once && summary.function_of(load.node).is_none() { harm } else { Harm::Lasts }
    }

    /// Whether loading a file always asks for a module that the binary lacks.
    pub(super) fn throws_when_loaded(&self, file: FileId) -> bool {
        let absent = self.wanted.lack.map_or(&[][..], |lack| lack.absent);
        let (mut pending, mut seen) = (vec![file], FxHashSet::default());
        while let Some(file) = pending.pop() {
            let summary = self.bundle[file].summary();
            for node in summary.node_ids().filter(|&it| summary[it].region == RegionId::TOP) {
                match summary[node].op {
                    Op::Load(request) if !self.bundle.inlines_requires => {
                        let files = self.bundle[file].target(request).files().iter();
                        pending.extend(files.filter(|&&it| self.scope.has(it) && seen.insert(it)));
                    }
                    Op::Call { callee, .. } => {
                        if let Value::Api(Api::Lookup { throws: true, .. }) =
                            self.facts.value(file.at(callee))
                            && let Value::Text(name) = self.argument(file.at(node), 0)
                            && absent.iter().any(|it| it == name)
                        {
                            return true;
                        }
                    }
                    _ => {}
                }
            }
        }
        false
    }

    /// `fact` has the path of the file's `module.exports`.
    pub(super) fn export(&mut self, fact: Fact) {
        let file = &self.bundle[fact.at.file];
        for read in self.export_reads(fact.at.file) {
            self.push(fact.to(read));
        }
        for &namespace in &file.importers.namespaces {
            self.push(fact.moved(namespace));
            if !file.summary().is_es_module {
                self.push_behind(fact.moved(namespace), Step::Read("default"));
            }
        }
        let imports = |name: &str| file.importers.named.get(name).into_iter().flatten();
        if !file.summary().is_es_module {
            imports("default").for_each(|&import| self.push(fact.moved(import)));
        }
        if let Some((name, rest)) = self.paths.first_read(fact.path) {
            return imports(name).for_each(|&import| self.push(fact.moved(import).with(rest)));
        }
        for (name, imports) in &file.importers.named {
            if file.summary().is_es_module || &**name != "default" {
                for &import in imports {
                    self.read(fact.moved(import), name, false);
                }
            }
        }
    }

    /// A barrel reads `exports` once for each export, and only to store on it.
    fn export_reads(&mut self, file: FileId) -> Vec<NodeId> {
        let summary = self.bundle[file].summary();
        let matters = |&read: &NodeId| match summary[summary[read].user].op {
            Op::Other => false,
            Op::Store { object, value, .. } if object == read => {
                let Value::Made(made) = self.facts.value(file.at(value)) else { return false };
                let Op::Function(function) = self.bundle.op(made) else { return false };
                let home = self.bundle.summary(made);
                home[function].this.is_some_and(|this| home[this].last_read.is_some())
            }
            _ => true,
        };
        let find = || summary.reads(VariableId::EXPORTS).filter(matters).collect();
        self.export_reads.entry(file).or_insert_with(find).clone()
    }
}
