//! The mailbox between the scan and JavaScript. Whatever piles up while JavaScript is busy crosses as one batch.

use std::{
    future::poll_fn,
    sync::{
        Arc, Mutex,
        atomic::{AtomicU32, AtomicUsize, Ordering::SeqCst},
    },
    task::{Poll, Waker},
};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use vivace_source::Diagnostic;

use super::{
    Failure, Outcome,
    history::Change,
    lock,
    options::EntryOptions,
    resolved::{Effects, Import, PluginResolution, Resolved},
};
use crate::facts::RequestKind;

#[derive(Default)]
pub struct Host {
    mailbox: Mutex<Mailbox>,
    calls: AtomicU32,
    tasks: AtomicUsize,
    /// Jobs that are on the pool or queued for it.
    jobs: AtomicUsize,
}

#[derive(Default)]
struct Mailbox {
    events: Vec<(String, Option<Arc<str>>)>,
    listener: Option<Box<dyn FnOnce() + Send>>,
    waiting: FxHashMap<u32, Waker>,
    replies: FxHashMap<u32, (String, Option<String>)>,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    Entry(EntryOptions),
    Resolve {
        request: u32,
        specifier: String,
        importer: Option<String>,
        kind: RequestKind,
        is_entry: bool,
        skip: Vec<usize>,
    },
    Load {
        request: u32,
        module: PluginResolution,
        with_dependencies: bool,
    },
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub(super) enum Event<'a> {
    Call {
        call: u32,
        #[serde(flatten)]
        hook: &'a Call<'a>,
    },
    Done {
        request: u32,
        resolved: Option<&'a Resolved>,
        failure: Option<&'a Failure>,
    },
    Crashed {
        message: &'a str,
    },
}

/// `step` is the first hook to run. JavaScript goes on through its neighbours up to the next native step.
#[derive(Serialize)]
#[serde(tag = "hook", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Call<'a> {
    ResolveId {
        step: usize,
        #[serde(flatten)]
        import: &'a Import<'a>,
    },
    ResolveDynamicImport {
        specifier: &'a str,
        importer: Option<&'a str>,
    },
    IsExternal {
        id: &'a str,
        importer: Option<&'a str>,
        is_resolved: bool,
    },
    HasSideEffects {
        id: &'a str,
        external: bool,
    },
    Load {
        step: usize,
        id: &'a str,
    },
    Transform {
        step: usize,
        id: &'a str,
        module_type: &'a str,
    },
    ModuleParsed {
        id: &'a str,
    },
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(super) struct Reply {
    thrown: Option<u32>,
    /// The step to go on with.
    pub next: usize,
    pub verdict: Option<bool>,
    pub resolved: Option<PluginResolution>,
    pub side_effects: Option<Effects>,
    pub module_type: Option<String>,
    pub changes: Vec<Change>,
    #[serde(skip)]
    pub code: Option<String>,
}

impl Host {
    /// Each event as JSON, with the code that belongs to it.
    pub fn take_events(&self) -> Vec<(String, Option<Arc<str>>)> {
        std::mem::take(&mut lock(&self.mailbox).events)
    }

    /// Calls `listener` once, as soon as there are events or no task can go on.
    pub fn listen(&self, listener: Box<dyn FnOnce() + Send>) {
        let mut mailbox = lock(&self.mailbox);
        if mailbox.events.is_empty() && self.jobs.load(SeqCst) > 0 {
            mailbox.listener = Some(listener);
        } else {
            drop(mailbox);
            listener();
        }
    }

    pub fn is_idle(&self) -> bool {
        self.tasks.load(SeqCst) == 0 && lock(&self.mailbox).events.is_empty()
    }

    /// Nothing more happens until JavaScript replies or makes a request.
    pub fn is_resting(&self) -> bool {
        self.jobs.load(SeqCst) == 0 && lock(&self.mailbox).events.is_empty()
    }

    /// Waking a sleeping worker is a system call, which the JavaScript thread pays once for many replies.
    pub fn reply(self: &Arc<Self>, replies: impl Iterator<Item = (u32, String, Option<String>)>) {
        let mut mailbox = lock(&self.mailbox);
        let mut answered = Vec::new();
        for (call, json, code) in replies {
            mailbox.replies.insert(call, (json, code));
            answered.extend(mailbox.waiting.remove(&call));
        }
        drop(mailbox);
        self.run_job(|| answered.into_iter().for_each(Waker::wake));
    }

    pub(super) fn post(&self, event: &Event, code: Option<Arc<str>>) {
        let json = serde_json::to_string(event).expect("events are plain data");
        let mut mailbox = lock(&self.mailbox);
        mailbox.events.push((json, code));
        let listener = mailbox.listener.take();
        drop(mailbox);
        if let Some(listener) = listener {
            listener();
        }
    }

    pub(super) async fn call(&self, hook: Call<'_>, code: Option<Arc<str>>) -> Outcome<Reply> {
        let call = self.calls.fetch_add(1, SeqCst);
        self.post(&Event::Call { call, hook: &hook }, code);
        let (json, code) = poll_fn(|context| {
            let mut mailbox = lock(&self.mailbox);
            let reply = mailbox.replies.remove(&call);
            if reply.is_none() {
                mailbox.waiting.insert(call, context.waker().clone());
            }
            reply.map_or(Poll::Pending, Poll::Ready)
        })
        .await;
        let reply: Reply = serde_json::from_str(&json).map_err(|error| {
            let hook = serde_json::to_string(&hook).unwrap_or_default();
            Diagnostic::error(
                "INVALID_PLUGIN_RESULT",
                format!("A plugin returned an invalid result for {hook}: {error}"),
            )
        })?;
        match reply.thrown {
            Some(error) => Err(Failure::Thrown(error)),
            None => Ok(Reply { code, ..reply }),
        }
    }

    pub(super) fn task_began(&self) {
        self.tasks.fetch_add(1, SeqCst);
    }

    pub(super) fn task_ended(&self) {
        self.tasks.fetch_sub(1, SeqCst);
    }

    pub(super) fn run_job(self: &Arc<Self>, job: impl FnOnce() + Send + 'static) {
        let host = Arc::clone(self);
        host.jobs.fetch_add(1, SeqCst);
        rayon::spawn(move || {
            job();
            if host.jobs.fetch_sub(1, SeqCst) == 1 {
                let listener = lock(&host.mailbox).listener.take();
                if let Some(listener) = listener {
                    listener();
                }
            }
        });
    }
}
