//! One output of a graph: linked, sorted into chunks and ready to render.

use std::{ops::Range, sync::Arc};

use rayon::prelude::*;
use serde::Serialize;
use vivace_source::{Diagnostic, SourceMap, limits::STACK_SIZE};

use crate::{
    chunk::{
        self, Import,
        interface::{self, Joined},
    },
    graph::{Graph, ModuleIdx},
    link::{
        self,
        nodes::{NodeIdx, NodeKind, Slot},
    },
    options::{LinkOptions, RenderOptions},
    render, share,
};

pub struct Plan {
    /// In a repeatable order, entries first.
    pub chunks: Vec<ChunkInfo>,
    /// The chunk of each of the graph's entries.
    pub entry_chunks: Vec<usize>,
    pub warnings: Vec<Diagnostic>,
    joined: Joined,
    /// For each of `chunks`, its index in the layout, which also holds chunks that came out empty.
    written: Vec<usize>,
}

#[derive(Debug, Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ChunkInfo {
    /// From the entry or the group, if it has one.
    pub name: Option<String>,
    /// The module to name the chunk after otherwise.
    pub named_after: Option<ModuleIdx>,
    /// An index into the graph's entries.
    pub entry: Option<usize>,
    pub is_dynamic_entry: bool,
    pub facade: Option<ModuleIdx>,
    /// In the order in which they run.
    pub modules: Vec<ModuleIdx>,
    pub exports: Vec<String>,
    pub imports: Vec<ChunkImport>,
    pub dynamic_imports: Vec<ChunkImport>,
    /// The `import.meta` properties that kept code reads; the empty name is the object itself.
    pub import_meta: Vec<(ModuleIdx, String)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ChunkImport {
    Chunk(usize),
    External(ModuleIdx),
}

pub struct RenderedChunk {
    pub code: String,
    /// Leads to the original files, by module id.
    pub map: Option<SourceMap>,
    /// The bytes of `code` that each of [`ChunkInfo::modules`] gave.
    pub module_ranges: Vec<Range<usize>>,
}

impl Plan {
    pub fn new(graph: Arc<Graph>, options: LinkOptions) -> Result<Self, Vec<Diagnostic>> {
        // Walks recurse along imports and re-exports, so the graph's size bounds their depth. Only touched pages cost.
        let symbols: usize = graph
            .modules
            .iter()
            .flat_map(|module| &module.script)
            .map(|script| script.compiled.facts.symbols.len())
            .sum();
        let stack_size = (8 << 20) + (graph.modules.len() + symbols / 4) * 4096;
        if rayon::current_thread_index().is_some() && stack_size <= STACK_SIZE {
            return Self::build(graph, options);
        }
        match std::thread::Builder::new().stack_size(stack_size).spawn(|| Self::build(graph, options)) {
            Ok(thread) => {
                // The linker hands work to the pool, whose every worker might be waiting here.
                while let Some(outcome) = rayon::yield_now().filter(|_| !thread.is_finished()) {
                    if outcome == rayon::Yield::Idle {
                        std::thread::sleep(std::time::Duration::from_micros(200));
                    }
                }
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Err(error) => Err(vec![Diagnostic::error("OUT_OF_MEMORY", format!("Cannot start the linker: {error}"))]),
        }
    }

    fn build(graph: Arc<Graph>, options: LinkOptions) -> Result<Self, Vec<Diagnostic>> {
        let mut warnings = Vec::new();
        let mut linked = link::link(graph, options, &mut warnings)?;
        let layout = chunk::lay_out(&mut linked).map_err(|error| vec![error])?;
        let joined = interface::join(linked, layout, &mut warnings).map_err(|error| vec![error])?;

        let faces = &joined.faces;
        let mut written: Vec<_> = (0..faces.len()).filter(|&chunk| !faces[chunk].is_empty).collect();
        written.sort_by_key(|&chunk| faces[chunk].entry.unwrap_or(usize::MAX));
        let places = places(&written, faces.len());
        let chunks = written.iter().map(|&chunk| describe(&joined, chunk, &places)).collect();
        let entry_chunks = joined.entry_chunks.iter().map(|&chunk| places[chunk]).collect();
        Ok(Self { chunks, entry_chunks, warnings, joined, written })
    }

    /// The module's exports that some kept code uses.
    pub fn rendered_exports(&self, module: ModuleIdx) -> Vec<String> {
        let (linked, node) = (&self.joined.linked, NodeIdx::new(module.index()));
        let exports = linked.nodes[node].facts().exports.iter();
        let used = exports.filter(|export| linked.imported[linked.nodes.symbol(node, Slot::Local(export.symbol))]);
        used.map(|export| export.name.to_string()).collect()
    }

    /// JSON that tells a later bundle where each module is, given [`LinkOptions::share_modules`].
    pub fn shared_modules(&self) -> String {
        let places = places(&self.written, self.joined.faces.len());
        serde_json::to_string(&share::modules(&self.joined, &places)).unwrap_or_default()
    }

    /// Renders every chunk, in parallel.
    pub fn render(&self, options: &RenderOptions) -> Vec<RenderedChunk> {
        let places = places(&self.written, self.joined.faces.len());
        let render = |(&chunk, info): (&usize, &ChunkInfo)| {
            let listed: Vec<_> = info.modules.iter().map(|module| NodeIdx::new(module.index())).collect();
            render::render(&self.joined, chunk, &listed, &places, options)
        };
        self.written.par_iter().zip(&self.chunks).map(render).collect()
    }
}

/// The inverse of `written`.
fn places(written: &[usize], count: usize) -> Vec<usize> {
    let mut places = vec![usize::MAX; count];
    written.iter().enumerate().for_each(|(place, &chunk)| places[chunk] = place);
    places
}

fn describe(joined: &Joined, index: usize, places: &[usize]) -> ChunkInfo {
    let (nodes, chunk, face) = (&joined.linked.nodes, &joined.layout.chunks[index], &joined.faces[index]);
    let public = |import: &Import| match *import {
        Import::Chunk(chunk) => ChunkImport::Chunk(places[chunk]),
        Import::External(node) => ChunkImport::External(nodes[node].module),
    };
    let is_listed = |&&node: &&NodeIdx| {
        !matches!(nodes[node].kind, NodeKind::Interop(_))
            && (face.facade == Some(node) || joined.layout.is_present(&joined.linked, node))
    };
    let modules: Vec<_> = chunk.nodes.iter().filter(is_listed).map(|&node| nodes[node].module).collect();
    let facade = face.facade.map(|node| nodes[node].module);
    ChunkInfo {
        name: face.entry.and_then(|entry| nodes.graph.entries[entry].name.clone()).or_else(|| chunk.group.clone()),
        named_after: facade.or(modules.last().copied()).or(chunk.nodes.last().map(|&node| nodes[node].module)),
        entry: face.entry,
        is_dynamic_entry: face.is_dynamic_entry,
        facade,
        modules,
        exports: face.exports.keys().cloned().collect(),
        imports: face.imports.iter().map(public).collect(),
        dynamic_imports: face.uses.loads.iter().map(public).collect(),
        import_meta: face.uses.meta.iter().map(|(node, property)| (nodes[*node].module, property.clone())).collect(),
    }
}
