use std::sync::Arc;

use napi_derive::napi;
use vivace_dev::Store;

#[napi(js_name = "DevStore")]
pub struct JsStore(pub(super) Arc<Store>);

#[napi]
impl JsStore {
    #[napi(constructor, catch_unwind)]
    pub fn new(directory: Option<String>, ignore_existing: bool) -> Self {
        Self(Arc::new(Store::new(directory.map(Into::into), env!("VIVACE_ENGINE"), ignore_existing)))
    }

    #[napi(catch_unwind)]
    pub fn commit(&self, is_closing: bool) {
        self.0.commit(is_closing);
    }
}
