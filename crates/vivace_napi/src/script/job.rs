//! Runs one piece of work on a text, on the JavaScript thread or off it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::{
    Env, Task,
    bindgen_prelude::{AsyncTask, ClassInstance},
};
use napi_derive::napi;
use serde::{Serialize, de::DeserializeOwned};
use vivace_compile::{Result, Transformed};
use vivace_source::{Diagnostic, SourceMap, limits::with_stack_for};

#[napi(object)]
#[derive(Default)]
pub struct Outcome {
    pub code: Option<String>,
    pub map: Option<EncodedMap>,
    /// JSON of whatever else the work gives.
    pub data: Option<String>,
    /// JSON of the warnings, or of the errors if `failed`.
    pub diagnostics: Option<String>,
    pub failed: bool,
}

/// A map into the one text that the caller passed, which therefore need not cross back.
#[napi(object)]
pub struct EncodedMap {
    pub mappings: String,
    pub names: Vec<String>,
}

impl Outcome {
    pub fn new(code: Option<String>, map: Option<SourceMap>, data: &impl Serialize) -> Self {
        let map = map.map(SourceMap::into_raw);
        let map = map.map(|raw| EncodedMap { mappings: raw.mappings, names: raw.names.unwrap_or_default() });
        Self { code, map, data: serde_json::to_string(data).ok(), ..Self::default() }
    }

    pub fn transformed(result: Transformed, data: &impl Serialize) -> Self {
        let diagnostics = if result.warnings.is_empty() { None } else { serde_json::to_string(&result.warnings).ok() };
        Self { diagnostics, ..Self::new(Some(result.code), result.map, data) }
    }

    pub fn failure(errors: &[Diagnostic]) -> Self {
        Self { diagnostics: serde_json::to_string(errors).ok(), failed: true, ..Self::default() }
    }
}

type Work = Box<dyn FnOnce(&str, &str) -> Result<Outcome> + Send>;

/// Work on a module's id and text that has not started yet.
#[napi]
pub struct ScriptJob {
    pending: Option<(String, String, Work)>,
}

impl ScriptJob {
    pub fn new(id: String, code: String, work: impl FnOnce(&str, &str) -> Result<Outcome> + Send + 'static) -> Self {
        Self { pending: Some((id, code, Box::new(work))) }
    }
}

#[napi]
impl ScriptJob {
    #[napi]
    pub fn run_sync(&mut self) -> napi::Result<Outcome> {
        let (id, code, work) =
            self.pending.take().ok_or_else(|| napi::Error::from_reason("The job has run already"))?;
        let result =
            catch_unwind(AssertUnwindSafe(|| with_stack_for(&code, || work(&id, &code)))).unwrap_or_else(|_| {
                let error = Diagnostic::error("INTERNAL_ERROR", "The compiler failed on this file").in_file(&id);
                Err(vec![error.with_help("This is a bug in Vivace. Please report it with the file.")])
            });
        Ok(result.unwrap_or_else(|errors| Outcome::failure(&errors)))
    }

    #[napi]
    pub fn run(&mut self) -> AsyncTask<Background> {
        AsyncTask::new(Background(Self { pending: self.pending.take() }))
    }
}

pub struct Background(ScriptJob);

impl Task for Background {
    type Output = Outcome;
    type JsValue = Outcome;

    fn compute(&mut self) -> napi::Result<Outcome> {
        self.0.run_sync()
    }

    fn resolve(&mut self, _: Env, outcome: Outcome) -> napi::Result<Outcome> {
        Ok(outcome)
    }
}

/// Runs the jobs in turn off the JavaScript thread, for the price of waking one thread.
#[napi]
pub fn run_script_jobs(jobs: Vec<ClassInstance<'_, ScriptJob>>) -> AsyncTask<Batch> {
    AsyncTask::new(Batch(jobs.into_iter().map(|mut job| ScriptJob { pending: job.pending.take() }).collect()))
}

pub struct Batch(Vec<ScriptJob>);

impl Task for Batch {
    type Output = Vec<Outcome>;
    type JsValue = Vec<Outcome>;

    fn compute(&mut self) -> napi::Result<Vec<Outcome>> {
        self.0.iter_mut().map(ScriptJob::run_sync).collect()
    }

    fn resolve(&mut self, _: Env, outcomes: Vec<Outcome>) -> napi::Result<Vec<Outcome>> {
        Ok(outcomes)
    }
}

pub fn read_options<T: DeserializeOwned>(json: &str) -> napi::Result<T> {
    // Through a value, so that the message has no position in JSON that the user never wrote.
    serde_json::from_str(json)
        .and_then(serde_json::from_value)
        .map_err(|error| napi::Error::from_reason(error.to_string()))
}
