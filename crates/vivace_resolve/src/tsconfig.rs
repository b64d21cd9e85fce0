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
        self.finder.find_tsconfig(file.replace('#', "\0#")).map_err(|error| diagnostic(&error))
    }
}

#[cold]
fn diagnostic(error: &ResolveError) -> Box<Diagnostic> {
    match error {
        ResolveError::TsconfigLoadFailed { source, .. } if !matches!(**source, ResolveError::IOError(_)) => {
            diagnostic(source)
        }
        ResolveError::Json(json) => {
            let file = json.path.to_string_lossy();
            errors::invalid_json("TSCONFIG_ERROR", &path::with_slashes(&file), &json.message, json.line)
        }
        other => Box::new(
            Diagnostic::error("TSCONFIG_ERROR", other.to_string())
                .with_help("Check `extends` and `references` in the tsconfig, and that the files they name exist."),
        ),
    }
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
        vivace_source::read_text(path).or_else(|_| FileSystemOs::read_to_string(path))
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
