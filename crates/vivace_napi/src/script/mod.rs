//! Bindings for the work on one script. Options arrive as JSON, and failures leave as diagnostics.

pub mod compile;
pub mod inspect;
pub mod job;
pub mod source;

use vivace_source::limits::STACK_SIZE;

/// Parsers recurse, so every worker needs the stack that the nesting limits assume.
#[napi_derive::napi(module_exports)]
pub fn size_worker_stacks() {
    let _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
}
