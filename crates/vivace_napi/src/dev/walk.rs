use std::sync::Arc;

use napi::{
    Env,
    bindgen_prelude::{Buffer, Object},
};
use napi_derive::napi;
use vivace_dev::Walk;
use vivace_source::limits::with_stack_for;

use super::store::JsStore;

#[napi(object, object_from_js = false)]
pub struct JsWalkBatch {
    pub facts: String,
    pub bytes: Buffer,
    pub is_last: bool,
}

#[napi(js_name = "DevWalk")]
pub struct JsWalk(Arc<Walk>);

#[napi]
impl JsWalk {
    #[napi(constructor, catch_unwind)]
    pub fn new(store: &JsStore, options_json: String) -> napi::Result<Self> {
        let walk = Walk::from_json(&options_json, Arc::clone(&store.0)).map_err(napi::Error::from_reason)?;
        Ok(Self(Arc::new(walk)))
    }

    #[napi(catch_unwind)]
    pub fn next<'env>(&self, env: &'env Env, ids: Vec<String>) -> napi::Result<Object<'env>> {
        let (deferred, promise) = env.create_deferred()?;
        self.0.next(ids, move |batch| {
            deferred.resolve(move |_| {
                Ok(JsWalkBatch { facts: batch.facts, bytes: batch.bytes.into(), is_last: batch.is_last })
            });
        });
        Ok(promise)
    }

    #[napi(catch_unwind)]
    pub fn draft(&self, id: String, source: String) -> Option<String> {
        with_stack_for(&source, || self.0.draft(&id, &source))
    }

    #[napi(catch_unwind)]
    pub fn map(&self, id: String, source: String) -> Option<String> {
        with_stack_for(&source, || self.0.map(&id, &source)).map(|map| map.to_json())
    }

    #[napi(catch_unwind)]
    pub fn close(&self) {
        self.0.close();
    }
}
