//! Looks a subpath up in `exports` or `imports`, as Node's documentation specifies.

use serde_json::{Map, Value};

use crate::ImportKind;

#[derive(Clone, Copy)]
pub(crate) struct Conditions<'a> {
    pub names: &'a [String],
    pub kind: ImportKind,
}

impl Conditions<'_> {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let own = if self.kind == ImportKind::Require { "require" } else { "import" };
        self.names.iter().map(String::as_str).chain([own])
    }

    fn allow(&self, key: &str) -> bool {
        key == "default" || self.iter().any(|name| name == key)
    }
}

/// The target for `subpath`, which is `.`, `./x` or `#x`.
pub(crate) fn lookup(field: &Value, subpath: &str, conditions: Conditions) -> Option<String> {
    let subpaths = field.as_object().filter(|map| map.keys().next().is_some_and(|key| key.starts_with(['.', '#'])));
    let Some(subpaths) = subpaths else {
        return if subpath == "." { choose(field, conditions)?.map(str::to_owned) } else { None };
    };
    if let Some(exact) = subpaths.get(subpath) {
        return choose(exact, conditions)?.map(str::to_owned);
    }
    let (key, value, matched) = best_pattern(subpaths, subpath)?;
    let target = choose(value, conditions)??;
    Some(if key.contains('*') { target.replace('*', matched) } else { [target, matched].concat() })
}

/// The most specific of the keys with a `*`, or with the closing slash of older packages.
fn best_pattern<'a>(subpaths: &'a Map<String, Value>, subpath: &'a str) -> Option<(&'a str, &'a Value, &'a str)> {
    let matching = subpaths.iter().filter_map(|(key, value)| {
        let (before, after) = key.split_once('*').or_else(|| key.ends_with('/').then_some((key, "")))?;
        let matched = subpath.strip_prefix(before)?.strip_suffix(after).filter(|matched| !matched.is_empty())?;
        Some(((before.len(), key.len()), (key.as_str(), value, matched)))
    });
    matching.max_by_key(|&(rank, _)| rank).map(|(_, found)| found)
}

/// `None` when no condition applies, and `Some(None)` for a `null` that hides the subpath.
fn choose<'a>(value: &'a Value, conditions: Conditions) -> Option<Option<&'a str>> {
    match value {
        Value::String(target) => Some(Some(target)),
        Value::Array(fallbacks) => fallbacks.iter().find_map(|item| choose(item, conditions).flatten()).map(Some),
        Value::Object(branches) => {
            branches.iter().filter(|(key, _)| conditions.allow(key)).find_map(|(_, item)| choose(item, conditions))
        }
        _ => Some(None),
    }
}
