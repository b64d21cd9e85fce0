//! A content-addressed store on disk.
//!
//! A store is a folder of [`segment`] files that never change once they have their name. A process reads the
//! segments that it finds, and adds at most one for each commit. So two processes need no lock, a killed one
//! leaves nothing half written, and a rebuild writes only what changed. Every failure is a miss.

mod key;
mod segment;

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

pub use key::{Key, KeyBuilder};
use rustc_hash::FxHashMap;
use serde::{Serialize, de::DeserializeOwned};

use self::segment::{Record, Segment, SegmentWriter};

/// Entries that a build did not use may take this much, or as much as those that it did use.
const SPARE_BYTES: u64 = 64 << 20;
/// One process writes no more than this.
const MAX_BYTES: u64 = 1 << 30;
const MAX_SEGMENTS: usize = 24;
/// An unfinished segment that is this old belongs to a process that died.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

pub struct Cache {
    directory: PathBuf,
    engine: u64,
    segments: Vec<Segment>,
    entries: FxHashMap<Key, Stored>,
    /// Files of another engine, or damaged ones. They go at the next commit.
    unusable: Vec<PathBuf>,
    writer: Mutex<Writer>,
    compacted: AtomicBool,
}

struct Stored {
    segment: usize,
    record: Record,
    used: AtomicBool,
    damaged: AtomicBool,
}

enum Writer {
    Idle,
    Open(SegmentWriter),
    Failed(io::Error),
}

impl Cache {
    /// `engine` names the build of the code that makes the values. With `ignore_existing`, the store starts anew.
    pub fn open(directory: &Path, engine: &str, ignore_existing: bool) -> Self {
        let engine = xxhash_rust::xxh3::xxh3_64(engine.as_bytes());
        let mut paths: Vec<PathBuf> =
            fs::read_dir(directory).into_iter().flatten().flatten().map(|e| e.path()).collect();
        // Names sort by age, so a later copy of an entry replaces one that was found damaged.
        paths.sort();
        let (mut segments, mut entries, mut unusable) = (Vec::new(), FxHashMap::default(), Vec::new());
        for path in paths {
            if !segment::is_finished(&path) {
                if segment::is_unfinished(&path) && is_abandoned(&path) {
                    unusable.push(path);
                }
                continue;
            }
            let Some((segment, records)) = (!ignore_existing).then(|| Segment::open(&path, engine)).flatten() else {
                unusable.push(path);
                continue;
            };
            entries.extend(records.into_iter().map(|record| {
                (record.key, Stored { segment: segments.len(), record, used: false.into(), damaged: false.into() })
            }));
            segments.push(segment);
        }
        let writer = Mutex::new(Writer::Idle);
        Self { directory: directory.to_owned(), engine, segments, entries, unusable, writer, compacted: false.into() }
    }

    pub fn get<T: DeserializeOwned>(&self, key: Key) -> Option<T> {
        postcard::from_bytes(&self.get_bytes(key)?).ok()
    }

    pub fn get_bytes(&self, key: Key) -> Option<Vec<u8>> {
        let stored = self.entries.get(&key)?;
        let bytes = self.segments[stored.segment].read(&stored.record);
        if bytes.is_some() { &stored.used } else { &stored.damaged }.store(true, Relaxed);
        bytes
    }

    /// Counts an entry as used by a build that has its value already.
    pub fn keep(&self, key: Key) {
        if let Some(stored) = self.entries.get(&key) {
            stored.used.store(true, Relaxed);
        }
    }

    /// The value can be read by processes that open the store after [`Cache::commit`].
    pub fn put<T: Serialize>(&self, key: Key, value: &T) {
        if let Ok(bytes) = postcard::to_extend(value, Vec::with_capacity(2048)) {
            self.put_bytes(key, &bytes);
        }
    }

    pub fn put_bytes(&self, key: Key, bytes: &[u8]) {
        let checksum = segment::checksum(key, bytes);
        let mut writer = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        if matches!(*writer, Writer::Idle) {
            *writer = SegmentWriter::create(&self.directory).map_or_else(Writer::Failed, Writer::Open);
        }
        if let Writer::Open(segment) = &mut *writer
            && segment.size() + bytes.len() as u64 <= MAX_BYTES
            && let Err(error) = segment.append(key, checksum, bytes)
        {
            *writer = Writer::Failed(error);
        }
    }

    /// Publishes what was put. After a `complete` build, what it did not use may be dropped to bound the size.
    pub fn commit(&self, complete: bool) -> io::Result<()> {
        let replaced =
            if complete && !self.compacted.swap(true, Relaxed) { self.segments_to_replace() } else { Vec::new() };
        // With every segment replaced, the store shrinks to what this build used.
        let keep_unused = replaced.len() < self.segments.len();
        for (&key, stored) in self.entries.iter().filter(|(_, stored)| replaced.contains(&stored.segment)) {
            if (keep_unused || stored.used.load(Relaxed))
                && !stored.damaged.load(Relaxed)
                && let Some(bytes) = self.segments[stored.segment].read(&stored.record)
            {
                self.put_bytes(key, &bytes);
            }
        }
        match std::mem::replace(&mut *self.writer.lock().unwrap_or_else(PoisonError::into_inner), Writer::Idle) {
            Writer::Idle => {}
            Writer::Open(segment) => segment.finish(self.engine)?,
            Writer::Failed(error) => return Err(error),
        }
        for path in replaced.iter().map(|&index| &self.segments[index].path).chain(&self.unusable) {
            // Another process may have removed it first.
            let _ = fs::remove_file(path);
        }
        Ok(())
    }

    fn segments_to_replace(&self) -> Vec<usize> {
        let used = self.entries.values().filter(|stored| stored.used.load(Relaxed));
        let used_bytes: u64 = used.map(|stored| u64::from(stored.record.length)).sum();
        let all_bytes: u64 = self.segments.iter().map(|segment| segment.size).sum();
        let mut indexes: Vec<usize> = (0..self.segments.len()).collect();
        if all_bytes.saturating_sub(used_bytes) > used_bytes.max(SPARE_BYTES) || all_bytes > MAX_BYTES + SPARE_BYTES {
            return indexes;
        }
        if indexes.len() < MAX_SEGMENTS {
            return Vec::new();
        }
        // Many rebuilds leave many small segments. The largest is not worth copying.
        indexes.sort_by_key(|&index| self.segments[index].size);
        indexes.pop();
        indexes
    }
}

fn is_abandoned(path: &Path) -> bool {
    let age = fs::metadata(path).and_then(|file| file.modified()).ok().and_then(|time| time.elapsed().ok());
    age.is_some_and(|age| age > ABANDONED_AFTER)
}

#[cfg(test)]
mod tests;
