//! Style sheets. Text is edited in place, so that what a browser would accept or skip reaches it unchanged;
//! only [`lightning`], which lowers and minifies, builds a tree.

mod hoist;
pub mod lightning;
pub mod modules;
pub mod references;
mod step;
mod syntax;

pub use hoist::hoist_leading_rules;
pub use step::{StepOptions, StyleModule, compile_import, is_style_request};
