//! Decides which requests are followed. A barrel without side effects may re-export thousands of modules, and
//! only those behind a name that somebody imports are loaded.
//!
//! Demand only grows, so the set of modules at the end does not depend on the order in which tasks ran.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{
    Failure, Scan, lock,
    modules::{Slot, State},
    resolved::{Effects, Resolved},
};
use crate::{
    facts::{Facts, Name, RequestKind, SymbolKind},
    graph::ModuleIdx,
};

/// Some exports of a module.
#[derive(Clone)]
enum Wanted {
    Names(SmallVec<[Name; 1]>),
    All,
}

impl Default for Wanted {
    fn default() -> Self {
        Self::Names(SmallVec::new())
    }
}

/// The exports that a module has been asked for so far.
#[derive(Default)]
pub struct Asked {
    names: FxHashSet<Name>,
    all: bool,
}

impl Asked {
    /// Adds `more`, and returns the part of it that is new.
    fn grow(&mut self, more: Wanted) -> Option<Wanted> {
        match more {
            _ if self.all => None,
            Wanted::All => {
                *self = Self { all: true, ..Self::default() };
                Some(Wanted::All)
            }
            Wanted::Names(mut more) => {
                more.retain(|name| self.names.insert(name.clone()));
                (!more.is_empty()).then_some(Wanted::Names(more))
            }
        }
    }

    fn so_far(&self) -> Wanted {
        if self.all { Wanted::All } else { Wanted::Names(self.names.iter().cloned().collect()) }
    }
}

/// A message to a module.
pub struct Demand {
    slot: Arc<Slot>,
    wanted: Wanted,
    new_importer: Option<(ModuleIdx, bool)>,
    effects: Option<Effects>,
}

impl Demand {
    pub fn everything(slot: Arc<Slot>) -> Self {
        Self { slot, wanted: Wanted::All, new_importer: None, effects: None }
    }
}

#[derive(Default)]
pub struct Edge {
    pub resolved: Option<Resolved>,
    pub is_missing: bool,
    /// It is external and its target is not, or the reverse.
    pub is_contradicted: bool,
    pub failure: Option<Box<Failure>>,
    pub target: Option<ModuleIdx>,
    /// It only serves re-exports that nobody has asked for.
    is_dormant: bool,
    /// What the target has not been told yet.
    wanted: Wanted,
}

impl State {
    /// Works out what each request is for, once the module is compiled.
    pub fn plan_edges(&mut self, may_skip: bool) {
        let Some(loaded) = &self.loaded else { return };
        let facts = &loaded.compiled.facts;
        let is_lazy = may_skip && self.side_effects() == Effects::False && !facts.has_eval;
        if !is_lazy {
            self.asked.grow(Wanted::All);
        }
        self.edges = facts.requests.iter().map(|_| Edge::default()).collect();
        for import in facts.exports.iter().filter_map(|export| import_behind(facts, export.symbol)) {
            self.edges[import.request as usize].is_dormant = true;
        }
        for import in facts.imports.iter().filter(|import| import.used_locally) {
            self.edges[import.request as usize].want(import.name.as_deref());
        }
        for (edge, request) in self.edges.iter_mut().zip(&facts.requests) {
            edge.is_dormant &= !request.bare;
            if request.kind != RequestKind::Static {
                edge.want(None);
            }
        }
        for &star in &facts.stars {
            self.edges[star as usize].is_dormant = false;
        }
        pass_on(facts, &self.asked.so_far(), &mut self.edges);
    }
}

impl Edge {
    /// `None` stands for the namespace.
    fn want(&mut self, name: Option<&str>) {
        self.is_dormant = false;
        match (&mut self.wanted, name) {
            (Wanted::Names(names), Some(name)) => names.push(name.into()),
            _ => self.wanted = Wanted::All,
        }
    }
}

fn import_behind(facts: &Facts, symbol: u32) -> Option<&crate::facts::Import> {
    match facts.symbols[symbol as usize].kind {
        SymbolKind::Import(import) => Some(&facts.imports[import as usize]),
        _ => None,
    }
}

/// Turns demand for a module's exports into demand on its requests, and returns those.
fn pass_on(facts: &Facts, wanted: &Wanted, edges: &mut [Edge]) -> Vec<u32> {
    let mut touched = Vec::new();
    let mut want = |request: u32, name: Option<&str>| {
        edges[request as usize].want(name);
        touched.push(request);
    };
    match wanted {
        Wanted::All => {
            let imports = facts.exports.iter().filter_map(|export| import_behind(facts, export.symbol));
            imports.for_each(|import| want(import.request, import.name.as_deref()));
            facts.stars.iter().for_each(|&star| want(star, None));
        }
        Wanted::Names(names) => {
            for name in names {
                match facts.export(name).map(|symbol| import_behind(facts, symbol)) {
                    Some(Some(import)) => want(import.request, import.name.as_deref()),
                    Some(None) => {}
                    None => facts.stars.iter().for_each(|&star| want(star, Some(name))),
                }
            }
        }
    }
    touched
}

impl Scan {
    /// Iterative, because barrels can be chained without limit.
    pub(super) fn spread_demand(self: &Arc<Self>, mut pending: Vec<Demand>) {
        while let Some(Demand { slot, mut wanted, new_importer, effects }) = pending.pop() {
            let mut state = lock(&slot.state);
            state.importers.extend(new_importer);
            state.resolved_effects = state.resolved_effects.max(effects);
            if state.loaded.is_some() && state.side_effects() != Effects::False {
                wanted = Wanted::All;
            }
            let Some(new) = state.asked.grow(wanted) else { continue };
            let State { loaded: Some(loaded), edges, .. } = &mut *state else { continue };
            for request in pass_on(&loaded.compiled.facts, &new, edges) {
                self.advance(&slot, &mut state, request as usize, &mut pending);
            }
        }
    }

    /// Follows a request if it is resolved and needed, and queues what its target has to learn.
    pub(super) fn advance(self: &Arc<Self>, slot: &Slot, state: &mut State, request: usize, pending: &mut Vec<Demand>) {
        let State { loaded: Some(loaded), edges, .. } = state else { return };
        let edge = &mut edges[request];
        let Some(resolved) = &mut edge.resolved else { return };
        if edge.is_dormant && resolved.side_effects == Some(Effects::False) && resolved.external.is_none() {
            return;
        }
        let target = self.slot_for(resolved);
        edge.is_contradicted = resolved.external.is_some() != target.external.is_some();
        resolved.id = Arc::clone(&target.id);
        let is_dynamic = loaded.compiled.facts.requests[request].kind == RequestKind::Dynamic;
        let new_importer = edge.target.replace(target.index).is_none().then_some((slot.index, is_dynamic));
        let effects = resolved.side_effects.or(Some(Effects::True));
        pending.push(Demand { slot: target, wanted: std::mem::take(&mut edge.wanted), new_importer, effects });
    }
}
