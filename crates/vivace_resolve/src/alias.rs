//! `resolve.alias`: rewrites a specifier before anything looks for it.

use serde::Deserialize;
use vivace_source::Pattern;

#[derive(Debug, Clone, Deserialize)]
pub struct Alias {
    pub find: Pattern,
    pub replacement: String,
}

#[derive(Debug, Clone, Default)]
pub struct Aliases(Vec<Alias>);

impl Aliases {
    pub fn new(entries: &[Alias]) -> Self {
        Self(entries.to_vec())
    }

    /// The specifier as the first matching entry rewrites it.
    pub fn apply(&self, specifier: &str) -> Option<String> {
        self.0.iter().find_map(|alias| alias.apply(specifier))
    }
}

impl Alias {
    fn apply(&self, specifier: &str) -> Option<String> {
        match &self.find {
            Pattern::Text(prefix) => {
                let rest = specifier.strip_prefix(prefix.as_str())?;
                (rest.is_empty() || rest.starts_with('/')).then(|| [&self.replacement, rest].concat())
            }
            Pattern::Regex(regex) => {
                let mut rewritten: Option<String> = None;
                let mut copied = 0;
                for found in regex.matches(specifier) {
                    let out = rewritten.get_or_insert_default();
                    out.push_str(&specifier[copied..found.start()]);
                    expand(&self.replacement, specifier, &found, out);
                    copied = found.end();
                }
                Some(rewritten? + &specifier[copied..])
            }
        }
    }
}

/// Fills in the `$` references of a JavaScript replacement string.
fn expand(template: &str, text: &str, found: &regress::Match, out: &mut String) {
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('$') {
        let (value, length) = reference(after, text, found).unwrap_or(("$", 0));
        out.push_str(before);
        out.push_str(value);
        rest = &after[length..];
    }
    out.push_str(rest);
}

/// The value and the length of the reference that follows a `$`.
fn reference<'a>(after: &str, text: &'a str, found: &regress::Match) -> Option<(&'a str, usize)> {
    let captured = |range: Option<regress::Range>| range.map_or("", |range| &text[range]);
    match after.as_bytes().first()? {
        b'$' => Some(("$", 1)),
        b'&' => Some((&text[found.range()], 1)),
        b'`' => Some((&text[..found.start()], 1)),
        b'\'' => Some((&text[found.end()..], 1)),
        b'<' => after.find('>').map(|end| (captured(found.named_group(&after[1..end])), end + 1)),
        b'0'..=b'9' => [2, 1].into_iter().find_map(|digits| {
            let group: usize = after.get(..digits)?.parse().ok()?;
            (1..=found.captures.len()).contains(&group).then(|| (captured(found.group(group)), digits))
        }),
        _ => None,
    }
}
