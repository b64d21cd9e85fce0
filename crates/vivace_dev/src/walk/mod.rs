//! Compile-ahead: follows static imports on all cores, and packs each module that no JavaScript hook would change.
//!
//! The walk only guesses. The server takes a module from it when one of its own importers turns out to lead there.

mod imports;
mod module;

use std::{
    mem,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use vivace_resolve::Format;
use vivace_source::{SourceMap, limits::STACK_SIZE};

use self::{
    imports::{Lead, Routes, RoutesOptions},
    module::Pipeline,
};
use crate::{Linkage, Store};

/// Enough to make a crossing cheap, and few enough that JavaScript works alongside the walk.
const BATCH_SIZE: usize = 200;
/// After a rest this long, folders are listed anew.
const LISTING_LIFE: Duration = Duration::from_secs(1);

pub struct Walk {
    pipeline: Pipeline,
    routes: Routes,
    store: Arc<Store>,
    /// Not the shared pool, whose other work would wait for the whole walk.
    pool: ThreadPool,
    state: Mutex<State>,
}

#[derive(Deserialize)]
struct WalkOptions {
    pipeline: Value,
    routes: RoutesOptions,
}

#[derive(Default)]
struct State {
    seen: FxHashSet<String>,
    running: usize,
    ready: Vec<Record>,
    receiver: Option<Box<dyn FnOnce(Batch) + Send>>,
    last_call: Option<Instant>,
    is_closed: bool,
}

/// One for each module that the walk has met.
struct Record {
    /// JSON of `Facts`, or of the id alone for a module that is left to the server.
    facts: String,
    source: String,
    function: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Facts<'a> {
    id: &'a str,
    /// Of the source and the function, in bytes.
    sizes: [usize; 2],
    linkage: &'a Linkage,
    leads: &'a [Lead],
    like_node: bool,
    has_loader: bool,
}

pub struct Batch {
    /// The records' facts, as a JSON array.
    pub facts: String,
    /// Each record's source and function.
    pub bytes: Vec<u8>,
    /// Every module met so far has been given out.
    pub is_last: bool,
}

impl Walk {
    pub fn from_json(json: &str, store: Arc<Store>) -> Result<Self, String> {
        let options: WalkOptions = serde_json::from_str(json).map_err(|error| error.to_string())?;
        Ok(Self {
            pipeline: Pipeline::new(options.pipeline)?,
            routes: Routes::new(options.routes)?,
            store,
            pool: ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().map_err(|error| error.to_string())?,
            state: Mutex::default(),
        })
    }

    /// Also walks from `ids`, and gives `receiver` the next batch. One call may wait at a time.
    pub fn next(self: &Arc<Self>, ids: Vec<String>, receiver: impl FnOnce(Batch) + Send + 'static) {
        let mut state = self.lock();
        if state.last_call.replace(Instant::now()).is_some_and(|time| time.elapsed() > LISTING_LIFE) {
            self.routes.forget_disk();
        }
        state.receiver = Some(Box::new(receiver));
        self.proceed(state, ids);
    }

    /// The modules that are already queued are left to the server.
    pub fn close(&self) {
        self.lock().is_closed = true;
    }

    /// The code of a module that the walk has given out, as it is before import analysis.
    pub fn draft(&self, id: &str, source: &str) -> Option<String> {
        self.pipeline.draft(id, source)
    }

    pub fn map(&self, id: &str, source: &str) -> Option<SourceMap> {
        self.pipeline.map(id, source)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn proceed(self: &Arc<Self>, mut state: MutexGuard<State>, mut ids: Vec<String>) {
        ids.retain(|id| state.seen.insert(id.clone()));
        state.running += ids.len();
        let is_last = state.running == 0;
        let is_due = is_last || state.ready.len() >= BATCH_SIZE;
        let due = state.receiver.take_if(|_| is_due).map(|receiver| (receiver, mem::take(&mut state.ready)));
        drop(state);
        for id in ids {
            let walk = Arc::clone(self);
            self.pool.spawn_fifo(move || walk.visit(&id));
        }
        if let Some((receiver, records)) = due {
            receiver(Batch::of(&records, is_last));
        }
    }

    fn visit(self: &Arc<Self>, id: &str) {
        let is_open = !self.lock().is_closed;
        // The server meets the same panic, and reports it for this module.
        let prepared = is_open.then(|| catch_unwind(AssertUnwindSafe(|| self.prepare(id))).ok()?).flatten();
        let (record, files) = prepared.unwrap_or_else(|| {
            (Record { facts: to_json(&id), source: String::new(), function: String::new() }, Vec::new())
        });
        let mut state = self.lock();
        state.ready.push(record);
        state.running -= 1;
        self.proceed(state, files);
    }

    /// Also gives the files that the module imports.
    fn prepare(&self, id: &str) -> Option<(Record, Vec<String>)> {
        let (source, packed) = self.pipeline.run(id, &self.store)?;
        let leads: Vec<_> = packed.linkage.imports.iter().map(|specifier| self.routes.lead(specifier, id)).collect();
        let facts = to_json(&Facts {
            id,
            sizes: [source.len(), packed.function.len()],
            linkage: &packed.linkage,
            leads: &leads,
            like_node: self.routes.format_of(id) == Format::Module,
            has_loader: self.pipeline.has_loader(id),
        });
        let files = leads.into_iter().filter_map(Lead::into_file).collect();
        Some((Record { facts, source, function: packed.function }, files))
    }
}

impl Batch {
    fn of(records: &[Record], is_last: bool) -> Self {
        let facts: Vec<_> = records.iter().map(|record| record.facts.as_str()).collect();
        let texts: Vec<_> = records.iter().flat_map(|record| [&record.source, &record.function]).collect();
        let bytes = texts.into_iter().map(String::as_bytes).collect::<Vec<_>>().concat();
        Self { facts: format!("[{}]", facts.join(",")), bytes, is_last }
    }
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
