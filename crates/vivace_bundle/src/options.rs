//! The options of each stage, as plain data.

use serde::{Deserialize, Serialize};

use crate::graph::ModuleIdx;

/// All that shapes a module's facts and fragment, besides its text and passes.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct CompileOptions {
    /// Minified fragments need no later minifier. Readable ones are for `renderChunk` hooks and unminified output.
    pub minify: bool,
    pub sourcemap: bool,
    /// Engines such as `chrome111` whose syntax the minifier keeps to. Empty allows everything.
    pub target: Vec<String>,
    pub keep_names: bool,
    pub drop_console: bool,
    pub drop_debugger: bool,
    pub legal_comments: bool,
    pub treeshake: Treeshake,
    pub preload: Option<Preload>,
    /// The global that `this` means at the top of an ES module, in place of `undefined`.
    pub context: Option<String>,
    /// Stops at what a module imports. Such a graph cannot be linked.
    pub requests_only: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Treeshake {
    pub disabled: bool,
    pub ignore_annotations: bool,
    pub manual_pure_functions: Vec<String>,
    pub pure_property_reads: bool,
    pub pure_unknown_globals: bool,
}

/// Turns `import(x)` into `helper(() => import(x), arguments)`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Preload {
    /// Requested like any static import, by each module that needs it.
    pub specifier: String,
    pub export: String,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Es,
    Cjs,
    Iife,
    Umd,
    Amd,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ExportMode {
    #[default]
    Auto,
    Default,
    Named,
    None,
}

/// Decides what is kept and which chunk holds it.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct LinkOptions {
    pub compile: CompileOptions,
    pub format: Format,
    /// The output runs in Node, so `require` of an external can be made to work in an ES chunk.
    pub node: bool,
    pub inline_dynamic_imports: bool,
    pub preserve_modules: bool,
    pub minify_internal_exports: bool,
    /// Chunks export what later bundles need in order to use their modules.
    pub share_modules: bool,
    pub shim_missing_exports: bool,
    pub exports: ExportMode,
    /// From `manualChunks` or `codeSplitting.groups`, highest priority first.
    pub groups: Vec<ChunkGroup>,
}

impl LinkOptions {
    pub fn inlines_dynamic_imports(&self) -> bool {
        self.inline_dynamic_imports || matches!(self.format, Format::Iife | Format::Umd)
    }
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ChunkGroup {
    pub name: String,
    pub modules: Vec<ModuleIdx>,
    /// Leaves the modules' dependencies to automatic chunking.
    pub without_dependencies: bool,
    /// Takes only modules that a user's entry imports statically.
    pub initial_only: bool,
    pub min_size: usize,
    pub max_size: Option<usize>,
    pub min_share_count: usize,
}

/// What JavaScript decided once it had seen the planned chunks.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct RenderOptions {
    /// One for each planned chunk.
    pub chunks: Vec<ChunkText>,
    pub externals: Vec<ExternalText>,
    /// The global of an `iife` or `umd` bundle.
    pub name: Option<String>,
    pub extend: bool,
    pub amd_id: Option<String>,
    /// `None` marks only chunks that have a default export.
    pub es_module: Option<bool>,
    /// Adds `"use strict"` outside ES output. `None` adds it if the entry has it.
    pub strict: Option<bool>,
    pub to_string_tag: bool,
    /// Writes `import()` of an external as `require` in `cjs` output.
    pub require_dynamic_externals: bool,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ChunkText {
    /// Relative to the output folder; it may hold a hash placeholder.
    pub file_name: String,
    pub banner: String,
    pub intro: String,
    pub outro: String,
    pub footer: String,
    /// Expressions that replace `import.meta` properties, such as the URL of an emitted file.
    pub import_meta: Vec<(ModuleIdx, String, String)>,
    /// The preload helper's further arguments for an `import()` of each chunk, by its index.
    pub preload_arguments: Vec<(usize, String)>,
    /// The same for an `import()` that leads to no chunk, or to one not listed above.
    pub default_preload_arguments: String,
    /// Chunks that will not be written, such as those holding only CSS. Static imports of them are left out.
    pub omitted_imports: Vec<usize>,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ExternalText {
    pub module: ModuleIdx,
    /// The specifier to write.
    pub path: String,
    /// `path` starts at the output folder, and is made relative to each chunk.
    pub relative: bool,
    pub global: Option<String>,
}
