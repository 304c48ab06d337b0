//! What is kept of a JavaScript file: how values move through it, and under which conditions.
//!
//! A node knows its operands and its one user, so a value can be traced back or followed on.

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};

/// Conditions further out than this are not seen, so the work for one node has a bound.
const MOST_REGIONS: usize = 200;

macro_rules! id {
    ($name:ident indexes $table:ident: $item:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("a file that is read has fewer items than that"))
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$name> for Summary {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self.$table[id.index()]
            }
        }

        impl IndexMut<$name> for Summary {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self.$table[id.index()]
            }
        }
    };
}

id!(NodeId indexes nodes: Node);
id!(NameId indexes names: Box<str>);
id!(VariableId indexes variables: Variable);
id!(RegionId indexes regions: Region);
id!(FunctionId indexes functions: Function);
id!(ObjectId indexes objects: Object);
id!(RequestId indexes requests: Request);

impl NodeId {
    /// Stands for every value that nothing is known about.
    pub const OTHER: Self = Self(0);
    /// Stands for an import that the source does not show. What it gives escapes.
    pub const UNSEEN: Self = Self(1);
}

impl VariableId {
    /// `module.exports`, which ES exports are stored on too.
    pub const EXPORTS: Self = Self(0);
}

impl RegionId {
    pub const TOP: Self = Self(0);
}

#[derive(Default)]
pub struct Summary {
    pub nodes: Vec<Node>,
    pub names: Vec<Box<str>>,
    /// The same names, in alphabetical order.
    pub sorted_names: Vec<NameId>,
    pub variables: Vec<Variable>,
    pub regions: Vec<Region>,
    pub functions: Vec<Function>,
    pub objects: Vec<Object>,
    pub requests: Vec<Request>,
    /// The arguments of all calls.
    pub arguments: Vec<NodeId>,
    /// The value of each export. `NodeId::OTHER` where it can have several.
    pub exports: FxHashMap<NameId, NodeId>,
    /// The namespaces that it exports all of.
    pub stars: Vec<NodeId>,
    /// Its default export is not `module.exports` itself.
    pub is_es_module: bool,
    /// The imports that Babel wraps in a helper, or that bind no name. Metro inlines none of them.
    pub eager: FxHashSet<RequestId>,
    /// Those of `import()`.
    pub lazy: FxHashSet<RequestId>,
}

