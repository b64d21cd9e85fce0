//! What the linker knows of a module. Facts are plain data that depend on the module's text alone.

use std::ops::Range;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// Short text is held in line: the linker's time goes to following pointers.
pub type Name = CompactString;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Facts {
    pub is_commonjs: bool,
    /// Static requests come first, in source order.
    pub requests: Vec<Request>,
    pub imports: Vec<Import>,
    /// Sorted by name.
    pub exports: Vec<Export>,
    /// The requests of `export * from`.
    pub stars: Vec<u32>,
    pub symbols: Vec<Symbol>,
    pub parts: Vec<Part>,
    pub dynamic_imports: Vec<DynamicImport>,
    /// The `import.meta` properties that the code reads; the empty name is the object itself.
    pub meta_properties: Vec<String>,
    /// The symbol of the preload helper, if the module has an `import()` to wrap.
    pub preload: Option<u32>,
    /// A direct `eval` can see every name, so none is dropped or shortened.
    pub has_eval: bool,
    /// Names that nothing at the top of a chunk may take.
    pub globals: Vec<Name>,
    /// The sorted names of inner scopes. Empty when minified, where [`Symbol::shadow`] does their job.
    pub inner_names: Vec<Name>,
    /// As [`Symbol::shadow`], for the names that stand in for `require` and `import()`.
    pub shadow: u32,
    /// What the code of a CommonJS module calls `exports` and `module`.
    pub parameters: Vec<String>,
    pub directives: Vec<String>,
    pub hashbang: Option<String>,
}

impl Facts {
    pub fn export(&self, name: &str) -> Option<u32> {
        let index = self.exports.binary_search_by(|export| export.name.as_str().cmp(name)).ok()?;
        Some(self.exports[index].symbol)
    }

    /// Facts last as long as the build, so what their lists grew past would too.
    pub fn trim(&mut self) {
        self.requests.shrink_to_fit();
        self.imports.shrink_to_fit();
        self.exports.shrink_to_fit();
        self.symbols.shrink_to_fit();
        self.parts.shrink_to_fit();
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Request {
    pub specifier: Name,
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
    pub name: Option<Name>,
    pub offset: u32,
    /// The module's own code refers to it, so it is more than a re-export.
    pub used_locally: bool,
    /// It decides a branch, so knowing its value would remove code.
    pub tested: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Export {
    pub name: Name,
    pub symbol: u32,
}

/// A name at the top of a module.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Symbol {
    /// Empty where the source gives none.
    pub name: Name,
    pub kind: SymbolKind,
    /// The parts that must be kept with it.
    pub parts: SmallVec<[u32; 2]>,
    pub mutated: bool,
    /// Any code that can read it sees the same value.
    pub fixed: bool,
    /// Calling it has no effect.
    pub pure_call: bool,
    /// It gives its name to a function or class.
    pub names_function: bool,
    /// How many of the shortest names are taken by inner scopes where it is used.
    pub shadow: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum SymbolKind {
    #[default]
    Variable,
    Function,
    Class,
    Constant(Constant),
    /// A variable that only copies another symbol.
    Alias(u32),
    /// An index into [`Facts::imports`].
    Import(u32),
    /// `import.a.b`, which may turn out to name an export of a namespace.
    Member {
        of: u32,
        path: Box<[Name]>,
        offset: u32,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Constant {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String(Box<str>),
}

/// A top-level statement or declarator: the unit of tree shaking.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Part {
    pub kind: PartKind,
    pub behaviour: Behaviour,
    pub awaits: bool,
    /// Its last semicolon is not a statement of its own, as that of `for (;;);` is.
    pub ends_in_expression: bool,
    /// Imports that it reads as it runs. What they turn out to be can raise its behaviour.
    pub reads: SmallVec<[u32; 2]>,
    /// Symbols that it calls as it runs. It has an effect unless they are all pure.
    pub calls: SmallVec<[u32; 2]>,
    /// Its share of the fragment.
    pub text: Range<u32>,
    pub holes: Range<u32>,
    pub tokens: Range<u32>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum PartKind {
    #[default]
    Statement,
    Variable,
    Function,
    Class(u32),
}

/// How much it matters when code runs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Behaviour {
    #[default]
    Inert,
    /// Changes nothing, but its result may depend on what ran before.
    Reads,
    /// Reads a variable that is known to change.
    Snapshots,
    Effects,
}

/// One `import()` of a literal.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct DynamicImport {
    pub request: u32,
    /// The exports that its result is asked for. `None` if the namespace escapes.
    pub names: Option<Vec<String>>,
}
