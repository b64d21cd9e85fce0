//! Sorts nodes into chunks: by the user's groups, and then by the starts that need them.

use oxc_index::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Chunk, starts::Start};
use crate::{
    link::{
        Linked,
        nodes::{NodeIdx, NodeKind},
    },
    options::ChunkGroup,
};

/// The chunks, and the chunk of each node. `order` holds every needed node.
pub fn assign(linked: &Linked, starts: &[Start], order: &[NodeIdx]) -> (Vec<Chunk>, IndexVec<NodeIdx, Option<usize>>) {
    let mut needed_by = index_vec![SmallVec::<[u32; 4]>::new(); linked.kept.len()];
    for (start, index) in starts.iter().zip(0..) {
        start.needs.without(&start.before.loaded).for_each(|node| needed_by[node].push(index));
    }
    let order: Vec<_> = order.iter().copied().filter(|&node| linked.nodes[node].kind != NodeKind::External).collect();
    let mut chunks = Vec::new();
    let mut chunk_of = index_vec![None; linked.kept.len()];
    let options = &linked.options;
    if !options.preserve_modules && !options.inlines_dynamic_imports() {
        for group in &options.groups {
            let is_free = |node: NodeIdx| chunk_of[node].is_none() && !needed_by[node].is_empty();
            let members = members(linked, group, starts, is_free, |node| needed_by[node].len());
            let members = order.iter().copied().filter(|&node| members[node]).collect();
            for nodes in within_sizes(linked, group, members) {
                nodes.iter().for_each(|&node| chunk_of[node] = Some(chunks.len()));
                chunks.push(Chunk { group: Some(group.name.clone()), nodes, ..Chunk::default() });
            }
        }
    }
    let mut by_starts = FxHashMap::default();
    for node in order {
        if chunk_of[node].is_some() {
            continue;
        }
        let chunk = *by_starts
            .entry((needed_by[node].as_slice(), options.preserve_modules.then_some(node)))
            .or_insert(chunks.len());
        if chunk == chunks.len() {
            chunks.push(Chunk::default());
        }
        chunks[chunk].nodes.push(node);
        chunk_of[node] = Some(chunk);
        if let [start] = needed_by[node][..]
            && starts[start as usize].node == node
            && !options.preserve_modules
        {
            chunks[chunk].start = Some(node);
        }
    }
    (chunks, chunk_of)
}

fn members(
    linked: &Linked,
    group: &ChunkGroup,
    starts: &[Start],
    is_free: impl Fn(NodeIdx) -> bool,
    share_count: impl Fn(NodeIdx) -> usize,
) -> IndexVec<NodeIdx, bool> {
    let is_initial = |node| starts.iter().any(|start| start.is_entry && start.needs.has(node));
    let listed =
        group.modules.iter().flat_map(|&module| [NodeIdx::new(module.index()), linked.nodes.of_module(module)]);
    let wanted =
        |&node: &NodeIdx| share_count(node) >= group.min_share_count && (!group.initial_only || is_initial(node));
    let mut pending: Vec<_> = listed.filter(wanted).collect();
    let mut members = index_vec![false; linked.kept.len()];
    let mut seen = members.clone();
    while let Some(node) = pending.pop() {
        if std::mem::replace(&mut seen[node], true) {
            continue;
        }
        members[node] = is_free(node);
        if !group.without_dependencies {
            pending.extend(linked.kept[node].dependencies.iter().map(|dependency| dependency.node));
            // A barrel has no dependencies of its own, but whoever names it means what it re-exports.
            if linked.kept[node].is_conduit {
                pending.extend(linked.nodes[node].static_targets().map(|(_, target)| target));
            }
        }
    }
    members
}

/// Cuts a group into runs of at most its largest size. Runs follow the order of running, so they seldom form cycles.
fn within_sizes(linked: &Linked, group: &ChunkGroup, members: Vec<NodeIdx>) -> Vec<Vec<NodeIdx>> {
    let size = |node: NodeIdx| match linked.nodes[node].kind {
        NodeKind::Interop(_) => 0,
        _ => linked.nodes.module(node).script.as_ref().map_or(0, |script| script.code.len()),
    };
    let mut left: usize = members.iter().map(|&node| size(node)).sum();
    if left < group.min_size {
        return Vec::new();
    }
    let (mut runs, mut filled) = (Vec::<Vec<NodeIdx>>::new(), 0);
    for node in members {
        let is_full = size(node) > 0 && group.max_size.is_some_and(|max| filled + size(node) > max);
        match runs.last_mut() {
            Some(run) if !is_full || filled.min(left) < group.min_size => run.push(node),
            _ => {
                runs.push(vec![node]);
                filled = 0;
            }
        }
        filled += size(node);
        left -= size(node);
    }
    runs
}
