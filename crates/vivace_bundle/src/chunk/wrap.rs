//! Decides which nodes run on demand, inside a function, and not when their chunk is loaded.
//!
//! A start's own chunk runs its nodes in the native order. Any other chunk runs before it and all at once, so a node
//! there is wrapped if that would be out of turn, and the start's chunk calls it when its turn comes.

use oxc_index::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use vivace_source::Diagnostic;

use super::{Chunk, Import, sequence::Turn, starts::Start};
use crate::{
    cycles::in_cycles,
    facts::Behaviour,
    graph::SideEffects,
    link::{
        Linked,
        dependencies::{Importers, importers, spread_up},
        errors,
        kept::Need,
        nodes::{NodeIdx, NodeKind},
    },
    options::Format,
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Wrap {
    #[default]
    None,
    /// Not wrapped, and placed ahead of all that runs: wrapped code may need it at any time, and nothing can tell.
    Early,
    Sync,
    /// It awaits, or depends on a node that does, while others must go on.
    Async,
}

impl Wrap {
    pub fn is_wrapped(self) -> bool {
        matches!(self, Self::Sync | Self::Async)
    }
}

type Flags = IndexVec<NodeIdx, bool>;

pub struct Wrapper<'a> {
    linked: &'a Linked,
    chunks: &'a [Chunk],
    chunk_of: &'a IndexVec<NodeIdx, Option<usize>>,
    importers: Importers,
    behaviour: IndexVec<NodeIdx, Behaviour>,
    /// Something at or below the node cares when it runs.
    sensitive: Flags,
    pub is_async: Flags,
    pub cyclic: Vec<bool>,
    pub wraps: IndexVec<NodeIdx, Wrap>,
    /// The node can be called at any time, so all below it is ready for that too.
    pub sealed: Flags,
    changed: bool,
}

impl<'a> Wrapper<'a> {
    pub fn new(
        linked: &'a Linked,
        chunks: &'a [Chunk],
        chunk_of: &'a IndexVec<NodeIdx, Option<usize>>,
        reached_early: &FxHashSet<NodeIdx>,
    ) -> Self {
        let kept = &linked.kept;
        let importers = importers(kept);
        let cyclic = in_cycles(kept.len(), |node| importers.raw[node].iter().map(|importer| importer.index()));
        let mut behaviour: IndexVec<NodeIdx, _> = kept.iter().map(|kept| kept.behaviour).collect();
        for (node, data) in linked.nodes.list.iter_enumerated().filter(|&(node, _)| kept[node].active) {
            // In a cycle or through one, others can see whether a variable has been set yet.
            let has_state = || data.facts().symbols.iter().any(|symbol| symbol.mutated);
            let is_exposed = cyclic[node.index()] || (reached_early.contains(&node) && has_state());
            if is_exposed && kept[node].parts.contains(&true) {
                behaviour[node] = Behaviour::Effects;
            }
            // Whoever may drop a module may also move it among others of its kind.
            if linked.nodes.module(node).side_effects == SideEffects::None {
                behaviour[node] = behaviour[node].min(Behaviour::Reads);
            }
            if let Some(preload) = data.facts().preload.and_then(|local| linked.binding(node, local).target) {
                behaviour[linked.nodes.locate(preload).0] = Behaviour::Inert;
            }
        }
        let sensitive = spread_up(&importers, |node| behaviour[node] != Behaviour::Inert);
        let is_async = spread_up(&importers, |node| kept[node].awaits);
        let (wraps, sealed) = (index_vec![Wrap::None; kept.len()], index_vec![false; kept.len()]);
        Self {
            linked,
            chunks,
            chunk_of,
            importers,
            behaviour,
            sensitive,
            is_async,
            cyclic,
            wraps,
            sealed,
            changed: false,
        }
    }

    pub fn run(
        &mut self,
        order: &[NodeIdx],
        starts: &[Start],
        sequences: &[Vec<Turn>],
        passive_chunks: &[bool],
    ) -> Result<(), Diagnostic> {
        let linked = self.linked;
        for &node in order {
            self.check_awaits(node)?;
            for dependency in linked.kept[node].dependencies.iter().filter(|dependency| !dependency.is_static()) {
                self.seal(dependency.node);
            }
            if self.chunk_of[node].is_some_and(|chunk| passive_chunks[chunk]) {
                self.wrap(node);
            }
        }
        let awaits = order.iter().any(|&node| linked.kept[node].awaits);
        let mut blocks_others =
            awaits && !linked.options.preserve_modules && sequences.iter().any(|turns| self.awaits_block_others(turns));
        let mut places = index_vec![(usize::MAX, 0); linked.kept.len()];
        let mut loaded = vec![usize::MAX; self.chunks.len()];
        for round in 0.. {
            blocks_others |= awaits && order.iter().any(|&node| self.is_async[node] && self.wraps[node].is_wrapped());
            self.changed = false;
            for &node in order.iter().filter(|_| blocks_others) {
                match self.is_async[node] {
                    true if self.cyclic[node.index()] => self.seal(node),
                    true => self.wrap(node),
                    false => {}
                }
            }
            if self.chunks.iter().any(|chunk| chunk.start.is_none()) && !linked.options.preserve_modules {
                for (index, (start, turns)) in starts.iter().zip(sequences).enumerate() {
                    self.keep_turns(start, turns, round * starts.len() + index, &mut places, &mut loaded);
                }
            }
            if !self.changed {
                break;
            }
        }
        Ok(())
    }

