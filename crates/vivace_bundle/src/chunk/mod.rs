//! Sorts linked modules into chunks that run them in the native order.

mod assign;
mod bits;
mod exports;
pub mod interface;
mod passive;
mod sequence;
mod starts;
pub mod wrap;

use oxc_index::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use vivace_source::Diagnostic;

use self::{
    sequence::Turn,
    starts::Start,
    wrap::{Wrap, Wrapper},
};
use crate::{
    graph::SideEffects,
    link::{
        Linked,
        nodes::{NodeIdx, NodeKind},
        source_cycles::SourceCycles,
    },
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Import {
    Chunk(usize),
    External(NodeIdx),
}

#[derive(Debug, Clone, Copy)]
pub enum Step {
    Run(NodeIdx),
    /// Calls the node's wrapper.
    Call(NodeIdx),
    /// Calls it and waits for it.
    Await(NodeIdx),
}

#[derive(Debug, Default)]
pub struct Chunk {
    /// In the order in which they first run.
    pub nodes: Vec<NodeIdx>,
    pub group: Option<String>,
    /// The node of the one start that loads it, if it holds that node.
    pub start: Option<NodeIdx>,
    pub imports: Vec<Import>,
    /// What happens when it is loaded, once its wrappers are defined.
    pub steps: Vec<Step>,
}

pub struct Layout {
    pub chunks: Vec<Chunk>,
    pub chunk_of: IndexVec<NodeIdx, Option<usize>>,
    pub wraps: IndexVec<NodeIdx, Wrap>,
    /// For each node, whether it is part of an import cycle.
    pub cyclic: Vec<bool>,
    is_async: IndexVec<NodeIdx, bool>,
    /// Each needed node's place in the order of running. Unlike its index, this is the same in every build.
    pub rank: IndexVec<NodeIdx, u32>,
    /// The targets of `import()`, in a repeatable order.
    pub dynamic: Vec<NodeIdx>,
}

impl Layout {
    /// Whether a needed node's dependencies decide when it runs: it is wrapped, calls a wrapper, or may have to wait.
    fn follows_dependencies(&self, linked: &Linked, node: NodeIdx) -> bool {
        let dependencies = linked.kept[node].static_dependencies().map(|dependency| dependency.node);
        self.chunk_of[node].is_some()
            && (self.is_async[node] || dependencies.chain([node]).any(|node| self.wraps[node].is_wrapped()))
    }

    /// Whether the node gives its chunk anything: code, or a place for its styles.
    pub fn is_present(&self, linked: &Linked, node: NodeIdx) -> bool {
        let kept = &linked.kept[node];
        kept.parts.contains(&true)
            || self.wraps[node].is_wrapped()
            || kept.exposes_all
            || matches!(linked.nodes[node].kind, NodeKind::Interop(_))
            || linked.nodes.module(node).side_effects == SideEffects::NoTreeshake
    }
}

pub fn lay_out(linked: &mut Linked) -> Result<Layout, Diagnostic> {
    let mut cycles = SourceCycles::of(linked);
    let reached_early = cycles.reached_early(linked);
    loop {
        let layout = arrange(linked, &reached_early)?;
        if linked.options.preserve_modules
            || !cycles.restore(linked, |linked, node| layout.follows_dependencies(linked, node))
        {
            return Ok(layout);
        }
    }
}

fn arrange(linked: &Linked, reached_early: &FxHashSet<NodeIdx>) -> Result<Layout, Diagnostic> {
    let starts = starts::find(linked);
    let sequences = sequence::of_starts(linked, &starts);
    let order = sequence::merge(linked, &sequences);
    let mut rank = index_vec![u32::MAX; linked.kept.len()];
    order.iter().zip(0..).for_each(|(&node, place)| rank[node] = place);

    let start_of: FxHashMap<_, _> =
        starts.iter().zip(&sequences).map(|(start, turns)| (start.node, (start, &turns[..]))).collect();
    let (mut chunks, chunk_of) = assign::assign(linked, &starts, &order);
    for (index, chunk) in chunks.iter_mut().enumerate() {
        chunk.imports = imports_of(linked, index, chunk, &chunk_of, &rank, chunk.start.map(|node| start_of[&node].1));
    }
    let passive = passive::find(linked, &starts, &chunks, &chunk_of);
    for (chunk, &is_passive) in chunks.iter_mut().zip(&passive) {
        chunk.start.take_if(|_| is_passive);
    }

    let mut wrapper = Wrapper::new(linked, &chunks, &chunk_of, reached_early);
    wrapper.run(&order, &starts, &sequences, &passive)?;
    let Wrapper { wraps, sealed, cyclic, is_async, .. } = wrapper;
    for (index, chunk) in chunks.iter_mut().enumerate() {
        let mut steps = Steps { linked, wraps: &wraps, called: FxHashSet::default(), list: Vec::new() };
        match chunk.start.map(|node| start_of[&node]) {
            Some((start, turns)) => steps.follow(start, turns, &sealed, |node| chunk_of[node] == Some(index)),
            None => chunk.nodes.iter().for_each(|&node| steps.run(node, |_| false)),
        }
        chunk.steps = steps.list;
    }
    let dynamic = starts.iter().filter(|start| start.is_dynamic).map(|start| start.node).collect();
    Ok(Layout { chunks, chunk_of, wraps, cyclic, is_async, rank, dynamic })
}

fn imports_of(
    linked: &Linked,
    index: usize,
    chunk: &Chunk,
    chunk_of: &IndexVec<NodeIdx, Option<usize>>,
    rank: &IndexVec<NodeIdx, u32>,
    sequence: Option<&[Turn]>,
) -> Vec<Import> {
    let dependencies =
        chunk.nodes.iter().flat_map(|&node| &linked.kept[node].dependencies).map(|dependency| dependency.node);
    let mut outside: Vec<_> = dependencies.filter(|&node| chunk_of[node] != Some(index)).collect();
    if !linked.options.preserve_modules && !outside.is_empty() {
        let turns: FxHashMap<_, _> =
            sequence.unwrap_or_default().iter().enumerate().map(|(place, turn)| (turn.node, place)).collect();
        outside.sort_by_key(|node| (turns.get(node).copied(), rank[*node]));
    }
    let mut seen = FxHashSet::default();
    let imports = outside.into_iter().map(|node| chunk_of[node].map_or(Import::External(node), Import::Chunk));
    imports.filter(|import| seen.insert(*import)).collect()
}

struct Steps<'a> {
    linked: &'a Linked,
    wraps: &'a IndexVec<NodeIdx, Wrap>,
    /// The wrapped nodes that earlier steps have run, directly or not.
    called: FxHashSet<NodeIdx>,
    list: Vec<Step>,
}

