use std::path::PathBuf;

use napi::{bindgen_prelude::Function, threadsafe_function::ThreadsafeFunctionCallMode};
use napi_derive::napi;
use vivace_dev::FileWatcher;

use super::to_json;

/// Keeps the process alive until it is closed.
#[napi(js_name = "FileWatcher")]
pub struct JsFileWatcher(Option<FileWatcher>);

#[napi]
impl JsFileWatcher {
    /// `report` receives JSON of `[event, path][]`.
    #[napi(constructor, catch_unwind)]
    pub fn new(paths: Vec<String>, ignored_json: String, report: Function<String, ()>) -> napi::Result<Self> {
        let ignored =
            serde_json::from_str(&ignored_json).map_err(|error| napi::Error::from_reason(error.to_string()))?;
        let report = report.build_threadsafe_function().build()?;
        let watcher = FileWatcher::start(to_paths(paths), ignored, move |events| {
            report.call(to_json(&events), ThreadsafeFunctionCallMode::NonBlocking);
        });
        watcher.map(|watcher| Self(Some(watcher))).map_err(napi::Error::from_reason)
    }

    #[napi(catch_unwind)]
    pub fn add(&self, paths: Vec<String>) {
        if let Some(watcher) = &self.0 {
            watcher.add(to_paths(paths));
        }
    }

    /// JSON of `[folder, names][]`.
    #[napi(catch_unwind)]
    pub fn list(&self) -> String {
        to_json(&self.0.as_ref().map(FileWatcher::list).unwrap_or_default())
    }

    #[napi(catch_unwind)]
    pub fn close(&mut self) {
        self.0 = None;
    }
}

fn to_paths(paths: Vec<String>) -> Vec<PathBuf> {
    paths.into_iter().map(PathBuf::from).collect()
}
