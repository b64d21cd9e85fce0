//! What a text must have for a regular expression to match it. Every id and specifier meets dozens of hook filters,
//! and most of them can refuse it on sight.

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Guard {
    None,
    Prefix(String),
    /// One of these two bytes.
    Either(u8, u8),
}

impl Guard {
    /// For a pattern that heeds case, and whose `^` means the start of the text.
    pub fn of(pattern: &str) -> Self {
        if has_outer_choice(pattern) {
            return Self::None;
        }
        if let Some(rest) = pattern.strip_prefix('^') {
            return Self::Prefix(leading_text(rest));
        }
        match pattern.as_bytes() {
            [b'[', left, right, b']', rest @ ..]
                if [left, right].iter().all(|byte| b"?&#".contains(byte)) && !is_optional(rest) =>
            {
                Self::Either(*left, *right)
            }
            _ => Self::None,
        }
    }

    pub fn admits(&self, text: &str) -> bool {
        match self {
            Self::None => true,
            // Not `starts_with`, whose call to compare costs more than the first byte usually does.
            Self::Prefix(prefix) => text.len() >= prefix.len() && prefix.bytes().zip(text.bytes()).all(|(a, b)| a == b),
            Self::Either(left, right) => memchr::memchr2(*left, *right, text.as_bytes()).is_some(),
        }
    }
}

fn is_optional(following: &[u8]) -> bool {
    matches!(following.first(), Some(b'?' | b'*' | b'{'))
}

/// The plain characters that the pattern starts with.
fn leading_text(pattern: &str) -> String {
    let (mut text, mut rest) = (String::new(), pattern.as_bytes());
    loop {
        let (byte, after) = match rest {
            [b'\\', b'0', after @ ..] if !after.first().is_some_and(u8::is_ascii_digit) => (0, after),
            [b'\\', byte, after @ ..] if byte.is_ascii_punctuation() => (*byte, after),
            [byte, after @ ..] if byte.is_ascii() && !br"\^$.|?*+()[]{}".contains(byte) => (*byte, after),
            _ => return text,
        };
        if is_optional(after) {
            return text;
        }
        text.push(char::from(byte));
        rest = after;
    }
}

/// Whether a `|` stands outside every group, so that what the pattern starts with is only one way to match.
fn has_outer_choice(pattern: &str) -> bool {
    let (mut depth, mut in_class, mut bytes) = (0, false, pattern.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' | b']' => in_class = byte == b'[',
            _ if in_class => {}
            b'(' => depth += 1,
            b')' => depth -= 1,
            b'|' if depth == 0 => return true,
            _ => {}
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_match_needs() {
        assert_eq!(Guard::of(r"^\0vite\/x\.js$"), Guard::Prefix("\0vite/x.js".into()));
        assert_eq!(Guard::of(r"[?&]raw(?:&|$)"), Guard::Either(b'?', b'&'));
    }

    #[test]
    fn never_refuses_a_match() {
        let cases = [
            ("^a|b", "b"),
            ("^[(]|b", "b"),
            (r"^\(|b", "b"),
            ("^ab?", "a"),
            ("^ab{0}c", "ac"),
            ("^a+b", "aab"),
            (r"^\/?@x", "@x"),
            (r"^\d", "1"),
            (r"^\01", "\x01"),
            ("^é", "é"),
            ("[?&]*a", "a"),
        ];
        for (pattern, text) in cases {
            assert!(regress::Regex::new(pattern).unwrap().find(text).is_some(), "{pattern}");
            assert!(Guard::of(pattern).admits(text), "{pattern}");
        }
    }
}
