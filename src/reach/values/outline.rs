//! A file's regions, from the outside in.

use rustc_hash::FxHashMap;

use crate::reach::source::summary::{NameId, NodeId, Op, RegionId, RegionKind, Summary};

#[derive(Default)]
pub struct Outline {
    children: Vec<Vec<RegionId>>,
    /// By region, its own calls, loads, writes and exits.
    effects: Vec<Vec<NodeId>>,
    /// The regions that each test decides on.
    branches: FxHashMap<NodeId, Vec<RegionId>>,
    /// The reads of each name, from an object or as a global.
    reads: FxHashMap<NameId, Vec<NodeId>>,
    /// The `Conditional` node of a test.
    pub choices: FxHashMap<NodeId, NodeId>,
}

impl Outline {
    pub fn of(summary: &Summary) -> Self {
        let count = summary.regions.len();
        let mut outline = Self {
            children: vec![Vec::new(); count],
            effects: vec![Vec::new(); count],
            ..Self::default()
        };
        for (id, region) in (0..).map(RegionId::new).zip(&summary.regions) {
            if let Some(parent) = region.parent {
                outline.children[parent.index()].push(id);
            }
            if let RegionKind::When { test, .. } = region.kind {
                outline.branches.entry(test).or_default().push(id);
            }
        }
        for node in summary.node_ids() {
            match summary[node].op {
                Op::Conditional { test, .. } => _ = outline.choices.insert(test, node),
                Op::Read { name, .. } | Op::Global(name) => {
                    outline.reads.entry(name).or_default().push(node);
                }
                Op::Call { .. }
                | Op::Load(_)
                | Op::Assign { .. }
                | Op::Store { .. }
                | Op::Return(_)
                | Op::Throw
                | Op::Reject => outline.effects[summary[node].region.index()].push(node),
                _ => {}
            }
        }
        outline
    }

    pub fn children(&self, region: RegionId) -> &[RegionId] {
        &self.children[region.index()]
    }

    pub fn effects(&self, region: RegionId) -> &[NodeId] {
        &self.effects[region.index()]
    }

    pub fn reads(&self, name: NameId) -> &[NodeId] {
        self.reads.get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn branches(&self, test: NodeId) -> &[RegionId] {
        self.branches.get(&test).map_or(&[], Vec::as_slice)
    }
}
