//! A second addon for swc, so that builds which lower nothing never load it.

use std::ffi::c_void;

use napi::{Env, Task, bindgen_prelude::AsyncTask};
use napi_derive::napi;
use serde::de::DeserializeOwned;
use serde_json::json;
use vivace_legacy::{LowerOptions, guarded};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `data` is the JSON of what the code needs, or of the failure if there is no `code`.
#[napi(object)]
pub struct LowerOutcome {
    pub code: Option<String>,
    pub map: Option<String>,
    pub data: String,
}

pub struct Lower(String, LowerOptions);

impl Task for Lower {
    type Output = LowerOutcome;
    type JsValue = LowerOutcome;

    fn compute(&mut self) -> napi::Result<LowerOutcome> {
        Ok(match guarded(|| vivace_legacy::lower(std::mem::take(&mut self.0), &self.1)) {
            Ok(lowered) => LowerOutcome {
                data: json!(lowered).to_string(),
                code: Some(lowered.printed.code),
                map: lowered.printed.map,
            },
            Err(failure) => LowerOutcome { code: None, map: None, data: json!(failure).to_string() },
        })
    }

    fn resolve(&mut self, _: Env, outcome: LowerOutcome) -> napi::Result<LowerOutcome> {
        Ok(outcome)
    }
}

fn read<T: DeserializeOwned>(json: &str) -> napi::Result<T> {
    serde_json::from_str(json).map_err(|error| napi::Error::from_reason(error.to_string()))
}

#[napi(catch_unwind)]
pub fn lower(code: String, options: String) -> napi::Result<AsyncTask<Lower>> {
    Ok(AsyncTask::new(Lower(code, read(&options)?)))
}

#[napi(catch_unwind)]
pub fn is_es5(targets: String) -> napi::Result<bool> {
    Ok(vivace_legacy::is_es5(read(&targets)?))
}

#[napi(catch_unwind)]
pub fn helper_library(global: String, names: Vec<String>) -> String {
    vivace_legacy::helper_library(&global, &names)
}

/// For the engine's workers, which cannot wait for JavaScript. `receive` is called once, before this returns, with
/// the JSON of `{ Ok: { code, map } }` or `{ Err: { message } }`.
///
/// # Safety
/// `source` must point at `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vivace_lower_decorators(
    source: *const u8,
    length: usize,
    receiver: *mut c_void,
    receive: unsafe extern "C" fn(*mut c_void, *const u8, usize),
) {
    // SAFETY: the caller vouches for the pointer.
    let source = String::from_utf8_lossy(unsafe { std::slice::from_raw_parts(source, length) }).into_owned();
    let answer = json!(guarded(|| vivace_legacy::lower_decorators(source))).to_string();
    // SAFETY: the answer outlives the call.
    unsafe { receive(receiver, answer.as_ptr(), answer.len()) };
}
