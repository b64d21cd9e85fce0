//! Follows each import to the symbol that it finally names.

use std::rc::Rc;

use oxc_index::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use vivace_source::Diagnostic;

use super::{
    errors,
    nodes::{NodeIdx, NodeKind, Nodes, Slot, SymbolIdx},
    stars::{Stars, unshadowed_routes},
};
use crate::{
    facts::{Import, Name, SymbolKind},
    graph::SideEffects,
    options::{Format, LinkOptions},
};

#[derive(Debug, Clone, Copy, Default)]
pub struct Binding {
    /// `None` reads as `undefined`.
    pub target: Option<SymbolIdx>,
    /// The value is this property of the target, as an index into [`Binder::properties`].
    pub property: Option<u32>,
    /// How many names of a member's path the target stands for.
    pub consumed: u32,
    /// The first of the modules on the way, as an index into [`Binder::hops`].
    pub route: Option<u32>,
}

impl Binding {
    pub fn to(target: SymbolIdx) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    /// The target, if it is the value itself.
    pub fn symbol(&self) -> Option<SymbolIdx> {
        self.target.filter(|_| self.property.is_none())
    }
}

/// A module that a binding passes through, and so has to run.
#[derive(Clone, Copy)]
pub struct Hop {
    pub node: NodeIdx,
    /// The exported symbol, unless it passes by `export *`.
    pub export: Option<u32>,
    next: Option<u32>,
}

pub enum Unresolved {
    Missing,
    Ambiguous,
}

pub struct Binder<'n> {
    pub nodes: &'n Nodes,
    options: &'n LinkOptions,
    pub bindings: IndexVec<SymbolIdx, Option<Binding>>,
    pub external_names: Vec<(NodeIdx, String)>,
    pub properties: Vec<Name>,
    pub diagnostics: Vec<(NodeIdx, Diagnostic)>,
    known_properties: FxHashMap<&'n str, u32>,
    hops: Vec<Hop>,
    in_progress: IndexVec<SymbolIdx, bool>,
    external_symbols: FxHashMap<(NodeIdx, &'n str), SymbolIdx>,
    stars: FxHashMap<NodeIdx, Rc<Stars<'n>>>,
}

impl<'n> Binder<'n> {
    pub fn new(nodes: &'n Nodes, options: &'n LinkOptions) -> Self {
        Self {
            nodes,
            options,
            bindings: index_vec![None; nodes.symbol_count()],
            external_names: Vec::new(),
            properties: Vec::new(),
            diagnostics: Vec::new(),
            known_properties: FxHashMap::default(),
            hops: Vec::new(),
            in_progress: index_vec![false; nodes.symbol_count()],
            external_symbols: FxHashMap::default(),
            stars: FxHashMap::default(),
        }
    }

    pub fn bind(&mut self, node: NodeIdx, local: u32) -> Binding {
        let (nodes, symbol) = (self.nodes, self.nodes.symbol(node, Slot::Local(local)));
        if let Some(binding) = self.bindings[symbol] {
            return binding;
        }
        let facts = nodes[node].facts();
        let is_circular = std::mem::replace(&mut self.in_progress[symbol], true);
        let binding = match &facts.symbols[local as usize].kind {
            SymbolKind::Import(import) if is_circular => {
                self.diagnostics.push((node, errors::circular_reexport(nodes, node, &facts.imports[*import as usize])));
                Binding::default()
            }
            SymbolKind::Import(import) => self.bind_import(node, &facts.imports[*import as usize]),
            SymbolKind::Member { of, path, offset } => self.bind_member(node, *of, path, *offset),
            SymbolKind::Alias(other) if !is_circular && !self.leads_back(node, *other) => {
                let binding = self.bind(node, *other);
                let is_fixed =
                    binding.symbol().and_then(|target| nodes.declared(target)).is_some_and(|target| target.fixed);
                let stays =
                    self.options.preserve_modules || nodes.module(node).side_effects == SideEffects::NoTreeshake;
                if is_fixed && !stays { binding } else { Binding::to(symbol) }
            }
            _ => Binding::to(symbol),
        };
        self.in_progress[symbol] = false;
        self.bindings[symbol] = Some(binding);
        binding
    }

    fn leads_back(&self, node: NodeIdx, local: u32) -> bool {
        self.in_progress[self.nodes.symbol(node, Slot::Local(local))]
    }

    fn bind_import(&mut self, node: NodeIdx, import: &'n Import) -> Binding {
        let Some(target) = self.nodes[node].targets[import.request as usize] else { return Binding::default() };
        let Some(name) = &import.name else { return Binding::to(self.namespace(node, target)) };
        self.export(node, target, name).unwrap_or_else(|reason| {
            let shimmed = self.options.shim_missing_exports;
            self.diagnostics
                .push((node, errors::unresolved_import(self.nodes, node, target, import, &reason, shimmed)));
            Binding::default()
        })
    }

