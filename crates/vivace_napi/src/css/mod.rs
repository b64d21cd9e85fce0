//! Bindings for css.
