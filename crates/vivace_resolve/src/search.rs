//! Sorts a specifier by its form.

use std::sync::{Arc, PoisonError};

use percent_encoding::percent_decode_str;

use crate::{
    BROWSER_EXTERNAL, ImportKind, OPTIONAL_PEER, PatternsOrAll, Resolution, ResolveOptions, Result, Tsconfigs,
    disk::{Disk, Folder},
    errors,
    exports::Conditions,
    is_node_builtin, path,
};

/// How many times manifests may pass one request on, which ends any loop among them.
const MAX_REDIRECTS: u8 = 4;

/// One request's view of the resolver.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub options: &'a ResolveOptions,
    pub disk: &'a Disk,
    pub tsconfigs: Option<&'a Tsconfigs>,
    pub conditions: Conditions<'a>,
    pub uses_browser_field: bool,
    pub redirects: u8,
}

impl Search<'_> {
    pub fn deeper(&self) -> Option<Self> {
        (self.redirects < MAX_REDIRECTS).then_some(Self { redirects: self.redirects + 1, ..*self })
    }

    pub fn folder_of(&self, id: &str) -> Option<Arc<Folder>> {
        let id = path::with_slashes(id);
        if !path::is_absolute(&id) {
            return None;
        }
        let (folder, _) = path::split(path::without_query(&id))?;
        match folder.contains("/.") || folder.contains("//") {
            true => self.disk.folder(&path::normalize(folder)),
            false => self.disk.folder(folder),
        }
    }

    /// Where the search for a package starts. A virtual module imports as if from the root.
    pub fn start(&self, importer: Option<&str>) -> Option<Arc<Folder>> {
        importer.and_then(|importer| self.folder_of(importer)).or_else(|| self.disk.folder(&self.options.root))
    }

    pub fn is_builtin(&self, specifier: &str) -> bool {
        self.options.builtins.iter().any(|builtin| builtin.matches_exactly(specifier))
    }

    pub fn resolve(&self, specifier: &str, importer: Option<&str>) -> Result<Option<Resolution>> {
        if path::is_relative(specifier) {
            return self.relative(specifier, importer);
        }
        if specifier.starts_with(BROWSER_EXTERNAL) || specifier.starts_with(OPTIONAL_PEER) {
            return Ok(Some(Resolution::of(specifier)));
        }
        if let Some(url) = specifier.strip_prefix("file://") {
            let (file, suffix) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
            let decoded = percent_decode_str(file).decode_utf8_lossy();
            return self.path_from(None, &[path::from_url_path(&decoded), suffix].concat());
        }
        let found = match path::is_absolute(specifier) {
            true => self.absolute(specifier)?,
            false if path::is_remote_url(specifier) => None,
            false => self.named(specifier, importer)?,
        };
        Ok(found.or_else(|| path::is_remote_url(specifier).then(|| Resolution::external(specifier))))
    }

    fn relative(&self, specifier: &str, importer: Option<&str>) -> Result<Option<Resolution>> {
        let importer = path::with_slashes(importer.map_or("", path::without_query));
        let folder = path::split(&importer).filter(|_| path::is_absolute(&importer)).map(|(folder, _)| folder);
        match folder {
            Some(folder) if folder.contains("/.") => self.path_from(Some(&path::normalize(folder)), specifier),
            _ => self.path_from(Some(folder.unwrap_or(&self.options.root)), specifier),
        }
    }

    fn absolute(&self, specifier: &str) -> Result<Option<Resolution>> {
        let root = self.options.root.as_str();
        if !self.options.as_src || !specifier.starts_with('/') {
            return self.path_from(None, specifier);
        }
        if let Some(rest) = specifier.strip_prefix("/@fs").filter(|rest| rest.starts_with('/')) {
            let file = path::from_url_path(rest.strip_prefix('/').filter(|file| file.starts_with('/')).unwrap_or(rest));
            // A plugin may load it even if the disk has no such file.
            return Ok(self.path_from(None, file)?.or_else(|| Some(Resolution::of(file))));
        }
        match self.path_from(Some(root), specifier)? {
            None => self.path_from(None, specifier),
            found => Ok(found),
        }
    }

    /// Neither a path nor a URL.
    fn named(&self, specifier: &str, importer: Option<&str>) -> Result<Option<Resolution>> {
        let from_page = importer.is_some_and(|importer| importer.ends_with(".html"));
        if (self.options.prefer_relative || from_page)
            && !specifier.starts_with('#')
            && let Some(found) = self.relative(specifier, importer)?
        {
            return Ok(Some(found));
        }
        if let Some(found) = self.mapped_by_tsconfig(specifier, importer)? {
            return Ok(Some(found));
        }
        let Some(from) = self.start(importer) else { return Ok(None) };
        if specifier.starts_with('#') && path::is_glob(specifier) {
            return Ok(self.import_target(specifier, &from)?.map(Resolution::of));
        }
        if specifier.starts_with('#') {
            let (Some(target), Some(search)) = (self.import_target(specifier, &from)?, self.deeper()) else {
                return Ok(None);
            };
            return if path::is_absolute(&target) {
                self.path_from(None, &target)
            } else {
                search.named(&target, importer)
            };
        }
        if !path::is_bare(specifier) {
            return Ok(None);
        }
        match self.bare(specifier, &from, importer.is_none())? {
            None if is_node_builtin(specifier) => Ok(Some(self.missing_builtin(specifier, importer))),
            // A virtual module may have an id that looks like a path.
            None if *from.path != self.options.root && importer.is_some_and(|importer| !exists_in(&from, importer)) => {
                self.named(specifier, Some(&[&self.options.root, "/virtual"].concat()))
            }
            None if importer.is_none() => self.relative(specifier, None),
            None => Ok(self.optional_peer(specifier, &from)),
            found => Ok(found),
        }
    }

    fn mapped_by_tsconfig(&self, specifier: &str, importer: Option<&str>) -> Result<Option<Resolution>> {
        let (Some(tsconfigs), Some(importer)) = (self.tsconfigs, importer) else { return Ok(None) };
        // `include` never lists a style sheet or a component file, yet they share their neighbours' paths.
        let neighbour = || Some(path::split(path::without_query(importer))?.0.to_owned() + "/index.ts");
        let tsconfig = match (tsconfigs.find(importer)?, neighbour()) {
            (None, Some(neighbour)) if !path::extension(importer).contains("ts") => tsconfigs.find(&neighbour)?,
            (own, _) => own,
        };
        let written = path::without_query(specifier);
        for candidate in tsconfig.iter().flat_map(|tsconfig| tsconfig.resolve_path_alias_or_base_url(written)) {
            let target = path::with_slashes(&candidate.to_string_lossy()).into_owned() + &specifier[written.len()..];
            if path::is_glob(specifier) {
                return Ok(Some(Resolution::of(target)));
            }
            if let Some(found) = self.path_from(None, &target)?.filter(|found| !found.id.ends_with(".d.ts")) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn bare(&self, specifier: &str, from: &Folder, is_entry: bool) -> Result<Option<Resolution>> {
        if self.is_builtin(specifier) {
            return Ok(Some(Resolution { side_effects: Some(false), ..Resolution::external(specifier) }));
        }
        // The output imports from the root, where a dependency's own dependency may be out of reach.
        if let Some(externals) = self.options.externals.as_ref().filter(|externals| externals.apply && !is_entry)
            && let Some(external) = self.start(None).and_then(|root| self.externalize(specifier, &root, externals))
        {
            return Ok(Some(Resolution::external(external)));
        }
        if let Some(scope) = self.browser_scope(from)?
            && let Some(replacement) = scope.browser.get(specifier)
            && let Some(found) = self.browser_replacement(scope, replacement.as_deref())?
        {
            return Ok(Some(found));
        }
        let answers = &from.package_origin()?.answers[usize::from(self.conditions.kind == ImportKind::Require)];
        if let Some(known) = answers.read().unwrap_or_else(PoisonError::into_inner).get(specifier) {
            return Ok(Some(known.clone()));
        }
        let Some(found) = self.package(specifier, from)? else { return Ok(None) };
        answers.write().unwrap_or_else(PoisonError::into_inner).insert(specifier.into(), found.clone());
        Ok(Some(found))
    }

    /// A module of Node's that neither the runtime nor an installed package provides.
    fn missing_builtin(&self, name: &str, importer: Option<&str>) -> Resolution {
        if !self.options.browser {
            let unlisted = self.options.externals.as_ref().is_some_and(|externals| match &externals.external {
                PatternsOrAll::Patterns(listed) => !listed.iter().any(|pattern| pattern.matches_exactly(name)),
                PatternsOrAll::All(all) => !all,
            });
            let warning = unlisted.then(|| errors::unlisted_builtin(name, importer));
            return Resolution { side_effects: Some(false), warning, ..Resolution::external(name) };
        }
        match self.options.is_production {
            true => Resolution {
                warning: Some(errors::builtin_in_browser(name, importer)),
                ..Resolution::of(BROWSER_EXTERNAL)
            },
            false => Resolution::of(format!("{BROWSER_EXTERNAL}:{name}")),
        }
    }
}

fn exists_in(folder: &Folder, id: &str) -> bool {
    path::split(&path::with_slashes(path::without_query(id))).is_some_and(|(_, name)| folder.entry(name).is_some())
}
