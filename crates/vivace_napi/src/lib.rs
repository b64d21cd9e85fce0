//! The Node-API addon: converts and delegates.

pub mod css;
pub mod dev;
pub mod html;
pub mod output;
pub mod resolve;
pub mod scan;
pub mod script;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
