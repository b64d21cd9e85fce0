use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Space,
    Comment,
    String,
    /// A whole `url(...)` without quotes.
    Url,
    /// An identifier, or a number with its unit.
    Word,
    /// A word and its opening parenthesis.
    Function,
    AtWord,
    Mark(u8),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is(&self, mark: u8) -> bool {
        self.kind == Kind::Mark(mark)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Comment)
    }

    pub fn is_function(&self, name: &str) -> bool {
        self.kind == Kind::Function && self.content().eq_ignore_ascii_case(name)
    }

    pub fn depth_change(&self) -> isize {
        match self.kind {
            Kind::Function | Kind::Mark(b'(' | b'[' | b'{') => 1,
            Kind::Mark(b')' | b']' | b'}') => -1,
            _ => 0,
        }
    }

    /// The text without its quotes, parentheses or `@`.
    pub fn content(&self) -> &'a str {
        let text = self.text;
        match self.kind {
            Kind::String => text[1..].strip_suffix(&text[..1]).unwrap_or(&text[1..]),
            Kind::Url => text["url(".len()..text.len() - 1].trim_ascii(),
            Kind::Function => &text[..text.len() - 1],
            Kind::AtWord => &text[1..],
            _ => text,
        }
    }
}

/// `line_comments` is for Sass and Less.
pub(crate) fn tokenize(source: &str, line_comments: bool) -> Vec<Token<'_>> {
    let bytes = source.as_bytes();
    let mut tokens = Vec::with_capacity(bytes.len() / 4);
    let mut start = 0;
    while start < bytes.len() {
        let (kind, length) = next_token(&bytes[start..], line_comments);
        tokens.push(Token { kind, start, text: &source[start..start + length] });
        start += length;
    }
    tokens
}

fn next_token(rest: &[u8], line_comments: bool) -> (Kind, usize) {
    match rest {
        [first, ..] if first.is_ascii_whitespace() => {
            (Kind::Space, rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count())
        }
        [b'/', b'*', inside @ ..] => {
            (Kind::Comment, memchr::memmem::find(inside, b"*/").map_or(rest.len(), |index| index + 4))
        }
        [b'/', b'/', ..] if line_comments => (Kind::Comment, memchr::memchr(b'\n', rest).unwrap_or(rest.len())),
        [quote @ (b'"' | b'\''), ..] => (Kind::String, string_length(rest, *quote)),
        [b'@', name @ ..] if word_length(name) > 0 => (Kind::AtWord, 1 + word_length(name)),
        _ => match word_length(rest) {
            0 => (Kind::Mark(rest[0]), 1),
            length if rest.get(length) != Some(&b'(') => (Kind::Word, length),
            length => match rest[..length].eq_ignore_ascii_case(b"url").then(|| url_length(rest)).flatten() {
                Some(length) => (Kind::Url, length),
                None => (Kind::Function, length + 1),
            },
        },
    }
}

fn word_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        match bytes.get(length) {
            Some(b'\\') => length = bytes.len().min(length + 2),
            Some(b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | 0x80..) => length += 1,
            _ => return length,
        }
    }
}

/// A string that lacks its closing quote ends with its line.
fn string_length(bytes: &[u8], quote: u8) -> usize {
    let mut from = 1;
    while let Some(offset) = bytes.get(from..).and_then(|rest| memchr::memchr3(quote, b'\\', b'\n', rest)) {
        let index = from + offset;
        match bytes[index..] {
            [b'\\', b'\r', b'\n', ..] => from = index + 3,
            [b'\\', ..] => from = index + 2,
            [b'\n', ..] => return index,
            _ => return index + 1,
        }
    }
    bytes.len()
}

/// `None` when the argument is a string or an expression.
fn url_length(bytes: &[u8]) -> Option<usize> {
    let mut index = "url(".len();
    let argument = bytes[index..].trim_ascii_start();
    let is_data = argument.starts_with(b"data:");
    let mut open = 0;
    loop {
        match bytes.get(index)? {
            b'\\' => index += 1,
            b')' if open == 0 => return Some(index + 1),
            b')' => open -= 1,
            b'(' | b'"' | b'\'' if !is_data => return None,
            b'(' => open += 1,
            _ => {}
        }
        index += 1;
    }
}
