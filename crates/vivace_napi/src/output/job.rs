use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::{Env, Error, Result, Task, bindgen_prelude::AsyncTask};
use serde::Serialize;

/// Work on the bundler's threads whose result crosses as JSON.
pub struct Job(Option<Box<dyn FnOnce() -> Result<String> + Send>>);

pub fn spawn<Value: Serialize>(work: impl FnOnce() -> Value + Send + 'static) -> AsyncTask<Job> {
    AsyncTask::new(Job(Some(Box::new(|| Ok(serde_json::to_string(&work())?)))))
}

impl Task for Job {
    type Output = String;
    type JsValue = String;

    fn compute(&mut self) -> Result<String> {
        let work = self.0.take().ok_or_else(|| Error::from_reason("The job has already run"))?;
        // The scope moves the work to the pool, whose threads have large stacks.
        catch_unwind(AssertUnwindSafe(|| rayon::scope(|_| work()))).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Error::from_reason(format!("Internal error in the bundler: {}", message.unwrap_or("unknown cause"))))
        })
    }

    fn resolve(&mut self, _env: Env, json: String) -> Result<String> {
        Ok(json)
    }
}
