//! Style sheets. Results cross as JSON, which is quicker than building objects one property at a time.

use napi::{Env, Task, bindgen_prelude::AsyncTask};
use napi_derive::napi;
use serde::Serialize;
use vivace_css::{lightning, modules, references};

fn to_json(value: &impl Serialize) -> napi::Result<String> {
    Ok(serde_json::to_string(value)?)
}

#[napi(catch_unwind)]
pub fn css_references(id: String, code: String) -> napi::Result<String> {
    to_json(&references::find_references(&id, &code))
}

#[napi(catch_unwind)]
pub fn css_preprocessor_urls(code: String) -> napi::Result<String> {
    to_json(&references::find_preprocessor_urls(&code))
}

#[napi(catch_unwind)]
pub fn css_scope(code: String, original: String, global: bool) -> napi::Result<String> {
    to_json(&modules::scope(&code, &original, global))
}

#[napi(catch_unwind)]
pub fn css_export_names(name: String, convention: String) -> napi::Result<Vec<String>> {
    Ok(modules::export_names(&name, Some(serde_json::from_value(convention.into())?)))
}

#[napi(catch_unwind)]
pub fn css_module_script(exports: String) -> napi::Result<String> {
    Ok(modules::module_script(&serde_json::from_str::<Vec<_>>(&exports)?))
}

#[napi(catch_unwind)]
pub fn css_hoist(code: String) -> String {
    vivace_css::hoist_leading_rules(&code).into_owned()
}

pub struct LightningTask {
    code: String,
    options: lightning::Options,
}

impl Task for LightningTask {
    type Output = String;
    type JsValue = String;

    fn compute(&mut self) -> napi::Result<String> {
        to_json(&lightning::transform(&self.code, &self.options))
    }

    fn resolve(&mut self, _: Env, output: String) -> napi::Result<String> {
        Ok(output)
    }
}

#[napi(catch_unwind)]
pub fn css_lightning(code: String, options: String) -> napi::Result<AsyncTask<LightningTask>> {
    Ok(AsyncTask::new(LightningTask { code, options: serde_json::from_str(&options)? }))
}
