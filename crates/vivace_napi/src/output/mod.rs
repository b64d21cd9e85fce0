//! One output of a build. Options and results cross as JSON, and code only when JavaScript reads it.

mod disk;
mod job;
mod last_plan;

use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use napi::{
    Either, Error, Result,
    bindgen_prelude::{AsyncTask, Uint8Array},
};
use napi_derive::napi;
use rustc_hash::FxHashMap;
use serde_json::{from_str, json};
use vivace_bundle::{
    graph::{Graph, ModuleIdx},
    output::{self, Chunks, MapChange, MapFile, content_digest, disk::Content},
    plan::Plan,
};
use vivace_source::{Pattern, SourceMap};

use crate::scan::Scanner;
use job::{Job, spawn};
pub use last_plan::LastPlan;

struct State {
    graph: Arc<Graph>,
    plan: OnceLock<Arc<Plan>>,
    last_plan: LastPlan,
    chunks: RwLock<Chunks>,
}

impl State {
    fn chunks(&self) -> RwLockReadGuard<'_, Chunks> {
        self.chunks.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn chunks_mut(&self) -> RwLockWriteGuard<'_, Chunks> {
        self.chunks.write().unwrap_or_else(PoisonError::into_inner)
    }
}

#[napi]
pub struct Output {
    state: Arc<State>,
    /// Each hook's filter is tried on every chunk.
    patterns: FxHashMap<String, Pattern>,
}

#[napi]
impl Output {
    #[napi(constructor, catch_unwind)]
    pub fn new(scanner: &Scanner) -> Result<Self> {
        let state = State {
            graph: scanner.graph()?,
            plan: OnceLock::new(),
            last_plan: scanner.last_plan.clone(),
            chunks: RwLock::default(),
        };
        Ok(Self { state: Arc::new(state), patterns: FxHashMap::default() })
    }

    #[napi(catch_unwind)]
    pub fn external_modules(&self) -> Vec<u32> {
        let modules = self.state.graph.modules.iter_enumerated();
        modules.filter(|(_, module)| module.script.is_none()).map(|(index, _)| index.raw()).collect()
    }

    #[napi(catch_unwind)]
    pub fn link(&self, json: String) -> Result<AsyncTask<Job>> {
        let (state, options) = (Arc::clone(&self.state), from_str(&json)?);
        Ok(spawn(move || match state.last_plan.get_or_link(json, || Plan::new(Arc::clone(&state.graph), options)) {
            Ok((plan, is_new)) => {
                let plan = state.plan.get_or_init(|| plan);
                let entries = state.graph.entries.iter().zip(&plan.entry_chunks);
                let entries: Vec<_> = entries
                    .map(|(entry, chunk)| json!({ "chunk": chunk, "emitted": entry.emitted, "fileName": entry.file_name }))
                    .collect();
                let warnings = if is_new { plan.warnings.as_slice() } else { &[] };
                json!({ "chunks": plan.chunks, "entries": entries, "diagnostics": warnings })
            }
            Err(errors) => json!({ "diagnostics": errors }),
        }))
    }

    #[napi(catch_unwind)]
    pub fn rendered_exports(&self, module: u32) -> Vec<String> {
        self.state.plan.get().map_or_else(Vec::new, |plan| plan.rendered_exports(ModuleIdx::from_raw(module)))
    }

    #[napi(catch_unwind)]
    pub fn shared_modules(&self) -> Option<String> {
        self.state.plan.get().map(|plan| plan.shared_modules())
    }

    #[napi(catch_unwind)]
    pub fn render(&self, options: String) -> Result<AsyncTask<Job>> {
        let (state, options) = (Arc::clone(&self.state), from_str(&options)?);
        Ok(spawn(move || {
            let chunks = Chunks::new(state.plan.get().map_or_else(Vec::new, |plan| plan.render(&options)));
            *state.chunks_mut() = chunks;
        }))
    }

    #[napi(catch_unwind)]
    pub fn code(&self, chunk: u32) -> String {
        Arc::unwrap_or_clone(self.state.chunks().texts[chunk as usize].code())
    }

