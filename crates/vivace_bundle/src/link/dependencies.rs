//! Reduces each node's dependencies to those that matter, in a repeatable order.

use oxc_index::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    nodes::{NodeIdx, NodeKind, Nodes},
    shake::{Kept, Need},
};
use crate::{
    facts::{Behaviour, RequestKind},
    graph::SideEffects,
    options::LinkOptions,
};

/// For each node, the nodes that depend on it statically.
pub fn importers(kept: &IndexVec<NodeIdx, Kept>) -> IndexVec<NodeIdx, Vec<NodeIdx>> {
    let mut importers = index_vec![Vec::new(); kept.len()];
    for (node, kept) in kept.iter_enumerated() {
        for dependency in kept.dependencies.iter().filter(|dependency| dependency.is_static()) {
            importers[dependency.node].push(node);
        }
    }
    importers
}

/// Marks the nodes that pass `test`, and all that depend on one.
pub fn spread_up(
    importers: &IndexVec<NodeIdx, Vec<NodeIdx>>,
    test: impl Fn(NodeIdx) -> bool,
) -> IndexVec<NodeIdx, bool> {
    let mut marked = index_vec![false; importers.len()];
    let mut pending: Vec<_> = importers.indices().filter(|&node| test(node)).collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            pending.extend(&importers[node]);
        }
    }
    marked
}

pub fn reduce(nodes: &Nodes, kept: &mut IndexVec<NodeIdx, Kept>, options: &LinkOptions) {
    for (node, kept) in kept.iter_mut_enumerated().filter(|(_, kept)| kept.active) {
        // Chunks are made, and clashing names numbered, in the order of the source.
        let mut dynamic: FxHashSet<_> = kept.dynamic.drain(..).collect();
        let requests = nodes[node].facts().requests.iter().zip(&nodes[node].targets);
        let targets =
            requests.filter(|(request, _)| request.kind == RequestKind::Dynamic).filter_map(|(_, target)| *target);
        kept.dynamic.extend(targets.filter(|target| dynamic.remove(target)));

        // Tasks ran in an order that follows from the entries and the sources alone, so a stable sort is repeatable.
        kept.dependencies.sort_by_key(|dependency| dependency.request);
        let mut first = FxHashMap::default();
        let mut merged = Vec::with_capacity(kept.dependencies.len() / 2);
        for dependency in &kept.dependencies {
            let key = (dependency.node, dependency.kind.max(Need::Symbols) as u8);
            let index = *first.entry(key).or_insert_with(|| {
                merged.push(*dependency);
                merged.len() - 1
            });
            merged[index].kind = merged[index].kind.max(dependency.kind);
        }
        kept.dependencies = merged;
    }
    let has_effects = spread_up(&importers(kept), |node| {
        let is_opaque = match nodes.module(node).side_effects {
            _ if options.compile.treeshake.disabled => true,
            SideEffects::NoTreeshake => true,
            SideEffects::Analyzed => nodes[node].kind == NodeKind::External,
            SideEffects::None => false,
        };
        kept[node].active && (is_opaque || kept[node].behaviour >= Behaviour::Snapshots)
    });
    for kept in kept.iter_mut() {
        kept.dependencies.retain(|dependency| dependency.kind != Need::Effects || has_effects[dependency.node]);
    }
}
