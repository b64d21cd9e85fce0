//! What an output folder held when the build reached it. Files that plugins write there later are not part of it.
//! Links are entries like any other, and are never followed.

use std::{
    fs::{self, File, Metadata},
    io::{self, Read},
    path::{Path, PathBuf},
    time::SystemTime,
};

use dashmap::DashMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Creating and deleting a small file costs several times as much as reading it. A large one costs its bytes anyway.
const MAX_KEPT_SIZE: usize = 64 << 10;

pub struct EarlierFiles {
    folder: PathBuf,
    stamps: FxHashMap<PathBuf, Stamp>,
    /// The files that stay where they are, with their bytes: a plugin may yet change one in a build that fails.
    kept: DashMap<PathBuf, Vec<u8>, FxBuildHasher>,
}

#[derive(PartialEq)]
enum Stamp {
    Folder,
    Other { size: u64, version: Version, is_own_file: bool },
}

#[cfg(unix)]
type Version = (u64, i64, i64);
#[cfg(not(unix))]
type Version = [Option<SystemTime>; 2];

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let entry = fs::symlink_metadata(path).ok()?;
        let (version, has_one_name) = identify(&entry);
        let other = Self::Other { size: entry.len(), version, is_own_file: entry.is_file() && has_one_name };
        Some(if entry.is_dir() { Self::Folder } else { other })
    }
}

#[cfg(unix)]
fn identify(entry: &Metadata) -> (Version, bool) {
    use std::os::unix::fs::MetadataExt;
    ((entry.ino(), entry.ctime(), entry.ctime_nsec()), entry.nlink() == 1)
}

#[cfg(not(unix))]
fn identify(entry: &Metadata) -> (Version, bool) {
    ([entry.created().ok(), entry.modified().ok()], true)
}

impl EarlierFiles {
    /// A folder that does not exist holds nothing.
    pub fn list(folder: PathBuf, spared: &[PathBuf]) -> io::Result<Self> {
        let mut stamps = FxHashMap::default();
        let mut pending = Vec::from_iter(folder.exists().then(|| folder.clone()));
        while let Some(parent) = pending.pop() {
            let children = children_of(&parent)?.into_par_iter().filter(|path| !spared.contains(path));
            let found: Vec<_> = children.filter_map(|path| Stamp::of(&path).map(|stamp| (path, stamp))).collect();
            pending.extend(found.iter().filter(|(_, stamp)| *stamp == Stamp::Folder).map(|(path, _)| path.clone()));
            stamps.extend(found);
        }
        Ok(Self { folder, stamps, kept: DashMap::default() })
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.stamps.contains_key(path)
    }

    pub fn is_kept(&self, path: &Path) -> bool {
        self.kept.contains_key(path)
    }

    pub fn keeps_any(&self) -> bool {
        !self.kept.is_empty()
    }

    /// Lets the file stand for a new one with these bytes. It gets a new one's time, by which tools tell stale files.
    pub fn keep_if_equal(&self, path: PathBuf, parts: &[&[u8]]) -> bool {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        let could_be = matches!(self.stamps.get(&path), Some(&Stamp::Other { size, is_own_file: true, .. }) if size == length as u64);
        if !could_be || length > MAX_KEPT_SIZE {
            return false;
        }
        let wanted = parts.concat();
        let compare = || {
            let mut file = File::options().read(true).write(true).open(&path)?;
            // One byte more shows a file that has grown since it was listed.
            let mut bytes = vec![0; length + 1];
            let read = file.read(&mut bytes)?;
            io::Result::Ok(bytes[..read] == wanted && file.set_modified(SystemTime::now()).is_ok())
        };
        let is_equal = compare().unwrap_or(false);
        if is_equal {
            self.kept.insert(path, wanted);
        }
        is_equal
    }

    /// Undoes what others have done to the kept files, as far as the disk allows.
    pub fn restore_kept(&self) {
        for entry in &self.kept {
            let (path, bytes) = entry.pair();
            if fs::read(path).ok().as_ref() != Some(bytes) {
                let _ = fs::remove_file(path);
                let _ = path.parent().map(fs::create_dir_all);
                let _ = fs::write(path, bytes);
            }
        }
    }

    /// The files, and whole folders where possible, that are still as they were and are not kept.
    pub fn outdated(&self) -> io::Result<Vec<PathBuf>> {
        if self.stamps.is_empty() { Ok(Vec::new()) } else { Ok(self.outdated_in(&self.folder)?.0) }
    }

    /// Also says whether those are all that the folder holds.
    fn outdated_in(&self, folder: &Path) -> io::Result<(Vec<PathBuf>, bool)> {
        let judge = |path: PathBuf| {
            let unchanged = self.stamps.get(&path).filter(|_| !self.is_kept(&path));
            match unchanged.filter(|&stamp| Stamp::of(&path).as_ref() == Some(stamp)) {
                None => Ok((Vec::new(), false)),
                Some(Stamp::Other { .. }) => Ok((vec![path], true)),
                Some(Stamp::Folder) => {
                    self.outdated_in(&path).map(|(inner, is_all)| (if is_all { vec![path] } else { inner }, is_all))
                }
            }
        };
        let judged: Vec<_> = children_of(folder)?.into_par_iter().map(judge).collect::<io::Result<_>>()?;
        let is_all = judged.iter().all(|&(_, is_all)| is_all);
        Ok((judged.into_iter().flat_map(|(paths, _)| paths).collect(), is_all))
    }
}

fn children_of(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let listed = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    listed.map_err(|error| io::Error::new(error.kind(), format!("{error}, listing {}", folder.display())))
}
