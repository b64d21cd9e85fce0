//! What is known of the watched folders.

use std::{
    ffi::{OsStr, OsString},
    fs::{self, Metadata},
    hash::BuildHasher,
    path::{Path, PathBuf},
    time::SystemTime,
};

use notify::{ErrorKind, RecommendedWatcher, RecursiveMode, Watcher};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use vivace_source::JsRegex;

use super::{Change, WatchEvent};

/// FSEvents restarts its stream for each added path, and Windows locks each watched folder against renaming.
/// Both watch a whole tree for the price of one folder. inotify watches one folder at a time either way.
const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));

pub(super) struct Tree {
    system: RecommendedWatcher,
    ignored: Vec<JsRegex>,
    /// By the path under which a folder is reported, which may lead through a link.
    folders: FxHashMap<PathBuf, Folder>,
    /// The reported paths of each real folder.
    aliases: FxHashMap<PathBuf, Vec<PathBuf>>,
    watched_trees: Vec<PathBuf>,
    started: SystemTime,
    pub events: Vec<WatchEvent>,
}

#[derive(Default)]
struct Folder {
    real: PathBuf,
    entries: FxHashMap<OsString, Entry>,
    /// The names to report, if the folder is watched only for their sake.
    only: Option<FxHashSet<OsString>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Folder,
    /// With its state at the last report.
    File(Option<Stamp>),
}

#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    time: Option<SystemTime>,
    /// Clocks are too coarse to tell two quick writes apart. A large file has only its length.
    contents: u64,
}

impl Stamp {
    fn of(path: &Path, found: &Metadata) -> Self {
        const LARGEST_READ: u64 = 4 << 20;
        let bytes = (found.is_file() && found.len() <= LARGEST_READ).then(|| fs::read(path).ok()).flatten();
        Self { time: found.modified().ok(), contents: FxBuildHasher.hash_one((found.len(), bytes)) }
    }
}

impl Tree {
    pub fn new(system: RecommendedWatcher, ignored: Vec<JsRegex>) -> Self {
        let (folders, aliases, watched_trees, events) = Default::default();
        Self { system, ignored, folders, aliases, watched_trees, started: SystemTime::now(), events }
    }

    /// Watches a folder with all below it, or one file. Neither has to exist yet.
    pub fn add(&mut self, path: &Path) {
        if self.is_ignored(path) {
            return;
        }
        if path.is_dir() {
            return self.enter(path, false);
        }
        // Of a path that is missing, the first missing part is awaited.
        let Some(awaited) = path.ancestors().find(|each| each.parent().is_some_and(Path::is_dir)) else { return };
        let (Some(parent), Some(name)) = (awaited.parent(), awaited.file_name()) else { return };
        if !self.folders.contains_key(parent) && self.open(parent, false) {
            self.folders.entry(parent.to_owned()).or_default().only = Some(FxHashSet::default());
        }
        if let Some(Folder { only: Some(names), entries, .. }) = self.folders.get_mut(parent)
            && names.insert(name.to_owned())
            && awaited.is_file()
        {
            entries.insert(name.to_owned(), Entry::File(None));
        }
    }

    pub fn list(&self) -> Vec<(String, Vec<String>)> {
        let names = |folder: &Folder| folder.entries.keys().map(|name| name.to_string_lossy().into_owned()).collect();
        self.folders.iter().map(|(path, folder)| (path.to_string_lossy().into_owned(), names(folder))).collect()
    }

    /// Every real path that is known or that exists in a watched folder.
    pub fn every_path(&self) -> Vec<PathBuf> {
        let present = self.aliases.keys().flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let known = self.folders.values().flat_map(|folder| folder.entries.keys().map(|name| folder.real.join(name)));
        present.chain(known).collect()
    }

    /// Reports how the real path `path` differs from what was known.
    pub fn compare(&mut self, path: &Path, found: Option<&Metadata>, written: bool) {
        if let (Some(parent), Some(name)) = (path.parent(), path.file_name()) {
            for shown in self.aliases.get(parent).cloned().unwrap_or_default() {
                self.compare_entry(&shown, name, found, written);
            }
        }
    }

    fn compare_entry(&mut self, parent: &Path, name: &OsStr, found: Option<&Metadata>, written: bool) {
        let path = parent.join(name);
        let Some(folder) = self.folders.get(parent) else { return };
        if folder.only.as_ref().is_some_and(|names| !names.contains(name)) || self.is_ignored(&path) {
            return;
        }
        let before = folder.entries.get(name).copied();
        let after =
            found.map(|found| if found.is_dir() { Entry::Folder } else { Entry::File(Some(Stamp::of(&path, found))) });
        match (before, after) {
            // The events of one write may arrive on both sides of a report.
            (Some(Entry::File(seen)), Some(Entry::File(Some(now)))) => {
                if seen.map_or(written || now.time > Some(self.started), |seen| seen != now) {
                    self.report(Change::Change, &path);
                }
            }
            (Some(Entry::Folder), Some(Entry::Folder)) if !written => {}
            // Another folder has taken the name.
            (Some(Entry::Folder), Some(Entry::Folder)) => self.replace(&path),
            _ => {
                if let Some(entry) = before {
                    self.forget(&path, entry);
                }
                match after {
                    Some(Entry::Folder) => self.enter(&path, true),
                    Some(Entry::File(_)) => self.report(Change::Add, &path),
                    None => {}
                }
            }
        }
        if let Some(folder) = self.folders.get_mut(parent) {
            match after {
                Some(entry) => folder.entries.insert(name.to_owned(), entry),
                None => folder.entries.remove(name),
            };
        }
    }