    /// Nothing before the chunks are rendered.
    #[napi(catch_unwind)]
    pub fn module_code(&self, chunk: u32, position: u32) -> Option<String> {
        let chunks = self.state.chunks();
        (!chunks.texts.is_empty()).then(|| chunks.module_code(chunk as usize, position as usize).to_owned())
    }

    #[napi(catch_unwind)]
    pub fn matches(&mut self, chunk: u32, pattern: String) -> Result<bool> {
        if !self.patterns.contains_key(&pattern) {
            self.patterns.insert(pattern.clone(), from_str(&pattern)?);
        }
        Ok(self.patterns[&pattern].matches_code(&self.state.chunks().texts[chunk as usize].body()))
    }

    /// Without a map, positions are taken to be unchanged.
    #[napi(catch_unwind)]
    pub fn set_code(&self, chunk: u32, code: String, map: Option<String>) -> Result<()> {
        let map = map.map(|json| SourceMap::from_json(&json)).transpose().map_err(Error::from_reason)?;
        self.state.chunks_mut().texts[chunk as usize]
            .replace_code(code, map.map_or(MapChange::Unmoved, MapChange::Mapped));
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn edit(&self, edits: String) -> Result<()> {
        let edits = from_str(&edits)?;
        self.state.chunks_mut().edit(edits);
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn replace_everywhere(&self, markers: String) -> Result<()> {
        let markers = from_str(&markers)?;
        self.state.chunks_mut().replace_everywhere(&markers);
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn minify(&self, names: Vec<String>, options: String) -> Result<AsyncTask<Job>> {
        let (state, options) = (Arc::clone(&self.state), from_str(&options)?);
        Ok(spawn(move || state.chunks_mut().minify(&names, &options, state.graph.cache.upgrade().as_deref())))
    }

    /// Takes the folder of each chunk's map.
    #[napi(catch_unwind)]
    pub fn relate_sources(&self, folders: Vec<String>, exclude_contents: bool) {
        for (text, folder) in self.state.chunks_mut().texts.iter_mut().zip(&folders) {
            let Some(map) = &mut text.map else { continue };
            MapFile::relate_sources(map, folder);
            if exclude_contents {
                map.contents.clear();
            }
        }
    }

    #[napi(catch_unwind)]
    pub fn digests(&self, request: String) -> Result<Vec<String>> {
        Ok(self.state.chunks().digests(&from_str(&request)?))
    }

    #[napi(catch_unwind)]
    pub fn sources(&self, chunk: u32) -> Vec<String> {
        self.state.chunks().texts[chunk as usize].map.as_ref().map_or_else(Vec::new, |map| map.sources.clone())
    }

    #[napi(catch_unwind)]
    pub fn describe_maps(&self, files: String) -> Result<()> {
        for (text, file) in self.state.chunks_mut().texts.iter_mut().zip(from_str::<Vec<MapFile>>(&files)?) {
            text.map_file = file;
        }
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn map(&self, chunk: u32) -> String {
        self.state.chunks().texts[chunk as usize].map_parts().concat()
    }
}

#[napi(catch_unwind)]
pub fn digest_content(content: Either<String, Uint8Array>) -> String {
    match content {
        Either::A(text) => content_digest(text.as_bytes()),
        Either::B(bytes) => content_digest(&bytes),
    }
}

/// `contents` is a JSON list of `Content`.
#[napi(catch_unwind)]
pub fn gzip_sizes(contents: String, output: Option<&Output>, given: Vec<Uint8Array>) -> Result<AsyncTask<Job>> {
    let contents: Vec<Content> = from_str(&contents)?;
    // Taken now, since hooks may change the chunks while this runs.
    let chunks = output.map(|output| output.state.chunks());
    let texts: Vec<_> = contents.iter().map(|content| content.text(&chunks.as_ref()?.texts)).collect();
    let cache = output.and_then(|output| output.state.graph.cache.upgrade());
    Ok(spawn(move || {
        let files = contents.iter().zip(&texts).map(|pair| match pair {
            (&Content::Given(index), _) => given[index].as_ref(),
            (_, text) => text.as_ref().map_or(&[][..], |text| text.as_bytes()),
        });
        output::gzip_sizes(&files.collect::<Vec<&[u8]>>(), cache.as_deref())
    }))
}
