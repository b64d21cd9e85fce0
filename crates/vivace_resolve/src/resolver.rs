//! The crate's entry point, which keeps the cache true.

use std::borrow::Cow;

use crate::{
    Aliases, ImportKind, Resolution, ResolveOptions, Result, Tsconfigs,
    disk::{Disk, Epoch},
    errors,
    exports::Conditions,
    hints, path,
    search::Search,
};

pub struct Resolver {
    options: ResolveOptions,
    aliases: Aliases,
    tsconfigs: Option<Tsconfigs>,
    disk: Disk,
    epoch: Epoch,
    uses_browser_field: bool,
}

impl Resolver {
    /// Fails only if `root` is relative and the working directory is gone.
    pub fn new(mut options: ResolveOptions) -> Result<Self> {
        let root = std::path::absolute(if options.root.is_empty() { "." } else { &options.root })
            .map_err(|error| errors::no_root(&options.root, &error))?;
        options.root = path::normalize(&path::with_slashes(&root.to_string_lossy()));
        Ok(Self {
            aliases: Aliases::new(&options.alias),
            tsconfigs: options.tsconfig_paths.then(|| Tsconfigs::new(options.tsconfig.as_deref())),
            disk: Disk::default(),
            epoch: Epoch::default(),
            uses_browser_field: options.main_fields.iter().any(|field| field == "browser"),
            options,
        })
    }

    pub fn options(&self) -> &ResolveOptions {
        &self.options
    }

    /// `None` leaves the specifier to whoever comes next.
    pub fn resolve(&self, specifier: &str, importer: Option<&str>, kind: ImportKind) -> Result<Option<Resolution>> {
        let specifier = self.aliases.apply(specifier).map_or(Cow::Borrowed(specifier), Cow::Owned);
        if ["\0", "virtual:", "/virtual:", "data:"].iter().any(|prefix| specifier.starts_with(prefix)) {
            return Ok(None);
        }
        let specifier = path::with_slashes(&specifier);
        let search = self.search(kind);
        let cached = search.resolve(&specifier, importer);
        if matches!(&cached, Ok(Some(found)) if !self.options.live || is_still_there(found)) {
            return cached;
        }
        // A plugin or an installer may have written files since their folder was read.
        let fresh = Search { disk: &Disk::default(), ..search }.resolve(&specifier, importer);
        if matches!(fresh, Ok(Some(_))) || matches!(cached, Ok(Some(_))) {
            self.clear_cache();
        }
        fresh
    }

    /// What packages declare about an id that a plugin resolved.
    pub fn describe(&self, id: &str) -> Resolution {
        let search = self.search(ImportKind::Import);
        let file = path::without_query(id);
        let folder = search.folder_of(file);
        let scope = folder.as_deref().and_then(|folder| folder.scope().ok()?);
        Resolution { id: id.to_owned(), ..search.described(file.to_owned(), scope) }
    }

    /// Whether a server should load this bare specifier by itself.
    pub fn should_externalize(&self, specifier: &str, importer: Option<&str>) -> bool {
        let search = self.search(ImportKind::Import);
        let (Some(externals), Some(from)) = (&self.options.externals, search.start(importer)) else { return false };
        search.is_builtin(specifier) || search.externalize(specifier, &from, externals).is_some()
    }

    /// What to try when `specifier` led nowhere.
    pub fn explain_miss(&self, specifier: &str, importer: Option<&str>) -> String {
        let aliased = self.aliases.apply(specifier);
        let written = path::with_slashes(path::without_query(aliased.as_deref().unwrap_or(specifier)));
        let search = self.search(ImportKind::Import);
        let from = search.start(importer);
        let places: Vec<String> = match from.as_deref() {
            Some(from) if path::is_relative(&written) => vec![path::join(&from.path, &written)],
            Some(from) if path::is_bare(&written) => {
                search.module_folders(from).map(|modules| path::join(&modules.path, &written)).collect()
            }
            _ => vec![path::join(&self.options.root, &written), path::normalize(&written)],
        };
        if let Some(twin) = places.iter().find_map(|place| hints::differing_in_case(place, &self.options.extensions)) {
            return format!("\"{twin}\" differs only in letter case. Spell the import as the name is on disk.");
        }
        match path::split_package(&written).0 {
            name if name.starts_with('#') => "Map it under \"imports\" in the nearest package.json.".to_owned(),
            name if name.starts_with("@/") || name.starts_with('~') => {
                "Map it with `resolve.alias`, or set `resolve.tsconfigPaths` if a tsconfig maps it.".to_owned()
            }
            name if path::is_bare(name) => format!("Install \"{name}\", or map it to a file with `resolve.alias`."),
            _ => "Does the file exist?".to_owned(),
        }
    }

    pub fn clear_cache(&self) {
        self.disk.clear();
    }

    fn search(&self, kind: ImportKind) -> Search<'_> {
        if self.epoch.has_ended() {
            self.clear_cache();
        }
        Search {
            options: &self.options,
            disk: &self.disk,
            tsconfigs: self.tsconfigs.as_ref(),
            conditions: Conditions { names: &self.options.conditions, kind },
            uses_browser_field: self.uses_browser_field,
            redirects: 0,
        }
    }
}

fn is_still_there(found: &Resolution) -> bool {
    found.external
        || !path::is_absolute(&found.id)
        || path::in_node_modules(&found.id)
        || std::fs::metadata(path::without_query(&found.id)).is_ok()
}
