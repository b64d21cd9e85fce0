//! Finds the tsconfig that owns a file, following `extends` and project references.

use std::{
    cell::RefCell,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use oxc_resolver::{
    FileMetadata, FileSystem, FileSystemOs, ResolveError, ResolverGeneric, TsConfig, TsconfigDiscovery,
    TsconfigOptions, TsconfigReferences,
};
use vivace_source::Diagnostic;

use crate::{Result, disk::Epoch, errors, path};

thread_local! {
    /// The file being asked about. The library would look for a tsconfig inside it, at a system call per module.
    static SUBJECT: RefCell<Option<PathBuf>> = const { RefCell::new(None) };
}

pub struct Tsconfigs {
    finder: ResolverGeneric<DecodingFileSystem>,
    epoch: Epoch,
}

impl Tsconfigs {
    /// With `fixed`, that one file serves in place of the nearest.
    pub fn new(fixed: Option<&str>) -> Self {
        let discovery = fixed.map_or(TsconfigDiscovery::Auto, |file| {
            TsconfigDiscovery::Manual(TsconfigOptions {
                config_file: file.into(),
                references: TsconfigReferences::Auto,
            })
        });
        let options = oxc_resolver::ResolveOptions { tsconfig: Some(discovery), ..Default::default() };
        Self { finder: ResolverGeneric::new(options), epoch: Epoch::default() }
    }

    /// `None` for a virtual module, a file in `node_modules`, and one that no tsconfig includes.
    pub fn find(&self, id: &str) -> Result<Option<Arc<TsConfig>>> {
        if !path::is_absolute(&path::with_slashes(id)) || path::in_node_modules(id) {
            return Ok(None);
        }
        if self.epoch.has_ended() {
            self.finder.clear_cache();
        }
        let file = path::without_query(id);
        // Some plugins give a folder as the importer.
        let is_script = matches!(path::extension(file), ".ts" | ".tsx" | ".js" | ".jsx");
        SUBJECT.set(is_script.then(|| file.into()));
        // Unescaped, a `#` would end the path.
        self.finder.find_tsconfig(file.replace('#', "\0#")).map_err(|error| diagnostic(&error, file))
    }
}

#[cold]
fn diagnostic(error: &ResolveError, file: &str) -> Box<Diagnostic> {
    match error {
        ResolveError::TsconfigLoadFailed { source, .. } if !matches!(**source, ResolveError::IOError(_)) => {
            diagnostic(source, file)
        }
        ResolveError::Json(json) => {
            let file = json.path.to_string_lossy();
            errors::invalid_json("TSCONFIG_ERROR", &path::with_slashes(&file), &json.message, json.line)
        }
        other => Box::new(
            at_nearest(Diagnostic::error("TSCONFIG_ERROR", other.to_string()), file)
                .with_help("Check `extends` and `references` in the tsconfig, and that the files they name exist."),
        ),
    }
}

/// The library does not say which tsconfig named a missing one, but the search starts at the nearest.
fn at_nearest(error: Diagnostic, file: &str) -> Diagnostic {
    let folders = std::iter::successors(path::split(file), |(folder, _)| path::split(folder));
    let mut candidates = folders.map(|(folder, _)| format!("{folder}/tsconfig.json"));
    let Some((id, text)) = candidates.find_map(|id| vivace_source::read_text(&id).ok().map(|text| (id, text))) else {
        return error;
    };
    let offset = ["\"extends\"", "\"references\""].iter().find_map(|key| text.find(key));
    error.at(&id, &text, offset.unwrap_or(0) as u32)
}

/// Reads a tsconfig in whatever encoding it was saved.
struct DecodingFileSystem;

impl FileSystem for DecodingFileSystem {
    fn new() -> Self {
        Self
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        // The library takes a file that it cannot read for an absent one. `tsc` reads past stray bytes, in a comment say.
        vivace_source::read_text(path).or_else(|_| Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned()))
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::metadata(path)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        if SUBJECT.with_borrow(|subject| subject.as_deref().is_some_and(|file| path.parent() == Some(file))) {
            return Err(io::ErrorKind::NotFound.into());
        }
        FileSystemOs::symlink_metadata(path)
    }

    fn read_link(&self, path: &Path) -> std::result::Result<PathBuf, ResolveError> {
        FileSystemOs::read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        FileSystemOs::canonicalize(path)
    }
}
