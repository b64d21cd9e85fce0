//! Bindings for script.
