use serde::{Deserialize, Serialize};

use crate::{LineIndex, SourceMap, code_frame};

/// What failed, where, and what to try. It crosses to JavaScript as data.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name such as `PARSE_ERROR`; Rollup's name where it has one.
    pub code: String,
    pub message: String,
    pub id: Option<String>,
    pub loc: Option<Location>,
    pub frame: Option<String>,
    pub help: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
}

/// Lines count from 1 and UTF-16 columns from 0, as in Rollup.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Location {
    pub line: u32,
    pub column: u32,
}

impl Diagnostic {
    pub fn error(code: &str, message: impl Into<String>) -> Self {
        let (code, message) = (code.to_owned(), message.into());
        Self { severity: Severity::Error, code, message, id: None, loc: None, frame: None, help: None }
    }

    pub fn warning(code: &str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    /// Points at the byte `offset` of `source`, the text of the module `id`.
    pub fn at(self, id: &str, source: &str, offset: u32) -> Self {
        let (line, column) = LineIndex::new(source).position(offset);
        self.at_location(id, source, Location { line: line + 1, column })
    }

    pub fn at_location(mut self, id: &str, source: &str, location: Location) -> Self {
        self.loc = Some(location);
        self.frame = Some(code_frame(source, location));
        self.in_file(id)
    }

    pub fn in_file(mut self, id: &str) -> Self {
        self.id = Some(id.to_owned());
        self
    }

    /// Moves a position in generated code to the original file. Without a mapping it stays where it is.
    pub fn traced_through(mut self, map: &SourceMap) -> Self {
        let Some(mapping) = self.loc.and_then(|loc| map.lookup(loc.line.saturating_sub(1), loc.column)) else {
            return self;
        };
        let location = Location { line: mapping.source_line + 1, column: mapping.source_column };
        let content = map.contents.get(mapping.source as usize).and_then(Option::as_deref);
        self.loc = Some(location);
        self.frame = content.map(|content| code_frame(content, location));
        match map.sources.get(mapping.source as usize).filter(|source| !source.is_empty()) {
            Some(source) => self.in_file(source),
            None => self,
        }
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}
