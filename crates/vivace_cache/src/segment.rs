//! One file of the store: the values, then a record for each, then the number of records and their checksum.
//! That checksum is seeded with the engine's name, so the file of another engine reads as a damaged one.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU32, Ordering::Relaxed},
    time::UNIX_EPOCH,
};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::Key;

const FINISHED: &str = "segment";
const UNFINISHED: &str = "unfinished";
const RECORD_BYTES: usize = 36;
const TRAILER_BYTES: usize = 16;

pub fn is_finished(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == FINISHED)
}

pub fn is_unfinished(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == UNFINISHED)
}

pub fn checksum(key: Key, bytes: &[u8]) -> u64 {
    xxh3_64_with_seed(bytes, key.0 as u64)
}

pub struct Record {
    pub key: Key,
    pub length: u32,
    offset: u64,
    checksum: u64,
}

impl Record {
    fn decode(bytes: &[u8]) -> Option<Self> {
        let (key, bytes) = bytes.split_first_chunk()?;
        let (offset, bytes) = bytes.split_first_chunk()?;
        let (checksum, length) = bytes.split_first_chunk()?;
        Some(Self {
            key: Key(u128::from_le_bytes(*key)),
            offset: u64::from_le_bytes(*offset),
            checksum: u64::from_le_bytes(*checksum),
            length: u32::from_le_bytes(length.try_into().ok()?),
        })
    }

    fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.key.0.to_le_bytes());
        bytes.extend(self.offset.to_le_bytes());
        bytes.extend(self.checksum.to_le_bytes());
        bytes.extend(self.length.to_le_bytes());
    }
}

/// Stays readable while it is open, even if another process removes the file.
pub struct Segment {
    pub path: PathBuf,
    pub size: u64,
    file: File,
}

impl Segment {
    pub fn open(path: &Path, engine: u64) -> Option<(Self, Vec<Record>)> {
        let file = File::open(path).ok()?;
        let segment = Self { path: path.to_owned(), size: file.metadata().ok()?.len(), file };
        let trailer_at = segment.size.checked_sub(TRAILER_BYTES as u64)?;
        let trailer = segment.read_range(trailer_at, TRAILER_BYTES as u64)?;
        let (count, expected) = trailer.split_first_chunk()?;
        let index_length = u64::from_le_bytes(*count).checked_mul(RECORD_BYTES as u64)?;
        let index = segment.read_range(trailer_at.checked_sub(index_length)?, index_length)?;
        if xxh3_64_with_seed(&index, engine).to_le_bytes() != expected {
            return None;
        }
        let records = index.chunks_exact(RECORD_BYTES).map(Record::decode).collect::<Option<_>>()?;
        Some((segment, records))
    }

    pub fn read(&self, record: &Record) -> Option<Vec<u8>> {
        self.read_range(record.offset, record.length.into())
            .filter(|bytes| checksum(record.key, bytes) == record.checksum)
    }

    fn read_range(&self, offset: u64, length: u64) -> Option<Vec<u8>> {
        if offset.checked_add(length)? > self.size {
            return None;
        }
        let mut bytes = vec![0; usize::try_from(length).ok()?];
        let mut filled = 0;
        while filled < bytes.len() {
            let count = read_at(&self.file, &mut bytes[filled..], offset + filled as u64).ok();
            filled += count.filter(|&count| count > 0)?;
        }
        Some(bytes)
    }
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::unix::fs::FileExt::read_at(file, buffer, offset)
}

#[cfg(windows)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::windows::fs::FileExt::seek_read(file, buffer, offset)
}

/// Streams values to a file that no reader looks at until it is renamed. Dropping it removes the file.
pub struct SegmentWriter {
    file: BufWriter<File>,
    index: Vec<u8>,
    size: u64,
    path: Unfinished,
}

struct Unfinished(PathBuf);

impl Drop for Unfinished {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

impl SegmentWriter {
    pub fn create(directory: &Path) -> io::Result<Self> {
        static CREATED: AtomicU32 = AtomicU32::new(0);
        fs::create_dir_all(directory)?;
        let time = UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let name = format!("{time:016x}-{}-{}.{UNFINISHED}", std::process::id(), CREATED.fetch_add(1, Relaxed));
        let path = directory.join(name);
        let file = BufWriter::with_capacity(256 << 10, File::create_new(&path)?);
        Ok(Self { file, index: Vec::new(), size: 0, path: Unfinished(path) })
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn append(&mut self, key: Key, checksum: u64, bytes: &[u8]) -> io::Result<()> {
        let length = u32::try_from(bytes.len()).map_err(io::Error::other)?;
        self.file.write_all(bytes)?;
        Record { key, length, offset: self.size, checksum }.encode(&mut self.index);
        self.size += u64::from(length);
        Ok(())
    }

    /// There is no `fsync`: what a power cut leaves behind fails its checksum.
    pub fn finish(self, engine: u64) -> io::Result<()> {
        let Self { mut file, index, path, .. } = self;
        file.write_all(&index)?;
        file.write_all(&((index.len() / RECORD_BYTES) as u64).to_le_bytes())?;
        file.write_all(&xxh3_64_with_seed(&index, engine).to_le_bytes())?;
        drop(file.into_inner()?);
        fs::rename(&path.0, path.0.with_extension(FINISHED))
    }
}
