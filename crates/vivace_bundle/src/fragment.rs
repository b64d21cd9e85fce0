//! A module's final text, with holes for all that only the linker knows.

use serde::{Deserialize, Serialize};

use crate::facts::{Name, Part};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fragment {
    pub text: String,
    pub holes: Vec<Hole>,
    /// Source positions, packed by [`TokenWriter`]. A string, so that the cache copies it in one piece.
    pub tokens: String,
    /// The original names that tokens refer to.
    pub names: Vec<Name>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Hole {
    pub offset: u32,
    pub kind: HoleKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum HoleKind {
    Symbol(u32),
    /// A symbol that is called, and must not gain a `this` by becoming a property.
    Callee(u32),
    /// An index into the facts' dynamic imports.
    DynamicImport(u32),
    /// The keyword of any other `import()`.
    ImportFunction,
    /// The request of a `require` call.
    Require(u32),
    /// `require` used in any other way.
    RequireFunction,
    /// An index into the facts' meta properties.
    Meta(u32),
    /// The keyword of a top-level variable. It goes when the module is wrapped and its variables move out.
    Var {
        before_brace: bool,
    },
}

impl Fragment {
    pub fn holes_of(&self, part: &Part) -> &[Hole] {
        &self.holes[part.holes.start as usize..part.holes.end as usize]
    }

    pub fn tokens_of(&self, part: &Part) -> Tokens<'_> {
        let bytes = &self.tokens.as_bytes()[part.tokens.start as usize..part.tokens.end as usize];
        Tokens { bytes: bytes.iter(), last: Token { position: part.text.start + part.holes.start, ..Token::default() } }
    }
}

/// Ties a place in the fragment to one in the source.
#[derive(Debug, Clone, Copy, Default)]
pub struct Token {
    /// A byte offset in which each earlier hole counts as one, so that a hole and the text after it differ.
    pub position: u32,
    pub line: u32,
    pub column: u32,
    /// An index into [`Fragment::names`] plus one, or 0.
    pub name: u32,
}

/// Packs the tokens of one part as differences, six bits to an ASCII byte.
pub struct TokenWriter<'a> {
    packed: &'a mut String,
    last: Token,
}

impl<'a> TokenWriter<'a> {
    pub fn new(packed: &'a mut String, position: u32) -> Self {
        Self { packed, last: Token { position, ..Token::default() } }
    }

    pub fn push(&mut self, token: Token) {
        let zigzag = |now: u32, before: u32| {
            let difference = now.wrapping_sub(before) as i32;
            ((difference << 1) ^ (difference >> 31)) as u32
        };
        let advance = token.position - self.last.position;
        for mut value in
            [advance, zigzag(token.line, self.last.line), zigzag(token.column, self.last.column), token.name]
        {
            while value >= 64 {
                self.packed.push(char::from(value as u8 & 63 | 64));
                value >>= 6;
            }
            self.packed.push(char::from(value as u8));
        }
        self.last = token;
    }
}

pub struct Tokens<'a> {
    bytes: std::slice::Iter<'a, u8>,
    last: Token,
}

impl Tokens<'_> {
    fn number(&mut self) -> Option<u32> {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = *self.bytes.next()?;
            value |= u32::from(byte & 63) << shift;
            if byte < 64 {
                return Some(value);
            }
            shift += 6;
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let apply = |before: u32, zigzag: u32| before.wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg());
        self.last = Token {
            position: self.last.position + self.number()?,
            line: apply(self.last.line, self.number()?),
            column: apply(self.last.column, self.number()?),
            name: self.number()?,
        };
        Some(self.last)
    }
}
