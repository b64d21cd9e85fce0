//! Finds every module of a build, in parallel.
//!
//! Each module is a task that reads down `load`, `transform` and `reuse` (the compile, or its cached result), and
//! then starts a task in `resolve` for each request. `modules` holds what is known so far, `demand` decides which
//! requests are followed, and `finish` turns it all into a [`Graph`](crate::graph::Graph).
//!
//! A task that needs a JavaScript hook posts a call to the `host` and is suspended, so no worker ever waits.

mod demand;
mod filter;
mod finish;
mod history;
mod host;
mod ids;
mod info;
mod load;
mod modules;
mod options;
mod resolve;
mod resolved;
mod reuse;
mod tasks;
mod transform;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use vivace_cache::Cache;
use vivace_source::Diagnostic;

use self::{
    demand::Demand,
    host::{Event, Request},
    modules::Registry,
    options::EntryOptions,
    resolve::Resolvers,
    resolved::{Import, Resolved},
    reuse::Store,
    transform::Scripts,
};
pub use self::{
    filter::{Condition, Subject},
    finish::Report,
    host::Host,
    options::ScanOptions,
    reuse::Compiled,
};
use crate::graph::ModuleIdx;

pub struct Scan {
    pub host: Arc<Host>,
    options: ScanOptions,
    resolvers: Resolvers,
    scripts: Scripts,
    store: Store,
    registry: Mutex<Registry>,
    entries: Mutex<Vec<(EntryOptions, Option<Outcome<ModuleIdx>>)>>,
}

/// Why a module or an import is missing from the graph.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
enum Failure {
    Diagnostics(Vec<Diagnostic>),
    /// JavaScript keeps the error that a hook threw, under this number.
    Thrown(u32),
}

type Outcome<T> = Result<T, Failure>;

impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self::Diagnostics(diagnostics)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic].into()
    }
}

impl From<Box<Diagnostic>> for Failure {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        vec![*diagnostic].into()
    }
}

/// A panic is reported as the build's error, so a lock that it poisoned needs no second report.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Scan {
    /// `earlier` holds what the previous build of a watcher compiled.
    pub fn new(options: ScanOptions, cache: Option<Arc<Cache>>, earlier: Option<Compiled>) -> Result<Self, Diagnostic> {
        Ok(Self {
            host: Arc::default(),
            resolvers: Resolvers::new(&options)?,
            scripts: Scripts::new(&options)?,
            store: Store::new(cache, earlier, options.watch),
            options,
            registry: Mutex::default(),
            entries: Mutex::default(),
        })
    }

    /// Starts work that JavaScript asks for. Its result comes back through the host.
    pub fn request(self: &Arc<Self>, json: &str) -> serde_json::Result<()> {
        let scan = Arc::clone(self);
        match serde_json::from_str(json)? {
            Request::Entry(entry) => {
                let mut entries = lock(&self.entries);
                let index = entries.len();
                entries.push((entry.clone(), None));
                self.spawn(async move {
                    let resolved = scan.resolve_entry(&entry).await;
                    // Locked first, so that the module's own hooks already see it as an entry.
                    let mut entries = lock(&scan.entries);
                    entries[index].1 = Some(resolved.map(|resolved| scan.include(&resolved)));
                });
            }
            Request::Resolve { request, specifier, importer, kind, is_entry, skip } => self.spawn(async move {
                let importer = importer.as_deref();
                let import =
                    Import { importer, is_entry, skip: &skip, request: Some(request), ..Import::new(&specifier, kind) };
                let (resolved, failure) = match scan.resolve(&import).await {
                    Ok(resolved) => (resolved, None),
                    Err(failure) => (None, Some(failure)),
                };
                scan.host.post(&Event::Done { request, resolved: resolved.as_ref(), failure: failure.as_ref() }, None);
            }),
            Request::Load { request, module, with_dependencies } => {
                let module = self.include(&self.described(module));
                self.answer_when_loaded(module, request, with_dependencies);
            }
        }
        Ok(())
    }

    /// Adds a module of which every export may be used.
    fn include(self: &Arc<Self>, resolved: &Resolved) -> ModuleIdx {
        let slot = self.slot_for(resolved);
        let module = slot.index;
        self.spread_demand(vec![Demand::everything(slot)]);
        module
    }
}
