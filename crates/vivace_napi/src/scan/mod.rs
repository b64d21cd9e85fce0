//! Bindings for scan.
