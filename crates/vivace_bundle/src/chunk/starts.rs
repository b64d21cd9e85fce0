//! The places where loading starts: entries and the targets of `import()`.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::bits::NodeSet;
use crate::link::{Linked, nodes::NodeIdx};

pub struct Start {
    pub node: NodeIdx,
    pub is_entry: bool,
    pub is_dynamic: bool,
    /// All that must be loaded with it.
    pub needs: NodeSet,
    /// The share of that which runs at once.
    pub runs: NodeSet,
    /// What its sources import, whether or not that is needed.
    imports: NodeSet,
    pub before: Before,
    awaits: bool,
    /// The starts that its code can import.
    leads_to: Vec<usize>,
}

/// What is certain by the time that a start is reached, by whichever way.
#[derive(Clone)]
pub struct Before {
    pub loaded: NodeSet,
    pub ran: NodeSet,
    /// Native modules would have run all of these.
    pub imported: NodeSet,
}

impl Before {
    /// Keeps what `other` has too, and returns whether that removed anything.
    fn intersect(&mut self, other: &Self) -> bool {
        self.loaded.intersect(&other.loaded) | self.ran.intersect(&other.ran) | self.imported.intersect(&other.imported)
    }
}

/// Entries first, then dynamic imports as they are met.
pub fn find(linked: &Linked) -> Vec<Start> {
    let mut starts = Vec::new();
    let mut by_node = FxHashMap::default();
    let mut start_of = |starts: &mut Vec<Start>, node| {
        *by_node.entry(node).or_insert_with(|| {
            let empty = || NodeSet::new(linked.kept.len());
            starts.push(Start {
                node,
                is_entry: false,
                is_dynamic: false,
                needs: empty(),
                runs: empty(),
                imports: imports_below(linked, node),
                before: Before { loaded: empty(), ran: empty(), imported: empty() },
                awaits: false,
                leads_to: Vec::new(),
            });
            starts.len() - 1
        })
    };
    for entry in &linked.nodes.graph.entries {
        let start = start_of(&mut starts, linked.nodes.of_module(entry.module));
        starts[start].is_entry = true;
    }
    let mut index = 0;
    while index < starts.len() {
        for target in walk(linked, &mut starts[index]) {
            let target = start_of(&mut starts, target);
            starts[target].is_dynamic = true;
            starts[index].leads_to.push(target);
        }
        index += 1;
    }
    find_what_came_before(&mut starts);
    starts
}

/// Fills in what a start needs, and returns the targets of the dynamic imports in it.
fn walk(linked: &Linked, start: &mut Start) -> Vec<NodeIdx> {
    let mut dynamic = Vec::new();
    let mut pending = vec![(start.node, true)];
    while let Some((node, runs)) = pending.pop() {
        let kept = &linked.kept[node];
        let is_new = start.needs.add(node);
        if is_new {
            dynamic.extend(&kept.dynamic);
            start.awaits |= kept.awaits;
        }
        if (runs && start.runs.add(node)) || is_new {
            pending.extend(
                kept.dependencies.iter().rev().map(|dependency| (dependency.node, runs && dependency.is_static())),
            );
        }
    }
    dynamic
}

fn imports_below(linked: &Linked, node: NodeIdx) -> NodeSet {
    let (mut imports, mut pending) = (NodeSet::new(linked.kept.len()), vec![node]);
    while let Some(node) = pending.pop() {
        if imports.add(node) {
            pending.extend(linked.active_targets(node).map(|(_, target)| target));
        }
    }
    imports
}

fn find_what_came_before(starts: &mut [Start]) {
    let mut reached: Vec<_> = starts.iter().map(|start| start.is_entry).collect();
    let mut queued = reached.clone();
    let mut queue: VecDeque<_> = (0..starts.len()).filter(|&index| reached[index]).collect();
    while let Some(index) = queue.pop_front() {
        queued[index] = false;
        let from = &starts[index];
        // While a start awaits, its chunks have not finished, and a chunk that imported one would wait for ever.
        let after = match from.awaits {
            true => from.before.clone(),
            false => Before {
                loaded: from.before.loaded.union(&from.needs),
                ran: from.before.ran.union(&from.runs),
                imported: from.before.imported.union(&from.imports),
            },
        };
        for target in from.leads_to.clone() {
            let to = &mut starts[target];
            let changed = if std::mem::replace(&mut reached[target], true) {
                to.before.intersect(&after)
            } else {
                to.before = after.clone();
                true
            };
            if changed && !std::mem::replace(&mut queued[target], true) {
                queue.push_back(target);
            }
        }
    }
}
