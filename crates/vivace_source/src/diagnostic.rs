use serde::{Deserialize, Serialize};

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
    pub fn at(mut self, id: &str, source: &str, offset: u32) -> Self {
        let before = &source[..source.floor_char_boundary(offset as usize)];
        let line_start = before.rfind('\n').map_or(0, |index| index + 1);
        let line = before.matches('\n').count() as u32 + 1;
        self.id = Some(id.to_owned());
        self.loc = Some(Location { line, column: before[line_start..].encode_utf16().count() as u32 });
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}
