//! What a module gets through `export *`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::{NodeIdx, Nodes};

/// An index into [`Stars::visits`].
pub type Visit = usize;

#[derive(Default)]
pub struct Stars<'n> {
    /// Each module reached, with the visit that led to it.
    visits: Vec<(NodeIdx, Option<Visit>)>,
    /// The module that exports each name, or `None` where several do.
    pub providers: FxHashMap<&'n str, Option<Visit>>,
    /// Modules whose names are known only when they run.
    pub foreign: Vec<Visit>,
}

impl<'n> Stars<'n> {
    pub fn of(nodes: &'n Nodes, start: NodeIdx) -> Self {
        let mut stars = Self::default();
        let mut seen = FxHashSet::from_iter([start]);
        let mut pending: Vec<_> = star_targets(nodes, start).rev().map(|node| (node, None)).collect();
        while let Some((node, parent)) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            let visit = stars.visits.len();
            stars.visits.push((node, parent));
            if nodes[node].is_foreign() {
                stars.foreign.push(visit);
            }
            for export in nodes[node].facts().exports.iter().filter(|export| export.name != "default") {
                stars.providers.entry(&export.name).and_modify(|provider| *provider = None).or_insert(Some(visit));
            }
            pending.extend(star_targets(nodes, node).rev().map(|target| (target, Some(visit))));
        }
        stars
    }

    /// The module of a visit, then those on the way back to the start.
    pub fn route(&self, visit: Visit) -> Vec<NodeIdx> {
        std::iter::successors(Some(visit), |&visit| self.visits[visit].1).map(|visit| self.visits[visit].0).collect()
    }
}

/// The routes to all modules that export `name` and that no nearer export of it hides.
pub fn unshadowed_routes(nodes: &Nodes, start: NodeIdx, name: &str) -> Vec<Vec<NodeIdx>> {
    let mut seen = FxHashSet::from_iter([start]);
    let mut pending: Vec<_> = star_targets(nodes, start).rev().map(|node| vec![node]).collect();
    let mut routes = Vec::new();
    while let Some(route) = pending.pop() {
        if !seen.insert(route[0]) {
            continue;
        }
        if nodes[route[0]].facts().export(name).is_some() {
            routes.push(route);
        } else {
            pending.extend(star_targets(nodes, route[0]).rev().map(|node| [&[node], &route[..]].concat()));
        }
    }
    routes
}

fn star_targets(nodes: &Nodes, node: NodeIdx) -> impl DoubleEndedIterator<Item = NodeIdx> {
    nodes[node].facts().stars.iter().filter_map(move |&request| nodes[node].targets[request as usize])
}
