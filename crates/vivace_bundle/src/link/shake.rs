//! Keeps the parts that an entry can reach, and notes what each node then depends on.

use oxc_index::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::{
    bind::{Binder, Binding},
    kept::{Dependency, Kept, Need},
    nodes::{NodeIdx, NodeKind, Nodes, Slot, SymbolIdx},
    substitutes::{inlined, required_export},
};
use crate::{
    facts::{Behaviour, Facts, Part, SymbolKind},
    fragment::HoleKind,
    graph::{SideEffects, Signature},
    options::LinkOptions,
    share::own_exports,
};

pub struct Shaken {
    pub kept: IndexVec<NodeIdx, Kept>,
    pub used: IndexVec<SymbolIdx, bool>,
    /// The exported symbols that some binding in use passes through.
    pub imported: IndexVec<SymbolIdx, bool>,
}

enum Task {
    Activate(NodeIdx),
    Run(NodeIdx),
    Keep(NodeIdx, u32),
    ExposeAll(NodeIdx),
    Share(NodeIdx),
}

struct Shaker<'b, 'n> {
    binder: &'b mut Binder<'n>,
    nodes: &'n Nodes,
    options: &'n LinkOptions,
    shaken: Shaken,
    /// The symbols whose bindings have been followed.
    followed: IndexVec<SymbolIdx, bool>,
    tasks: Vec<Task>,
}

pub fn shake<'n>(binder: &mut Binder<'n>, options: &'n LinkOptions) -> Shaken {
    let nodes = binder.nodes;
    let flags = index_vec![false; nodes.symbol_count()];
    let shaken =
        Shaken { kept: index_vec![Kept::default(); nodes.list.len()], used: flags.clone(), imported: flags.clone() };
    let mut shaker = Shaker { binder, nodes, options, shaken, followed: flags, tasks: Vec::new() };
    for entry in &nodes.graph.entries {
        let node = nodes.of_module(entry.module);
        shaker.activate(node);
        if entry.signature != Signature::Ignored {
            shaker.tasks.push(Task::ExposeAll(node));
        }
    }
    while let Some(task) = shaker.tasks.pop() {
        match task {
            Task::Activate(node) => shaker.follow_imports(node),
            Task::Run(node) => shaker.run(node),
            Task::Keep(node, part) => shaker.follow_holes(node, part),
            Task::ExposeAll(node) => shaker.expose_all(node),
            Task::Share(node) => own_exports(nodes[node].facts()).for_each(|own| shaker.use_local(node, own.symbol)),
        }
    }
    shaker.shaken
}

