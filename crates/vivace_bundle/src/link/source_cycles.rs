//! Gives a cycle of the sources its own imports back.
//!
//! A dependency leads straight to the module that declares a symbol, past any barrel. That is harmless where the order
//! is laid down ahead. But wrappers find their order by calling each other, and in a cycle the barrel that is passed
//! may be under way, and would have held the call back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Linked, dependencies,
    kept::{Dependency, Need},
    nodes::NodeIdx,
};
use crate::cycles::cycles;

/// The cycles among the sources' imports that have not been restored.
pub struct SourceCycles(Vec<Vec<NodeIdx>>);

impl SourceCycles {
    pub fn of(linked: &Linked) -> Self {
        let targets = |node: usize| linked.active_targets(NodeIdx::new(node)).map(|(_, target)| target.index());
        let found = cycles(linked.kept.len(), targets);
        Self(found.into_iter().map(|members| members.into_iter().map(NodeIdx::new).collect()).collect())
    }

    /// The nodes that a member reaches through another member, which may be before they have run.
    pub fn reached_early(&self, linked: &Linked) -> FxHashSet<NodeIdx> {
        let mut pending = Vec::new();
        for members in &self.0 {
            let members: FxHashSet<_> = members.iter().copied().collect();
            for &member in &members {
                let passes_member = |dependency: &&Dependency| {
                    let target = linked.nodes[member].targets.get(dependency.request as usize);
                    target.is_none_or(|target| target.is_some_and(|target| members.contains(&target)))
                };
                let used = linked.kept[member].static_dependencies().filter(passes_member);
                pending.extend(
                    used.filter(|dependency| dependency.kind == Need::Symbols).map(|dependency| dependency.node),
                );
            }
        }
        let mut reached = FxHashSet::default();
        while let Some(node) = pending.pop() {
            if reached.insert(node) {
                pending.extend(linked.kept[node].static_dependencies().map(|dependency| dependency.node));
            }
        }
        reached
    }

    /// Restores those in which a member passes `test`, and returns whether there were any.
    pub fn restore(&mut self, linked: &mut Linked, test: impl Fn(&Linked, NodeIdx) -> bool) -> bool {
        let chosen: Vec<_> = self.0.extract_if(.., |members| members.iter().any(|&node| test(linked, node))).collect();
        for members in &chosen {
            let needs = needs_of(linked, members);
            for &member in members {
                let mut imports = imports_of(linked, member, &needs);
                let kept = &mut linked.kept[member];
                imports.extend(kept.candidates.iter().filter(|dependency| !dependency.is_static()));
                (kept.candidates, kept.holds_cycle) = (imports, true);
            }
        }
        if !chosen.is_empty() {
            dependencies::prune(&linked.nodes, &mut linked.kept, &linked.options);
        }
        !chosen.is_empty()
    }
}

/// What a cycle needs of each node outside it. Its members map to `None`.
type Needs = FxHashMap<NodeIdx, Option<Need>>;

fn needs_of(linked: &Linked, members: &[NodeIdx]) -> Needs {
    let mut needs: Needs = members.iter().map(|&member| (member, None)).collect();
    for dependency in members.iter().flat_map(|&member| &linked.kept[member].candidates) {
        if dependency.is_static()
            && let Some(need) = needs.entry(dependency.node).or_insert(Some(Need::Effects))
        {
            *need = dependency.kind.max(*need);
        }
    }
    needs
}

/// The members that one imports, and the needed nodes that its other imports lead to.
fn imports_of(linked: &Linked, member: NodeIdx, needs: &Needs) -> Vec<Dependency> {
    let (mut imports, mut seen) = (Vec::new(), FxHashSet::from_iter([member]));
    for (request, target) in linked.active_targets(member) {
        let mut pending = vec![target];
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            let need = needs.get(&node);
            imports.extend(need.map(|need| Dependency { node, kind: need.unwrap_or(Need::Effects), request }));
            if linked.kept[node].is_conduit && need != Some(&None) {
                let first = pending.len();
                pending.extend(linked.active_targets(node).map(|(_, target)| target));
                pending[first..].reverse();
            }
        }
    }
    imports
}
