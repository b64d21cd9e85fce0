//! The dev server's native work. A batch crosses as an array of texts and one JSON string of facts about them.

pub mod compile;
pub mod pack;
pub mod store;
pub mod walk;
pub mod watch;

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::{Env, bindgen_prelude::Object};
use napi_derive::napi;
use rayon::prelude::*;
use serde::Serialize;

#[napi(object, object_from_js = false)]
pub struct JsBatch {
    pub texts: Vec<Option<String>>,
    pub facts: String,
}

/// Runs `work` on each input in the thread pool, and gives a promise of what `finish` makes of the results.
/// A result is `None` where the work panicked.
fn in_background<
    Input: Send + Sync + 'static,
    Output: Send,
    Batch: napi::bindgen_prelude::ToNapiValue + Send + 'static,
>(
    env: &Env,
    inputs: Vec<Input>,
    work: impl Fn(&Input) -> Output + Send + Sync + 'static,
    finish: impl FnOnce(Vec<Option<Output>>) -> Batch + Send + 'static,
) -> napi::Result<Object<'_>> {
    let (deferred, promise) = env.create_deferred()?;
    rayon::spawn_fifo(move || {
        let batch =
            finish(inputs.par_iter().map(|input| catch_unwind(AssertUnwindSafe(|| work(input))).ok()).collect());
        deferred.resolve(move |_| Ok(batch));
    });
    Ok(promise)
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
