//! Finds the files that a sheet refers to.

use std::ops::Range;

use serde::Serialize;
use vivace_source::Diagnostic;

use crate::syntax::{
    Kind, Shape, Statement, Token, check_balance, closing_index, statements, tokenize, without_vendor_prefix,
};

/// Positions are in UTF-16 units, as JavaScript counts them.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct References {
    pub imports: Vec<Import>,
    /// The start and end of each `@import` that follows another rule.
    pub misplaced: Vec<[usize; 2]>,
    pub urls: Vec<Url>,
    /// Ends whatever the sheet leaves open.
    pub closers: String,
    pub warnings: Vec<Diagnostic>,
}

/// A whole `@import` rule.
#[derive(Debug, Default, Serialize)]
pub struct Import {
    pub start: usize,
    pub end: usize,
    pub url: String,
    /// Empty for an anonymous layer.
    pub layer: Option<String>,
    pub supports: Option<String>,
    pub media: Option<String>,
}

/// An address with its quotes, if it has any.
#[derive(Debug, Serialize)]
pub struct Url {
    pub start: usize,
    pub end: usize,
    /// As written, escapes included.
    pub url: String,
    pub quote: String,
    /// A string that stands directly in `image-set()`.
    pub bare: bool,
}

/// Counts UTF-16 units up to byte offsets that never decrease.
struct Positions<'a> {
    source: &'a str,
    byte: usize,
    unit: usize,
}

impl<'a> Positions<'a> {
    fn new(source: &'a str) -> Self {
        Self { source, byte: 0, unit: 0 }
    }

    fn of(&mut self, range: Range<usize>) -> [usize; 2] {
        [range.start, range.end].map(|byte| {
            let passed = &self.source[std::mem::replace(&mut self.byte, byte)..byte];
            self.unit += if passed.is_ascii() { passed.len() } else { passed.encode_utf16().count() };
            self.unit
        })
    }
}

pub fn find_references(id: &str, source: &str) -> Result<References, Box<Diagnostic>> {
    references_in(id, source, &tokenize(source, false))
}

pub(crate) fn references_in(id: &str, source: &str, tokens: &[Token]) -> Result<References, Box<Diagnostic>> {
    let mut found = References::default();
    if let Some(unclosed) = check_balance(id, source, tokens)? {
        let warning = Diagnostic::warning("CSS_UNCLOSED", "This block or comment is never closed");
        let help = format!("Add the missing `{}`. It was assumed at the end of the file.", unclosed.closers);
        found.warnings.push(warning.at(id, source, unclosed.offset as u32).with_help(help));
        found.closers = unclosed.closers;
    }
    let mut positions = Positions::new(source);
    let mut in_preamble = true;
    for statement in statements(tokens) {
        if statement.is_at_rule("import") && statement.shape == Shape::Simple {
            if in_preamble {
                found.imports.extend(read_import(source, &statement, &mut positions));
            } else {
                found.warnings.push(misplaced_import(id, source, statement.range.start));
                found.misplaced.push(positions.of(statement.range.clone()));
            }
            continue;
        }
        in_preamble &= statement.shape == Shape::Simple && statement.at_rule().is_some();
        if let Some((_, value)) = statement.declaration() {
            collect_urls(value, &["url"], &mut positions, &mut found.urls);
        }
    }
    Ok(found)
}

