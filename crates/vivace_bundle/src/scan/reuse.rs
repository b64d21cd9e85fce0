//! The native work on a module's text, or its result from an earlier build.
//!
//! A key is made of the very text that the work is given, so it does not matter which hooks made that text.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, PoisonError, RwLock,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use vivace_cache::{Cache, Key};
use vivace_compile::Passes;
use vivace_source::{Diagnostic, SourceMap};

use super::{Outcome, Scan, lock, modules::Slot, tasks::panic_message};
use crate::compile::{CompiledModule, ModuleSource, compile_module};

/// What one build of a watcher leaves to the next.
#[derive(Default)]
pub struct Compiled(FxHashMap<Key, Arc<CompiledModule>>);

pub struct Store {
    /// Taken at the end of the build, which closes its files.
    disk: RwLock<Option<Arc<Cache>>>,
    earlier: Compiled,
    /// Filled in watch mode only.
    current: Option<Mutex<Compiled>>,
    pub hits: AtomicU32,
    pub misses: AtomicU32,
}

#[derive(Serialize, Deserialize)]
pub struct Text {
    pub code: String,
    pub map: SourceMap,
    pub warnings: Vec<Diagnostic>,
}

impl Store {
    pub fn new(disk: Option<Arc<Cache>>, earlier: Option<Compiled>, watch: bool) -> Self {
        let current = watch.then(Mutex::default);
        Self {
            disk: RwLock::new(disk),
            earlier: earlier.unwrap_or_default(),
            current,
            hits: 0.into(),
            misses: 0.into(),
        }
    }
}

impl Scan {
    pub(super) fn compile(&self, slot: &Slot, code: &str, passes: &Passes) -> Outcome<Arc<CompiledModule>> {
        let Store { earlier, current, hits, misses, .. } = &self.store;
        let disk = self.cache();
        let source = ModuleSource { id: &slot.id, code, passes, declared_format: slot.format };
        let options = &self.options.compile;
        let key = source.key(&slot.stable_id, options, &[]);
        let in_memory = earlier.0.get(&key).inspect(|_| disk.iter().for_each(|disk| disk.keep(key)));
        let stored = in_memory.cloned().or_else(|| source.stored(disk.as_ref()?, key).map(Arc::new));
        if stored.is_some() { hits } else { misses }.fetch_add(1, Relaxed);
        let compiled = match stored {
            Some(compiled) => compiled,
            None => {
                let compiled = contain_panic(&slot.id, || compile_module(&source, options))?;
                disk.iter().for_each(|disk| disk.put(key, &compiled));
                Arc::new(compiled)
            }
        };
        if let Some(current) = current {
            lock(current).0.insert(key, Arc::clone(&compiled));
        }
        Ok(compiled)
    }

    /// Prints the module for JavaScript. The map is made even if the output has none, since errors need it.
    pub(super) fn apply_passes(&self, slot: &Slot, code: &str, passes: &Passes) -> Outcome<Text> {
        let key = Key::of(&("text", &slot.stable_id, code, passes));
        let disk = self.cache();
        if let Some(text) = disk.as_ref().and_then(|disk| disk.get(key)) {
            return Ok(text);
        }
        let printed = contain_panic(&slot.id, || vivace_compile::transform(&slot.id, code, passes, true))?;
        let map = SourceMap { sources: Vec::new(), contents: Vec::new(), ..printed.map.unwrap_or_default() };
        let text = Text { code: printed.code, map, warnings: printed.warnings };
        disk.iter().for_each(|disk| disk.put(key, &text));
        Ok(text)
    }

    pub(super) fn cache(&self) -> Option<Arc<Cache>> {
        self.store.disk.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn commit_cache(&self, complete: bool) -> std::io::Result<()> {
        let disk = self.store.disk.write().unwrap_or_else(PoisonError::into_inner).take();
        disk.map_or(Ok(()), |disk| disk.commit(complete))
    }

    /// Hands what this build compiled to the next.
    pub fn take_compiled(&self) -> Option<Compiled> {
        self.store.current.as_ref().map(|current| std::mem::take(&mut *lock(current)))
    }
}

fn contain_panic<T>(id: &str, work: impl FnOnce() -> Result<T, Vec<Diagnostic>>) -> Result<T, Vec<Diagnostic>> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = format!("The compiler failed on this module: {}", panic_message(&*panic));
        Err(vec![
            Diagnostic::error("INTERNAL_ERROR", message)
                .in_file(id)
                .with_help("This is a fault in Vivace. Please report it."),
        ])
    })
}
