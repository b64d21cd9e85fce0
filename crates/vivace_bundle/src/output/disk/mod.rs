//! The bulk work on an output folder. JavaScript moves the results into place, and back after a failure.

mod earlier;

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use rayon::prelude::*;
use serde::Deserialize;
use vivace_source::Diagnostic;

pub use earlier::EarlierFiles;

use super::Text;

#[derive(Debug, Deserialize)]
pub struct WriteRequest {
    /// Where the files are bound.
    pub folder: PathBuf,
    /// Where they are written. Its subfolders exist.
    pub staging: PathBuf,
    pub files: Vec<(PathBuf, Content)>,
}

/// An index of a chunk, or of the bytes that came with the request.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Content {
    Code(usize),
    Map(usize),
    Given(usize),
}

impl Content {
    /// Nothing for given bytes.
    pub fn text(self, texts: &[Text]) -> Option<Arc<String>> {
        match self {
            Self::Code(chunk) => Some(texts[chunk].code()),
            Self::Map(chunk) => Some(Arc::new(texts[chunk].map_parts().concat())),
            Self::Given(_) => None,
        }
    }
}

/// Returns each file's size. A file that `earlier` keeps is not written.
pub fn write_files(
    request: &WriteRequest,
    texts: &[Text],
    given: &[&[u8]],
    earlier: Option<&EarlierFiles>,
) -> Result<Vec<usize>, Diagnostic> {
    // A folder without kept files is replaced in one move, and any other file by file.
    let earlier = earlier.filter(|earlier| {
        let known = request.files.iter().filter(|(name, _)| earlier.holds(&request.folder.join(name)));
        known.count() * 2 > request.files.len()
    });
    let write_one = |(name, content): &(PathBuf, Content)| {
        let write = |parts: &[&[u8]]| {
            if !earlier.is_some_and(|earlier| earlier.keep_if_equal(request.folder.join(name), parts)) {
                write_parts(&request.staging.join(name), parts)?;
            }
            io::Result::Ok(parts.iter().map(|part| part.len()).sum())
        };
        let written = match *content {
            Content::Code(chunk) => write(&[texts[chunk].code().as_bytes()]),
            Content::Map(chunk) => write(&texts[chunk].map_parts().iter().map(String::as_bytes).collect::<Vec<_>>()),
            Content::Given(index) => write(&[given[index]]),
        };
        written.map_err(|error| Diagnostic::error("WRITE_FAILED", format!("{error}, writing {}", name.display())))
    };
    request.files.par_iter().map(write_one).collect()
}

fn write_parts(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    let mut file = File::create(path)?;
    parts.iter().try_for_each(|part| file.write_all(part))
}

/// Removes a folder of our own making in parallel, without following links.
pub fn remove_folder(folder: &Path) -> io::Result<()> {
    let entries: Vec<_> = fs::read_dir(folder)?.collect::<io::Result<_>>()?;
    entries.par_iter().try_for_each(|entry| {
        if entry.file_type()?.is_dir() { remove_folder(&entry.path()) } else { fs::remove_file(entry.path()) }
    })?;
    fs::remove_dir(folder)
}
