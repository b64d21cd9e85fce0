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
    let mut visited = index_vec![usize::MAX; linked.kept.len()];
    let sequence = |(stamp, start): (usize, &Start)| {
        let mut walk = Walk { linked, start, visited: &mut visited, stamp, turns: Vec::new() };
        walk.visit(start.node, None);
        walk.turns
    };
    starts.iter().enumerate().map(sequence).collect()
}

struct Walk<'a> {
    linked: &'a Linked,
    start: &'a Start,
    visited: &'a mut IndexVec<NodeIdx, usize>,
    stamp: usize,
    turns: Vec<Turn>,
}

impl Walk<'_> {
    fn visit(&mut self, node: NodeIdx, parent: Option<NodeIdx>) {
        let (linked, runs) = (self.linked, self.start.runs.has(node));
        // A barrel that is shaken away still decides the order of what it re-exports.
        if !(runs || linked.kept[node].is_conduit) || self.start.ran.has(node) {
            return;
        }
        if std::mem::replace(&mut self.visited[node], self.stamp) == self.stamp {
            return;
        }
        let above = if runs { Some(node) } else { parent };
        for (_, target) in linked.nodes[node].static_targets() {
            self.visit(target, above);
        }
        if runs {
            for dependency in linked.kept[node].dependencies.iter().filter(|dependency| dependency.is_static()) {
                self.visit(dependency.node, above);
            }
            self.turns.push(Turn { node, parent });
        }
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