    fn bind_member(&mut self, node: NodeIdx, of: u32, path: &'n [Name], offset: u32) -> Binding {
        let mut binding = self.bind(node, of);
        for (name, consumed) in path.iter().zip(1..) {
            let Some(symbol) = binding.symbol().filter(|symbol| self.bindings.get(*symbol).is_some()) else { break };
            let (owner, slot @ (Slot::Namespace | Slot::NodeNamespace)) = self.nodes.locate(symbol) else { break };
            if self.nodes[owner].is_foreign() {
                // Most names need no namespace to be built: they are read from `module.exports`.
                let is_default = name == "default";
                if self.is_required(owner) && name != "__esModule" && (!is_default || slot == Slot::NodeNamespace) {
                    binding.target = Some(self.nodes.symbol(owner, Slot::Exports));
                    binding.consumed += u32::from(is_default);
                }
                break;
            }
            if self.nodes[owner].facts().export(name).is_none()
                && !self.stars(owner).foreign.is_empty()
                && !self.stars(owner).providers.contains_key(name.as_str())
            {
                break;
            }
            let mut next = self.export(node, owner, name).unwrap_or_else(|_| {
                self.diagnostics.push((node, errors::undefined_member(self.nodes, node, owner, name, offset)));
                self.through(Binding::default(), &[owner])
            });
            for hop in self.route(&binding).collect::<Vec<_>>().into_iter().rev() {
                next = self.add_hop(next, hop.node, hop.export);
            }
            binding = Binding { consumed, ..next };
        }
        binding
    }

    /// Whether a foreign module is reached by `require`, and not by an `import` statement in the output.
    fn is_required(&self, node: NodeIdx) -> bool {
        self.nodes[node].kind != NodeKind::External || self.options.format != Format::Es
    }

    pub fn namespace(&self, importer: NodeIdx, target: NodeIdx) -> SymbolIdx {
        let by_node = self.nodes[target].is_foreign() && self.is_required(target) && self.nodes.follows_node(importer);
        self.nodes.symbol(target, if by_node { Slot::NodeNamespace } else { Slot::Namespace })
    }

    /// The object that holds the names of a foreign module.
    pub fn foreign_exports(&self, node: NodeIdx) -> SymbolIdx {
        self.nodes.symbol(node, if self.is_required(node) { Slot::Exports } else { Slot::Namespace })
    }

    pub fn export(&mut self, importer: NodeIdx, node: NodeIdx, name: &'n str) -> Result<Binding, Unresolved> {
        let nodes = self.nodes;
        if nodes[node].is_foreign() {
            return Ok(self.foreign_export(importer, node, name));
        }
        if let Some(local) = nodes[node].facts().export(name) {
            let binding = self.bind(node, local);
            return Ok(self.add_hop(binding, node, Some(local)));
        }
        if name == "default" || nodes[node].facts().stars.is_empty() {
            return Err(Unresolved::Missing);
        }
        let stars = self.stars(node);
        let routes = match (stars.providers.get(name), stars.foreign.as_slice()) {
            (Some(&Some(visit)), _) | (None, &[visit]) => vec![stars.route(visit)],
            (Some(None), _) => unshadowed_routes(nodes, node, name),
            (None, []) => return Err(Unresolved::Missing),
            (None, _) => return Ok(self.property_of(nodes.symbol(node, Slot::Namespace), name)),
        };
        let mut found: Option<Binding> = None;
        for route in routes {
            if nodes[route[0]].facts().export(name).is_some_and(|local| self.leads_back(route[0], local)) {
                continue;
            }
            let binding = self.export(node, route[0], name)?;
            match &found {
                Some(first) if (first.target, first.property) != (binding.target, binding.property) => {
                    return Err(Unresolved::Ambiguous);
                }
                Some(_) => {}
                None => found = Some(self.through(binding, &route[1..])),
            }
        }
        Ok(self.through(found.ok_or(Unresolved::Missing)?, &[node]))
    }

    fn foreign_export(&mut self, importer: NodeIdx, node: NodeIdx, name: &'n str) -> Binding {
        let nodes = self.nodes;
        if !self.is_required(node) {
            return Binding::to(*self.external_symbols.entry((node, name)).or_insert_with(|| {
                self.external_names.push((node, name.to_owned()));
                nodes.symbol(node, Slot::External(self.external_names.len() as u32 - 1))
            }));
        }
        match name {
            "default" if nodes.follows_node(importer) && nodes[node].kind != NodeKind::External => {
                Binding::to(nodes.symbol(node, Slot::Exports))
            }
            "default" => self.property_of(self.namespace(importer, node), name),
            _ => self.property_of(nodes.symbol(node, Slot::Exports), name),
        }
    }

    fn property_of(&mut self, target: SymbolIdx, name: &'n str) -> Binding {
        let property = *self.known_properties.entry(name).or_insert_with(|| {
            self.properties.push(name.into());
            self.properties.len() as u32 - 1
        });
        Binding { property: Some(property), ..Binding::to(target) }
    }

    pub fn stars(&mut self, node: NodeIdx) -> Rc<Stars<'n>> {
        Rc::clone(self.stars.entry(node).or_insert_with(|| Rc::new(Stars::of(self.nodes, node))))
    }

    pub fn through(&mut self, binding: Binding, nodes: &[NodeIdx]) -> Binding {
        nodes.iter().fold(binding, |binding, &node| self.add_hop(binding, node, None))
    }

    fn add_hop(&mut self, binding: Binding, node: NodeIdx, export: Option<u32>) -> Binding {
        self.hops.push(Hop { node, export, next: binding.route });
        Binding { route: Some(self.hops.len() as u32 - 1), ..binding }
    }

    pub fn route(&self, binding: &Binding) -> impl Iterator<Item = Hop> + use<'_> {
        let hop = |index: Option<u32>| index.map(|index| self.hops[index as usize]);
        std::iter::successors(hop(binding.route), move |last| hop(last.next))
    }

    /// The node that declares a symbol.
    pub fn owner(&self, symbol: SymbolIdx) -> NodeIdx {
        match symbol.index().checked_sub(self.bindings.len()) {
            Some(name) => self.external_names[name].0,
            None => self.nodes.locate(symbol).0,
        }
    }
}
