//! What has to be done with a value for things to go wrong, such as `.default.rumble()`.

use rustc_hash::FxHashMap;

use crate::reach::values::Value;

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
    /// `await`, or `then`. Only a fallback is told from its promise.
    Await,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End<'b> {
    /// It has gone wrong.
    Fault(Harm),
    /// The value is the nothing that stands where the binary lacks something.
    Missing,
    /// The value that the code has instead on this binary: a mock, a default, the result of a test
    /// or what a skipped `?.` gives. `Truthy` and `Falsy` say only how a test of it may come out.
    Fallback(Value<'b>),
    /// A proxy that stands in, and throws when it is used.
    Trap,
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
    /// A lookup or a `require` throws for want of a module, which a `try` can test for.
    Absent,
    Throws,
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
    End(End<'b>),
}

#[derive(Default)]
pub struct Paths<'b> {
    entries: Vec<Entry<'b>>,
    ids: FxHashMap<Head<'b>, Path>,
    /// A fallback whose place is lost is followed no further.
    pub drops_fallbacks: bool,
}

struct Entry<'b> {
    head: Head<'b>,
    end: End<'b>,
    length: u8,
}

impl<'b> Paths<'b> {
    fn intern(&mut self, entry: Entry<'b>) -> Path {
        *self.ids.entry(entry.head).or_insert_with(|| {
            self.entries.push(entry);
            Path(self.entries.len() - 1)
        })
    }

    pub fn ending(&mut self, end: End<'b>) -> Path {
        let is_nan = matches!(end, End::Fallback(Value::Number(it)) if it.is_nan());
        let end = if is_nan { End::Fallback(Value::Falsy) } else { end };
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
            End::Fallback(_) if self.drops_fallbacks => End::Fallback(Value::Unknown),
            _ => End::Held,
        })
    }

    /// The path of a promise of a value of `path`.
    pub fn promised(&mut self, path: Path) -> Path {
        let path = self.settled(path);
        // Its `then` is read.
        if self.head(path) == Head::End(End::Trap) {
            return self.fault(Harm::Throws);
        }
        if matches!(self.end(path), End::Fallback(_)) {
            self.before(Step::Await, path)
        } else {
            path
        }
    }

    pub fn settled(&self, path: Path) -> Path {
        if let Head::Step(Step::Await, rest) = self.head(path) { rest } else { path }
    }

    pub fn head(&self, path: Path) -> Head<'b> {
        self.entries[path.0].head
    }

    pub fn end(&self, path: Path) -> End<'b> {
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
