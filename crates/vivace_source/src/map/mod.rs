//! Source maps in decoded form, which is what joining and composing need.

mod compose;
mod json;
mod vlq;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use json::{RawMap, data_url, write_json_string};
pub use vlq::{decode_mappings, encode_mappings};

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

impl From<oxc_sourcemap::SourceMap<'_>> for SourceMap {
    fn from(map: oxc_sourcemap::SourceMap) -> Self {
        let mappings = map.get_tokens().map(|token| Mapping {
            line: token.get_dst_line(),
            column: token.get_dst_col(),
            source: token.get_source_id().unwrap_or(Mapping::NONE),
            source_line: token.get_src_line(),
            source_column: token.get_src_col(),
            name: token.get_name_id().unwrap_or(Mapping::NONE),
        });
        let sources: Vec<String> = map.get_sources().map(str::to_owned).collect();
        let contents = (0..sources.len() as u32).map(|index| map.get_source_content(index).map(Arc::from)).collect();
        Self { sources, contents, names: map.get_names().map(str::to_owned).collect(), mappings: mappings.collect() }
    }
}
