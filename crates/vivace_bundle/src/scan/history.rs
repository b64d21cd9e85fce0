//! The maps of the hooks that changed a module, collapsed into one as they arrive.

use std::{path::Path, sync::Arc};

use serde::Deserialize;
use vivace_source::{Diagnostic, Mapping, RawMap, SourceMap, path::without_query};

use super::ids::join;
use crate::graph::Origin;

/// What a hook said about the code that it returned.
#[derive(Deserialize)]
pub struct Change {
    plugin: String,
    map: Option<RawMap>,
    /// It returned `map: null`: everything stayed where it was.
    #[serde(default)]
    kept: bool,
}

#[derive(Clone, Default)]
pub struct History {
    /// The text before the first change. `None` while there was none.
    original: Option<Arc<str>>,
    /// `None` while positions are those of the original. Empty once they are lost.
    map: Option<SourceMap>,
    /// The first plugin that moved code and gave no map.
    broken_by: Option<String>,
}

impl History {
    pub fn unmapped() -> Self {
        Self { map: Some(SourceMap::default()), ..Self::default() }
    }

    pub fn of_loaded(id: &str, change: Option<Change>) -> Result<Self, Diagnostic> {
        let Some(Change { plugin, map: Some(map), .. }) = change else { return Ok(Self::default()) };
        Ok(Self { map: Some(with_absolute_sources(decode(map, &plugin, id)?, id)), ..Self::default() })
    }

    /// `before` is the text that the first of the hooks was given.
    pub fn record(&mut self, id: &str, before: &Arc<str>, changes: Vec<Change>) -> Result<(), Diagnostic> {
        for Change { plugin, map, kept } in changes {
            self.original.get_or_insert_with(|| Arc::clone(before));
            match map {
                Some(map) => self.add(id, before, decode(map, &plugin, id)?),
                None if kept => {}
                None if self.is_lost() => {}
                None => *self = Self { broken_by: Some(plugin), ..Self::unmapped() },
            }
        }
        Ok(())
    }

    pub fn add(&mut self, id: &str, before: &Arc<str>, map: SourceMap) {
        let original = self.original.get_or_insert_with(|| Arc::clone(before));
        self.map = Some(match &self.map {
            Some(earlier) => map.compose(earlier),
            // A preprocessor that pulled in other files is the only one to know them.
            None if map.sources.len() > 1 => with_absolute_sources(map, id),
            None => SourceMap { sources: vec![id.to_owned()], contents: vec![Some(Arc::clone(original))], ..map },
        });
    }

    pub fn is_lost(&self) -> bool {
        self.map.as_ref().is_some_and(|map| map.mappings.is_empty())
    }

    pub fn trace(&self, id: &str, diagnostic: Diagnostic) -> Diagnostic {
        match &self.map {
            Some(map) if diagnostic.id.as_deref() == Some(id) => diagnostic.traced_through(map),
            _ => diagnostic,
        }
    }

    pub fn into_map(self, id: &str, code: &Arc<str>) -> SourceMap {
        self.map.unwrap_or_else(|| identity(id, self.original.as_ref().unwrap_or(code)))
    }

    /// Also gives the plugin to blame if the positions are lost.
    pub fn into_origin(self, id: &str, code: &Arc<str>) -> (Origin, Option<String>) {
        let is_virtual = |source: &str| source.starts_with('\0');
        let only_virtual =
            self.map.as_ref().map_or(is_virtual(id), |map| map.sources.iter().all(|name| is_virtual(name)));
        if self.is_lost() || only_virtual {
            return (Origin::Unmapped, self.broken_by.filter(|_| !is_virtual(id)));
        }
        let is_untouched = self.map.is_none() && self.original.is_none();
        (if is_untouched { Origin::Itself } else { Origin::Mapped(self.into_map(id, code)) }, None)
    }
}

fn decode(map: RawMap, plugin: &str, id: &str) -> Result<SourceMap, Diagnostic> {
    SourceMap::try_from(map).map_err(|reason| {
        let message = format!("The plugin \"{plugin}\" returned an invalid source map: {reason}");
        Diagnostic::error("SOURCEMAP_ERROR", message).in_file(id)
    })
}

fn with_absolute_sources(mut map: SourceMap, id: &str) -> SourceMap {
    let folder = Path::new(without_query(id)).parent().filter(|folder| folder.has_root()).and_then(Path::to_str);
    for source in &mut map.sources {
        if source.is_empty() {
            id.clone_into(source);
        } else if let Some(folder) = folder.filter(|_| !source.contains("://") && !source.starts_with('\0')) {
            *source = join(folder, source);
        }
    }
    map
}

/// Maps the start of each word and each other visible character to itself.
fn identity(id: &str, code: &Arc<str>) -> SourceMap {
    let mut mappings = Vec::new();
    for (line, text) in (0..).zip(code.split('\n')) {
        let (mut column, mut in_word) = (0, false);
        for character in text.chars() {
            let is_word = character.is_alphanumeric() || matches!(character, '_' | '$');
            if column == 0 || !(character.is_whitespace() || is_word && in_word) {
                mappings.push(Mapping {
                    line,
                    column,
                    source: 0,
                    source_line: line,
                    source_column: column,
                    name: Mapping::NONE,
                });
            }
            in_word = is_word;
            column += character.len_utf16() as u32;
        }
    }
    SourceMap { sources: vec![id.to_owned()], contents: vec![Some(Arc::clone(code))], names: Vec::new(), mappings }
}
