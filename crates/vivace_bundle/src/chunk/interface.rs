//! What chunks import from and export to each other, and which chunk stands for each entry.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use vivace_source::Diagnostic;

use super::{Chunk, Import, Layout, Step, exports, wrap::Wrap};
use crate::{
    graph::Signature,
    link::{
        Linked,
        bind::Binding,
        errors,
        kept::Need,
        nodes::{NodeIdx, NodeKind, SymbolIdx},
    },
    options::Format,
    render::uses::{self, Uses},
    share,
};

/// A chunk as others see it.
#[derive(Default)]
pub struct Face {
    /// An index into the graph's entries.
    pub entry: Option<usize>,
    /// The node that it stands for.
    pub facade: Option<NodeIdx>,
    /// Its exports start with those of that node.
    pub shows_facade: bool,
    pub is_dynamic_entry: bool,
    /// It has nothing to say, and is not written.
    pub is_empty: bool,
    pub imports: Vec<Import>,
    pub exports: BTreeMap<String, Binding>,
    /// The name under which other chunks find each symbol.
    pub export_names: FxHashMap<SymbolIdx, String>,
    /// Outside ES output, its default export is the whole of what it exports.
    pub default_only: bool,
    pub uses: Uses,
}

/// How an `import()` gets a node's namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// The chunk's own exports are right.
    Direct(usize),
    /// From an object that the chunk builds.
    Object(usize),
}

pub struct Joined {
    pub linked: Linked,
    pub layout: Layout,
    pub faces: Vec<Face>,
    pub arrivals: FxHashMap<NodeIdx, Arrival>,
    pub entry_chunks: Vec<usize>,
}

impl Joined {
    /// The chunk that declares a symbol. `None` for those that each chunk has of its own.
    pub fn home(&self, symbol: SymbolIdx) -> Option<usize> {
        let nodes = &self.linked.nodes;
        if symbol.index() < nodes.symbol_count() { self.layout.chunk_of[nodes.locate(symbol).0] } else { None }
    }

    /// Finds what each chunk uses, and returns the symbols that others need from each.
    fn collect_uses(&mut self) -> Vec<FxHashSet<SymbolIdx>> {
        let all: Vec<_> = (0..self.faces.len()).into_par_iter().map(|chunk| uses::collect(self, chunk)).collect();
        let mut needed = vec![FxHashSet::default(); all.len()];
        for (chunk, uses) in all.into_iter().enumerate() {
            for &symbol in uses.symbols.keys().chain(&uses.remote) {
                if let Some(home) = self.home(symbol).filter(|&home| home != chunk) {
                    needed[home].insert(symbol);
                }
            }
            self.faces[chunk].uses = uses;
        }
        for (symbol, home) in share::symbols(self).filter_map(|symbol| Some((symbol, self.home(symbol)?))) {
            needed[home].insert(symbol);
        }
        needed
    }
}

pub fn join(linked: Linked, layout: Layout, warnings: &mut Vec<Diagnostic>) -> Result<Joined, Diagnostic> {
    let faces = layout.chunks.iter().map(|_| Face::default()).collect();
    let mut joined = Joined { linked, layout, faces, arrivals: FxHashMap::default(), entry_chunks: Vec::new() };
    let has_others = joined.faces.len() > 1 || joined.linked.options.share_modules;
    let mut needed = if has_others { joined.collect_uses() } else { vec![FxHashSet::default(); joined.faces.len()] };
    let mut guests = vec![FxHashSet::default(); joined.faces.len()];
    let entries = joined.linked.nodes.graph.entries.iter().map(|entry| joined.linked.nodes.of_module(entry.module));
    for node in entries.chain(joined.layout.dynamic.iter().copied()) {
        let Some(chunk) = joined.layout.chunk_of[node] else { continue };
        guests[chunk].insert(node);
        // A facade or a namespace would need whatever its exports lead to.
        for symbol in joined.linked.kept[node].exposed.values().filter_map(|binding| binding.target) {
            if let Some(home) = joined.home(symbol).filter(|&home| home != chunk) {
                needed[home].insert(symbol);
            }
        }
    }
    let claims = Claims { needed, guests };
    claims.place_entries(&mut joined)?;
    claims.place_dynamic_imports(&mut joined);

    show_preserved_namespaces(&mut joined);

    let needed = joined.collect_uses();
    for (chunk, needed) in needed.into_iter().enumerate() {
        exports::name(&mut joined, chunk, needed, warnings)?;
    }
    drop_empty_chunks(&mut joined);
    warn_of_ineffective_imports(&joined, warnings);
    Ok(joined)
}

struct Claims {
    needed: Vec<FxHashSet<SymbolIdx>>,
    /// The entries and targets of `import()` in each chunk.
    guests: Vec<FxHashSet<NodeIdx>>,
}

