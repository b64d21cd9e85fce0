//! Finds the file behind an import, by Vite's rules.
//!
//! `search` sorts a specifier by its form and hands it to `files` (paths), `packages` (bare names) or
//! `externals` (what a server leaves to Node). They all see the file system through the cache in `disk`.
//! Paths are strings with forward slashes on every platform, as module ids are.

mod alias;
mod builtins;
mod disk;
mod errors;
mod exports;
mod externals;
mod files;
mod hints;
mod manifest;
mod options;
mod packages;
mod resolver;
mod search;
mod stamp;
mod stubs;
mod tsconfig;

pub use alias::{Alias, Aliases};
pub use builtins::is_node_builtin;
pub use disk::forget_disk;
pub use options::{Externals, PatternsOrAll, ResolveOptions};
pub use oxc_resolver::{CompilerOptions, TsConfig};
pub use resolver::Resolver;
pub use stamp::stamp;
pub use stubs::{BROWSER_EXTERNAL, OPTIONAL_PEER, load_stub};
pub use tsconfig::Tsconfigs;
use vivace_source::{Diagnostic, path};

pub type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// Picks the `import` or the `require` condition of a package's `exports`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum ImportKind {
    #[default]
    Import,
    Require,
}

/// What a file's extension or its nearest `package.json` declares.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Format {
    #[default]
    Unknown,
    Module,
    CommonJs,
}

#[derive(Debug, Clone, Default)]
pub struct Resolution {
    /// A real path followed by the specifier's query and hash, a stub's id, or an external's specifier.
    pub id: String,
    pub external: bool,
    /// What the package's `sideEffects` says of this file.
    pub side_effects: Option<bool>,
    pub format: Format,
    pub warning: Option<Box<Diagnostic>>,
}

impl Resolution {
    fn of(id: impl Into<String>) -> Self {
        Self { id: id.into(), ..Self::default() }
    }

    fn external(id: impl Into<String>) -> Self {
        Self { external: true, ..Self::of(id) }
    }
}