    /// Files that are in both the old folder and the new count as changed.
    fn replace(&mut self, path: &Path) {
        let start = self.events.len();
        self.forget(path, Entry::Folder);
        let mut removed = self.events.split_off(start);
        self.enter(path, true);
        let added = self.events.split_off(start);
        let names = |events: &[WatchEvent]| events.iter().map(|event| event.1.clone()).collect::<FxHashSet<_>>();
        let (old, new) = (names(&removed), names(&added));
        removed.retain(|event| !new.contains(&event.1));
        self.events.extend(removed);
        self.events.extend(added.into_iter().filter_map(|WatchEvent(change, path)| match change {
            _ if !old.contains(&path) => Some(WatchEvent(change, path)),
            Change::Add => Some(WatchEvent(Change::Change, path)),
            _ => None,
        }));
    }

    fn enter(&mut self, root: &Path, announce: bool) {
        let mut pending = vec![root.to_owned()];
        while let Some(path) = pending.pop() {
            if self.folders.get(&path).is_some_and(|folder| folder.only.is_none()) || !self.open(&path, true) {
                continue;
            }
            if announce {
                self.report(Change::AddDir, &path);
            }
            // Listed after the watch is set, so that no file slips between the two.
            let mut entries = FxHashMap::default();
            for entry in fs::read_dir(&path).into_iter().flatten().flatten() {
                let child = entry.path();
                if self.is_ignored(&child) {
                    continue;
                }
                let is_folder =
                    entry.file_type().is_ok_and(|kind| kind.is_dir() || (kind.is_symlink() && child.is_dir()));
                entries.insert(entry.file_name(), if is_folder { Entry::Folder } else { Entry::File(None) });
                if is_folder {
                    pending.push(child);
                } else if announce {
                    self.report(Change::Add, &child);
                }
            }
            let folder = self.folders.entry(path).or_default();
            (folder.entries, folder.only) = (entries, None);
        }
    }

    /// Asks the system for a folder's events. A link to a folder above itself is not followed.
    fn open(&mut self, path: &Path, whole: bool) -> bool {
        let Some(real) = real_path(path) else { return false };
        let shown = self.aliases.get(&real).map_or(&[][..], Vec::as_slice);
        if shown.iter().any(|other| other != path && path.starts_with(other)) {
            return false;
        }
        let as_tree = WATCHES_TREES && whole;
        if (shown.is_empty() || as_tree) && !self.watched_trees.iter().any(|tree| real.starts_with(tree)) {
            let mode = if as_tree { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            match self.system.watch(&real, mode) {
                Ok(()) => self.watched_trees.extend(as_tree.then(|| real.clone())),
                Err(error) if matches!(error.kind, ErrorKind::MaxFilesWatch) => {
                    let advice = "Raise fs.inotify.max_user_watches, or list large folders in `server.watch.ignored`.";
                    self.events.push(WatchEvent(Change::Error, format!("Cannot watch {}. {advice}", path.display())));
                }
                // It is gone again, or is not ours to read.
                Err(_) => return false,
            }
        }
        let shown = self.aliases.entry(real.clone()).or_default();
        if !shown.iter().any(|other| other == path) {
            shown.push(path.to_owned());
        }
        self.folders.entry(path.to_owned()).or_default().real = real;
        true
    }

    fn forget(&mut self, path: &Path, entry: Entry) {
        if entry != Entry::Folder {
            return self.report(Change::Unlink, path);
        }
        if let Some(folder) = self.folders.remove(path) {
            for (name, entry) in folder.entries {
                self.forget(&path.join(name), entry);
            }
            let shown = self.aliases.entry(folder.real.clone()).or_default();
            shown.retain(|other| other != path);
            if shown.is_empty() {
                self.aliases.remove(&folder.real);
                self.watched_trees.retain(|tree| *tree != folder.real);
                // The system has dropped the watch by itself if the folder was deleted.
                let _ = self.system.unwatch(&folder.real);
            }
        }
        self.report(Change::UnlinkDir, path);
    }

    fn is_ignored(&self, path: &Path) -> bool {
        let text = path.to_string_lossy();
        let text = if cfg!(windows) { text.replace('\\', "/").into() } else { text };
        self.ignored.iter().any(|pattern| pattern.is_match(&text))
    }

    fn report(&mut self, change: Change, path: &Path) {
        self.events.push(WatchEvent(change, path.to_string_lossy().into_owned()));
    }
}

fn real_path(path: &Path) -> Option<PathBuf> {
    let real = path.canonicalize().ok()?;
    // Windows gives a verbatim path, which its events do not use.
    let plain = real.to_str().and_then(|text| text.strip_prefix(r"\\?\")).filter(|rest| !rest.starts_with("UNC"));
    Some(plain.map_or_else(|| real.clone(), PathBuf::from))
}
