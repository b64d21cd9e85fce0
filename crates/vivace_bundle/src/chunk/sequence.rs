//! The order in which native modules would run.

use oxc_index::{IndexVec, index_vec};

use super::starts::Start;
use crate::link::{Linked, kept::Need, nodes::NodeIdx};

#[derive(Clone, Copy)]
pub struct Turn {
    pub node: NodeIdx,
    /// The nearest running node above it in the walk.
    pub parent: Option<NodeIdx>,
}

/// For each start, the nodes that it runs and that have not run before it, in order.
pub fn of_starts(linked: &Linked, starts: &[Start]) -> Vec<Vec<Turn>> {
    let count = linked.kept.len();
    let mut walk = Walk { linked, visited: index_vec![usize::MAX; count], places: index_vec![None; count], placed: 0 };
    starts.iter().enumerate().map(|(stamp, start)| walk.sequence(start, stamp)).collect()
}

/// Follows the imports of the sources. Dependencies will not do: they skip barrels, which hold a cycle's members back.
struct Walk<'a> {
    linked: &'a Linked,
    visited: IndexVec<NodeIdx, usize>,
    /// When each node would first have run.
    places: IndexVec<NodeIdx, Option<u32>>,
    placed: u32,
}

impl Walk<'_> {
    fn sequence(&mut self, start: &Start, stamp: usize) -> Vec<Turn> {
        // An earlier start imported these with no use for them, so they are overdue.
        let overdue = start.runs.without(&start.before.ran).filter(|&node| start.before.imported.has(node));
        let mut turns: Vec<_> =
            overdue.map(|node| Turn { node, parent: Some(start.node).filter(|&above| above != node) }).collect();
        turns.sort_by_key(|turn| self.places[turn.node]);
        self.visit(start, stamp, Turn { node: start.node, parent: None }, &mut turns);
        turns
    }

    fn visit(&mut self, start: &Start, stamp: usize, turn: Turn, turns: &mut Vec<Turn>) {
        let (linked, node) = (self.linked, turn.node);
        if start.before.imported.has(node) || std::mem::replace(&mut self.visited[node], stamp) == stamp {
            return;
        }
        let runs = start.runs.has(node) && !start.before.ran.has(node);
        let parent = if runs { Some(node) } else { turn.parent };
        for (_, node) in linked.active_targets(node) {
            self.visit(start, stamp, Turn { node, parent }, turns);
        }
        self.places[node].get_or_insert(self.placed);
        self.placed += 1;
        turns.extend(runs.then_some(turn));
    }
}

/// Every needed node once, in the order in which it first runs.
pub fn merge(linked: &Linked, sequences: &[Vec<Turn>]) -> Vec<NodeIdx> {
    let mut merger =
        Merger { linked, placed: index_vec![false; linked.kept.len()], order: Vec::new(), later: Vec::new() };
    for sequence in sequences {
        for turn in sequence {
            merger.place(turn.node, false);
        }
        while !merger.later.is_empty() {
            for node in std::mem::take(&mut merger.later) {
                merger.place(node, true);
            }
        }
    }
    merger.order
}

struct Merger<'a> {
    linked: &'a Linked,
    placed: IndexVec<NodeIdx, bool>,
    order: Vec<NodeIdx>,
    later: Vec<NodeIdx>,
}

impl Merger<'_> {
    fn place(&mut self, node: NodeIdx, with_imports: bool) {
        if std::mem::replace(&mut self.placed[node], true) {
            return;
        }
        for dependency in &self.linked.kept[node].dependencies {
            match dependency.kind {
                Need::Import => self.later.push(dependency.node),
                Need::Require => self.place(dependency.node, true),
                _ if with_imports => self.place(dependency.node, true),
                _ => {}
            }
        }
        self.order.push(node);
    }
}
