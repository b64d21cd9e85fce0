//! Lowering for old browsers, on swc.
