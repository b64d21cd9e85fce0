//! One output of a graph: linked, sorted into chunks and ready to render.

use std::{ops::Range, sync::Arc};

use serde::Serialize;
use vivace_source::{Diagnostic, SourceMap};

use crate::{
    graph::{Graph, ModuleIdx},
    options::{LinkOptions, RenderOptions},
};

pub struct Plan {
    /// In a repeatable order, entries first.
    pub chunks: Vec<ChunkInfo>,
    /// The chunk of each of the graph's entries.
    pub entry_chunks: Vec<usize>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Debug, Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ChunkInfo {
    /// From the entry or the group, if it has one.
    pub name: Option<String>,
    /// The module to name the chunk after otherwise. `None` for the chunk that holds only the runtime helpers.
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
    pub fn new(_graph: Arc<Graph>, _options: LinkOptions) -> Result<Self, Vec<Diagnostic>> {
        Err(vec![Diagnostic::error("UNSUPPORTED", "Graphs cannot be linked yet")])
    }

    /// The module's exports that some kept code uses.
    pub fn rendered_exports(&self, _module: ModuleIdx) -> Vec<String> {
        Vec::new()
    }

    /// Renders every chunk, in parallel.
    pub fn render(&self, _options: &RenderOptions) -> Vec<RenderedChunk> {
        Vec::new()
    }
}
