use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicU32, Ordering},
};

use serde::Deserialize;

use crate::regex_guard::Guard;

/// A JavaScript regular expression, sent as `{ source, flags }`.
#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "Literal")]
pub struct JsRegex {
    exact: regress::Regex,
    guard: Guard,
    /// The same pattern for the `regex` crate, which matches far faster but is slow to compile.
    translation: Option<String>,
    ignores_case: bool,
    is_global: bool,
    calls: Arc<AtomicU32>,
    fast: OnceLock<Option<regex::Regex>>,
}

#[derive(Deserialize)]
struct Literal {
    source: String,
    #[serde(default)]
    flags: String,
}

impl TryFrom<Literal> for JsRegex {
    type Error = String;

    fn try_from(literal: Literal) -> Result<Self, String> {
        Self::new(&literal.source, &literal.flags)
    }
}

impl JsRegex {
    pub fn new(source: &str, flags: &str) -> Result<Self, String> {
        let anchored = if flags.contains('y') { format!("^(?:{source})") } else { source.to_owned() };
        let exact = regress::Regex::with_flags(&anchored, flags)
            .map_err(|error| format!("Invalid regular expression /{source}/{flags}: {error}"))?;
        let ignores_case = flags.contains('i');
        let translation = translate(&anchored)
            .filter(|pattern| !flags.contains(['m', 's', 'v']) && (pattern.is_ascii() || !ignores_case))
            .map(|pattern| if ignores_case { format!("(?i){pattern}") } else { pattern });
        Ok(Self {
            exact,
            guard: if flags.contains(['i', 'm', 'v']) { Guard::None } else { Guard::of(&anchored) },
            translation,
            ignores_case,
            is_global: flags.contains('g'),
            calls: Arc::default(),
            fast: OnceLock::new(),
        })
    }

    /// The matches that `String.prototype.replace` would act on.
    pub fn matches(&self, text: &str) -> impl Iterator<Item = regress::Match> {
        let limit = if self.is_global { usize::MAX } else { 1 };
        self.is_match(text).then(|| self.exact.find_iter(text).take(limit)).into_iter().flatten()
    }

    pub fn is_match(&self, text: &str) -> bool {
        const LONGER_THAN_ANY_PATH: usize = 300;
        const CALLS_THAT_REPAY_COMPILING: u32 = 500;
        if !self.guard.admits(text) {
            return false;
        }
        let is_worth_it = self.fast.get().is_some()
            || text.len() > LONGER_THAN_ANY_PATH
            || self.calls.fetch_add(1, Ordering::Relaxed) >= CALLS_THAT_REPAY_COMPILING;
        // The dialects fold the case of some other letters differently.
        if is_worth_it
            && (!self.ignores_case || text.is_ascii())
            && let Some(fast) = self.fast.get_or_init(|| regex::Regex::new(self.translation.as_ref()?).ok())
        {
            return fast.is_match(text);
        }
        self.exact.find(text).is_some()
    }
}

/// Gives up on everything that the two dialects might read differently. `regex` itself refuses look-around.
fn translate(source: &str) -> Option<String> {
    if ["[]", "[^]", "&&", "--", "~~"].iter().any(|part| source.contains(part)) {
        return None;
    }
    let mut pattern = String::new();
    let mut in_class = false;
    let mut characters = source.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next()? {
                'd' => pattern.push_str("[0-9]"),
                'w' => pattern.push_str("[0-9A-Za-z_]"),
                's' => pattern.push_str(r"[[\s\x{feff}]--\x{85}]"),
                'b' if !in_class => pattern.push_str(r"(?-u:\b)"),
                '0' if !characters.as_str().starts_with(|next: char| next.is_ascii_digit()) => {
                    pattern.push_str(r"\x00")
                }
                escape @ ('n' | 'r' | 't') => pattern.extend(['\\', escape]),
                other if other.is_ascii_punctuation() => pattern.push_str(&format!(r"\x{:02x}", other as u8)),
                _ => return None,
            },
            '[' if in_class => pattern.push_str(r"\["),
            '[' | ']' => {
                in_class = character == '[';
                pattern.push(character);
            }
            '.' if !in_class => pattern.push_str(r"[^\n\r\x{2028}\x{2029}]"),
            _ => pattern.push(character),
        }
    }
    Some(pattern)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_and_short_text_match_alike() {
        let cases = [
            (r"\bimport\.meta\s*\.glob", "x import.meta .glob", true),
            (r"\d", "٣", false),
            (r"a(?!b)", "ab", false),
            (r"[\w/[]+\?$", "é[?", true),
            (r"\0x$", "\0x", true),
            (r"a.b", "a\rb", false),
        ];
        for (source, text, expected) in cases {
            let regex = JsRegex::new(source, "").unwrap();
            assert_eq!(regex.is_match(text), expected, "{source}");
            assert_eq!(regex.is_match(&format!("{}{text}", " ".repeat(400))), expected, "{source}");
        }
    }
}