impl<'n> Shaker<'_, 'n> {
    fn activate(&mut self, node: NodeIdx) {
        if !std::mem::replace(&mut self.shaken.kept[node].runs, true) {
            self.tasks.push(Task::Run(node));
            self.pass_through(node);
        }
    }

    fn pass_through(&mut self, node: NodeIdx) {
        let kept = &mut self.shaken.kept[node];
        if !std::mem::replace(&mut kept.active, true) {
            kept.parts = SmallVec::from_elem(false, self.nodes[node].facts().parts.len());
            self.tasks.push(Task::Activate(node));
        }
    }

    fn depend(&mut self, from: NodeIdx, node: NodeIdx, kind: Need, request: u32) {
        let is_skipped =
            self.nodes.module(node).side_effects == SideEffects::None && !self.options.compile.treeshake.disabled;
        if kind == Need::Effects && is_skipped {
            self.pass_through(node)
        } else {
            self.activate(node)
        }
        if from != node || kind >= Need::Require {
            self.shaken.kept[from].candidates.push(Dependency { node, kind, request });
        }
    }

    fn follow_imports(&mut self, node: NodeIdx) {
        let (nodes, facts) = (self.nodes, self.nodes[node].facts());
        if let NodeKind::Interop(module) = nodes[node].kind {
            self.shaken.kept[node].behaviour = Behaviour::Effects;
            self.depend(node, module, Need::Require, 0);
        }
        let disabled = self.options.compile.treeshake.disabled;
        for (request, target) in nodes[node].static_targets() {
            if disabled || nodes.module(target).side_effects != SideEffects::None {
                self.depend(node, target, Need::Effects, request);
            }
        }
        for import in &facts.imports {
            self.binder.bind(node, import.symbol);
            if facts.has_eval {
                self.use_local(node, import.symbol);
            }
        }
    }

    /// Keeps the parts that run because the node does.
    fn run(&mut self, node: NodeIdx) {
        let (nodes, facts) = (self.nodes, self.nodes[node].facts());
        let keeps_all =
            self.options.compile.treeshake.disabled || nodes.module(node).side_effects == SideEffects::NoTreeshake;
        for (part, index) in facts.parts.iter().zip(0..) {
            if keeps_all || self.behaviour(node, part) == Behaviour::Effects {
                self.keep(node, index);
            }
        }
    }

    /// A part's behaviour, now that its imports are known.
    fn behaviour(&mut self, node: NodeIdx, part: &Part) -> Behaviour {
        let (nodes, mut behaviour) = (self.nodes, part.behaviour);
        for (&local, is_call) in
            part.calls.iter().map(|local| (local, true)).chain(part.reads.iter().map(|local| (local, false)))
        {
            let binding = self.binder.bind(node, local);
            let target = binding.symbol().and_then(|symbol| nodes.declared(symbol));
            let reads_property = match &nodes[node].facts().symbols[local as usize].kind {
                SymbolKind::Member { path, .. } => path.len() - binding.consumed as usize,
                _ => 0,
            };
            let is_foreign = binding.symbol().is_some_and(|symbol| nodes[self.binder.owner(symbol)].is_foreign());
            behaviour = behaviour.max(match target {
                Some(target) if is_call && target.pure_call && reads_property == 0 => Behaviour::Reads,
                _ if is_call => Behaviour::Effects,
                _ if reads_property > usize::from(is_foreign)
                    && !self.options.compile.treeshake.pure_property_reads =>
                {
                    Behaviour::Effects
                }
                Some(target) if target.mutated => Behaviour::Snapshots,
                Some(_) if reads_property == 0 => Behaviour::Inert,
                _ => Behaviour::Reads,
            });
        }
        behaviour
    }

    fn keep(&mut self, node: NodeIdx, part: u32) {
        if self.options.share_modules && !self.shaken.kept[node].parts.contains(&true) {
            self.tasks.push(Task::Share(node));
        }
        if !std::mem::replace(&mut self.shaken.kept[node].parts[part as usize], true) {
            self.tasks.push(Task::Keep(node, part));
        }
    }

    fn follow_holes(&mut self, node: NodeIdx, part: u32) {
        let nodes = self.nodes;
        let Some(compiled) = &nodes[node].compiled else { return };
        let part = &compiled.facts.parts[part as usize];
        let behaviour = self.behaviour(node, part);
        let kept = &mut self.shaken.kept[node];
        kept.behaviour = kept.behaviour.max(behaviour);
        kept.awaits |= part.awaits;
        for hole in compiled.fragment.holes_of(part) {
            match hole.kind {
                HoleKind::Symbol(local) | HoleKind::Callee(local) => self.use_local(node, local),
                HoleKind::DynamicImport(site) => self.use_dynamic_import(node, site),
                HoleKind::Require(request) => self.use_require(node, request),
                HoleKind::ImportFunction | HoleKind::RequireFunction | HoleKind::Meta(_) | HoleKind::Var { .. } => {}
            }
        }
    }

    fn use_local(&mut self, node: NodeIdx, local: u32) {
        if std::mem::replace(&mut self.followed[self.nodes.symbol(node, Slot::Local(local))], true) {
            return;
        }
        let mut binding = self.binder.bind(node, local);
        if inlined(self.nodes, node, local, &binding, self.options).is_some() {
            binding.target = None;
        }
        self.use_binding(node, &binding, request_of(self.nodes[node].facts(), local));
    }

    fn use_binding(&mut self, from: NodeIdx, binding: &Binding, request: u32) {
        for hop in self.binder.route(binding).collect::<SmallVec<[_; 4]>>() {
            self.shaken.kept[hop.node].is_conduit = true;
            self.depend(from, hop.node, Need::Effects, request);
            if let Some(export) = hop.export {
                self.shaken.imported[self.nodes.symbol(hop.node, Slot::Local(export))] = true;
                // A module that touches a value before it exports it may be what completes that value.
                let facts = self.nodes[hop.node].facts();
                if !matches!(facts.symbols[export as usize].kind, SymbolKind::Import(import) if !facts.imports[import as usize].used_locally)
                {
                    self.activate(hop.node);
                }
            }
        }
        if let Some(target) = binding.target {
            self.depend(from, self.binder.owner(target), Need::Symbols, request);
            self.use_symbol(target);
        }
    }

    fn use_symbol(&mut self, symbol: SymbolIdx) {
        if self.shaken.used.get_mut(symbol).is_none_or(|used| std::mem::replace(used, true)) {
            return;
        }
        let nodes = self.nodes;
        match nodes.locate(symbol) {
            (node, Slot::Local(local)) => {
                nodes[node].facts().symbols[local as usize].parts.iter().for_each(|&part| self.keep(node, part))
            }
            (node, Slot::Namespace) if nodes[node].kind == NodeKind::Es => self.tasks.push(Task::ExposeAll(node)),
            _ => {}
        }
    }

    fn use_require(&mut self, node: NodeIdx, request: u32) {
        let Some(target) = self.nodes[node].targets[request as usize] else { return };
        if self.nodes[target].kind == NodeKind::External {
            return;
        }
        self.depend(node, target, Need::Require, request);
        if self.nodes[target].kind == NodeKind::Es {
            match required_export(self.nodes, target) {
                Some(name) => self.expose(target, name),
                None => self.use_symbol(self.nodes.symbol(target, Slot::Namespace)),
            }
        }
    }

    fn use_dynamic_import(&mut self, node: NodeIdx, site: u32) {
        let facts = self.nodes[node].facts();
        let site = &facts.dynamic_imports[site as usize];
        if let Some(preload) = facts.preload {
            self.use_local(node, preload);
        }
        let Some(target) = self.nodes[node].targets[site.request as usize] else { return };
        if self.nodes[target].kind == NodeKind::External {
            return;
        }
        if self.options.inlines_dynamic_imports() {
            self.depend(node, target, Need::Import, site.request);
        } else {
            self.activate(target);
            self.shaken.kept[node].dynamic.push(target);
        }
        let is_static = self.nodes[target].kind == NodeKind::Es && self.binder.stars(target).foreign.is_empty();
        match &site.names {
            Some(names) if is_static && !self.options.preserve_modules && !self.options.compile.treeshake.disabled => {
                // A promise looks for `then` on whatever it resolves to.
                names.iter().map(String::as_str).chain(["then"]).for_each(|name| self.expose(target, name));
            }
            _ => self.tasks.push(Task::ExposeAll(target)),
        }
    }

    fn expose(&mut self, node: NodeIdx, name: &'n str) {
        if !self.shaken.kept[node].exposed.contains_key(name)
            && let Ok(binding) = self.binder.export(node, node, name)
        {
            let facts = self.nodes[node].facts();
            self.use_binding(node, &binding, facts.export(name).map_or(u32::MAX, |local| request_of(facts, local)));
            self.shaken.kept[node].exposed.insert(name.to_owned(), binding);
        }
    }

    fn expose_all(&mut self, node: NodeIdx) {
        let nodes = self.nodes;
        if std::mem::replace(&mut self.shaken.kept[node].exposes_all, true) {
            return;
        }
        if nodes[node].is_foreign() {
            let exports = nodes.symbol(node, Slot::Exports);
            self.use_symbol(exports);
            self.shaken.kept[node].exposed.insert("default".to_owned(), Binding::to(exports));
            return;
        }
        let stars = self.binder.stars(node);
        let mut names: Vec<_> = stars.providers.keys().copied().collect();
        names.sort_unstable();
        for name in nodes[node].facts().exports.iter().map(|export| export.name.as_str()).chain(names) {
            self.expose(node, name);
        }
        for route in stars.foreign.iter().map(|&visit| stars.route(visit)) {
            let exports = self.binder.foreign_exports(route[0]);
            let binding = self.binder.through(Binding::to(exports), &route[1..]);
            self.use_binding(node, &binding, u32::MAX);
            let kept = &mut self.shaken.kept[node];
            kept.foreign_stars.push((route[0], exports));
            kept.behaviour = kept.behaviour.max(Behaviour::Reads);
        }
    }
}

fn request_of(facts: &Facts, local: u32) -> u32 {
    let mut kind = &facts.symbols[local as usize].kind;
    if let SymbolKind::Member { of: other, .. } | SymbolKind::Alias(other) = kind {
        kind = &facts.symbols[*other as usize].kind;
    }
    if let SymbolKind::Import(import) = kind { facts.imports[*import as usize].request } else { u32::MAX }
}
