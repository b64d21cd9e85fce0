//! The bundler. A build reads down this list:
//!
//! 1. [`scan`] resolves, loads and transforms modules in parallel, and has [`compile`] reduce each to
//!    [`facts`] and a text fragment. The result is a [`graph::Graph`].
//! 2. [`plan::Plan`] links the facts and sorts modules into chunks, once for each output.
//! 3. [`plan::Plan::render`] fills the fragments' holes and joins them.
//! 4. [`output`] hashes, names and writes the files.

mod chunk;
pub mod compile;
mod cycles;
pub mod facts;
pub mod fragment;
pub mod graph;
mod link;
pub mod options;
pub mod output;
pub mod plan;
mod render;
pub mod scan;
mod share;
