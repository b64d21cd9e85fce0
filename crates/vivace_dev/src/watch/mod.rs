//! Watches folders on a thread of its own, and reports what chokidar would.
//!
//! The system's events only say where to look. Once a path has been quiet for a moment, `tree` compares it with what
//! it knew, so that a save is one change however an editor goes about it.

mod tree;

use std::{
    path::PathBuf,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::{Duration, Instant},
};

use notify::{
    Config, Event, EventKind, EventKindMask, RecommendedWatcher, Watcher,
    event::{ModifyKind, RenameMode},
};
use rustc_hash::FxHashMap;
use serde::Serialize;
use vivace_source::JsRegex;

use self::tree::Tree;

/// A writer that has not closed the file may have more to write.
const WRITE_PAUSE: Duration = Duration::from_millis(20);
/// Editors remove or empty a file a moment before they put the new text in its place.
const REPLACE_PAUSE: Duration = Duration::from_millis(100);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Change {
    Add,
    AddDir,
    Change,
    Unlink,
    UnlinkDir,
    /// The paths given first are being watched.
    Ready,
    /// The text is a message, not a path.
    Error,
}

#[derive(Debug, Serialize)]
pub struct WatchEvent(pub Change, pub String);

enum Message {
    Add(Vec<PathBuf>),
    List(Sender<Vec<(String, Vec<String>)>>),
    System(notify::Result<Event>),
    Close,
}

pub struct FileWatcher(Sender<Message>);

impl FileWatcher {
    /// `ignored` is tested against paths with forward slashes. An ignored folder is not entered.
    pub fn start(
        paths: Vec<PathBuf>,
        ignored: Vec<JsRegex>,
        report: impl Fn(Vec<WatchEvent>) + Send + 'static,
    ) -> Result<Self, String> {
        let (sender, receiver) = mpsc::channel();
        let forward = sender.clone();
        let config = Config::default().with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
        let system = RecommendedWatcher::new(move |event| drop(forward.send(Message::System(event))), config);
        let mut tree = Tree::new(system.map_err(|error| error.to_string())?, ignored);
        let work = move || {
            paths.iter().for_each(|path| tree.add(path));
            tree.events.push(WatchEvent(Change::Ready, String::new()));
            serve(tree, &receiver, report);
        };
        thread::Builder::new().name("vivace-watch".into()).spawn(work).map_err(|error| error.to_string())?;
        Ok(Self(sender))
    }

    pub fn add(&self, paths: Vec<PathBuf>) {
        let _ = self.0.send(Message::Add(paths));
    }

    /// Each watched folder with the names in it. It waits until every path added so far is being watched.
    pub fn list(&self) -> Vec<(String, Vec<String>)> {
        let (sender, receiver) = mpsc::channel();
        let _ = self.0.send(Message::List(sender));
        receiver.recv().unwrap_or_default()
    }
}

impl Drop for FileWatcher {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Close);
    }
}

struct Pending {
    due: Instant,
    /// Whether the contents may differ. Other events count only if the file's time is new.
    written: bool,
    postponed: bool,
}

fn serve(mut tree: Tree, messages: &Receiver<Message>, report: impl Fn(Vec<WatchEvent>)) {
    let mut pending: FxHashMap<PathBuf, Pending> = FxHashMap::default();
    loop {
        settle(&mut tree, &mut pending);
        if !tree.events.is_empty() {
            report(std::mem::take(&mut tree.events));
        }
        let wait = pending.values().map(|entry| entry.due.saturating_duration_since(Instant::now())).min();
        let first = match messages.recv_timeout(wait.unwrap_or(Duration::MAX)) {
            Err(RecvTimeoutError::Disconnected) => return,
            other => other.ok(),
        };
        for message in first.into_iter().chain(messages.try_iter()) {
            match message {
                Message::Add(paths) => paths.iter().for_each(|path| tree.add(path)),
                Message::List(reply) => drop(reply.send(tree.list())),
                Message::System(Ok(event)) => note(event, &tree, &mut pending),
                Message::System(Err(error)) => tree.events.push(WatchEvent(Change::Error, error.to_string())),
                Message::Close => return,
            }
        }
    }
}

fn note(event: Event, tree: &Tree, pending: &mut FxHashMap<PathBuf, Pending>) {
    let (pause, written) = match event.kind {
        EventKind::Access(_) => (Duration::ZERO, false),
        EventKind::Modify(ModifyKind::Name(RenameMode::Both)) => return,
        EventKind::Modify(ModifyKind::Name(_)) => (Duration::ZERO, true),
        EventKind::Modify(ModifyKind::Metadata(_)) => (WRITE_PAUSE, false),
        _ => (WRITE_PAUSE, true),
    };
    // The system's queue overflowed, as in a large checkout, so anything may have changed.
    let paths = if event.need_rescan() { tree.every_path() } else { event.paths.clone() };
    let (due, written) = (Instant::now() + pause, written && !event.need_rescan());
    for path in paths {
        if event.kind.is_access() && !pending.contains_key(&path) {
            continue;
        }
        let entry = pending.entry(path).or_insert(Pending { due, written, postponed: false });
        *entry = Pending { due, written: written || entry.written, postponed: false };
    }
}

fn settle(tree: &mut Tree, pending: &mut FxHashMap<PathBuf, Pending>) {
    let now = Instant::now();
    let mut due: Vec<_> = pending.extract_if(|_, entry| entry.due <= now).collect();
    due.sort_by(|a, b| (a.1.due, &a.0).cmp(&(b.1.due, &b.0)));
    for (path, entry) in due {
        let metadata = path.metadata().ok();
        let may_be_replaced = metadata.as_ref().is_none_or(|found| found.is_file() && found.len() == 0);
        if may_be_replaced && !entry.postponed {
            pending.insert(path, Pending { due: now + REPLACE_PAUSE, postponed: true, ..entry });
        } else {
            tree.compare(&path, metadata.as_ref(), entry.written);
        }
    }
}
