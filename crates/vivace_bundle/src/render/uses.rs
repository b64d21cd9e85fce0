//! Sees what a chunk's code will use, without writing it.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{
    body::Emitter,
    outline,
    sink::{Sink, Site},
};
use crate::{
    chunk::{Import, interface::Joined},
    facts::Request,
    fragment::HoleKind,
    link::nodes::{NodeIdx, NodeKind, Nodes, Slot, SymbolIdx},
    options::Format,
};

#[derive(Default)]
pub struct Use {
    pub count: u32,
    pub shadow: u32,
    /// How many other symbols are written before it first is.
    pub first: u32,
    /// The modules that use it, each with its own symbol for it. Kept only for names that are not shortened.
    pub sites: SmallVec<[(NodeIdx, Option<u32>); 1]>,
}

#[derive(Default)]
pub struct Uses {
    pub symbols: FxHashMap<SymbolIdx, Use>,
    /// Symbols that it reads as properties of other chunks' exports.
    pub remote: FxHashSet<SymbolIdx>,
    pub loads: Vec<Import>,
    pub meta: Vec<(NodeIdx, String)>,
    keeps_sites: bool,
    seen_loads: FxHashSet<Import>,
}

/// The variable that holds another chunk's exports, outside ES output.
pub fn chunk_symbol(nodes: &Nodes, chunk: usize) -> SymbolIdx {
    SymbolIdx::new(nodes.symbol_count() + 2 * chunk)
}

/// Gives the variables that an ES chunk needs in order to export a property or `undefined`, one for each call.
/// They are counted by themselves, because plain exports are still added after the uses are collected.
pub fn export_symbols(nodes: &Nodes) -> impl FnMut() -> SymbolIdx + use<> {
    let mut next = nodes.symbol_count() + 1;
    move || {
        next += 2;
        SymbolIdx::new(next - 2)
    }
}

pub fn collect(joined: &Joined, chunk: usize) -> Uses {
    let (linked, nodes, face) = (&joined.linked, &joined.linked.nodes, &joined.faces[chunk]);
    let has_eval = joined.layout.chunks[chunk].nodes.iter().any(|&node| nodes[node].facts().has_eval);
    let of_run = |run: Vec<_>| {
        let mut uses = Uses { keeps_sites: !linked.options.compile.minify || has_eval, ..Uses::default() };
        Emitter::new(joined, chunk, &mut uses).items(&run);
        uses
    };
    let runs: Vec<_> = outline::runs(joined, chunk).into_par_iter().map(of_run).collect();
    let mut uses = runs.into_iter().reduce(Uses::followed_by).unwrap_or_default();
    let mut emitter = Emitter::new(joined, chunk, &mut uses);
    let is_es = linked.options.format == Format::Es;
    let mut variables = export_symbols(nodes);
    for binding in face.exports.values() {
        emitter.binding(binding, Site::default());
        if is_es && binding.symbol().is_none() {
            emitter.sink.name(variables(), Site::default());
        }
    }
    for &node in &joined.layout.chunks[chunk].nodes {
        // `eval` can name imports that the code does not.
        for import in nodes[node].facts().imports.iter().filter(|_| nodes[node].facts().has_eval) {
            emitter.binding(
                &linked.binding(node, import.symbol),
                Site { node: Some(node), local: Some(import.symbol), shadow: 0 },
            );
        }
    }
    if !is_es {
        for &(_, exports) in
            face.facade.filter(|_| face.shows_facade).map_or(&[][..], |node| &linked.kept[node].foreign_stars)
        {
            emitter.symbol(exports, Site::default());
            emitter.helper("__reExport", Site::default());
        }
        let mut externals: Vec<_> = emitter.sink.external_namespaces(nodes).collect();
        externals.sort_by_key(|&node| joined.layout.rank[node]);
        for node in externals {
            emitter.slot(node, Slot::Exports, Site::default());
            emitter.helper("__toESM", Site::default());
        }
    }
    uses.add_what_helpers_use(nodes);
    uses
}

