//! The result of shaking, for each node.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{
    bind::Binding,
    nodes::{NodeIdx, SymbolIdx},
};
use crate::facts::Behaviour;

/// What is left of a node.
#[derive(Debug, Clone, Default)]
pub struct Kept {
    /// It runs in some build of the app, if only to no effect.
    pub active: bool,
    /// Its own statements run too. Those of a module without side effects do not, if it only passes bindings on.
    pub(super) runs: bool,
    pub parts: SmallVec<[bool; 16]>,
    pub behaviour: Behaviour,
    pub awaits: bool,
    /// All that it might depend on, before those are dropped that have no effect.
    pub(super) candidates: Vec<Dependency>,
    pub dependencies: Vec<Dependency>,
    /// The targets of its `import()` calls that load a chunk.
    pub dynamic: Vec<NodeIdx>,
    /// The exports that its namespace or its entry chunk shows.
    pub exposed: BTreeMap<String, Binding>,
    pub exposes_all: bool,
    /// The foreign modules whose names it adds to those, with the object that holds them.
    pub foreign_stars: Vec<(NodeIdx, SymbolIdx)>,
    /// Some binding passes through it.
    pub is_conduit: bool,
    /// Reaching it decides where a cycle is entered, which counts as an effect.
    pub(super) holds_cycle: bool,
}

impl Kept {
    pub fn static_dependencies(&self) -> impl Iterator<Item = &Dependency> + Clone {
        self.dependencies.iter().filter(|dependency| dependency.is_static())
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Dependency {
    pub node: NodeIdx,
    pub kind: Need,
    /// The request that it comes through, which orders it.
    pub request: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// It must have run, if running it has any effect.
    Effects,
    /// It must have run, for its symbols.
    Symbols,
    /// It runs when `require` is called.
    Require,
    /// It runs when an inlined `import()` is called.
    Import,
}

impl Dependency {
    pub fn is_static(&self) -> bool {
        self.kind <= Need::Symbols
    }
}
