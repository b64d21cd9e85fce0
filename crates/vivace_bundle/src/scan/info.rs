//! Answers what plugins ask about modules, during the scan and after it.

use std::sync::{Arc, atomic::Ordering::Relaxed};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{
    Scan, lock,
    resolved::{Effects, External},
};
use crate::{facts::RequestKind, graph::ModuleIdx};

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ModuleInfo {
    is_entry: bool,
    external: Option<External>,
    side_effects: Option<Effects>,
    /// `None` until the module is compiled.
    is_commonjs: Option<bool>,
    exports: Vec<String>,
    imported_ids: Vec<Arc<str>>,
    dynamically_imported_ids: Vec<Arc<str>>,
    importers: Vec<Arc<str>>,
    dynamic_importers: Vec<Arc<str>>,
}

impl Scan {
    pub fn has_module(&self, id: &str) -> bool {
        lock(&self.registry).by_id.contains_key(id)
    }

    /// By [`ModuleIdx`].
    pub fn module_ids(&self) -> Vec<Arc<str>> {
        lock(&self.registry).slots.iter().map(|slot| Arc::clone(&slot.id)).collect()
    }

    pub fn module_info(&self, id: &str) -> Option<ModuleInfo> {
        let slot = self.slot_of(id)?;
        let is_entry =
            lock(&self.entries).iter().any(|(_, entry)| matches!(entry, Some(Ok(module)) if *module == slot.index));
        let state = lock(&slot.state);
        let mut info = ModuleInfo {
            is_entry,
            external: slot.external,
            side_effects: Some(state.side_effects()),
            ..Default::default()
        };
        let mut targets = Vec::new();
        if let Some(loaded) = &state.loaded {
            let facts = &loaded.compiled.facts;
            info.is_commonjs = Some(facts.is_commonjs);
            info.exports = facts.exports.iter().map(|export| export.name.to_string()).collect();
            info.exports.extend(facts.stars.iter().map(|_| "*".to_owned()));
            let edges = state.edges.iter().zip(&facts.requests);
            targets
                .extend(edges.filter_map(|(edge, request)| Some((edge.target?, request.kind == RequestKind::Dynamic))));
        }
        [info.imported_ids, info.dynamically_imported_ids] = self.static_and_dynamic_ids(&targets);
        [info.importers, info.dynamic_importers] = self.static_and_dynamic_ids(&state.importers);
        info.importers.sort();
        info.dynamic_importers.sort();
        Some(info)
    }

    fn static_and_dynamic_ids(&self, modules: &[(ModuleIdx, bool)]) -> [Vec<Arc<str>>; 2] {
        let registry = lock(&self.registry);
        let (mut seen, mut ids) = (FxHashSet::default(), [Vec::new(), Vec::new()]);
        for &(module, is_dynamic) in modules.iter().filter(|&module| seen.insert(module)) {
            ids[usize::from(is_dynamic)].push(Arc::clone(&registry.slots[module].id));
        }
        ids
    }

    /// The code as it would be after the last `transform` hook, had every built-in run as one.
    pub fn module_code(&self, id: &str) -> Option<String> {
        let slot = self.slot_of(id)?;
        let (code, passes) =
            lock(&slot.state).loaded.as_ref().map(|loaded| (loaded.code.clone(), loaded.passes.clone()))?;
        if passes.is_noop() {
            return Some(code.to_string());
        }
        vivace_source::limits::with_stack_for(&code, || self.apply_passes(&slot, &code, &passes))
            .ok()
            .map(|text| text.code)
    }

    /// The map of a module that is in a `transform` call. `changes` are those of that call so far, as JSON.
    pub fn combined_map(&self, id: &str, code: &str, changes: &str) -> Option<String> {
        let (mut history, code) = (lock(&self.slot_of(id)?.history).clone(), Arc::from(code));
        history.record(id, &code, serde_json::from_str(changes).ok()?).ok()?;
        Some(history.into_map(id, &code).to_json())
    }

    /// The id and CSS of each style sheet that the native steps compiled.
    pub fn styles(&self) -> Vec<(Arc<str>, String)> {
        let slots = lock(&self.registry).slots.clone();
        slots
            .iter()
            .filter_map(|slot| Some((slot.id.clone(), lock(&slot.state).loaded.as_ref()?.style.clone()?)))
            .collect()
    }

    /// A rough measure of the memory that the modules hold.
    pub fn size(&self) -> usize {
        const BYTES_PER_MODULE: usize = 4096;
        const BYTES_PER_SOURCE_BYTE: usize = 3;
        let slots = lock(&self.registry).slots.clone();
        let source_bytes: usize =
            slots.iter().filter_map(|slot| Some(lock(&slot.state).loaded.as_ref()?.code.len())).sum();
        slots.len() * BYTES_PER_MODULE + source_bytes * BYTES_PER_SOURCE_BYTE
    }

    /// How many modules came from an earlier build, and how many were compiled.
    pub fn hits_and_misses(&self) -> (u32, u32) {
        (self.store.hits.load(Relaxed), self.store.misses.load(Relaxed))
    }
}
