//! The `include` and `exclude` lists of options and hook filters.

use std::borrow::Cow;

use serde::Deserialize;

use crate::JsRegex;

/// A string or `{ source, flags }`. JavaScript makes relative globs absolute before it sends them.
#[derive(Debug, Clone, Deserialize)]
#[serde(untagged)]
pub enum Pattern {
    Text(String),
    Regex(JsRegex),
}

impl Pattern {
    /// A string is a glob here.
    pub fn matches_path(&self, path: &str) -> bool {
        match self {
            Self::Text(glob) => glob == path || fast_glob::glob_match(glob, path),
            Self::Regex(regex) => regex.is_match(path),
        }
    }

    /// A string is the whole text here.
    pub fn matches_exactly(&self, text: &str) -> bool {
        match self {
            Self::Text(own) => own == text,
            Self::Regex(regex) => regex.is_match(text),
        }
    }

    /// A string is a substring here.
    pub fn matches_code(&self, code: &str) -> bool {
        match self {
            Self::Text(part) => memchr::memmem::find(code.as_bytes(), part.as_bytes()).is_some(),
            Self::Regex(regex) => regex.is_match(code),
        }
    }
}

/// `exclude` wins, and an empty `include` takes everything else.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct PathFilter {
    pub include: Vec<Pattern>,
    pub exclude: Vec<Pattern>,
}

impl PathFilter {
    pub fn matches(&self, id: &str) -> bool {
        let path = if cfg!(windows) { Cow::Owned(id.replace('\\', "/")) } else { Cow::Borrowed(id) };
        self.decide(|pattern| pattern.matches_path(&path))
    }

    pub fn matches_code(&self, code: &str) -> bool {
        self.decide(|pattern| pattern.matches_code(code))
    }

    fn decide(&self, matches: impl Fn(&Pattern) -> bool) -> bool {
        (self.include.is_empty() || self.include.iter().any(&matches)) && !self.exclude.iter().any(&matches)
    }
}
