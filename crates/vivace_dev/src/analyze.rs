//! Finds what import analysis rewrites or records: imports, `import.meta.env` and what a module accepts.

use serde::{Deserialize, Serialize};
use vivace_compile::{Lexed, lex_module};
use vivace_source::Diagnostic;

/// Offsets count UTF-16 units, as JavaScript strings do.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    /// In the order of the text.
    pub imports: Vec<Import>,
    pub uses_hot: bool,
    pub uses_env: bool,
    pub accepts_self: bool,
    pub accepted_exports: Option<Vec<String>>,
    /// The module's own export names, if it accepts some of them.
    pub exports: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(into = "Row", from = "Row")]
pub struct Import {
    kind: ImportKind,
    /// Absent unless it is a literal.
    pub specifier: Option<String>,
    /// The specifier's expression, the whole statement or call, and the end of the attributes or else the specifier.
    offsets: [u32; 5],
    /// The exports that are used, with `*` for all. Only on request.
    names: Vec<String>,
    /// What the built-in resolver finds for the specifier.
    pub file: Option<String>,
}

/// Tens of thousands cross as JSON, which is half as long without the names of the fields.
type Row = (ImportKind, Option<String>, [u32; 5], Vec<String>, Option<String>);

impl From<Import> for Row {
    fn from(Import { kind, specifier, offsets, names, file }: Import) -> Self {
        (kind, specifier, offsets, names, file)
    }
}

impl From<Row> for Import {
    fn from((kind, specifier, offsets, names, file): Row) -> Self {
        Self { kind, specifier, offsets, names, file }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ImportKind {
    Static,
    Dynamic,
    /// A dependency named in `import.meta.hot.accept`.
    Accept,
}

pub fn analyze(id: &str, code: &str, with_names: bool) -> Result<Analysis, Box<Diagnostic>> {
    let lexed = lex_module(id, code).map_err(|mut errors| Box::new(errors.swap_remove(0)))?;
    if let Some(offset) = lexed.unreadable_accept {
        let message = "import.meta.hot.accept() can only accept string literals or an Array of string literals.";
        return Err(Box::new(Diagnostic::error("INVALID_HOT_ACCEPT", message).at(id, code, offset)));
    }
    let mut analysis = Analysis::of(lexed, with_names);
    if !code.is_ascii() {
        count_in_utf16(&mut analysis.imports, code);
    }
    Ok(analysis)
}

impl Analysis {
    fn of(lexed: Lexed, with_names: bool) -> Self {
        let reads = |name: &str| lexed.meta_properties.iter().any(|each| each == name);
        let (uses_hot, uses_env) = (reads("hot"), reads("env"));
        let imported = lexed.imports.into_iter().map(|import| Import::of(import, with_names));
        let accepted = lexed.accepted.into_iter().map(|(specifier, [start, end])| Import {
            kind: ImportKind::Accept,
            specifier: Some(specifier),
            offsets: [start, end, start, end, end],
            names: Vec::new(),
            file: None,
        });
        let mut imports: Vec<_> = imported.chain(accepted).collect();
        imports.sort_by_key(|import| import.offsets[2]);
        let exports = if lexed.accepted_exports.is_some() { lexed.exports } else { Vec::new() };
        let Lexed { accepts_self, accepted_exports, .. } = lexed;
        Self { imports, uses_hot, uses_env, accepts_self, accepted_exports, exports }
    }
}

impl Import {
    fn of(import: vivace_compile::Import, with_names: bool) -> Self {
        let ([from, to], [start, end]) = (import.range, import.statement);
        let mut names: Vec<_> = import.bindings.into_iter().filter(|_| with_names).map(|(name, _)| name).collect();
        if with_names && import.kind == vivace_compile::ImportKind::ReexportAll {
            names.push("*".to_owned());
        }
        let kind =
            if import.kind == vivace_compile::ImportKind::Dynamic { ImportKind::Dynamic } else { ImportKind::Static };
        let attributes_end = if import.has_options { end - 1 } else { import.attributes.map_or(to, |(_, at)| at[1]) };
        Self { kind, specifier: import.specifier, offsets: [from, to, start, end, attributes_end], names, file: None }
    }
}

fn count_in_utf16(imports: &mut [Import], code: &str) {
    let mut offsets: Vec<&mut u32> = imports.iter_mut().flat_map(|import| &mut import.offsets).collect();
    offsets.sort_by_key(|offset| **offset);
    let (mut bytes, mut units) = (0, 0);
    for offset in offsets {
        units += code[bytes..*offset as usize].encode_utf16().count() as u32;
        bytes = *offset as usize;
        *offset = units;
    }
}
