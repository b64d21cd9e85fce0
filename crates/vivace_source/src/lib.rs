//! Paths, reading and decoding files, source maps and diagnostics.

mod decode;
mod diagnostic;
mod edits;
mod filter;
mod frame;
mod js_regex;
pub mod limits;
mod lines;
pub mod map;
pub mod path;
mod regex_guard;

pub use decode::{decode, read_text};
pub use diagnostic::{Diagnostic, Location, Severity};
pub use edits::Edits;
pub use filter::{PathFilter, Pattern};
pub use frame::code_frame;
pub use js_regex::JsRegex;
pub use lines::LineIndex;
pub use map::{Mapping, RawMap, SourceMap, write_json_string};