impl Uses {
    fn followed_by(mut self, later: Self) -> Self {
        let mut symbols: Vec<_> = later.symbols.into_iter().collect();
        symbols.sort_unstable_by_key(|(_, usage)| usage.first);
        for (symbol, more) in symbols {
            let usage = self.usage_of(symbol);
            usage.count += more.count;
            usage.shadow = usage.shadow.max(more.shadow);
            usage.sites.extend(more.sites);
        }
        self.remote.extend(later.remote);
        self.loads.extend(later.loads.into_iter().filter(|&import| self.seen_loads.insert(import)));
        self.meta.extend(later.meta);
        self
    }

    fn usage_of(&mut self, symbol: SymbolIdx) -> &mut Use {
        let first = self.symbols.len() as u32;
        self.symbols.entry(symbol).or_insert_with(|| Use { first, ..Use::default() })
    }

    fn external_namespaces<'a>(&'a self, nodes: &'a Nodes) -> impl Iterator<Item = NodeIdx> + 'a {
        let located = self
            .symbols
            .keys()
            .filter(|symbol| symbol.index() < nodes.symbol_count())
            .map(|&symbol| nodes.locate(symbol));
        located
            .filter(|&(node, slot)| nodes[node].kind == NodeKind::External && slot != Slot::Exports)
            .map(|(node, _)| node)
    }

    fn add_what_helpers_use(&mut self, nodes: &Nodes) {
        let Some(runtime) = &nodes[nodes.runtime].compiled else { return };
        let symbol = |local| nodes.symbol(nodes.runtime, Slot::Local(local));
        let mut pending: Vec<_> = (0..runtime.facts.symbols.len() as u32)
            .filter(|&local| self.symbols.contains_key(&symbol(local)))
            .collect();
        while let Some(helper) = pending.pop() {
            let parts =
                runtime.facts.symbols[helper as usize].parts.iter().map(|&part| &runtime.facts.parts[part as usize]);
            for hole in parts.flat_map(|part| runtime.fragment.holes_of(part)) {
                let HoleKind::Symbol(local) = hole.kind else { continue };
                if !self.symbols.contains_key(&symbol(local)) {
                    pending.push(local);
                }
                let shadow = runtime.facts.symbols[local as usize].shadow;
                self.name(symbol(local), Site { node: Some(nodes.runtime), local: Some(local), shadow });
            }
        }
    }

    /// The chunks and external modules that its symbols come from.
    pub fn sources<'a>(&'a self, joined: &'a Joined) -> impl Iterator<Item = Import> + 'a {
        let nodes = &joined.linked.nodes;
        self.symbols.keys().filter_map(|&symbol| match symbol.index().checked_sub(nodes.symbol_count()) {
            Some(extra) => (extra % 2 == 0).then_some(Import::Chunk(extra / 2)),
            None => match nodes.locate(symbol).0 {
                node if nodes[node].kind == NodeKind::External => Some(Import::External(node)),
                node => joined.layout.chunk_of[node].map(Import::Chunk),
            },
        })
    }
}

impl Sink for Uses {
    fn name(&mut self, symbol: SymbolIdx, site: Site) {
        let keeps_sites = self.keeps_sites;
        let usage = self.usage_of(symbol);
        usage.count += 1;
        usage.shadow = usage.shadow.max(site.shadow);
        if let Some(node) = site.node.filter(|&node| keeps_sites && usage.sites.last() != Some(&(node, site.local))) {
            usage.sites.push((node, site.local));
        }
    }

    fn export_of(&mut self, _: usize, symbol: SymbolIdx, _: bool) {
        self.remote.insert(symbol);
    }

    fn load(&mut self, import: Import, _: &Request) {
        if self.seen_loads.insert(import) {
            self.loads.push(import);
        }
    }

    fn meta(&mut self, node: NodeIdx, property: &str) {
        let mut of_node = self.meta.iter().rev().take_while(|(other, _)| *other == node);
        if !of_node.any(|(_, known)| known == property) {
            self.meta.push((node, property.to_owned()));
        }
    }
}
