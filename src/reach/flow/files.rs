//! From a file to those that import it.

use super::path::{End, Harm, Step};
use super::{Fact, Flow, Task};
use crate::reach::graph::{At, FileId};
use crate::reach::query::Doubt;
use crate::reach::source::summary::{NodeId, Op, VariableId};
use crate::reach::values::Value;

impl Flow<'_, '_> {
    pub(super) fn file_goes_wrong(&mut self, fact: Fact, harm: Harm) {
        let file = fact.at.file;
        // A library that cannot load without a module can be tested for like the module.
        let is_needed = !self.wanted.binary.absent.is_empty() && !self.bundle[file].is_own();
        let harm = if harm == Harm::Throws && is_needed { Harm::Absent } else { harm };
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

    pub(super) fn harm_of_loading(&self, load: At, harm: Harm) -> Harm {
        if self.facts.throws_in_place(load) { harm } else { Harm::Lasts }
    }

    /// `fact` has the path of the file's `module.exports`.
    pub(super) fn export(&mut self, fact: Fact) {
        let file = &self.bundle[fact.at.file];
        // A file of the app that was not found may import this one.
        if self.wanted.is_ask
            && file.is_own()
            && !matches!(self.paths.end(fact.path), End::Fallback(_))
        {
            let loads = self.bundle.unresolved.iter().filter(|it| self.bundle[it.file].is_own());
            for &load in loads.filter(|&&it| self.attempts(it).next().is_none()).collect::<Vec<_>>()
            {
                self.escape(fact.moved(load).doubted(Doubt::Unresolved));
            }
        }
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