impl Claims {
    /// Whether loading the node's chunk runs the node, and nothing that it does not need.
    fn can_stand_for(&self, joined: &Joined, chunk: usize, node: NodeIdx) -> bool {
        let data = &joined.layout.chunks[chunk];
        let is_alone = data.group.is_none() && self.guests[chunk].len() == 1 && !joined.layout.wraps[node].is_wrapped();
        match data.start {
            Some(start) => start == node,
            None => is_alone,
        }
    }

    /// Whether the chunk has to export more than the node does.
    fn has_extras(&self, joined: &Joined, chunk: usize, node: NodeIdx) -> bool {
        let shown: FxHashSet<_> = joined.linked.kept[node].exposed.values().filter_map(Binding::symbol).collect();
        self.guests[chunk].len() > 1 || !self.needed[chunk].is_subset(&shown)
    }

    fn place_entries(&self, joined: &mut Joined) -> Result<(), Diagnostic> {
        let graph = std::sync::Arc::clone(&joined.linked.nodes.graph);
        for (index, entry) in graph.entries.iter().enumerate() {
            let node = joined.linked.nodes.of_module(entry.module);
            let Some(home) = joined.layout.chunk_of[node] else {
                let message = format!("The entry \"{}\" cannot be external.", graph.modules[entry.module].stable_id);
                return Err(Diagnostic::error("UNRESOLVED_ENTRY", message).with_help("Take it out of `external`."));
            };
            let twin = graph.entries[..index]
                .iter()
                .position(|other| other.module == entry.module && other.file_name.is_none());
            if let Some(twin) = twin.filter(|_| entry.emitted && entry.file_name.is_none()) {
                joined.entry_chunks.push(joined.entry_chunks[twin]);
                continue;
            }
            let is_exact = match entry.signature {
                // Importers of pre-bundled CommonJS see only its default export.
                _ if joined.linked.options.share_modules && joined.linked.nodes[node].is_foreign() => false,
                Signature::Strict => true,
                Signature::ExportsOnly => !joined.linked.kept[node].exposed.is_empty(),
                Signature::AllowExtension | Signature::Ignored => false,
            };
            let has_fixed_files =
                joined.linked.options.inlines_dynamic_imports() || joined.linked.options.preserve_modules;
            let fits = has_fixed_files || !(is_exact && self.has_extras(joined, home, node));
            let is_own = fits && joined.faces[home].entry.is_none() && self.can_stand_for(joined, home, node);
            let chunk = if is_own { home } else { add_facade(joined, home, node) };
            joined.faces[chunk].entry = Some(index);
            show(joined, chunk, node);
            joined.entry_chunks.push(chunk);
        }
        Ok(())
    }

    fn place_dynamic_imports(&self, joined: &mut Joined) {
        for node in joined.layout.dynamic.clone() {
            let Some(home) = joined.layout.chunk_of[node] else { continue };
            let kept = &joined.linked.kept[node];
            let has_late_names =
                kept.foreign_stars.iter().any(|&(star, _)| joined.linked.nodes[star].kind != NodeKind::External);
            let is_exact = kept.exposes_all && !joined.linked.nodes[node].is_foreign();
            let is_own = self.can_stand_for(joined, home, node);
            let is_direct = is_own && !has_late_names && !(is_exact && self.has_extras(joined, home, node));
            if is_direct {
                show(joined, home, node);
            }
            if is_own {
                (joined.faces[home].is_dynamic_entry, joined.faces[home].facade) = (true, Some(node));
            }
            let direct = if is_direct { Some(home) } else { entry_file(joined, node).filter(|_| !has_late_names) };
            joined.arrivals.insert(node, direct.map_or(Arrival::Object(home), Arrival::Direct));
        }
        let inlined = joined
            .linked
            .kept
            .iter()
            .flat_map(|kept| &kept.dependencies)
            .filter(|dependency| dependency.kind == Need::Import);
        for node in inlined.map(|dependency| dependency.node) {
            joined.arrivals.extend(joined.layout.chunk_of[node].map(|home| (node, Arrival::Object(home))));
        }
    }
}

/// The facade of an entry, if an `import()` can take its exports from there, which spares a namespace object.
/// Where chunks can await, a facade might wait for the very chunk that is importing it.
fn entry_file(joined: &Joined, node: NodeIdx) -> Option<usize> {
    let is_plain = !joined.linked.nodes[node].is_foreign() && !joined.layout.wraps[node].is_wrapped();
    if joined.linked.options.format != Format::Cjs || !is_plain {
        return None;
    }
    let is_facade = |&chunk: &usize| joined.layout.chunks[chunk].nodes.is_empty();
    joined.entry_chunks.iter().copied().filter(is_facade).find(|&chunk| joined.faces[chunk].facade == Some(node))
}

