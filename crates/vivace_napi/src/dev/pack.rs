use napi::{
    Env,
    bindgen_prelude::{Buffer, Object},
};
use napi_derive::napi;
use vivace_dev::{Form, pack_module, packed_map};
use vivace_source::{SourceMap, limits::with_stack_for};

use super::{in_background, store::JsStore, to_json};

/// The functions stay bytes, outside the JavaScript heap, since they are only ever sent.
#[napi(object, object_from_js = false)]
pub struct JsPackedBatch {
    pub functions: Buffer,
    /// For each module, `[byte length, linkage]`, or `null` if it cannot be packed.
    pub facts: String,
}

/// The client's URL marks the code as a draft.
fn form_of(client: Option<&str>) -> Form<'_> {
    client.map_or(Form::Finished, |client| Form::Draft { client })
}

#[napi(catch_unwind)]
pub fn pack_modules<'env>(
    env: &'env Env,
    store: &JsStore,
    codes: Vec<String>,
    client: Option<String>,
) -> napi::Result<Object<'env>> {
    let store = std::sync::Arc::clone(&store.0);
    in_background(
        env,
        codes,
        move |code| pack_module(code, form_of(client.as_deref()), &store),
        |results| {
            let packed: Vec<_> = results.into_iter().map(Option::flatten).collect();
            let functions: Vec<&[u8]> = packed.iter().flatten().map(|each| each.function.as_bytes()).collect();
            let facts: Vec<_> =
                packed.iter().map(|each| each.as_ref().map(|each| (each.function.len(), &each.linkage))).collect();
            JsPackedBatch { functions: functions.concat().into(), facts: to_json(&facts) }
        },
    )
}

#[napi(catch_unwind)]
pub fn map_packed_module(
    url: String,
    code: String,
    client: Option<String>,
    map_json: Option<String>,
) -> Option<String> {
    let earlier = map_json.and_then(|json| SourceMap::from_json(&json).ok());
    with_stack_for(&code, || packed_map(&url, &code, form_of(client.as_deref()), earlier.as_ref()))
        .map(|map| map.to_json())
}
