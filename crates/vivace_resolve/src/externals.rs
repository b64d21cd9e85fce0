//! Which packages a server leaves to Node: `resolve.external` and `resolve.noExternal`.

use crate::{
    Externals, ImportKind, PatternsOrAll, Resolution, disk::Folder, exports::Conditions, path, search::Search,
};

impl Search<'_> {
    /// The specifier to leave in the output, if the package behind it is external.
    pub fn externalize(&self, specifier: &str, from: &Folder, externals: &Externals) -> Option<String> {
        if !path::is_bare(specifier) {
            return None;
        }
        let (name, subpath) = path::split_package(specifier);
        let is_listed = |text| match &externals.external {
            PatternsOrAll::Patterns(listed) => listed.iter().any(|pattern| pattern.matches_exactly(text)),
            PatternsOrAll::All(_) => false,
        };
        let is_bundled = || match &externals.no_external {
            PatternsOrAll::Patterns(listed) => listed.iter().any(|pattern| pattern.matches_path(name)),
            PatternsOrAll::All(all) => *all,
        };
        if !is_listed(specifier) && !is_listed(name) && is_bundled() {
            return None;
        }
        let conditions = Conditions { names: &externals.conditions, kind: ImportKind::Import };
        let found = Search { conditions, ..*self }.package(specifier, from).ok().flatten();
        let Some(Resolution { id: file, .. }) = found else {
            return is_listed(specifier).then(|| specifier.to_owned());
        };
        let even_if_linked = is_listed(name) || matches!(externals.external, PatternsOrAll::All(true));
        let node_runs_it = matches!(path::extension(&file), "" | ".js" | ".mjs" | ".cjs");
        if !is_listed(specifier) && !(node_runs_it && (even_if_linked || path::in_node_modules(&file))) {
            return None;
        }
        let completed = (!subpath.is_empty()).then(|| self.full_specifier(name, &file, from)).flatten();
        Some(completed.unwrap_or_else(|| specifier.to_owned()))
    }

    /// Node's `import` adds no extension, so a path into a package without `exports` is spelled out.
    fn full_specifier(&self, name: &str, file: &str, from: &Folder) -> Option<String> {
        let package = self.module_folders(from).find_map(|modules| self.disk.folder(&modules.child(name)))?;
        if package.manifest().ok()?.is_some_and(|manifest| manifest.field("exports").is_some()) {
            return None;
        }
        let inside = file.strip_prefix(&package.real).or_else(|| file.strip_prefix(&*package.path))?;
        Some([name, inside].concat())
    }
}
