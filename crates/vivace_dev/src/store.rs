//! The dev server's use of the persistent cache.

use std::{
    hash::Hash,
    path::PathBuf,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use serde::{Serialize, de::DeserializeOwned};
use vivace_cache::{Cache, Key};

/// An app with less work than this compiles sooner than a cache opens, and so leaves nothing on disk.
const UNCACHED_JOBS: usize = 400;
/// A few edits are not worth a file of their own.
const SMALLEST_COMMIT: usize = 50;

pub struct Store {
    /// Absent when caching is off.
    directory: Option<PathBuf>,
    engine: &'static str,
    ignore_existing: bool,
    cache: OnceLock<Cache>,
    jobs: AtomicUsize,
    unsaved: AtomicUsize,
}

impl Store {
    pub fn new(directory: Option<PathBuf>, engine: &'static str, ignore_existing: bool) -> Self {
        Self { directory, engine, ignore_existing, cache: OnceLock::new(), jobs: 0.into(), unsaved: 0.into() }
    }

    /// `inputs` have to determine what `work` gives. An `Err` is passed on and never stored.
    pub(crate) fn remember<T: Serialize + DeserializeOwned, E>(
        &self,
        inputs: &impl Hash,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let Some(directory) = self.directory.as_ref().filter(|_| self.jobs.fetch_add(1, Relaxed) >= UNCACHED_JOBS)
        else {
            return work();
        };
        let cache = self.cache.get_or_init(|| Cache::open(directory, self.engine, self.ignore_existing));
        let key = Key::of(inputs);
        if let Some(value) = cache.get(key) {
            return Ok(value);
        }
        let value = work()?;
        cache.put(key, &value);
        self.unsaved.fetch_add(1, Relaxed);
        Ok(value)
    }

    /// Publishes what is new. A disk that refuses only makes the next start slower.
    pub fn commit(&self, is_closing: bool) {
        if let Some(cache) = self.cache.get()
            && self.unsaved.load(Relaxed) >= if is_closing { 1 } else { SMALLEST_COMMIT }
        {
            self.unsaved.store(0, Relaxed);
            let _ = cache.commit(true);
        }
    }
}
