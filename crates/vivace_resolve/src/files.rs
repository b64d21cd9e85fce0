//! From a path to the file that it means: extensions, TypeScript twins, folders and links.

use std::sync::Arc;

use crate::{
    BROWSER_EXTERNAL, Format, Resolution, Result,
    disk::{Entry, Folder},
    manifest::Manifest,
    path,
    search::Search,
};

/// TypeScript has imports name the file that it will emit.
fn source_extensions(emitted: &str) -> &'static [&'static str] {
    match emitted {
        ".js" => &[".ts", ".tsx"],
        ".jsx" => &[".tsx", ".ts"],
        ".mjs" => &[".mts"],
        ".cjs" => &[".cts"],
        _ => &[],
    }
}

impl Search<'_> {
    /// Resolves `specifier`, with its query, from `base`. With no base it is an absolute path.
    pub fn path_from(&self, base: Option<&str>, specifier: &str) -> Result<Option<Resolution>> {
        for (written, suffix) in path::readings(specifier) {
            // A name may hold a `?`, but a query must not climb out of the path that it follows.
            if written.split_once('?').is_some_and(|(_, query)| query.split('/').any(|part| part == "..")) {
                continue;
            }
            let target = base.map_or_else(|| path::normalize(written), |base| path::join(base, written));
            let names_folder = matches!(written.rsplit('/').next(), Some("" | "." | ".."));
            let found = match names_folder {
                true => self.folder_entry(&target)?,
                false => self.file_or_folder(&target)?,
            };
            if let Some(mut found) = found {
                if !found.id.starts_with(BROWSER_EXTERNAL) {
                    found.id.push_str(suffix);
                }
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn file_or_folder(&self, target: &str) -> Result<Option<Resolution>> {
        match self.file(target)? {
            None => self.folder_entry(target),
            found => Ok(found),
        }
    }

    pub fn file(&self, target: &str) -> Result<Option<Resolution>> {
        let Some((folder, name)) = path::split(target) else { return Ok(None) };
        let Some(folder) = self.disk.folder(folder) else { return self.browser_file(None, target) };
        if let Some(replaced) = self.browser_file(Some(&folder), target)? {
            return Ok(Some(replaced));
        }
        let prefixed = || self.complete(&folder, &[self.options.try_prefix.as_deref()?, name].concat());
        let Some((completed, entry)) = self.complete(&folder, name).or_else(prefixed) else { return Ok(None) };
        if completed.len() != name.len()
            && self.browser_scope(&folder)?.is_some()
            && let Some(replaced) = self.browser_file(Some(&folder), &folder.child(&completed))?
        {
            return Ok(Some(replaced));
        }
        self.found_file(&folder, &completed, entry).map(Some)
    }

    /// The name of the file that `name` stands for.
    fn complete(&self, folder: &Folder, name: &str) -> Option<(String, Entry)> {
        let extension = path::extension(name);
        let stem = &name[..name.len() - extension.len()];
        let twins = source_extensions(extension).iter().map(|&twin| (stem, twin));
        let extended = self.options.extensions.iter().map(|added| (name, added.as_str()));
        let mut candidate = String::with_capacity(name.len() + 8);
        let entry = [(name, "")].into_iter().chain(twins).chain(extended).find_map(|(start, end)| {
            candidate.clear();
            candidate.extend([start, end]);
            folder.entry(&candidate).filter(|entry| !entry.is_folder)
        })?;
        Some((candidate, entry))
    }

    fn found_file(&self, folder: &Folder, name: &str, entry: Entry) -> Result<Resolution> {
        let id = if self.options.preserve_symlinks { folder.child(name) } else { folder.real_path_of(name, entry) };
        if !entry.is_link && *folder.path == folder.real {
            return Ok(self.described(id, folder.scope()?));
        }
        let home = path::split(&id).and_then(|(home, _)| self.disk.folder(home));
        Ok(self.described(id, home.as_deref().unwrap_or(folder).scope()?))
    }

    /// Adds what the extension and the nearest `package.json` say of a file.
    pub fn described(&self, file: String, scope: Option<&Arc<Manifest>>) -> Resolution {
        let format = match path::extension(&file) {
            ".mjs" | ".mts" => Format::Module,
            ".cjs" | ".cts" => Format::CommonJs,
            ".js" | ".jsx" | ".ts" | ".tsx" if !self.options.ignore_package_type => {
                scope.map_or(Format::Unknown, |manifest| manifest.format)
            }
            _ => Format::Unknown,
        };
        let side_effects = scope.and_then(|manifest| manifest.side_effects_of(&file));
        Resolution { format, side_effects, ..Resolution::of(file) }
    }

    fn folder_entry(&self, target: &str) -> Result<Option<Resolution>> {
        let folder = self.options.try_index.then(|| self.disk.folder(target)).flatten();
        let Some(folder) = folder else { return Ok(None) };
        match folder.manifest()? {
            Some(manifest) => self.folder_package_entry(manifest),
            None => self.index(target),
        }
    }

    pub fn index(&self, folder: &str) -> Result<Option<Resolution>> {
        self.file(&[folder, "/index"].concat())
    }

    /// The nearest `package.json`, if it has replacements for browsers and they apply.
    pub fn browser_scope<'a>(&self, folder: &'a Folder) -> Result<Option<&'a Arc<Manifest>>> {
        Ok(if self.uses_browser_field { folder.scope()?.filter(|scope| !scope.browser.is_empty()) } else { None })
    }

    /// The replacement for a path, which need not exist itself.
    fn browser_file(&self, folder: Option<&Folder>, target: &str) -> Result<Option<Resolution>> {
        if !self.uses_browser_field {
            return Ok(None);
        }
        let parents = || std::iter::successors(path::split(target), |(parent, _)| path::split(parent));
        let nearest = folder.is_none().then(|| parents().find_map(|(parent, _)| self.disk.folder(parent))).flatten();
        let Some(folder) = folder.or(nearest.as_deref()) else { return Ok(None) };
        let Some(scope) = self.browser_scope(folder)? else { return Ok(None) };
        match scope.browser.get(target).or_else(|| scope.browser.get(&[target, ".js"].concat())) {
            Some(replacement) => self.browser_replacement(scope, replacement.as_deref()),
            None => Ok(None),
        }
    }

    pub fn browser_replacement(&self, scope: &Manifest, replacement: Option<&str>) -> Result<Option<Resolution>> {
        let Some(replacement) = replacement else { return Ok(Some(Resolution::of(BROWSER_EXTERNAL))) };
        // A replacement is final, so that two files may trade places or one may name itself.
        let plain = Search { uses_browser_field: false, ..*self };
        match (plain.path_from(Some(&scope.folder), replacement)?, self.disk.folder(&scope.folder)) {
            (None, Some(folder)) if path::is_bare(replacement) => {
                self.deeper().map_or(Ok(None), |search| search.package(replacement, &folder))
            }
            (found, _) => Ok(found),
        }
    }
}
