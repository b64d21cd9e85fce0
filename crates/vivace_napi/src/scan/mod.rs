//! Bindings for the scan. Small values cross as JSON, and code as plain strings beside it.

use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering::Relaxed},
    },
};

use napi::{
    Env, Error, Result,
    bindgen_prelude::{Object, ObjectFinalize},
};
use napi_derive::napi;
use vivace_bundle::{graph::Graph, scan::Scan};
use vivace_cache::Cache;

use crate::output::LastPlan;

/// What closed builds hold until they are collected.
static CLOSED_BYTES: AtomicI64 = AtomicI64::new(0);
const UNREPORTED_BYTES: i64 = 8 << 20;

#[napi(object)]
pub struct CacheLocation {
    pub directory: String,
    pub ignore_existing: bool,
}

#[napi(custom_finalize)]
pub struct Scanner {
    scan: Arc<Scan>,
    graph: Option<Arc<Graph>>,
    pub(crate) last_plan: LastPlan,
    size: i64,
    is_reported: bool,
}

#[napi]
impl Scanner {
    #[napi(constructor, catch_unwind)]
    pub fn new(options: String, cache: Option<CacheLocation>, previous: Option<&Scanner>) -> Result<Self> {
        let options = serde_json::from_str(&options).map_err(|error| invalid("build options", &error))?;
        let cache =
            cache.map(|at| Arc::new(Cache::open(Path::new(&at.directory), env!("VIVACE_ENGINE"), at.ignore_existing)));
        let earlier = previous.and_then(|previous| previous.scan.take_compiled());
        let scan = Scan::new(options, cache, earlier).map_err(|error| Error::from_reason(error.message))?;
        Ok(Self { scan: Arc::new(scan), graph: None, last_plan: LastPlan::default(), size: 0, is_reported: false })
    }

    #[napi(catch_unwind)]
    pub fn request(&self, json: String) -> Result<()> {
        self.scan.request(&json).map_err(|error| invalid("module request", &error))
    }

    /// Settles when there are events to take, or no task can go on.
    #[napi]
    pub fn wait<'env>(&self, env: &'env Env) -> Result<Object<'env>> {
        let (deferred, promise) = env.create_deferred()?;
        self.scan.host.listen(Box::new(move || deferred.resolve(|_| Ok(()))));
        Ok(promise)
    }

    /// Two items for each event: its JSON, and its code if it has any.
    #[napi]
    pub fn take_events(&self) -> Vec<Option<String>> {
        let events = self.scan.host.take_events().into_iter();
        events.flat_map(|(json, code)| [Some(json), code.map(|code| code.to_string())]).collect()
    }

    /// Each line holds a call's number, the index of its code or nothing, and its JSON.
    #[napi(catch_unwind)]
    pub fn reply(&self, lines: String, mut codes: Vec<String>) {
        self.scan.host.reply(lines.lines().filter_map(|line| {
            let (call, rest) = line.split_once(' ')?;
            let (code, json) = rest.split_once(' ')?;
            let code = code.parse().ok().map(|index: usize| std::mem::take(&mut codes[index]));
            Some((call.parse().ok()?, json.to_owned(), code))
        }));
    }

    #[napi]
    pub fn is_idle(&self) -> bool {
        self.scan.host.is_idle()
    }

    #[napi]
    pub fn is_resting(&self) -> bool {
        self.scan.host.is_resting()
    }

    /// Returns the report as JSON.
    #[napi(catch_unwind)]
    pub fn finish(&mut self) -> Result<String> {
        let (graph, report) = self.scan.finish();
        self.graph = graph.map(Arc::new);
        Ok(serde_json::to_string(&report)?)
    }

    #[napi]
    pub fn has_module(&self, id: String) -> bool {
        self.scan.has_module(&id)
    }

    #[napi]
    pub fn module_ids(&self) -> Vec<String> {
        self.scan.module_ids().iter().map(|id| id.to_string()).collect()
    }

    #[napi]
    pub fn module_info(&self, id: String) -> Result<String> {
        Ok(serde_json::to_string(&self.scan.module_info(&id))?)
    }

    #[napi(catch_unwind)]
    pub fn module_code(&self, id: String) -> Option<String> {
        self.scan.module_code(&id)
    }

    #[napi(catch_unwind)]
    pub fn set_side_effects(&self, id: String, json: String) -> Result<()> {
        self.scan.set_side_effects(&id, &json).map_err(|error| invalid("moduleSideEffects", &error))
    }

    #[napi(catch_unwind)]
    pub fn combined_map(&self, id: String, code: String, changes: String) -> Option<String> {
        self.scan.combined_map(&id, &code, &changes)
    }

    /// Two items for each style sheet: its id and its CSS.
    #[napi]
    pub fn styles(&self) -> Vec<String> {
        self.scan.styles().into_iter().flat_map(|(id, css)| [id.to_string(), css]).collect()
    }

    #[napi]
    pub fn hits_and_misses(&self) -> Vec<u32> {
        <[u32; 2]>::from(self.scan.hits_and_misses()).to_vec()
    }

    /// Returns the reason if the cache could not be written.
    #[napi(catch_unwind)]
    pub fn close(&mut self, env: &Env, complete: bool) -> Result<Option<String>> {
        // Plugins may still ask about modules, so they live as long as this object. The collector has to know
        // their weight, or a process that builds many times would keep every graph. Telling it starts a
        // collection, which a process that builds once is spared.
        self.size = self.scan.size() as i64;
        if CLOSED_BYTES.fetch_add(self.size, Relaxed) > UNREPORTED_BYTES {
            env.adjust_external_memory(self.size)?;
            self.is_reported = true;
        }
        Ok(self.scan.commit_cache(complete).err().map(|error| error.to_string()))
    }
}

impl Scanner {
    pub fn graph(&self) -> Result<Arc<Graph>> {
        self.graph.clone().ok_or_else(|| Error::from_reason("The scan has not finished"))
    }
}

impl ObjectFinalize for Scanner {
    fn finalize(self, env: Env) -> Result<()> {
        CLOSED_BYTES.fetch_sub(self.size, Relaxed);
        if self.is_reported {
            env.adjust_external_memory(-self.size)?;
        }
        // Freeing a large graph takes long enough to keep it off the JavaScript thread.
        rayon::spawn(move || drop(self));
        Ok(())
    }
}

fn invalid(subject: &str, error: &serde_json::Error) -> Error {
    Error::from_reason(format!("Invalid {subject}: {error}"))
}
