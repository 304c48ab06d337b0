//! What has to be done with a value for things to go wrong, such as `.default.rumble()`.

use rustc_hash::FxHashMap;

/// A longer path is cut short, and then any use of the value counts.
const LONGEST: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<'b> {
    Read(&'b str),
    /// Any item of an array.
    Item,
    /// A call, `new` or a JSX tag.
    Call,
    /// `new`, or a read of `prototype`.
    Instance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// It has gone wrong.
    Fault(Harm),
    /// The value is the nothing that stands where the binary lacks something.
    Missing,
    /// The value is what a skipped `?.` gives. Only a read or a call of it goes wrong.
    Skipped,
    /// The value holds something that is followed, and it is not known where.
    Held,
    /// The value is the name of the module or view.
    ModuleName,
    MemberName,
    /// The value comes from the package, and so may be or hold a native object.
    Handed(Handed),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Harm {
    Throws,
    Rejects,
    /// No `catch` stops it.
    Lasts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Handed {
    Export,
    Result,
    PartOfResult,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head<'b> {
    Step(Step<'b>, Path),
    End(End),
}

#[derive(Default)]
pub struct Paths<'b> {
    entries: Vec<Entry<'b>>,
    ids: FxHashMap<Head<'b>, Path>,
}

struct Entry<'b> {
    head: Head<'b>,
    end: End,
    length: u8,
}

impl<'b> Paths<'b> {
    fn intern(&mut self, entry: Entry<'b>) -> Path {
        *self.ids.entry(entry.head).or_insert_with(|| {
            self.entries.push(entry);
            Path(self.entries.len() - 1)
        })
    }

    pub fn ending(&mut self, end: End) -> Path {
        self.intern(Entry { head: Head::End(end), end, length: 0 })
    }

    pub fn fault(&mut self, harm: Harm) -> Path {
        self.ending(End::Fault(harm))
    }

    /// `step`, and then `rest`.
    pub fn before(&mut self, step: Step<'b>, mut rest: Path) -> Path {
        let step = if step == Step::Read("prototype") { Step::Instance } else { step };
        if self.entries[rest.0].length >= LONGEST {
            rest = self.blurred(rest);
        }
        let Entry { end, length, .. } = self.entries[rest.0];
        self.intern(Entry { head: Head::Step(step, rest), end, length: length + 1 })
    }

    /// The path of something that has a value of `path` somewhere in it.
    pub fn blurred(&mut self, path: Path) -> Path {
        self.ending(match self.end(path) {
            name @ (End::ModuleName | End::MemberName) => name,
            End::Handed(_) => End::Handed(Handed::Export),
            _ => End::Held,
        })
    }

    pub fn head(&self, path: Path) -> Head<'b> {
        self.entries[path.0].head
    }

    pub fn end(&self, path: Path) -> End {
        self.entries[path.0].end
    }

    /// The name that is read first, and what follows.
    pub fn first_read(&self, path: Path) -> Option<(&'b str, Path)> {
        match self.head(path) {
            Head::Step(Step::Read(name), rest) => Some((name, rest)),
            _ => None,
        }
    }

    /// What follows the last read of a name.
    pub fn after_read(&self, mut path: Path, name: &str) -> Option<Path> {
        let mut found = None;
        while let Head::Step(step, rest) = self.head(path) {
            found = matches!(step, Step::Read(read) if read == name).then_some(rest).or(found);
            path = rest;
        }
        found
    }

    /// For the path of a class, that of its instances. Any other as it is.
    pub fn of_instances(&self, path: Path) -> Path {
        match self.head(path) {
            Head::Step(Step::Instance, rest) => rest,
            _ => path,
        }
    }

    /// Whether it starts with a call of the value, or of its default export.
    pub fn is_callable(&self, path: Path) -> bool {
        match self.head(path) {
            Head::Step(Step::Call | Step::Instance, _) => true,
            Head::Step(Step::Read("default"), rest) => self.is_callable(rest),
            _ => false,
        }
    }
}
