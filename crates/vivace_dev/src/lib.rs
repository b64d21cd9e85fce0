//! The dev server's native half.
//!
//! `compile` reads, transforms and analyses modules in parallel, ahead of the browser. `pack` turns finished modules
//! into functions, so that many fit in one response. `store` keeps the results of both on disk. `watch` reports changes
//! to files.

mod analyze;
mod compile;
mod pack;
mod store;
mod watch;

pub use analyze::{Analysis, analyze};
pub use compile::{Compiled, Job, Stage};
pub use pack::{Linkage, Packed, pack_module, packed_map};
pub use store::Store;
pub use watch::{Change, FileWatcher, WatchEvent};
