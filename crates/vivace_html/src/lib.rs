//! Finds the files that pages and scripts refer to by URL.
//!
//! Nothing here rewrites text: what a URL becomes is up to plugins. Positions count UTF-16 units, so that JavaScript
//! can splice the string that it passed in.

mod file_urls;
mod offsets;
mod page;

pub use file_urls::{FileUrl, WorkerType, find_file_urls};
pub use page::{Attribute, Element, Page, Problem, scan_page};