    fn check_awaits(&self, node: NodeIdx) -> Result<(), Diagnostic> {
        let (nodes, kept) = (&self.linked.nodes, &self.linked.kept[node]);
        let name = |node| &nodes.module(node).stable_id;
        let required = kept
            .dependencies
            .iter()
            .find(|dependency| dependency.kind == Need::Require && self.is_async[dependency.node]);
        let error = if let Some(required) = required {
            let message = format!(
                "\"{}\" cannot require \"{}\", which depends on a top-level await.",
                name(node),
                name(required.node)
            );
            Diagnostic::error("REQUIRE_TLA", message).with_help("Load it with `import` or `import()`.")
        } else if kept.awaits && self.linked.options.format != Format::Es {
            let message = format!("Top-level await in \"{}\" is not supported by this output format.", name(node));
            Diagnostic::error("INVALID_TLA_FORMAT", message)
                .with_help("Use the `es` format, or move the await into a function.")
        } else {
            return Ok(());
        };
        Err(errors::about(error, nodes, node))
    }

    fn wrap(&mut self, node: NodeIdx) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if self.wraps[node].is_wrapped() || self.chunk_of[node].is_none() {
                continue;
            }
            self.wraps[node] = if self.is_async[node] { Wrap::Async } else { Wrap::Sync };
            self.changed = true;
            let cannot_call = |importer: &&NodeIdx| {
                let is_shared = self.chunk_of[**importer].is_some_and(|chunk| self.chunks[chunk].start.is_none());
                (is_shared && !self.linked.options.preserve_modules) || self.wraps[**importer] == Wrap::Early
            };
            pending.extend(self.importers[node].iter().filter(cannot_call));
        }
    }

    fn seal(&mut self, node: NodeIdx) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut self.sealed[node], true) {
                continue;
            }
            let dependencies = self.linked.kept[node].static_dependencies();
            let calls_wrapper = dependencies.clone().any(|dependency| self.wraps[dependency.node].is_wrapped());
            if self.sensitive[node] || calls_wrapper || self.linked.nodes[node].kind == NodeKind::CommonJs {
                self.wrap(node);
            } else if self.wraps[node] == Wrap::None {
                self.wraps[node] = Wrap::Early;
            }
            pending.extend(dependencies.map(|dependency| dependency.node));
        }
    }

    /// Whether an `await` in line would hold up a node that natively does not wait for it.
    fn awaits_block_others(&self, turns: &[Turn]) -> bool {
        let mut waits_for = FxHashMap::default();
        let mut latest = 0;
        turns.iter().any(|&Turn { node, .. }| {
            let kept = &self.linked.kept[node];
            let dependencies = kept.static_dependencies();
            let seen =
                dependencies.filter_map(|dependency| waits_for.get(&dependency.node).copied()).max().unwrap_or(0);
            let is_held = seen != latest && self.behaviour[node] != Behaviour::Inert;
            latest += usize::from(kept.awaits);
            waits_for.insert(node, if kept.awaits { latest } else { seen });
            is_held
        })
    }

    /// Wraps the nodes that loading a start's chunks would run out of turn.
    fn keep_turns(
        &mut self,
        start: &Start,
        turns: &[Turn],
        stamp: usize,
        places: &mut IndexVec<NodeIdx, (usize, usize)>,
        loaded: &mut [usize],
    ) {
        // Nodes that only read may swap places, so a turn is the number of effects that come before.
        let mut readers = vec![0];
        for &Turn { node, .. } in turns {
            places[node] = (stamp, readers.len() - 1);
            match self.behaviour[node] {
                Behaviour::Inert => {}
                Behaviour::Effects => readers.push(0),
                Behaviour::Reads | Behaviour::Snapshots => readers[places[node].1] += 1,
            }
        }
        let mut chunks = Vec::new();
        if let Some(chunk) = self.chunk_of[start.node] {
            self.load(chunk, start, stamp, loaded, &mut chunks);
        }
        let mut turn = 0;
        for chunk in chunks.into_iter().map(|chunk| &self.chunks[chunk]).filter(|chunk| chunk.start.is_none()) {
            for &node in &chunk.nodes {
                if self.behaviour[node] == Behaviour::Inert
                    || self.wraps[node].is_wrapped()
                    || start.before.ran.has(node)
                {
                    continue;
                }
                match self.behaviour[node] {
                    _ if places[node] != (stamp, turn) => self.wrap(node),
                    Behaviour::Effects if readers[turn] > 0 => self.wrap(node),
                    Behaviour::Effects => turn += 1,
                    _ => readers[turn] -= 1,
                }
            }
        }
    }

    /// Lists chunks in the order in which the browser runs them.
    fn load(&self, chunk: usize, start: &Start, stamp: usize, loaded: &mut [usize], order: &mut Vec<usize>) {
        let data = &self.chunks[chunk];
        let was_loaded = data.group.is_none() && data.nodes.first().is_some_and(|&node| start.before.loaded.has(node));
        if std::mem::replace(&mut loaded[chunk], stamp) == stamp || was_loaded {
            return;
        }
        for import in &data.imports {
            if let Import::Chunk(imported) = *import {
                self.load(imported, start, stamp, loaded, order);
            }
        }
        order.push(chunk);
    }
}
