//! Reduces each node's dependencies to those that matter, in a repeatable order.

use oxc_index::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{
    kept::{Kept, Need},
    nodes::{Node, NodeIdx, NodeKind, Nodes},
};
use crate::{
    facts::{Behaviour, RequestKind},
    graph::SideEffects,
    options::LinkOptions,
};

/// For each node, the nodes that depend on it statically.
pub type Importers = IndexVec<NodeIdx, SmallVec<[NodeIdx; 4]>>;

pub fn importers(kept: &IndexVec<NodeIdx, Kept>) -> Importers {
    let mut importers = index_vec![SmallVec::new(); kept.len()];
    for (node, kept) in kept.iter_enumerated() {
        for dependency in kept.static_dependencies() {
            importers[dependency.node].push(node);
        }
    }
    importers
}

/// Marks the nodes that pass `test`, and all that depend on one.
pub fn spread_up(importers: &Importers, test: impl Fn(NodeIdx) -> bool) -> IndexVec<NodeIdx, bool> {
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
    let active = kept.raw.par_iter_mut().zip(&nodes.list.raw).with_min_len(512).filter(|(kept, _)| kept.active);
    active.for_each_init(FxHashMap::default, |places, (kept, node)| {
        sort_dynamic(node, kept);
        merge_repeats(kept, places);
    });
    prune(nodes, kept, options);
}

/// Chooses the dependencies among the candidates.
pub(super) fn prune(nodes: &Nodes, kept: &mut IndexVec<NodeIdx, Kept>, options: &LinkOptions) {
    kept.iter_mut().for_each(|kept| kept.dependencies.clone_from(&kept.candidates));
    let has_effects = spread_up(&importers(kept), |node| {
        let is_opaque = match nodes.module(node).side_effects {
            _ if options.compile.treeshake.disabled => true,
            SideEffects::NoTreeshake => true,
            SideEffects::Analyzed => nodes[node].kind == NodeKind::External,
            SideEffects::None => false,
        };
        kept[node].active && (is_opaque || kept[node].holds_cycle || kept[node].behaviour >= Behaviour::Snapshots)
    });
    for kept in kept.iter_mut() {
        kept.dependencies.retain(|dependency| dependency.kind != Need::Effects || has_effects[dependency.node]);
    }
}

/// Chunks are made, and clashing names numbered, in the order of the source.
fn sort_dynamic(node: &Node, kept: &mut Kept) {
    if kept.dynamic.len() > 1 {
        let mut dynamic: FxHashSet<_> = kept.dynamic.drain(..).collect();
        let requests = node.facts().requests.iter().zip(&node.targets);
        let targets =
            requests.filter(|(request, _)| request.kind == RequestKind::Dynamic).filter_map(|(_, target)| *target);
        kept.dynamic.extend(targets.filter(|target| dynamic.remove(target)));
    }
}

/// `places` is only lent, to spare each node an allocation.
fn merge_repeats(kept: &mut Kept, places: &mut FxHashMap<(NodeIdx, u8), usize>) {
    // Tasks ran in an order that follows from the entries and the sources alone, so a stable sort is repeatable.
    let list = &mut kept.candidates;
    list.sort_by_key(|dependency| dependency.request);
    places.clear();
    places.shrink_to(64);
    for index in 0..list.len() {
        let (dependency, next) = (list[index], places.len());
        let place = *places.entry((dependency.node, dependency.kind.max(Need::Symbols) as u8)).or_insert(next);
        if place == next {
            list[place] = dependency;
        }
        list[place].kind = list[place].kind.max(dependency.kind);
    }
    list.truncate(places.len());
}
