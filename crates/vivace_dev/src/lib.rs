//! The dev server's native half.
//!
//! `walk` follows imports ahead of the browser, and finishes the modules that need no JavaScript hook. `compile` does
//! the native steps of the others. `pack` turns modules into functions, so that many fit in one response. `store` keeps
//! the results of all three on disk. `watch` reports changes to files.

mod analyze;
mod compile;
mod pack;
mod sheet;
mod store;
mod walk;
mod watch;

pub use analyze::{Analysis, analyze};
pub use compile::{Compiled, Job, Stage};
pub use pack::{Form, Linkage, Packed, pack_module, packed_map};
pub use sheet::sheet_module;
pub use store::Store;
pub use walk::Walk;
pub use watch::{Change, FileWatcher, WatchEvent};
