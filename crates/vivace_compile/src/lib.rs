//! Everything done to one script on its own.

mod prepare;

pub use prepare::{Lang, Passes, Prepared, prepare};
