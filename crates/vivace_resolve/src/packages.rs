//! Bare specifiers and `#` imports.

use std::sync::Arc;

use crate::{
    OPTIONAL_PEER, Resolution, Result, disk::Folder, errors, exports, manifest::Manifest, path, search::Search,
};

impl Search<'_> {
    /// Finds `specifier` in the package that `from` belongs to, or in a `node_modules` folder above it.
    pub fn package(&self, specifier: &str, from: &Folder) -> Result<Option<Resolution>> {
        let mut first_error = None;
        for (written, suffix) in path::readings(specifier) {
            match self.package_file(written, from) {
                Ok(Some(mut found)) => {
                    found.id.push_str(suffix);
                    return Ok(Some(found));
                }
                Ok(None) => {}
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        first_error.map_or(Ok(None), Err)
    }

    fn package_file(&self, specifier: &str, from: &Folder) -> Result<Option<Resolution>> {
        let (name, subpath) = path::split_package(specifier);
        let deduped = self.options.dedupe.iter().any(|listed| listed == name);
        let root = deduped.then(|| self.disk.folder(&self.options.root)).flatten();
        let from = root.as_deref().unwrap_or(from);
        if let Some(own) = from.scope()?.filter(|own| own.name() == Some(name) && own.field("exports").is_some()) {
            return self.exported(own, name, subpath);
        }
        for modules in self.module_folders(from) {
            let installed = self.disk.folder(&path::join(&modules.path, name));
            let manifest = installed.as_deref().map(Folder::manifest).transpose()?.flatten();
            let found = match manifest {
                Some(manifest) if manifest.field("exports").is_some() => return self.exported(manifest, name, subpath),
                Some(manifest) if subpath.is_empty() => {
                    return self.main(manifest)?.map(Some).ok_or_else(|| errors::no_entry(name, manifest));
                }
                _ => self.file_or_folder(&path::join(&modules.path, specifier))?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    pub fn module_folders(&self, from: &Folder) -> impl Iterator<Item = Arc<Folder>> {
        from.ancestors().filter_map(|folder| folder.modules(self.disk))
    }

    fn exported(&self, manifest: &Manifest, name: &str, subpath: &str) -> Result<Option<Resolution>> {
        let key = [".", subpath].concat();
        let Some(target) = self.export_target(manifest, &key) else {
            return Err(errors::not_exported(name, &key, manifest, self.conditions));
        };
        let file = path::join(&manifest.folder, &target);
        if !file.strip_prefix(&*manifest.folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/')) {
            return Err(errors::target_outside(&target, manifest));
        }
        match self.entry_file(&file)? {
            None if subpath.is_empty() => Err(errors::no_entry(name, manifest)),
            found => Ok(found),
        }
    }

    fn export_target(&self, manifest: &Manifest, key: &str) -> Option<String> {
        exports::lookup(manifest.field("exports")?, key, self.conditions)
    }

    /// What a path to a package's folder means.
    pub fn folder_package_entry(&self, manifest: &Manifest) -> Result<Option<Resolution>> {
        if let Some(target) = self.export_target(manifest, ".")
            && let Some(found) = self.entry_file(&path::join(&manifest.folder, &target))?
        {
            return Ok(Some(found));
        }
        self.main(manifest)
    }

    fn main(&self, manifest: &Manifest) -> Result<Option<Resolution>> {
        for field in self.options.main_fields.iter().map(String::as_str).chain(["main"]) {
            let entry = manifest.field(field).and_then(|value| value.get(".").unwrap_or(value).as_str());
            let Some(entry) = entry.filter(|entry| !entry.is_empty()) else { continue };
            // A style sheet that imports a package does not want its script.
            if field == "main" && !self.wants_scripts() && matches!(path::extension(entry), ".js" | ".mjs" | ".cjs") {
                continue;
            }
            if let Some(found) = self.entry_file(&path::join(&manifest.folder, entry))? {
                return Ok(Some(found));
            }
        }
        match self.index(&manifest.folder)? {
            None if self.wants_scripts() => self.file(&path::join(&manifest.folder, "index.js")),
            found => Ok(found),
        }
    }

    fn wants_scripts(&self) -> bool {
        let extensions = &self.options.extensions;
        !extensions.iter().any(|extension| extension == ".css") || extensions.iter().any(|extension| extension == ".js")
    }

    /// A file that a manifest names, perhaps without its extension or by its folder.
    fn entry_file(&self, target: &str) -> Result<Option<Resolution>> {
        if let Some(found) = self.file(target)? {
            return Ok(Some(found));
        }
        match self.deeper() {
            Some(search) => search.file_or_folder(target),
            None => self.index(target),
        }
    }

    /// The target of a `#name` in the nearest `imports`: an absolute path or a bare specifier.
    pub fn import_target(&self, specifier: &str, from: &Folder) -> Result<Option<String>> {
        let Some(scope) = from.scope()? else { return Ok(None) };
        let Some(imports) = scope.field("imports") else { return Ok(None) };
        Ok(path::readings(specifier).find_map(|(key, suffix)| {
            let target = exports::lookup(imports, key, self.conditions)?;
            Some(if path::is_relative(&target) { path::join(&scope.folder, &target) } else { target } + suffix)
        }))
    }

    /// A stub for a peer that the importing package can do without.
    pub fn optional_peer(&self, specifier: &str, from: &Folder) -> Option<Resolution> {
        let owner = from.ancestors().find_map(|folder| folder.manifest().ok()?.filter(|own| own.name().is_some()))?;
        let (name, _) = path::split_package(specifier);
        (*owner.folder != self.options.root && owner.has_optional_peer(name))
            .then(|| Resolution::of(format!("{OPTIONAL_PEER}:{specifier}:{}", owner.name().unwrap_or_default())))
    }
}
