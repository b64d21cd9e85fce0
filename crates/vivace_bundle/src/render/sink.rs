//! Where a chunk's code goes. It is produced twice by the same code: once to see what it uses, and once to write it.

use crate::{
    chunk::Import,
    facts::{Part, Request},
    link::nodes::{NodeIdx, SymbolIdx},
};

/// Where a name is written, which decides what could hide it.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// The node whose inner scopes enclose it.
    pub node: Option<NodeIdx>,
    /// The symbol that the source has in this place.
    pub local: Option<u32>,
    pub shadow: u32,
}

pub trait Sink {
    fn name(&mut self, symbol: SymbolIdx, site: Site);
    /// The property under which a chunk exports a symbol, with its dot. The result of a load always has one.
    fn export_of(&mut self, chunk: usize, symbol: SymbolIdx, is_loaded: bool);
    /// A promise of a chunk's or an external module's exports.
    fn load(&mut self, import: Import, request: &Request);
    fn meta(&mut self, node: NodeIdx, property: &str);

    fn text(&mut self, _text: &str) {}
    /// The quoted specifier of an external module.
    fn specifier(&mut self, _node: NodeIdx) {}
    fn import_function(&mut self) {}
    fn preload_arguments(&mut self, _chunk: Option<usize>) {}
    fn begin_module(&mut self, _node: NodeIdx) {}
    fn end_module(&mut self) {}
    /// `position` is where in the part the text goes on, counted as tokens count it.
    fn begin_part(&mut self, _node: NodeIdx, _part: &Part, _position: u32) {}
    /// The part's next stretch of text.
    fn copy(&mut self, _text: &str) {}
    fn begin_hole(&mut self) {}
    /// Takes back a semicolon that was just written.
    fn reopen_statement(&mut self) {}
}
