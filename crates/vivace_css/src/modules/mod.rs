//! CSS modules, with the names that postcss-modules gives by default.
//!
//! Wherever a sheet goes beyond classes, ids, animations and `composes`, or is wrong, the answer is `None` and
//! postcss-modules takes over, error messages included.

mod animations;
mod names;
mod script;
mod selectors;

use std::{borrow::Cow, ops::Range};

use serde::Serialize;
use vivace_source::Edits;

use self::names::Names;
pub use self::script::{Convention, export_names, module_script};
use crate::syntax::{Kind, Shape, Statement, Token, statements, tokenize, without_vendor_prefix};

#[derive(Debug, Serialize)]
pub struct Scoped {
    pub css: String,
    pub exports: Vec<(String, Vec<Part>)>,
}

/// One of the classes that an export lists.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Part {
    Own(String),
    Imported { name: String, specifier: String },
}

impl Part {
    pub(crate) fn own_name(&self) -> Option<&str> {
        match self {
            Self::Own(name) => Some(name),
            Self::Imported { .. } => None,
        }
    }
}

/// Names derive from `original`, the sheet before its imports and urls were rewritten, so that the server and the
/// browser agree on them.
pub fn scope(source: &str, original: &str, global: bool) -> Option<Scoped> {
    scope_tokens(source, &tokenize(source, false), original, global)
}

pub(crate) fn scope_tokens(source: &str, tokens: &[Token], original: &str, global: bool) -> Option<Scoped> {
    let mut scoper = Scoper { source, edits: Edits::new(source), names: Names::new(original), global };
    let mut blocks: Vec<Block> = Vec::new();
    for statement in statements(tokens) {
        blocks.truncate(statement.depth);
        if statement.shape == Shape::Opening {
            blocks.push(scoper.open_block(&statement, &blocks)?);
        } else if statement.is_at_rule("value") {
            return None;
        } else if statement.at_rule().is_none() {
            scoper.declaration(&statement, blocks.last()?)?;
        }
    }
    Some(Scoped { css: scoper.edits.apply(), exports: scoper.names.into_exports() })
}

struct Scoper<'a> {
    source: &'a str,
    edits: Edits<'a>,
    names: Names<'a>,
    /// Names are global unless marked `:local`.
    global: bool,
}

#[derive(Default)]
struct Block<'a> {
    is_rule: bool,
    is_keyframes: bool,
    /// The animations that it names are global.
    global: bool,
    /// The classes that `composes` adds to.
    composing: Vec<&'a str>,
}

impl<'a> Scoper<'a> {
    fn open_block(&mut self, statement: &Statement<'_, 'a>, around: &[Block]) -> Option<Block<'a>> {
        let mut block = Block { global: self.global, ..Block::default() };
        match statement.at_rule().map(|name| without_vendor_prefix(name).to_ascii_lowercase()).as_deref() {
            Some("keyframes") => {
                block.is_keyframes = true;
                self.keyframes_name(&statement.tokens[1..])?;
            }
            Some("scope") => drop(self.selector(&statement.tokens[1..])?),
            Some(_) => {}
            None if around.last().is_some_and(|parent| parent.is_keyframes) => {}
            None => {
                block.is_rule = true;
                block.global = self.selector(statement.tokens)?;
                if !self.global && !around.iter().any(|parent| parent.is_rule) {
                    block.composing = single_classes(statement.tokens).unwrap_or_default();
                }
            }
        }
        Some(block)
    }

    fn declaration(&mut self, statement: &Statement<'_, 'a>, block: &Block<'a>) -> Option<()> {
        let (property, value) = statement.declaration()?;
        if value.iter().any(|token| token.is_function("global") || token.is_function("local")) {
            return None;
        }
        match without_vendor_prefix(property).to_ascii_lowercase().as_str() {
            "composes" | "compose-with" => {
                self.composes(value, &block.composing)?;
                let start = self.source[..statement.range.start].trim_ascii_end().len();
                self.replace(start..statement.range.end, "");
            }
            "animation" | "animation-name" if !block.global => self.animations(value)?,
            _ => {}
        }
        Some(())
    }

    fn composes(&mut self, value: &[Token], classes: &[&str]) -> Option<()> {
        let tokens: Vec<&Token> = value.iter().filter(|token| !token.is_blank()).collect();
        let (names, origin) = match tokens.as_slice() {
            [names @ .., from, origin] if from.text == "from" => (names, Some(origin)),
            names => (names, None),
        };
        if classes.is_empty() || names.is_empty() || !names.iter().all(|name| is_plain_name(name)) {
            return None;
        }
        for name in names.iter().map(|token| token.text) {
            let parts = match origin {
                None => self.names.parts(name)?.to_vec(),
                Some(origin) if origin.text == "global" => vec![Part::Own(name.to_owned())],
                Some(origin) if origin.kind == Kind::String => {
                    vec![Part::Imported { name: name.to_owned(), specifier: origin.content().to_owned() }]
                }
                Some(_) => return None,
            };
            classes.iter().for_each(|class| self.names.extend(class, &parts));
        }
        Some(())
    }

    fn rename(&mut self, name: &Token<'a>) -> Option<()> {
        let scoped = is_plain_name(name).then(|| self.names.scoped(name.text).to_owned())?;
        self.replace(name.range(), scoped);
        Some(())
    }

    fn replace(&mut self, range: Range<usize>, text: impl Into<Cow<'a, str>>) {
        self.edits.replace(range.start as u32, range.end as u32, text);
    }
}

/// An identifier that needs no escapes.
fn is_plain_name(token: &Token) -> bool {
    let start = token.text.strip_prefix('-').unwrap_or(token.text);
    token.kind == Kind::Word && !token.text.contains('\\') && start.starts_with(|first: char| !first.is_ascii_digit())
}

/// The names in a selector list such as `.a, .b`.
fn single_classes<'a>(selector: &[Token<'a>]) -> Option<Vec<&'a str>> {
    let tokens: Vec<&Token> = selector.iter().filter(|token| !token.is_blank()).collect();
    let class = |tokens: &[&Token<'a>]| matches!(tokens, [dot, _] if dot.is(b'.')).then(|| tokens[1].text);
    tokens.split(|token| token.is(b',')).map(class).collect()
}
