use vivace_source::Diagnostic;

use super::{Kind, Token};

/// Lower than the limit for scripts, since PostCSS and the preprocessors recurse on the JavaScript stack.
const MAX_NESTING: usize = 256;

/// What a sheet leaves open. A browser closes it at the end of the file, but in a bundle it would swallow the
/// sheets that follow.
pub(crate) struct Unclosed {
    pub offset: usize,
    pub closers: String,
}

pub(crate) fn check_balance(id: &str, source: &str, tokens: &[Token]) -> Result<Option<Unclosed>, Box<Diagnostic>> {
    let mut open: Vec<(usize, u8)> = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Function | Kind::Mark(b'(') => open.push((token.start, b')')),
            Kind::Mark(b'[') => open.push((token.start, b']')),
            Kind::Mark(b'{') => open.push((token.start, b'}')),
            Kind::Mark(mark) => drop(open.pop_if(|(_, closer)| *closer == mark)),
            _ => {}
        }
        if open.len() > MAX_NESTING {
            return Err(too_deep(id, source, token.start));
        }
    }
    let comment = tokens.last().filter(|token| token.text.strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/")));
    let offset = comment.map(|token| token.start).or(open.last().map(|(offset, _)| *offset));
    Ok(offset.map(|offset| {
        let mut closers = String::from(if comment.is_some() { "*/" } else { "" });
        closers.extend(open.iter().rev().map(|(_, closer)| *closer as char));
        Unclosed { offset, closers }
    }))
}

#[cold]
fn too_deep(id: &str, source: &str, offset: usize) -> Box<Diagnostic> {
    let message = format!("The style sheet is nested more than {MAX_NESTING} levels deep");
    let error = Diagnostic::error("NESTING_TOO_DEEP", message).at(id, source, offset as u32);
    Box::new(error.with_help("Flatten the rules, or look for closing brackets that are missing."))
}