/// The addresses in Sass or Less that count from the file they stand in: those of `url()`, `data-uri()` and
/// imports of plain CSS.
pub fn find_preprocessor_urls(source: &str) -> Vec<Url> {
    let tokens = tokenize(source, true);
    let (mut positions, mut urls) = (Positions::new(source), Vec::new());
    for part in tokens.chunk_by(|_, next| next.kind != Kind::AtWord) {
        let mut rest = part;
        if part[0].text == "@import" {
            // The preprocessor resolves its own imports from the right file.
            let address = part[1..].iter().find(|token| !token.is_blank() && !token.is_function("url"));
            let plain =
                address.filter(|it| matches!(it.kind, Kind::String | Kind::Url) && it.content().ends_with(".css"));
            urls.extend(plain.map(|address| url_of(address, true, &mut positions)));
            let end = part.iter().position(|it| it.is(b';') || (it.kind == Kind::Space && it.text.contains('\n')));
            rest = &part[end.unwrap_or(part.len())..];
            rest = &rest[rest.partition_point(|it| plain.is_some_and(|plain| it.start <= plain.start))..];
        }
        collect_urls(rest, &["url", "data-uri"], &mut positions, &mut urls);
    }
    urls
}

fn collect_urls(tokens: &[Token], functions: &[&str], positions: &mut Positions, urls: &mut Vec<Url>) {
    let mut enclosing: Vec<&str> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Url => urls.push(url_of(token, false, positions)),
            Kind::Function | Kind::Mark(b'(') => enclosing.push(token.content()),
            Kind::Mark(b')') => drop(enclosing.pop()),
            Kind::String => {
                let function = enclosing.last().copied().unwrap_or_default();
                let is_last = || tokens[index + 1..].iter().find(|it| !it.is_blank()).is_some_and(|it| it.is(b')'));
                let follows_start = || {
                    let before = tokens[..index].iter().rfind(|it| !it.is_blank());
                    before.is_some_and(|it| it.kind == Kind::Function || it.is(b','))
                };
                if without_vendor_prefix(function).eq_ignore_ascii_case("image-set") {
                    urls.push(url_of(token, true, positions));
                } else if functions.iter().any(|it| it.eq_ignore_ascii_case(function)) && follows_start() && is_last() {
                    urls.push(url_of(token, false, positions));
                }
            }
            _ => {}
        }
    }
}

fn url_of(token: &Token, bare: bool, positions: &mut Positions) -> Url {
    let (range, quote) = match token.kind {
        Kind::Url => (token.start + "url(".len()..token.end() - 1, ""),
        _ => (token.range(), &token.text[..1]),
    };
    let [start, end] = positions.of(range);
    Url { start, end, url: token.content().to_owned(), quote: quote.to_owned(), bare }
}

fn read_import(source: &str, statement: &Statement, positions: &mut Positions) -> Option<Import> {
    let tokens: Vec<Token> = statement.tokens[1..].iter().filter(|token| !token.is_blank()).copied().collect();
    let (address, mut rest) = match tokens.as_slice() {
        [address, rest @ ..] if matches!(address.kind, Kind::String | Kind::Url) => (address, rest),
        [url, address, close, rest @ ..] if url.is_function("url") && close.is(b')') => (address, rest),
        _ => return None,
    };
    let [start, end] = positions.of(statement.range.clone());
    let mut import = Import { start, end, url: address.content().to_owned(), ..Import::default() };
    while let Some(first) = rest.first() {
        if first.text.eq_ignore_ascii_case("layer") {
            (import.layer, rest) = (Some(String::new()), &rest[1..]);
        } else if first.is_function("layer") || first.is_function("supports") {
            let close = closing_index(rest, 0)?;
            let condition = if first.is_function("layer") { &mut import.layer } else { &mut import.supports };
            *condition = Some(source[first.end()..rest[close].start].trim().to_owned());
            rest = &rest[close + 1..];
        } else {
            import.media = Some(source[first.start..rest.last()?.end()].to_owned());
            break;
        }
    }
    Some(import)
}

#[cold]
fn misplaced_import(id: &str, source: &str, offset: usize) -> Diagnostic {
    let message = "@import must precede all other statements (besides @charset or empty @layer)";
    Diagnostic::warning("CSS_MISPLACED_IMPORT", message)
        .at(id, source, offset as u32)
        .with_help("Move it to the top of the file. Here browsers ignore it, so it is left out.")
}
