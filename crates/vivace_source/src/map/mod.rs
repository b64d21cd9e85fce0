//! Source maps in decoded form, which is what joining and composing need.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct SourceMap {
    pub sources: Vec<String>,
    /// One entry for each source.
    pub contents: Vec<Option<Arc<str>>>,
    pub names: Vec<String>,
    /// Sorted by generated position.
    pub mappings: Vec<Mapping>,
}

/// Lines and UTF-16 columns count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mapping {
    pub line: u32,
    pub column: u32,
    /// An index into `sources`, or [`Mapping::NONE`] for generated code.
    pub source: u32,
    pub source_line: u32,
    pub source_column: u32,
    /// An index into `names`, or [`Mapping::NONE`].
    pub name: u32,
}

impl Mapping {
    pub const NONE: u32 = u32::MAX;
}

impl SourceMap {
    /// The mapping that covers a generated position.
    pub fn lookup(&self, line: u32, column: u32) -> Option<&Mapping> {
        let after = self.mappings.partition_point(|mapping| (mapping.line, mapping.column) <= (line, column));
        self.mappings[..after].last().filter(|mapping| mapping.line == line && mapping.source != Mapping::NONE)
    }
}