fn show(joined: &mut Joined, chunk: usize, node: NodeIdx) {
    let face = &mut joined.faces[chunk];
    (face.facade, face.shows_facade) = (Some(node), true);
    face.exports = joined.linked.kept[node].exposed.clone();
}

/// A preserved module that is used as a whole has all its exports, for those who import its file.
fn show_preserved_namespaces(joined: &mut Joined) {
    let linked = &joined.linked;
    for (chunk, face) in joined.layout.chunks.iter().zip(&mut joined.faces).filter(|_| linked.options.preserve_modules)
    {
        for &node in chunk.nodes.iter().filter(|&&node| linked.nodes[node].kind == NodeKind::Es) {
            face.exports.extend(linked.kept[node].exposed.iter().map(|(name, binding)| (name.clone(), *binding)));
        }
    }
}

/// A chunk that only runs an entry and passes on its exports.
fn add_facade(joined: &mut Joined, home: usize, node: NodeIdx) -> usize {
    let steps = match joined.layout.wraps[node] {
        _ if joined.layout.chunks[home].start == Some(node) => Vec::new(),
        Wrap::Sync => vec![Step::Call(node)],
        Wrap::Async => vec![Step::Await(node)],
        Wrap::None | Wrap::Early => Vec::new(),
    };
    joined.layout.chunks.push(Chunk { imports: vec![Import::Chunk(home)], steps, ..Chunk::default() });
    joined.faces.push(Face::default());
    joined.faces.len() - 1
}

/// Gives each chunk its final imports. An empty chunk's imports take its place.
fn drop_empty_chunks(joined: &mut Joined) {
    let (linked, layout) = (&joined.linked, &joined.layout);
    for (chunk, face) in layout.chunks.iter().zip(&mut joined.faces) {
        // Between preserved modules, even an empty member of a cycle decides where the cycle is entered.
        let holds_cycle = |node: NodeIdx| linked.options.preserve_modules && layout.cyclic[node.index()];
        let is_present = |&node: &NodeIdx| {
            holds_cycle(node) || layout.is_present(linked, node) || joined.arrivals.contains_key(&node)
        };
        let calls = chunk.steps.iter().any(|step| !matches!(step, Step::Run(_)));
        face.is_empty =
            face.facade.is_none() && face.exports.is_empty() && !calls && !chunk.nodes.iter().any(is_present);
    }
    for chunk in 0..joined.faces.len() {
        let mut for_symbols: Vec<_> = joined.faces[chunk].uses.sources(joined).collect();
        for_symbols.sort_by_key(|import| match *import {
            Import::Chunk(chunk) => (0, chunk),
            Import::External(node) => (1, layout.rank[node] as usize),
        });
        let mut pending: Vec<_> = layout.chunks[chunk].imports.iter().copied().chain(for_symbols).rev().collect();
        let mut seen = FxHashSet::from_iter([Import::Chunk(chunk)]);
        let mut imports = Vec::new();
        while let Some(import) = pending.pop() {
            match import {
                _ if !seen.insert(import) => {}
                Import::Chunk(other) if joined.faces[other].is_empty => {
                    pending.extend(layout.chunks[other].imports.iter().rev())
                }
                _ => imports.push(import),
            }
        }
        joined.faces[chunk].imports = imports;
    }
}

fn warn_of_ineffective_imports(joined: &Joined, warnings: &mut Vec<Diagnostic>) {
    let (nodes, layout) = (&joined.linked.nodes, &joined.layout);
    let mut reported = FxHashSet::default();
    for &importer in layout.chunks.iter().flat_map(|chunk| &chunk.nodes) {
        for &target in &joined.linked.kept[importer].dynamic {
            let (name, target_name) = (&nodes.module(importer).stable_id, &nodes.module(target).stable_id);
            if layout.chunk_of[target] == layout.chunk_of[importer]
                && !name.contains("node_modules")
                && reported.insert(target)
            {
                let message = format!(
                    "\"{target_name}\" is dynamically imported by \"{name}\" but also statically imported, so the dynamic import will not move it into another chunk."
                );
                warnings.push(errors::about(Diagnostic::warning("INEFFECTIVE_DYNAMIC_IMPORT", message), nodes, target));
            }
        }
    }
    if joined.linked.options.format != Format::Es {
        let uses = joined.faces.iter().flat_map(|face| &face.uses.meta);
        let mut reported = FxHashSet::default();
        for (node, _) in uses.filter(|(node, name)| {
            crate::render::is_meta_lost(joined.linked.options.format, name) && reported.insert(*node)
        }) {
            let warning =
                Diagnostic::warning("EMPTY_IMPORT_META", "`import.meta` is an empty object in this output format.");
            warnings.push(errors::about(
                warning.with_help("Use the `es` format, or give it a value with `define`."),
                nodes,
                *node,
            ));
        }
    }
}
