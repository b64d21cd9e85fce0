//! The strings and JavaScript regular expressions that options hold.

use serde::Deserialize;

#[derive(Debug, Clone, Deserialize)]
#[serde(untagged)]
pub enum Pattern {
    Text(String),
    Regex(JsRegex),
}

impl Pattern {
    pub(crate) fn matches_exactly(&self, text: &str) -> bool {
        match self {
            Self::Text(own) => own == text,
            Self::Regex(regex) => regex.matches(text).next().is_some(),
        }
    }

    pub(crate) fn matches_as_glob(&self, text: &str) -> bool {
        matches!(self, Self::Text(glob) if fast_glob::glob_match(glob, text)) || self.matches_exactly(text)
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "RegexSource")]
pub struct JsRegex {
    regex: regress::Regex,
    /// Text that every match holds. Most specifiers lack it, and so never reach the backtracking engine.
    required: String,
    global: bool,
}

#[derive(Deserialize)]
struct RegexSource {
    source: String,
    #[serde(default)]
    flags: String,
}

impl TryFrom<RegexSource> for JsRegex {
    type Error = String;

    fn try_from(RegexSource { source, flags }: RegexSource) -> Result<Self, String> {
        let regex = regress::Regex::with_flags(&source, flags.as_str()).map_err(|error| error.to_string())?;
        let required = if flags.contains('i') { String::new() } else { required_text(&source) };
        Ok(Self { regex, required, global: flags.contains('g') })
    }
}

impl JsRegex {
    /// The matches that `String.prototype.replace` would act on.
    pub(crate) fn matches(&self, text: &str) -> impl Iterator<Item = regress::Match> {
        let limit = if self.global { usize::MAX } else { 1 };
        text.contains(&self.required).then(|| self.regex.find_iter(text).take(limit)).into_iter().flatten()
    }
}

/// The first run of plain characters, as long as no group, class or alternative could make it optional.
fn required_text(source: &str) -> String {
    if source.contains('|') {
        return String::new();
    }
    let rest = source.trim_start_matches('^');
    let rest = rest.strip_prefix(r"\/?").unwrap_or(rest);
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "@~#:_-".contains(c);
    let end = rest.find(|c| !is_plain(c)).unwrap_or(rest.len());
    let last_is_optional = rest[end..].starts_with(['?', '*', '{']);
    rest[..end.saturating_sub(usize::from(last_is_optional))].to_owned()
}
