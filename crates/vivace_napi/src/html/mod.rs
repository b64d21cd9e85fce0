//! Bindings for html.
