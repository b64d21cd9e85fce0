//! One output of a build. Options and results cross as JSON, and code only when JavaScript reads it.

mod job;

use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use napi::{
    Either, Error, Result,
    bindgen_prelude::{AsyncTask, Uint8Array},
};
use napi_derive::napi;
use rayon::prelude::*;
use serde_json::{from_str, json};
use vivace_bundle::{
    graph::{Graph, ModuleIdx},
    output::{Chunks, MapChange, MapFile, WriteRequest, content_digest, gzip_size},
    plan::Plan,
};
use vivace_source::{Pattern, SourceMap};

use crate::scan::Scanner;
use job::{Job, spawn};

struct State {
    graph: Arc<Graph>,
    plan: OnceLock<Plan>,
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
}

#[napi]
impl Output {
    #[napi(constructor, catch_unwind)]
    pub fn new(scanner: &Scanner) -> Result<Self> {
        let state = State { graph: scanner.graph()?, plan: OnceLock::new(), chunks: RwLock::default() };
        Ok(Self { state: Arc::new(state) })
    }

    #[napi(catch_unwind)]
    pub fn external_modules(&self) -> Vec<u32> {
        let modules = self.state.graph.modules.iter_enumerated();
        modules.filter(|(_, module)| module.script.is_none()).map(|(index, _)| index.raw()).collect()
    }

    #[napi(catch_unwind)]
    pub fn link(&self, options: String) -> Result<AsyncTask<Job>> {
        let (state, options) = (Arc::clone(&self.state), from_str(&options)?);
        Ok(spawn(move || match Plan::new(Arc::clone(&state.graph), options) {
            Ok(plan) => {
                let plan = state.plan.get_or_init(|| plan);
                let entries = state.graph.entries.iter().zip(&plan.entry_chunks);
                let entries: Vec<_> = entries
                    .map(|(entry, chunk)| json!({ "chunk": chunk, "emitted": entry.emitted, "fileName": entry.file_name }))
                    .collect();
                json!({ "chunks": plan.chunks, "entries": entries, "diagnostics": plan.warnings })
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
        self.state.plan.get().map(Plan::shared_modules)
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
    pub fn matches(&self, chunk: u32, pattern: String) -> Result<bool> {
        Ok(from_str::<Pattern>(&pattern)?.matches_code(&self.state.chunks().texts[chunk as usize].body()))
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
        Ok(spawn(move || state.chunks_mut().minify(&names, &options)))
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

    #[napi(catch_unwind)]
    pub fn write(&self, files: String) -> Result<AsyncTask<Job>> {
        let (state, files): (_, Vec<WriteRequest>) = (Arc::clone(&self.state), from_str(&files)?);
        Ok(spawn(move || state.chunks().write(&files)))
    }
}

#[napi(catch_unwind)]
pub fn digest_content(content: Either<String, Uint8Array>) -> String {
    match content {
        Either::A(text) => content_digest(text.as_bytes()),
        Either::B(bytes) => content_digest(&bytes),
    }
}

/// Of the output's chunks, then of the other bytes.
#[napi(catch_unwind)]
pub fn gzip_sizes(output: Option<&Output>, chunks: Vec<u32>, others: Vec<Uint8Array>) -> AsyncTask<Job> {
    let code = |&chunk: &u32| Some(output?.state.chunks().texts[chunk as usize].code());
    let codes: Vec<_> = chunks.iter().filter_map(code).collect();
    let others: Vec<Vec<u8>> = others.iter().map(|bytes| bytes.to_vec()).collect();
    spawn(move || {
        let all = codes.par_iter().map(|code| code.as_bytes()).chain(others.par_iter().map(Vec::as_slice));
        all.map(gzip_size).collect::<Vec<usize>>()
    })
}
