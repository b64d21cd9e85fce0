//! Where the walk expects each import to lead.

use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use vivace_bundle::scan::{Condition, Subject};
use vivace_resolve::{Alias, Aliases, Format, ImportKind, ResolveOptions, Resolver};

#[derive(Deserialize)]
pub(super) struct RoutesOptions {
    resolve: ResolveOptions,
    aliases: Vec<Alias>,
    resolvers: Condition,
}

pub(super) struct Routes {
    resolver: Resolver,
    aliases: Aliases,
    /// Whether any `resolveId` hook comes before the built-in ones.
    resolvers: Condition,
    /// Names that led to an installed package, which the dependency optimizer answers for.
    packages: RwLock<FxHashSet<String>>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Lead {
    /// What the built-in plugins answer, with no other to ask.
    File(String),
    /// Only the built-in plugins are asked, but not all of them run here.
    BuiltIn,
    /// Other hooks decide. This is the file that they will most likely settle on.
    Hooked([Option<String>; 1]),
}

impl Lead {
    pub fn into_file(self) -> Option<String> {
        match self {
            Self::File(file) => Some(file),
            Self::BuiltIn => None,
            Self::Hooked([guess]) => guess,
        }
    }
}

impl Routes {
    pub fn new(RoutesOptions { resolve, aliases, resolvers }: RoutesOptions) -> Result<Self, String> {
        // The walk reads each file that it finds, which shows soon enough whether it is still there.
        let resolver = Resolver::new(ResolveOptions { live: false, ..resolve }).map_err(|error| error.message)?;
        Ok(Self { resolver, aliases: Aliases::new(&aliases), resolvers, packages: RwLock::default() })
    }

    /// Files may have come and gone where nothing watches.
    pub fn forget_disk(&self) {
        self.resolver.clear_cache();
    }

    pub fn lead(&self, specifier: &str, importer: &str) -> Lead {
        // The server's own URLs name no file.
        if specifier.starts_with("/@") {
            return Lead::Hooked([None]);
        }
        let aliased = self.aliases.apply(specifier);
        let file = self.find(specifier, aliased.as_deref().unwrap_or(specifier), importer);
        let is_hooked =
            |id| self.resolvers.test(&Subject { id, importer: Some(importer), ..Subject::default() }) != Some(false);
        // A path from the root may start with the base, or name a public file. An alias may lead to another.
        let is_unclear =
            specifier.starts_with('/') || aliased.as_ref().is_some_and(|id| self.aliases.apply(id).is_some());
        if is_unclear || is_hooked(specifier) || aliased.as_deref().is_some_and(is_hooked) {
            return Lead::Hooked([file]);
        }
        file.map_or(Lead::BuiltIn, Lead::File)
    }

    /// Any other kind of file follows its package as a script would.
    pub fn format_of(&self, id: &str) -> Format {
        let declares_itself = id.ends_with(".mjs") || id.ends_with(".mts");
        if declares_itself { self.resolver.describe(id) } else { self.resolver.describe(&format!("{id}.js")) }.format
    }

    fn find(&self, written: &str, specifier: &str, importer: &str) -> Option<String> {
        let is_name = !written.starts_with(['.', '/']);
        if is_name && self.packages.read().unwrap_or_else(PoisonError::into_inner).contains(written) {
            return None;
        }
        let found = self.resolver.resolve(specifier, Some(importer), ImportKind::Import).ok()??;
        if is_name && found.id.contains("/node_modules/") {
            self.packages.write().unwrap_or_else(PoisonError::into_inner).insert(written.to_owned());
            return None;
        }
        let is_file = !found.external && found.warning.is_none() && std::path::Path::new(&found.id).has_root();
        is_file.then_some(found.id)
    }
}
