//! Adds to a summary, and keeps its links in step.

use rustc_hash::FxHashMap;

use super::summary::{
    Arguments, Home, Key, NameId, Node, NodeId, Op, Region, RegionId, RegionKind, Request,
    RequestId, Summary, Variable, VariableId,
};

pub struct Builder<'a> {
    pub summary: Summary,
    /// The region that new nodes are in.
    pub region: RegionId,
    names: FxHashMap<&'a str, NameId>,
}

impl<'a> Builder<'a> {
    pub fn new() -> Self {
        let mut summary = Summary::default();
        summary.regions.push(Region { parent: None, function: None, kind: RegionKind::Plain });
        summary.variables.push(Variable::default());
        let mut builder = Self { summary, region: RegionId::TOP, names: FxHashMap::default() };
        builder.add(Op::Other, 0);
        let unseen = builder.add(Op::Other, 0);
        builder.escape(unseen);
        builder
    }

    pub fn finish(self) -> Summary {
        let mut summary = self.summary;
        let mut names: Vec<_> = self.names.into_iter().collect();
        names.sort_unstable();
        summary.sorted_names = names.into_iter().map(|(_, id)| id).collect();
        summary.nodes.shrink_to_fit();
        summary.variables.shrink_to_fit();
        summary
    }

    pub fn name(&mut self, name: &'a str) -> NameId {
        *self.names.entry(name).or_insert_with(|| {
            self.summary.names.push(name.into());
            NameId::new(self.summary.names.len() - 1)
        })
    }

    /// Adds a node, as the user of its operands.
    pub fn add(&mut self, op: Op, offset: u32) -> NodeId {
        let id = NodeId::new(self.summary.nodes.len());
        self.summary.nodes.push(Node { op, user: NodeId::OTHER, region: self.region, offset });
        let (named, listed): (&[NodeId], _) = match op {
            Op::Call { callee, arguments, .. } => (&[callee], Some(arguments)),
            Op::Array(items) => (&[], Some(items)),
            Op::Conditional { yes: a, no: b, .. }
            | Op::Index { object: a, key: b, .. }
            | Op::Logical { left: a, right: b, .. }
            | Op::Equals { left: a, right: b, .. }
            | Op::Less { left: a, right: b, .. }
            | Op::Store { object: a, value: b, .. } => (&[a, b], None),
            Op::Read { object: value, .. }
            | Op::In { object: value, .. }
            | Op::Assign { value, .. }
            | Op::Member { value, .. }
            | Op::Item { list: value, .. }
            | Op::Chain(value)
            | Op::Await(value)
            | Op::Super(value)
            | Op::Not(value)
            | Op::Typeof(value)
            | Op::Return(value)
            | Op::Test(value)
            | Op::Operand(value)
            | Op::Escape(value) => (&[value], None),
            _ => (&[], None),
        };
        let Summary { nodes, arguments, .. } = &mut self.summary;
        let listed =
            listed.map_or(&[][..], |list| &arguments[list.start as usize..][..list.count as usize]);
        for operand in named.iter().chain(listed).filter(|operand| **operand != NodeId::OTHER) {
            nodes[operand.index()].user = id;
        }
        id
    }

    /// Adds a use that gives no value, unless there is nothing to say of its operand.
    pub fn consume(&mut self, op: fn(NodeId) -> Op, value: NodeId) -> NodeId {
        if value != NodeId::OTHER {
            self.add(op(value), self.summary[value].offset);
        }
        NodeId::OTHER
    }

    pub fn escape(&mut self, value: NodeId) -> NodeId {
        self.consume(Op::Escape, value)
    }

    pub fn text(&mut self, text: &'a str, offset: u32) -> NodeId {
        let name = self.name(text);
        self.add(Op::Text(name), offset)
    }

    pub fn list(&mut self, items: &[NodeId]) -> Arguments {
        let size = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        let start = size(self.summary.arguments.len());
        self.summary.arguments.extend(items);
        Arguments { start, count: size(items.len()) }
    }

    pub fn variable(&mut self, this_of: Option<Home>) -> VariableId {
        self.summary.variables.push(Variable { this_of, ..Variable::default() });
        VariableId::new(self.summary.variables.len() - 1)
    }

    pub fn read(&mut self, variable: VariableId, offset: u32) -> NodeId {
        let previous = self.summary[variable].last_read;
        let node = self.add(Op::Variable { variable, previous }, offset);
        self.summary[variable].last_read = Some(node);
        node
    }

    pub fn assign(&mut self, variable: VariableId, value: NodeId, offset: u32) -> NodeId {
        let node = self.add(Op::Assign { variable, value }, offset);
        self.summary[variable].writes.push(node);
        node
    }

    pub fn initialise(&mut self, variable: VariableId, value: NodeId, offset: u32) {
        self.assign(variable, value, offset);
        self.summary[variable].is_initialised = true;
    }

    /// Puts a value in a variable of its own, so that it can have several users.
    pub fn keep(&mut self, value: NodeId) -> VariableId {
        let variable = self.variable(None);
        self.initialise(variable, value, self.summary[value].offset);
        variable
    }

    pub fn store(&mut self, object: NodeId, key: Key, value: NodeId, offset: u32) -> NodeId {
        if self.summary.is_exports(object) {
            self.note_export(key, value);
        }
        self.add(Op::Store { object, key, value }, offset)
    }

    fn note_export(&mut self, key: Key, value: NodeId) {
        let known = match (key, self.summary[value].op) {
            (Key::Spread | Key::Star, _) => return self.summary.stars.push(value),
            _ if self.is_placeholder(value) => return,
            (Key::Getter(_), Op::Function(getter)) => self.summary.result(getter),
            (Key::Named(_), _) => Some(value),
            _ => None,
        };
        let (Key::Named(name) | Key::Getter(name)) = key else { return };
        self.summary.is_es_module |= &*self.summary[name] == "__esModule";
        let known = known.filter(|_| self.region == RegionId::TOP).unwrap_or(NodeId::OTHER);
        self.summary.exports.entry(name).and_modify(|old| *old = NodeId::OTHER).or_insert(known);
    }

    /// Compilers start a file with `exports.a = exports.b = void 0`.
    fn is_placeholder(&self, mut value: NodeId) -> bool {
        while let Op::Store { value: inner, .. } = self.summary[value].op {
            value = inner;
        }
        self.summary[value].op == Op::Undefined && self.region == RegionId::TOP
    }

    /// Starts a region inside the current one.
    pub fn enter(&mut self, kind: RegionKind) -> RegionId {
        let function = self.summary[self.region].function;
        self.summary.regions.push(Region { parent: Some(self.region), function, kind });
        self.region = RegionId::new(self.summary.regions.len() - 1);
        self.region
    }

    /// Adds a request, and the node that runs its file.
    pub fn load(&mut self, request: Request) -> RequestId {
        let (id, offset) = (RequestId::new(self.summary.requests.len()), request.span.start);
        self.summary.requests.push(request);
        self.add(Op::Load(id), offset);
        id
    }

    pub fn require(&mut self, request: Request) -> NodeId {
        let offset = request.span.start;
        let id = self.load(request);
        self.add(Op::Namespace(id), offset)
    }
}
