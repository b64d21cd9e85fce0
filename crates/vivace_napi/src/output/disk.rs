//! Writing an output, and clearing away the one before it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use napi::{
    Result,
    bindgen_prelude::{AsyncTask, Uint8Array},
};
use napi_derive::napi;
use vivace_bundle::output::disk;

use super::{
    Output,
    job::{Job, spawn},
};

#[napi]
pub struct EarlierFiles(Arc<disk::EarlierFiles>);

#[napi]
impl EarlierFiles {
    #[napi(constructor, catch_unwind)]
    pub fn new(folder: String, spared: Vec<String>) -> Result<Self> {
        let spared: Vec<PathBuf> = spared.into_iter().map(PathBuf::from).collect();
        Ok(Self(Arc::new(disk::EarlierFiles::list(folder.into(), &spared)?)))
    }

    #[napi(catch_unwind)]
    pub fn outdated(&self) -> Result<Vec<String>> {
        Ok(self.0.outdated()?.iter().map(|path| path.to_string_lossy().into_owned()).collect())
    }

    #[napi(catch_unwind)]
    pub fn is_kept(&self, file: String) -> bool {
        self.0.is_kept(Path::new(&file))
    }

    #[napi(catch_unwind)]
    pub fn keeps_any(&self) -> bool {
        self.0.keeps_any()
    }

    #[napi(catch_unwind)]
    pub fn restore_kept(&self) {
        self.0.restore_kept();
    }
}

#[napi(catch_unwind)]
pub fn write_files(
    request: String,
    output: Option<&Output>,
    given: Vec<Uint8Array>,
    earlier: Option<&EarlierFiles>,
) -> Result<AsyncTask<Job>> {
    let request = serde_json::from_str(&request)?;
    let state = output.map(|output| Arc::clone(&output.state));
    let earlier = earlier.map(|earlier| Arc::clone(&earlier.0));
    Ok(spawn(move || {
        let chunks = state.as_ref().map(|state| state.chunks());
        let given: Vec<&[u8]> = given.iter().map(AsRef::as_ref).collect();
        disk::write_files(&request, chunks.as_ref().map_or(&[], |chunks| &chunks.texts), &given, earlier.as_deref())
    }))
}

/// Says whether all of it is gone.
#[napi(catch_unwind)]
pub fn remove_folder(folder: String) -> bool {
    disk::remove_folder(Path::new(&folder)).is_ok()
}
