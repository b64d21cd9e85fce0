//! Bindings for output.
