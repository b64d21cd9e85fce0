//! Reading and decoding files, source maps and diagnostics.

mod diagnostic;
pub mod map;

pub use diagnostic::{Diagnostic, Location, Severity};
pub use map::{Mapping, SourceMap};
