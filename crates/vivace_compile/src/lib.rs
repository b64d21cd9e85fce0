//! Everything done to one script on its own.
//!
//! [`ScriptOptions`] decide a module's [`Passes`]. [`prepare`] runs them on a tree for the linker, and [`transform`]
//! prints that tree for the dev server and the public API.

mod diagnostics;
mod es5;
pub mod estree;
pub mod expand;
mod lex;
mod minify;
mod options;
mod parse;
mod passes;
mod prepare;
mod runtime;
mod ssr;
mod transform;

pub use diagnostics::from_oxc;
pub use es5::check_es5;
pub use lex::{Import, ImportKind, Lexed, imported_name, lex_imports, lex_module, lex_parsed};
pub use minify::{MinifyOptions, minify};
pub use options::{ScriptOptions, Settings};
pub use parse::{Lang, with_arena};
pub use passes::{Passes, RefreshFooter};
pub use prepare::{Prepared, prepare};
pub use runtime::runtime_module;
pub use ssr::{SsrModule, ssr_transform};
pub use transform::{Transformed, transform};

/// Every error that one module has.
pub type Result<T> = std::result::Result<T, Vec<vivace_source::Diagnostic>>;
