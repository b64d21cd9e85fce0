use std::{collections::BTreeSet, fs, path::PathBuf};

use serde::Serialize;
use vivace_source::JsRegex;

use super::pattern::Glob;

/// The files whose coming or going changes an expansion.
#[derive(Serialize)]
pub struct Watched {
    pub directories: Vec<String>,
    /// Sources of regular expressions over absolute paths.
    pub include: String,
    pub exclude: Option<String>,
    pub flags: &'static str,
}

pub(super) struct Search {
    pub include: Vec<Glob>,
    pub exclude: Vec<Glob>,
    pub exhaustive: bool,
    pub case_sensitive: bool,
}

impl Search {
    /// The matching files, sorted.
    pub fn run(&self) -> Result<(BTreeSet<String>, Watched), String> {
        let union = |regexes: Vec<String>| if regexes.is_empty() { "[]".to_owned() } else { regexes.join("|") };
        // Excluding a folder excludes what is in it.
        let with_contents =
            |glob: &Glob| format!("{}(?:/|$)", glob.to_regex(true).strip_suffix('$').unwrap_or_default());
        let watched = Watched {
            directories: self.include.iter().map(|glob| glob.directory.clone()).collect(),
            include: union(self.include.iter().map(|glob| glob.to_regex(self.exhaustive)).collect()),
            exclude: (!self.exclude.is_empty()).then(|| union(self.exclude.iter().map(with_contents).collect())),
            flags: if self.case_sensitive { "" } else { "i" },
        };
        let include = JsRegex::new(&watched.include, watched.flags)?;
        let exclude = watched.exclude.as_ref().map(|source| JsRegex::new(source, watched.flags)).transpose()?;
        let mut files = BTreeSet::new();
        for glob in &self.include {
            let depth = if glob.rest.contains("**") { usize::MAX } else { glob.rest.matches('/').count() };
            let names_hidden =
                glob.rest.starts_with('.') || ["/.", "{.", ",.", "(.", "|."].iter().any(|it| glob.rest.contains(it));
            let enters =
                |name: &str| self.exhaustive || (name != "node_modules" && (names_hidden || !name.starts_with('.')));
            walk(&glob.directory, depth, &enters, &mut Vec::new(), &mut files);
        }
        files.retain(|file| include.is_match(file) && !exclude.as_ref().is_some_and(|exclude| exclude.is_match(file)));
        Ok((files, watched))
    }
}

/// Follows links, except back into a folder that is being walked.
fn walk(
    directory: &str,
    depth: usize,
    enters: &dyn Fn(&str) -> bool,
    open: &mut Vec<PathBuf>,
    files: &mut BTreeSet<String>,
) {
    let listed = format!("{directory}/");
    let (Ok(real), Ok(entries)) = (fs::canonicalize(&listed), fs::read_dir(&listed)) else { return };
    if open.contains(&real) {
        return;
    }
    open.push(real);
    for entry in entries.flatten() {
        let (Ok(name), Ok(kind)) = (entry.file_name().into_string(), entry.file_type()) else { continue };
        let path = format!("{listed}{name}");
        let kind = if kind.is_symlink() { fs::metadata(&path).map_or(kind, |target| target.file_type()) } else { kind };
        if kind.is_file() {
            files.insert(path);
        } else if kind.is_dir() && depth > 0 && enters(&name) {
            walk(&path, depth - 1, enters, open, files);
        }
    }
    open.pop();
}
