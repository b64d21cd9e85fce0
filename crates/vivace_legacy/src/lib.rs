//! Lowering for old browsers, on swc.

mod decorators;
mod helpers;
mod literals;
mod lower;
mod options;
mod text;

pub use decorators::lower_decorators;
pub use helpers::helper_library;
pub use lower::{Lowered, lower};
pub use options::{LowerOptions, is_es5};
pub use text::{Failure, Printed};

/// swc's passes recurse with large frames.
const STACK_SIZE: usize = 512 << 20;

/// Runs `work` on a stack that fits any code within the engine's nesting limits, and turns a panic into a failure.
pub fn guarded<T: Send>(work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        thread.map_err(|error| Failure::new(error.to_string()))?.join().unwrap_or_else(|panic| {
            let reason = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Failure::new(format!("swc failed: {}", reason.unwrap_or("no reason given"))))
        })
    })
}
