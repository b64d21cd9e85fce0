//! Bindings for dev.
