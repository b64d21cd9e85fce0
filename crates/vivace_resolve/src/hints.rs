//! Advice for an import that led nowhere.

use std::fs;

use crate::path;

/// The path on disk that equals `target`, perhaps with an extension or as a Sass partial, but for letter case.
pub(crate) fn differing_in_case(target: &str, extensions: &[String]) -> Option<String> {
    let mut missing = Vec::new();
    let mut found = target;
    while fs::metadata([found, "/"].concat()).is_err() {
        let (parent, name) = path::split(found)?;
        missing.push(name.to_lowercase());
        found = parent;
    }
    let mut found = found.to_owned();
    while let Some(wanted) = missing.pop() {
        let fits = |name: &String| {
            let name = name.to_lowercase();
            let partial = name.strip_prefix('_').filter(|name| name.ends_with(".scss") || name.ends_with(".sass"));
            let rest = name.strip_prefix(&wanted).or_else(|| partial?.strip_prefix(&wanted));
            rest.is_some_and(|rest| rest.is_empty() || missing.is_empty() && extensions.iter().any(|e| e == rest))
        };
        let names = fs::read_dir([&found, "/"].concat()).ok()?.flatten().flat_map(|at| at.file_name().into_string());
        found = path::join(&found, &names.filter(fits).min()?);
    }
    (!found.starts_with(target)).then_some(found)
}
