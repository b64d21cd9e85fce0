//! Just enough of CSS syntax to find things. Nothing here recurses, and no input is refused.

mod balance;
mod statements;
mod tokens;

pub(crate) use balance::check_balance;
pub(crate) use statements::{Shape, Statement, statements};
pub(crate) use tokens::{Kind, Token, tokenize};

/// `-webkit-animation` becomes `animation`.
pub(crate) fn without_vendor_prefix(name: &str) -> &str {
    match name.strip_prefix('-').and_then(|rest| rest.split_once('-')) {
        Some((vendor, rest)) if !vendor.is_empty() => rest,
        _ => name,
    }
}

/// The index of the token that closes the bracket opened by `tokens[open]`.
pub(crate) fn closing_index(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    let length = tokens[open..].iter().position(|token| {
        depth += token.depth_change();
        depth == 0
    })?;
    Some(open + length)
}
