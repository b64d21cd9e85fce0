//! From a specifier to a module id: the `external` option, each `resolveId` step, then the bundler's own resolver.

use std::path::Path;

use vivace_resolve::{Aliases, ImportKind, Resolver, is_node_builtin};
use vivace_source::{Diagnostic, path::is_relative};

use super::{
    Outcome, Scan,
    filter::Subject,
    host::Call,
    ids::join,
    load::is_builtin_module,
    options::{EntryOptions, ExternalOption, ResolveStep, ScanOptions},
    resolved::{Effects, External, Import, PluginResolution, Resolved},
};
use crate::{facts::RequestKind, graph::DeclaredFormat};

/// The native steps, ready to use.
pub struct Resolvers {
    steps: Vec<Option<NativeStep>>,
    fallback: Resolver,
}

enum NativeStep {
    Alias(Aliases),
    Resolve(Box<Resolver>),
}

impl Resolvers {
    pub fn new(options: &ScanOptions) -> Result<Self, Diagnostic> {
        let steps = options.resolve_steps.iter().map(|step| {
            Ok(match step {
                ResolveStep::Js(_) => None,
                ResolveStep::Alias { entries } => Some(NativeStep::Alias(Aliases::new(entries))),
                ResolveStep::Resolve { options } => {
                    Some(NativeStep::Resolve(Resolver::new((**options).clone())?.into()))
                }
            })
        });
        let steps = steps.collect::<vivace_resolve::Result<_>>().map_err(|error| *error)?;
        Ok(Self { steps, fallback: Resolver::new(options.resolve.clone()).map_err(|error| *error)? })
    }

    /// What to try when an import led nowhere.
    pub fn explain_miss(&self, specifier: &str, importer: &str) -> String {
        let aliased = self.steps.iter().flatten().find_map(|step| match step {
            NativeStep::Alias(aliases) => aliases.apply(specifier),
            NativeStep::Resolve(_) => None,
        });
        self.main().explain_miss(aliased.as_deref().unwrap_or(specifier), Some(importer))
    }

    pub fn main(&self) -> &Resolver {
        let own = self.steps.iter().flatten().find_map(|step| match step {
            NativeStep::Resolve(resolver) => Some(&**resolver),
            NativeStep::Alias(_) => None,
        });
        own.unwrap_or(&self.fallback)
    }
}

impl Scan {
    pub(super) async fn resolve(&self, import: &Import<'_>) -> Outcome<Option<Resolved>> {
        let Some(mut resolved) = self.find(import).await? else { return Ok(None) };
        if resolved.external.is_none() && self.is_external(&resolved.id, import, true).await? {
            resolved.external = Some(External::Undecided);
        }
        if resolved.external == Some(External::Undecided) {
            let relative = self.options.relative_externals.unwrap_or_else(|| is_relative(import.specifier));
            let absolute = !relative && Path::new(&*resolved.id).has_root();
            resolved.external = Some(if absolute { External::Absolute } else { External::Relative });
        }
        if resolved.side_effects.is_none() {
            let external = resolved.external.is_some();
            let verdict = match &self.options.side_effects {
                Some(default) => Some(if external { default.external } else { default.internal }),
                None => self.host.call(Call::HasSideEffects { id: &resolved.id, external }, None).await?.verdict,
            };
            resolved.side_effects = verdict.filter(|has_effects| !has_effects).map(Effects::from);
        }
        Ok(Some(resolved))
    }

    pub(super) async fn resolve_entry(&self, entry: &EntryOptions) -> Outcome<Resolved> {
        let EntryOptions { specifier, importer, .. } = entry;
        let import =
            Import { importer: importer.as_deref(), is_entry: true, ..Import::new(specifier, RequestKind::Static) };
        // The `external` option is about imports: a library often lists a pattern that its own entry matches.
        let message = match self.run_steps(import).await? {
            Some(resolved) if resolved.external.is_none() => return Ok(resolved),
            Some(_) => format!("Entry module \"{specifier}\" cannot be external"),
            None => format!("Could not resolve entry module \"{specifier}\""),
        };
        let help = format!(
            "An entry is a file, absolute or relative to {}, or an id that a plugin resolves.",
            self.options.cwd
        );
        Err(Diagnostic::error("UNRESOLVED_ENTRY", message).with_help(help).into())
    }

    async fn find(&self, import: &Import<'_>) -> Outcome<Option<Resolved>> {
        let Import { specifier, importer, kind, .. } = *import;
        if kind == RequestKind::Dynamic && self.options.has_dynamic_import_hook && import.request.is_none() {
            let reply = self.host.call(Call::ResolveDynamicImport { specifier, importer }, None).await?;
            if let Some(resolution) = reply.resolved {
                return Ok(Some(self.adopt(resolution, import)));
            }
        }
        if self.is_external(specifier, import, false).await? {
            return Ok(Some(self.left_external(import)));
        }
        let resolved = self.run_steps(*import).await?;
        if resolved.is_some() || !is_relative(specifier) {
            return Ok(resolved);
        }
        // `external` may name a file that will exist only at run time.
        let absent = self.left_external(import);
        Ok(self.is_external(&absent.id, import, true).await?.then_some(absent))
    }

