//! What the linker knows of a module. Facts are plain data that depend on the module's text alone.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Facts {
    pub is_commonjs: bool,
    /// Static requests come first, in source order.
    pub requests: Vec<Request>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// The requests of `export * from`.
    pub stars: Vec<u32>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Request {
    pub specifier: String,
    pub kind: RequestKind,
    pub attributes: Vec<(String, String)>,
    /// Where the specifier stands in the source, in bytes.
    pub offset: u32,
    /// Inside a `try`, so the code may expect it to be missing.
    pub optional: bool,
    /// Written as `import "x"` at least once.
    pub bare: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum RequestKind {
    Static,
    Dynamic,
    Require,
}

/// An imported binding. `export { a } from` is an import and an export of one symbol.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Import {
    pub symbol: u32,
    pub request: u32,
    /// `None` for the namespace.
    pub name: Option<String>,
    pub offset: u32,
    /// The module's own code refers to it, so it is more than a re-export.
    pub used_locally: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Export {
    pub name: String,
    pub symbol: u32,
}
