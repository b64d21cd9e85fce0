//! Notices changes to a set of files without reading them.

use std::{
    fs::{self, Metadata},
    hash::BuildHasher,
};

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

/// A digest of the files' sizes and times. A missing file counts too.
pub fn stamp(paths: &[String]) -> u64 {
    let of_file = |path| fs::metadata(path).ok().map(|file| (file.len(), file.modified().ok(), status_time(&file)));
    FxBuildHasher.hash_one(paths.par_iter().map(of_file).collect::<Vec<_>>())
}

/// Installers and patch tools restore a file's modification time, but cannot restore this one.
#[cfg(unix)]
fn status_time(file: &Metadata) -> impl std::hash::Hash + Send + use<> {
    use std::os::unix::fs::MetadataExt;
    (file.ctime(), file.ctime_nsec())
}

#[cfg(not(unix))]
fn status_time(file: &Metadata) -> impl std::hash::Hash + Send + use<> {
    file.created().ok()
}
