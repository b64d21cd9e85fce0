//! What the scan hands to the linker.

use std::sync::{Arc, Weak};

use oxc_index::IndexVec;
use vivace_cache::Cache;
use vivace_compile::Passes;
use vivace_source::SourceMap;

use crate::{compile::CompiledModule, options::CompileOptions};

oxc_index::define_index_type! {
    /// Given out in the order of discovery, which varies between runs: no output may depend on it.
    pub struct ModuleIdx = u32;
}

pub struct Graph {
    pub modules: IndexVec<ModuleIdx, Module>,
    /// The user's entries in their order, then emitted chunks in a repeatable order.
    pub entries: Vec<Entry>,
    /// What the modules were compiled with. An output that needs other options compiles them again.
    pub options: CompileOptions,
    /// It ends when the build is closed, which a graph may outlive.
    pub cache: Weak<Cache>,
}

pub struct Module {
    pub id: Arc<str>,
    /// The id relative to the project, for all that must not depend on its location.
    pub stable_id: String,
    pub side_effects: SideEffects,
    /// `None` for an external module.
    pub script: Option<Script>,
}

pub struct Script {
    /// The text after the last JavaScript `transform` hook.
    pub code: Arc<str>,
    /// The native work that `code` still needs.
    pub passes: Passes,
    pub declared_format: DeclaredFormat,
    pub origin: Origin,
    pub compiled: Arc<CompiledModule>,
    /// One for each of the facts' requests. `None` where the scan skipped an unused branch of a barrel.
    pub targets: Vec<Option<ModuleIdx>>,
}

/// How positions in [`Script::code`] lead back to the user's files.
pub enum Origin {
    /// The code is the source.
    Itself,
    /// The collapsed maps of the hooks that changed it, with absolute sources.
    Mapped(SourceMap),
    /// Generated code, left out of source maps.
    Unmapped,
}

/// What the extension or the nearest `package.json` says.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum DeclaredFormat {
    #[default]
    Unknown,
    Module,
    CommonJs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SideEffects {
    /// Runs only if one of its exports is used.
    None,
    /// Runs if any statement has an effect.
    Analyzed,
    /// Kept whole.
    NoTreeshake,
}

pub struct Entry {
    pub module: ModuleIdx,
    pub name: Option<String>,
    /// Emitted by a plugin, not listed in `input`.
    pub emitted: bool,
    /// An exact name from `emitFile`. Such an entry always gets a chunk of its own.
    pub file_name: Option<String>,
    pub signature: Signature,
}

/// Rollup's `preserveEntrySignatures`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signature {
    Strict,
    ExportsOnly,
    AllowExtension,
    Ignored,
}
