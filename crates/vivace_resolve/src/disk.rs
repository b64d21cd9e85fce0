//! A cached view of the file system, by folder.

use std::{
    fs::{self, FileType},
    sync::{
        Arc, OnceLock, RwLock,
        atomic::{AtomicU32, AtomicU64, Ordering::Relaxed},
    },
};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Resolution, Result, manifest::Manifest, path};

/// A folder is listed once this many names were asked of it. The ancestors of a project, which may be huge or
/// unreadable, are asked for few.
const PROBES_BEFORE_LISTING: u32 = 4;

/// Where the file system usually ignores case, a listing's miss needs a second look.
const FOLDS_NAMES: bool = cfg!(any(windows, target_os = "macos"));

static EPOCH: AtomicU64 = AtomicU64::new(0);

/// Makes every resolver in the process look at the disk afresh.
pub fn forget_disk() {
    EPOCH.fetch_add(1, Relaxed);
}

/// Tells a cache when [`forget_disk`] was called.
pub(crate) struct Epoch(AtomicU64);

impl Default for Epoch {
    fn default() -> Self {
        Self(AtomicU64::new(EPOCH.load(Relaxed)))
    }
}

impl Epoch {
    pub fn has_ended(&self) -> bool {
        let now = EPOCH.load(Relaxed);
        self.0.load(Relaxed) != now && self.0.swap(now, Relaxed) != now
    }
}

#[derive(Default)]
pub(crate) struct Disk {
    folders: DashMap<Box<str>, Option<Arc<Folder>>, FxBuildHasher>,
}

impl Disk {
    pub fn clear(&self) {
        self.folders.clear();
    }

    /// The folder at a normalized absolute path, if there is one.
    pub fn folder(&self, path: &str) -> Option<Arc<Folder>> {
        if let Some(known) = self.folders.get(path) {
            return known.clone();
        }
        // No system has paths this long, and each step of one would cost a stack frame.
        let found = if path.len() > 4096 { None } else { self.discover(path).map(Arc::new) };
        self.folders.entry(path.into()).or_insert(found).clone()
    }

    fn discover(&self, path: &str) -> Option<Folder> {
        let Some((parent_path, name)) = path::split(path) else {
            return Some(Folder::new(path, path.to_owned(), None));
        };
        let parent = self.folder(parent_path)?;
        let entry = parent.entry(name).filter(|entry| entry.is_folder)?;
        Some(Folder::new(path, parent.real_path_of(name, entry), Some(parent)))
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub is_folder: bool,
    pub is_link: bool,
}

pub(crate) struct Folder {
    pub path: Box<str>,
    /// The path with every link followed.
    pub real: String,
    pub parent: Option<Arc<Folder>>,
    /// The packages that were found from here, for `import` and for `require`.
    pub answers: [RwLock<FxHashMap<Box<str>, Resolution>>; 2],
    probes: AtomicU32,
    has_modules: OnceLock<bool>,
    listing: OnceLock<Option<FxHashMap<Box<str>, FileType>>>,
    manifest: OnceLock<Result<Option<Arc<Manifest>>>>,
    scope: OnceLock<Result<Option<Arc<Manifest>>>>,
}

impl Folder {
    fn new(path: &str, real: String, parent: Option<Arc<Self>>) -> Self {
        let (answers, probes, has_modules, listing, manifest, scope) = Default::default();
        Self { path: path.into(), real, parent, answers, probes, has_modules, listing, manifest, scope }
    }

    pub fn child(&self, name: &str) -> String {
        [&self.path, "/", name].concat()
    }

    pub fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |folder| folder.parent.as_deref())
    }

    /// The `node_modules` folder in this one.
    pub fn modules(&self, disk: &Disk) -> Option<Arc<Self>> {
        self.has_modules().then(|| disk.folder(&self.child("node_modules")))?
    }

    fn has_modules(&self) -> bool {
        *self.has_modules.get_or_init(|| self.file_type("node_modules").is_some())
    }

    /// The highest folder from which every package is found just as it is from this one.
    pub fn package_origin(&self) -> Result<&Self> {
        match &self.parent {
            Some(parent)
                if self.manifest()?.is_none() && !self.has_modules() && !parent.path.ends_with("/node_modules") =>
            {
                parent.package_origin()
            }
            _ => Ok(self),
        }
    }

    pub fn entry(&self, name: &str) -> Option<Entry> {
        let file_type = self.file_type(name)?;
        let is_link = file_type.is_symlink();
        let is_folder = if is_link { fs::metadata(self.child(name)).ok()?.is_dir() } else { file_type.is_dir() };
        Some(Entry { is_folder, is_link })
    }

    fn file_type(&self, name: &str) -> Option<FileType> {
        if (self.listing.get().is_some() || self.probes.fetch_add(1, Relaxed) >= PROBES_BEFORE_LISTING)
            && let Some(listing) = self.listing.get_or_init(|| self.list())
        {
            if !FOLDS_NAMES {
                return listing.get(name).copied();
            }
            if name.is_ascii() && !listing.contains_key(name.to_ascii_lowercase().as_str()) {
                return None;
            }
        }
        Some(fs::symlink_metadata(self.child(name)).ok()?.file_type())
    }

    fn list(&self) -> Option<FxHashMap<Box<str>, FileType>> {
        let key = |name: String| if FOLDS_NAMES { name.to_ascii_lowercase() } else { name }.into_boxed_str();
        let entries = fs::read_dir(self.child("")).ok()?.flatten();
        Some(entries.filter_map(|at| Some((key(at.file_name().into_string().ok()?), at.file_type().ok()?))).collect())
    }

    pub fn real_path_of(&self, name: &str, entry: Entry) -> String {
        match entry.is_link.then(|| fs::canonicalize(self.child(name)).ok()).flatten() {
            Some(target) => path::with_slashes(&target.to_string_lossy()).trim_end_matches('/').to_owned(),
            None => [&self.real, "/", name].concat(),
        }
    }

    /// This folder's own `package.json`.
    pub fn manifest(&self) -> Result<Option<&Arc<Manifest>>> {
        let read = || match self.entry("package.json") {
            Some(entry) if !entry.is_folder => Manifest::read(self).map(|manifest| Some(Arc::new(manifest))),
            _ => Ok(None),
        };
        self.manifest.get_or_init(read).as_ref().map(Option::as_ref).map_err(Clone::clone)
    }

    /// The nearest `package.json`. As in Node, the search stops at a `node_modules` folder.
    pub fn scope(&self) -> Result<Option<&Arc<Manifest>>> {
        let find = || match (self.manifest()?, &self.parent) {
            (None, Some(parent)) if !parent.path.ends_with("/node_modules") => Ok(parent.scope()?.cloned()),
            (own, _) => Ok(own.cloned()),
        };
        self.scope.get_or_init(find).as_ref().map(Option::as_ref).map_err(Clone::clone)
    }
}
