//! Bindings for resolve.
