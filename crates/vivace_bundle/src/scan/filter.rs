//! Hook filters, in the form that the shim's `plugin/filter.ts` gives them.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;
use serde::Deserialize;
use vivace_source::{JsRegex, path::with_slashes};

use super::{ids::without_suffix, options::JsHook};

#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Condition {
    All {
        of: Vec<Condition>,
    },
    Any {
        of: Vec<Condition>,
    },
    Not {
        of: Box<Condition>,
    },
    Regex {
        #[serde(flatten)]
        place: Place,
        #[serde(flatten)]
        regex: Box<JsRegex>,
    },
    Equals {
        #[serde(flatten)]
        place: Place,
        text: String,
    },
    Contains {
        #[serde(flatten)]
        place: Place,
        text: String,
    },
    /// The id is one of these.
    Among {
        ids: FxHashSet<String>,
    },
    Query {
        key: String,
        value: QueryValue,
    },
}

#[derive(Deserialize)]
pub struct Place {
    field: Field,
    /// Leaves out the query and the hash.
    #[serde(default)]
    clean: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Field {
    Id,
    Importer,
    Code,
    ModuleType,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum QueryValue {
    Present(bool),
    Equals(String),
    Matches(Box<JsRegex>),
}

/// `code` and `module_type` are `None` while native work that changes them is still to be done.
#[derive(Default, Clone, Copy)]
pub struct Subject<'a> {
    pub id: &'a str,
    pub importer: Option<&'a str>,
    pub code: Option<&'a str>,
    pub module_type: Option<&'a str>,
}

impl JsHook {
    /// `None` if it depends on what is not known yet.
    pub fn verdict(&self, subject: &Subject) -> Option<bool> {
        self.filter.as_ref().map_or(Some(true), |filter| filter.test(subject))
    }

    pub fn wants(&self, subject: &Subject) -> bool {
        self.verdict(subject) == Some(true)
    }
}

impl Condition {
    pub fn test(&self, subject: &Subject) -> Option<bool> {
        match self {
            Self::All { of } => first_that_is(false, of, subject),
            Self::Any { of } => first_that_is(true, of, subject),
            Self::Not { of } => of.test(subject).map(|matches| !matches),
            Self::Regex { place, regex } => place.test(subject, |found| regex.is_match(found)),
            Self::Equals { place, text } => place.test(subject, |found| found == text),
            Self::Contains { place, text } => place.test(subject, |found| found.contains(text)),
            Self::Among { ids } => Some(ids.contains(subject.id)),
            Self::Query { key, value } => Some(match (value, query_value(subject.id, key)) {
                (QueryValue::Present(expected), found) => found.is_some() == *expected,
                (QueryValue::Equals(text), Some(found)) => found == *text,
                (QueryValue::Matches(regex), Some(found)) => regex.is_match(&found),
                (_, None) => false,
            }),
        }
    }
}

fn first_that_is(decisive: bool, conditions: &[Condition], subject: &Subject) -> Option<bool> {
    let mut verdict = Some(!decisive);
    for condition in conditions {
        match condition.test(subject) {
            Some(found) if found == decisive => return Some(decisive),
            Some(_) => {}
            None => verdict = None,
        }
    }
    verdict
}

impl Place {
    fn test(&self, subject: &Subject, matches: impl Fn(&str) -> bool) -> Option<bool> {
        let path = match self.field {
            Field::Code => return subject.code.map(matches),
            Field::ModuleType => return subject.module_type.map(matches),
            Field::Id => Some(subject.id),
            Field::Importer => subject.importer,
        };
        Some(path.is_some_and(|path| matches(&with_slashes(if self.clean { without_suffix(path) } else { path }))))
    }
}

fn query_value(id: &str, key: &str) -> Option<String> {
    let decode = |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned();
    let query = id.split_once('?')?.1.split('#').next()?;
    let mut pairs = query.split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs.find(|(name, _)| decode(name) == key).map(|(_, value)| decode(value))
}