pub struct Node {
    pub op: Op,
    /// `NodeId::OTHER` if the value is thrown away.
    pub user: NodeId,
    pub region: RegionId,
    /// In bytes.
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Other,
    Undefined,
    Null,
    Boolean(bool),
    Text(NameId),
    /// As it is spelled.
    Number(NameId),
    Global(NameId),
    /// `previous` is the read of the same variable before this one.
    Variable {
        variable: VariableId,
        previous: Option<NodeId>,
    },
    /// Runs another file.
    Load(RequestId),
    Namespace(RequestId),
    Import {
        request: RequestId,
        name: NameId,
    },
    Function(FunctionId),
    /// An object literal or a class.
    Object(ObjectId),
    Array(Arguments),
    /// One of the values that iterating gives: in a pattern that of a place, and in a loop any.
    Item {
        list: NodeId,
        position: Option<u32>,
    },
    Read {
        object: NodeId,
        name: NameId,
        optional: bool,
    },
    Index {
        object: NodeId,
        key: NodeId,
        optional: bool,
    },
    Call {
        callee: NodeId,
        arguments: Arguments,
        kind: CallKind,
    },
    /// Where a skipped `?.` goes on.
    Chain(NodeId),
    Await(NodeId),
    /// `super`, which has what `this` has, but not the same members.
    Super(NodeId),
    Logical {
        operator: Logical,
        left: NodeId,
        right: NodeId,
    },
    Conditional {
        test: NodeId,
        yes: NodeId,
        no: NodeId,
    },
    Not(NodeId),
    Typeof(NodeId),
    Equals {
        left: NodeId,
        right: NodeId,
        strict: bool,
    },
    Less {
        left: NodeId,
        right: NodeId,
        or_equal: bool,
    },
    In {
        name: NameId,
        object: NodeId,
    },
    Assign {
        variable: VariableId,
        value: NodeId,
    },
    Store {
        object: NodeId,
        key: Key,
        value: NodeId,
    },
    /// Part of an object literal or a class.
    Member {
        object: ObjectId,
        key: Key,
        value: NodeId,
    },
    Return(NodeId),
    Throw,
    /// A call of something named `reject`.
    Reject,
    /// Only asks whether the value is true.
    Test(NodeId),
    /// Computes with the value, and calls nothing of it.
    Operand(NodeId),
    /// Any other use.
    Escape(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arguments {
    pub start: u32,
    pub count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CallKind {
    Plain,
    Optional,
    New,
    /// A JSX tag. Its one argument is an object of its props and children.
    Element,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logical {
    And,
    Or,
    Coalesce,
    /// That of a parameter or in a pattern, which null does not get.
    Default,
}

impl Logical {
    /// What the left side must be for the right to run.
    pub fn goes_on(self) -> Outcome {
        match self {
            Self::And => Outcome::Truthy,
            Self::Or => Outcome::Falsy,
            Self::Coalesce => Outcome::Nullish,
            Self::Default => Outcome::Undefined,
        }
    }
}

/// How a test can come out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Truthy,
    Falsy,
    Nullish,
    NotNullish,
    Undefined,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Named(NameId),
    Getter(NameId),
    Setter(NameId),
    Computed,
    Spread,
    /// `export *`, which leaves out `default`.
    Star,
    /// The class that is extended.
    Base,
    /// A constructor, or the initialisers of fields.
    Constructor,
}

#[derive(Default)]
pub struct Variable {
    pub last_read: Option<NodeId>,
    /// Its `Assign` nodes.
    pub writes: Vec<NodeId>,
    /// The first write is a declaration that runs before any read.
    pub is_initialised: bool,
    /// What it is `this` of.
    pub this_of: Option<Home>,
    /// With its position. The first write stands for the argument.
    pub parameter_of: Option<(FunctionId, u32)>,
}

#[derive(Clone, Copy)]
pub enum Home {
    Object(ObjectId),
    /// A function that is written in no object or class.
    Loose,
}

/// Code that runs under the same conditions.
pub struct Region {
    /// Goes on past the function, to where that is made.
    pub parent: Option<RegionId>,
    /// `None` at the top level.
    pub function: Option<FunctionId>,
    pub kind: RegionKind,
}

#[derive(Clone, Copy)]
pub enum RegionKind {
    Plain,
    Loop,
    When {
        test: NodeId,
        is: Outcome,
    },
    /// `node` only marks where the statement is.
    Try {
        node: NodeId,
        handler: RegionId,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    Sync,
    Async,
    Generator,
}

pub struct Function {
    pub node: NodeId,
    pub timing: Timing,
    pub body: RegionId,
    pub parameters: Vec<VariableId>,
    /// It also takes its arguments as a list.
    pub is_variadic: bool,
    /// `None` for an arrow.
    pub this: Option<VariableId>,
    /// `Return` nodes, with one for the end of the body if it gets there.
    pub returns: Vec<NodeId>,
}

/// An object literal, the static side of a class, or its instances.
pub struct Object {
    pub node: NodeId,
    pub this: VariableId,
    /// `Member` nodes.
    pub members: Vec<NodeId>,
    pub side: Side,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Literal,
    Class { instances: ObjectId },
    Instances,
}

pub struct Request {
    pub specifier: Box<str>,
    pub kind: RequestKind,
    /// The bytes of the statement or call.
    pub span: std::ops::Range<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum RequestKind {
    Import,
    Require,
    /// `require.context`, whose specifier is a folder.
    Context(Box<Context>),
    /// The name is not written out.
    Computed,
    /// Found in text that was not parsed, so it may be no import at all.
    Guessed,
    /// Stands for whatever a file that cannot be read imports.
    Unreadable,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    pub is_recursive: bool,
    /// A regular expression literal.
    pub filter: Option<String>,
}

impl Summary {
    pub fn name_id(&self, name: &str) -> Option<NameId> {
        let found = self.sorted_names.binary_search_by(|&id| (*self[id]).cmp(name));
        found.ok().map(|at| self.sorted_names[at])
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    pub fn arguments(&self, Arguments { start, count }: Arguments) -> &[NodeId] {
        &self.arguments[start as usize..][..count as usize]
    }

    pub fn reads(&self, variable: VariableId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self[variable].last_read, |&read| match self[read].op {
            Op::Variable { previous, .. } => previous,
            _ => None,
        })
    }

    pub fn is_exports(&self, node: NodeId) -> bool {
        matches!(self[node].op, Op::Variable { variable: VariableId::EXPORTS, .. })
    }

    /// The value of a function's only `return`.
    pub fn result(&self, function: FunctionId) -> Option<NodeId> {
        match self[function].returns[..] {
            [only] if let Op::Return(value) = self[only].op => Some(value),
            _ => None,
        }
    }

    /// The `Member` nodes of an object, as keys and values.
    pub fn members(&self, object: ObjectId) -> impl DoubleEndedIterator<Item = (Key, NodeId)> {
        self[object].members.iter().filter_map(|&member| match self[member].op {
            Op::Member { key, value, .. } => Some((key, value)),
            _ => None,
        })
    }

    /// What uses a node's value.
    pub fn user(&self, node: NodeId) -> Op {
        self[self[node].user].op
    }

    pub fn is_within(&self, node: NodeId, region: RegionId) -> bool {
        self.regions_of(node).any(|it| it == region)
    }

    pub fn function_of(&self, node: NodeId) -> Option<FunctionId> {
        self[self[node].region].function
    }

    /// The regions that a node is in, from the innermost.
    pub fn regions_of(&self, node: NodeId) -> impl Iterator<Item = RegionId> {
        std::iter::successors(Some(self[node].region), |&region| self[region].parent)
            .take(MOST_REGIONS)
    }
}
