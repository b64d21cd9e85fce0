use rustc_hash::FxHashMap;

use super::{Mapping, SourceMap};

impl SourceMap {
    /// One map for two steps: `self` leads into the code that `earlier` describes, whatever it calls that code.
    pub fn compose(&self, earlier: &SourceMap) -> SourceMap {
        let line_starts = line_starts(&earlier.mappings);
        let mut names: Vec<String> = Vec::new();
        let mut name_indexes: FxHashMap<&str, u32> = FxHashMap::default();
        let mut mappings: Vec<Mapping> = Vec::with_capacity(self.mappings.len());
        for mapping in &self.mappings {
            let Some(origin) = find_origin(mapping, &earlier.mappings, &line_starts) else {
                // Generated code must not pass for the tail of the mapping before it.
                if mappings.last().is_some_and(|last| last.line == mapping.line && last.source != Mapping::NONE) {
                    mappings.push(Mapping { source: Mapping::NONE, name: Mapping::NONE, ..*mapping });
                }
                continue;
            };
            let name = earlier.names.get(origin.name as usize).or_else(|| self.names.get(mapping.name as usize));
            let name = name.map_or(Mapping::NONE, |name| {
                *name_indexes.entry(name).or_insert_with(|| {
                    names.push(name.clone());
                    names.len() as u32 - 1
                })
            });
            let composed = Mapping { line: mapping.line, column: mapping.column, name, ..*origin };
            // A mapping reaches to the next one, so a repeat adds nothing.
            if mappings.last().is_none_or(|last| Mapping { column: composed.column, ..*last } != composed) {
                mappings.push(composed);
            }
        }
        SourceMap { sources: earlier.sources.clone(), contents: earlier.contents.clone(), names, mappings }
    }
}

fn find_origin<'a>(mapping: &Mapping, earlier: &'a [Mapping], line_starts: &[usize]) -> Option<&'a Mapping> {
    let line = mapping.source_line as usize;
    let on_line = &earlier[*line_starts.get(line)?..*line_starts.get(line + 1)?];
    let before = &on_line[..on_line.partition_point(|origin| origin.column <= mapping.source_column)];
    before.last().filter(|origin| origin.source != Mapping::NONE && mapping.source != Mapping::NONE)
}

/// For each line, and one past the last, the index of its first mapping.
fn line_starts(mappings: &[Mapping]) -> Vec<usize> {
    let mut starts = Vec::new();
    for (index, mapping) in mappings.iter().enumerate() {
        starts.resize(starts.len().max(mapping.line as usize + 1), index);
    }
    starts.push(mappings.len());
    starts
}