    async fn run_steps(&self, original: Import<'_>) -> Outcome<Option<Resolved>> {
        // After an alias, the steps start again on the new specifier, without the alias step.
        let mut aliased: Option<(String, Vec<usize>)> = None;
        let mut step = 0;
        loop {
            let import = aliased.as_ref().map_or(original, |(specifier, skip)| Import { specifier, skip, ..original });
            let Some(native) = self.resolvers.steps.get(step) else {
                let resolved = self.resolve_by_default(&import)?;
                return Ok(resolved.or_else(|| aliased.is_some().then(|| Resolved::plain(import.specifier, None))));
            };
            let subject = Subject { id: import.specifier, importer: import.importer, ..Subject::default() };
            match (native, &self.options.resolve_steps[step]) {
                _ if import.skip.contains(&step) => {}
                (Some(NativeStep::Alias(aliases)), _) => {
                    if let Some(specifier) = aliases.apply(import.specifier) {
                        aliased = Some((specifier, [import.skip, &[step]].concat()));
                        step = 0;
                        continue;
                    }
                }
                (Some(NativeStep::Resolve(resolver)), _) => {
                    if let Some(resolved) = resolve_with(resolver, &import)? {
                        return Ok(Some(resolved));
                    }
                }
                (None, ResolveStep::Js(hook)) if hook.wants(&subject) => {
                    let reply = self.host.call(Call::ResolveId { step, import: &import }, None).await?;
                    if let Some(resolution) = reply.resolved {
                        return Ok(Some(self.adopt(resolution, &import)));
                    }
                    step = reply.next;
                    continue;
                }
                (None, _) => {}
            }
            step += 1;
        }
    }

    fn resolve_by_default(&self, import: &Import) -> Outcome<Option<Resolved>> {
        let specifier = import.specifier;
        if self.options.node && is_node_builtin(specifier) {
            return Ok(Some(Resolved::plain(specifier, Some(External::Relative))));
        }
        if import.importer.is_none() && !specifier.starts_with('\0') {
            let file = join(&self.options.cwd, specifier);
            if let Some(resolved) = resolve_with(&self.resolvers.fallback, &Import { specifier: &file, ..*import })? {
                return Ok(Some(resolved));
            }
        }
        // Vite's resolver has the last word on packages, and this one knows nothing of its conditions.
        let is_declined = !std::ptr::eq(self.resolvers.main(), &self.resolvers.fallback);
        if is_declined && !is_relative(specifier) { Ok(None) } else { resolve_with(&self.resolvers.fallback, import) }
    }

    async fn is_external(&self, id: &str, import: &Import<'_>, is_resolved: bool) -> Outcome<bool> {
        if id.starts_with('\0') || is_builtin_module(id) {
            return Ok(false);
        }
        let verdict = match &self.options.external {
            ExternalOption::Matching(condition) => condition.test(&Subject { id, ..Subject::default() }),
            ExternalOption::Function => {
                self.host.call(Call::IsExternal { id, importer: import.importer, is_resolved }, None).await?.verdict
            }
        };
        Ok(verdict == Some(true))
    }

    /// A relative import is made absolute, so that two spellings of one file are one module.
    fn left_external(&self, import: &Import) -> Resolved {
        let Import { specifier, importer, .. } = *import;
        if !is_relative(specifier) || self.options.relative_externals == Some(false) {
            return Resolved::plain(specifier, Some(External::Undecided));
        }
        let folder = importer.map(Path::new).filter(|file| file.has_root()).and_then(|file| file.parent()?.to_str());
        Resolved::plain(&join(folder.unwrap_or(&self.options.cwd), specifier), Some(External::Undecided))
    }

    fn adopt(&self, resolution: PluginResolution, import: &Import) -> Resolved {
        if resolution.id.is_none() { self.left_external(import) } else { self.described(resolution) }
    }

    /// Adds what the file's package declares to an id from a plugin.
    pub(super) fn described(&self, resolution: PluginResolution) -> Resolved {
        let PluginResolution { id, external, side_effects } = resolution;
        let id = id.unwrap_or_default();
        let is_file = external.is_none() && Path::new(&id).has_root();
        let format =
            if is_file { Resolved::from(self.resolvers.main().describe(&id)).format } else { DeclaredFormat::Unknown };
        Resolved { side_effects, format, ..Resolved::plain(&id, external) }
    }
}

fn resolve_with(resolver: &Resolver, import: &Import) -> Outcome<Option<Resolved>> {
    if is_builtin_module(import.specifier) {
        return Ok(Some(Resolved::plain(import.specifier, None)));
    }
    let kind = if import.kind == RequestKind::Require { ImportKind::Require } else { ImportKind::Import };
    Ok(resolver.resolve(import.specifier, import.importer, kind)?.map(Resolved::from))
}
