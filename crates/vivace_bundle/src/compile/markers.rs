//! Identifiers that stand in the tree for holes, and are cut out of the printed text.

use std::fmt::Write;

use memchr::memmem;
use oxc::{allocator::Allocator, str::Ident};

use crate::fragment::HoleKind;

pub struct Markers<'a> {
    arena: &'a Allocator,
    /// Occurs nowhere in the source. A marker is this, an index and `$`.
    pub prefix: String,
    /// `None` is the boundary between two parts.
    kinds: Vec<Option<HoleKind>>,
    buffer: String,
}

impl<'a> Markers<'a> {
    pub fn new(arena: &'a Allocator, source: &str) -> Self {
        let mut prefix = String::from("$Qz_");
        while memmem::find(source.as_bytes(), prefix.as_bytes()).is_some() {
            prefix.push_str("q_");
        }
        Self { arena, prefix, kinds: Vec::new(), buffer: String::new() }
    }

    pub fn hole(&mut self, kind: HoleKind) -> Ident<'a> {
        self.add(Some(kind))
    }

    pub fn boundary(&mut self) -> Ident<'a> {
        self.add(None)
    }

    fn add(&mut self, kind: Option<HoleKind>) -> Ident<'a> {
        self.buffer.clear();
        let _ = write!(self.buffer, "{}{}$", self.prefix, self.kinds.len());
        self.kinds.push(kind);
        Ident::from(self.arena.alloc_str(&self.buffer))
    }

    /// The marker that `text` starts with, and its length.
    pub fn read(&self, text: &str) -> Option<(Option<HoleKind>, usize)> {
        let rest = text.strip_prefix(self.prefix.as_str())?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let kind = *self.kinds.get(rest[..digits].parse::<usize>().ok()?)?;
        Some((kind, self.prefix.len() + digits + 1))
    }

    pub fn symbol(&self, name: &str) -> Option<u32> {
        match self.read(name)?.0? {
            HoleKind::Symbol(symbol) | HoleKind::Callee(symbol) => Some(symbol),
            _ => None,
        }
    }
}
