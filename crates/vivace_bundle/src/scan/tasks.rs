//! Runs futures on rayon's pool. A task that awaits JavaScript gives its thread back.

use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind},
    pin::Pin,
    sync::{Arc, Mutex},
    task::{Context, Wake, Waker},
};

use super::{Scan, host::Event, lock};

struct Task {
    future: Mutex<Option<Pin<Box<dyn Future<Output = ()> + Send>>>>,
    scan: Arc<Scan>,
}

impl Scan {
    pub(super) fn spawn(self: &Arc<Self>, future: impl Future<Output = ()> + Send + 'static) {
        self.task(future).wake();
    }

    /// Runs the task on this thread for as long as it can, which for most imports is to its end.
    pub(super) fn start(self: &Arc<Self>, future: impl Future<Output = ()> + Send + 'static) {
        self.task(future).run();
    }

    fn task(self: &Arc<Self>, future: impl Future<Output = ()> + Send + 'static) -> Arc<Task> {
        self.host.task_began();
        Arc::new(Task { future: Mutex::new(Some(Box::pin(future))), scan: Arc::clone(self) })
    }
}

impl Task {
    fn run(self: Arc<Self>) {
        let waker = Waker::from(Arc::clone(&self));
        let mut slot = lock(&self.future);
        let Some(future) = slot.as_mut() else { return };
        match catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(&mut Context::from_waker(&waker)))) {
            Ok(progress) if progress.is_pending() => return,
            Ok(_) => {}
            Err(panic) => self.scan.host.post(&Event::Crashed { message: panic_message(&*panic) }, None),
        }
        *slot = None;
        self.scan.host.task_ended();
    }
}

impl Wake for Task {
    fn wake(self: Arc<Self>) {
        Arc::clone(&self.scan.host).run_job(|| self.run());
    }
}

pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause")
}
