//! Globs as JavaScript regular expressions, so that the search and the watcher share one reading of them.

use super::paths;

/// A glob below a folder whose name is taken literally, whatever characters it has.
pub(super) struct Glob {
    pub directory: String,
    pub rest: String,
}

impl Glob {
    /// Moves the fixed start of `pattern` into the folder. When case is ignored, only `.` and `..` are fixed.
    pub fn new(directory: &str, pattern: &str, case_sensitive: bool) -> Self {
        let is_fixed = |segment: &str| match case_sensitive {
            true => !segment.contains(['*', '?', '[', '{', '(', '\\']),
            false => matches!(segment, "" | "." | ".."),
        };
        let mut rest = pattern;
        while let Some((_, after)) = rest.split_once('/').filter(|(segment, _)| is_fixed(segment)) {
            rest = after;
        }
        Self { directory: paths::join(directory, &pattern[..pattern.len() - rest.len()]), rest: rest.to_owned() }
    }

    /// Unless `exhaustive`, wildcards skip hidden names and `node_modules`.
    pub fn to_regex(&self, exhaustive: bool) -> String {
        let mut regex = String::from("^");
        self.directory.chars().for_each(|character| push_literal(character, &mut regex));
        if !exhaustive {
            regex.push_str("(?!.*/node_modules/)");
        }
        let characters: Vec<char> = self.rest.chars().collect();
        let translator = Translator { visible: if exhaustive { "" } else { r"(?!\.)" } };
        format!("{regex}/{}$", translator.sequence(&characters, true))
    }
}

/// Escapes text for use in a glob.
pub(super) fn escape(text: &str) -> String {
    text.chars().flat_map(|it| "*?[]{}()!+@|\\".contains(it).then_some('\\').into_iter().chain([it])).collect()
}

fn push_literal(character: char, regex: &mut String) {
    if r"\^$.*+?()[]{}|".contains(character) {
        regex.push('\\');
    }
    regex.push(character);
}

struct Translator {
    /// Keeps a wildcard at the start of a name from matching a dot.
    visible: &'static str,
}

impl Translator {
    fn sequence(&self, glob: &[char], starts_name: bool) -> String {
        let mut regex = String::new();
        let mut index = 0;
        while index < glob.len() {
            let at_start = if index == 0 { starts_name } else { glob[index - 1] == '/' };
            let visible = if at_start { self.visible } else { "" };
            let rest = &glob[index..];
            index += match (rest, group_end(rest)) {
                (['\\', escaped, ..], _) => {
                    push_literal(*escaped, &mut regex);
                    2
                }
                (['!', '(', ..], Some(end)) => {
                    let tail = self.sequence(&rest[end + 1..], false);
                    let refused = self.alternatives(&rest[2..end], '|', at_start);
                    return format!("{regex}{visible}(?!{refused}{tail}(?:/|$))[^/]*{tail}");
                }
                ([kind @ ('?' | '*' | '+' | '@'), '(', ..], Some(end)) => {
                    regex.push_str(&self.alternatives(&rest[2..end], '|', at_start));
                    regex.extend((*kind != '@').then_some(*kind));
                    end + 1
                }
                (['(', ..], Some(end)) if rest[..end].contains(&'|') => {
                    regex.push_str(&self.alternatives(&rest[1..end], '|', at_start));
                    end + 1
                }
                (['{', ..], Some(end)) => {
                    regex.push_str(&self.braces(&rest[1..end], at_start));
                    end + 1
                }
                (['[', ..], Some(end)) => {
                    regex.push_str(&class(&rest[1..end]));
                    end + 1
                }
                (['*', '*', '/', ..], _) if at_start => {
                    regex.push_str(&format!("(?:{visible}[^/]*/)*"));
                    3
                }
                (['*', '*'], _) if at_start => {
                    regex.push_str(&format!("(?:{visible}[^/]*/)*{visible}[^/]+"));
                    2
                }
                (['*' | '?', ..], _) => {
                    let stars = rest.iter().take_while(|character| **character == '*').count();
                    regex.extend([visible, if stars > 0 { "[^/]*" } else { "[^/]" }]);
                    // The last star of a run may open a group.
                    stars.saturating_sub(usize::from(rest.get(stars) == Some(&'('))).max(1)
                }
                _ => {
                    push_literal(rest[0], &mut regex);
                    1
                }
            };
        }
        regex
    }

    fn alternatives(&self, glob: &[char], separator: char, starts_name: bool) -> String {
        let parts: Vec<String> = split(glob, separator).iter().map(|part| self.sequence(part, starts_name)).collect();
        format!("(?:{})", parts.join("|"))
    }

    fn braces(&self, inner: &[char], starts_name: bool) -> String {
        const LONGEST_RANGE: u32 = 10_000;
        if split(inner, ',').len() > 1 {
            return self.alternatives(inner, ',', starts_name);
        }
        let text: String = inner.iter().collect();
        let numbers = text
            .split_once("..")
            .and_then(|(a, b)| Some((a.parse::<u32>().ok()?, b.parse::<u32>().ok()?, a.len().min(b.len()))));
        match (numbers, inner) {
            (Some((a, b, width)), _) if a.abs_diff(b) < LONGEST_RANGE => {
                format!("(?:{})", (a.min(b)..=a.max(b)).map(|it| format!("{it:0width$}")).collect::<Vec<_>>().join("|"))
            }
            (_, [from, '.', '.', to]) => class(&[*from.min(to), '-', *from.max(to)]),
            _ => format!(r"\{{{}\}}", self.sequence(inner, false)),
        }
    }
}

/// A class such as `[id]` also matches its own text, since routers name files that way.
fn class(inner: &[char]) -> String {
    let (negation, members) = match inner {
        ['!' | '^', members @ ..] => ("^/", members),
        members => ("", members),
    };
    let mut literal = String::new();
    inner.iter().for_each(|character| push_literal(*character, &mut literal));
    let mut set = String::new();
    for (index, &character) in members.iter().enumerate() {
        let is_range = index > 0 && members.get(index + 1).is_some_and(|next| members[index - 1] <= *next);
        match character {
            '-' if !is_range => set.push_str(r"\-"),
            _ => push_literal(character, &mut set),
        }
    }
    format!(r"(?:[{negation}{set}]|\[{literal}\])")
}

/// Where the bracket closes that `glob` starts with, possibly after the sign of an extended group.
fn group_end(glob: &[char]) -> Option<usize> {
    let start = usize::from(matches!(glob, ['!' | '?' | '*' | '+' | '@', '(', ..]));
    let (open, close) = [('(', ')'), ('{', '}'), ('[', ']')].into_iter().find(|(open, _)| *open == glob[start])?;
    let (mut depth, mut index) = (0, start);
    while let Some(&character) = glob.get(index) {
        depth += i32::from(character == open) - i32::from(character == close);
        if depth == 0 {
            return Some(index);
        }
        index += if character == '\\' { 2 } else { 1 };
    }
    None
}

fn split(glob: &[char], separator: char) -> Vec<&[char]> {
    let (mut parts, mut start, mut index) = (Vec::new(), 0, 0);
    while let Some(&character) = glob.get(index) {
        if character == separator {
            parts.push(&glob[start..index]);
            start = index + 1;
        }
        index += 1 + if character == '\\' { 1 } else { group_end(&glob[index..]).unwrap_or(0) };
    }
    parts.push(&glob[start..]);
    parts
}
