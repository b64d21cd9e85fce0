use std::ops::Range;

use super::{Kind, Token};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A selector or an at-rule that opens a block.
    Opening,
    /// A declaration, or an at-rule without a block.
    Simple,
}

pub(crate) struct Statement<'t, 'a> {
    pub shape: Shape,
    /// Never empty, and without blanks at either end or the final `{` or `;`.
    pub tokens: &'t [Token<'a>],
    /// In bytes, with the final `{` or `;`.
    pub range: Range<usize>,
    /// The number of blocks around it.
    pub depth: usize,
}

impl<'t, 'a> Statement<'t, 'a> {
    pub fn at_rule(&self) -> Option<&'a str> {
        (self.tokens[0].kind == Kind::AtWord).then(|| self.tokens[0].content())
    }

    pub fn is_at_rule(&self, name: &str) -> bool {
        self.at_rule().is_some_and(|own| own.eq_ignore_ascii_case(name))
    }

    /// The property and the tokens of its value.
    pub fn declaration(&self) -> Option<(&'a str, &'t [Token<'a>])> {
        if self.shape == Shape::Opening || self.at_rule().is_some() {
            return None;
        }
        let colon = self.tokens.iter().position(|token| token.is(b':'))?;
        Some((self.tokens[0].text, &self.tokens[colon + 1..]))
    }
}

/// Every statement, nested ones too, in the order of the text.
pub(crate) fn statements<'t, 'a>(mut rest: &'t [Token<'a>]) -> impl Iterator<Item = Statement<'t, 'a>> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            rest = &rest[rest.iter().position(|token| !token.is_blank())?..];
            let (all, own_depth) = (rest, depth);
            let length = statement_length(all);
            let stop = all.get(length);
            rest = all.get(length + 1..).unwrap_or_default();
            let shape = if stop.is_some_and(|stop| stop.is(b'{')) { Shape::Opening } else { Shape::Simple };
            depth = depth.saturating_add_signed(stop.map_or(0, Token::depth_change));
            if let Some(last) = all[..length].iter().rposition(|token| !token.is_blank()) {
                let end = stop.filter(|stop| !stop.is(b'}')).unwrap_or(&all[last]).end();
                return Some(Statement { shape, tokens: &all[..=last], range: all[0].start..end, depth: own_depth });
            }
        }
    })
}

fn statement_length(tokens: &[Token]) -> usize {
    // Braces in a custom property are part of its value.
    let is_custom_property = tokens[0].text.starts_with("--");
    let mut open = 0_usize;
    let stop = tokens.iter().position(|token| {
        let stops = open == 0 && (token.is(b';') || token.is(b'}') || (token.is(b'{') && !is_custom_property));
        open = open.saturating_add_signed(token.depth_change());
        stops
    });
    stop.unwrap_or(tokens.len())
}