impl Steps<'_> {
    fn follow(
        &mut self,
        start: &Start,
        sequence: &[Turn],
        sealed: &IndexVec<NodeIdx, bool>,
        is_here: impl Fn(NodeIdx) -> bool,
    ) {
        let wraps = self.wraps;
        for &Turn { node, parent } in sequence {
            // A wrapper calls those below it, unless nodes that are not wrapped have to run in between.
            let is_open =
                |parent: NodeIdx| !wraps[parent].is_wrapped() || (!sealed[parent] && wraps[parent] == Wrap::Async);
            if !wraps[node].is_wrapped() {
                if is_here(node) {
                    self.run(node, |dependency| start.before.ran.has(dependency));
                }
            } else if parent.is_none() && wraps[node] == Wrap::Async {
                self.list.push(Step::Await(node));
            } else if parent.is_none_or(is_open) {
                self.call(node);
            }
        }
    }

    fn run(&mut self, node: NodeIdx, has_run: impl Fn(NodeIdx) -> bool) {
        if self.wraps[node] != Wrap::None {
            return;
        }
        for dependency in &self.linked.kept[node].dependencies {
            if dependency.is_static() && self.wraps[dependency.node].is_wrapped() && !has_run(dependency.node) {
                self.call(dependency.node);
            }
        }
        self.list.push(Step::Run(node));
    }

    fn call(&mut self, node: NodeIdx) {
        if !self.called.contains(&node) {
            self.list.push(Step::Call(node));
        }
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if self.wraps[node].is_wrapped() && self.called.insert(node) {
                let dependencies = self.linked.kept[node].static_dependencies();
                pending.extend(dependencies.map(|dependency| dependency.node));
            }
        }
    }
}
