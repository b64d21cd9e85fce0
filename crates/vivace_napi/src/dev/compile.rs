use std::sync::Arc;

use napi::{Env, bindgen_prelude::Object};
use napi_derive::napi;
use vivace_dev::{Compiled, Job, Stage, analyze};
use vivace_source::{Diagnostic, limits::with_stack_for};

use super::{JsBatch, in_background, store::JsStore, to_json};

#[napi(js_name = "DevStage")]
pub struct JsStage(Arc<Stage>);

#[napi]
impl JsStage {
    #[napi(constructor, catch_unwind)]
    pub fn new(options_json: String) -> napi::Result<Self> {
        Stage::from_json(&options_json).map(|stage| Self(Arc::new(stage))).map_err(napi::Error::from_reason)
    }

    /// Each module gives two texts, its source and its code, and `[moduleType, analysis, diagnostics]`.
    #[napi(catch_unwind)]
    pub fn run<'env>(
        &self,
        env: &'env Env,
        store: &JsStore,
        ids: Vec<String>,
        module_types: Vec<String>,
        codes: Vec<Option<String>>,
    ) -> napi::Result<Object<'env>> {
        let jobs =
            ids.into_iter().zip(module_types).zip(codes).map(|((id, module_type), code)| Job { id, module_type, code });
        let (stage, store) = (Arc::clone(&self.0), Arc::clone(&store.0));
        in_background(
            env,
            jobs.collect(),
            move |job| stage.run(job, &store),
            |results| {
                let (mut texts, mut facts) = (Vec::new(), Vec::new());
                for compiled in results.into_iter().map(|result| result.unwrap_or_else(panicked)) {
                    texts.extend([compiled.source, compiled.code]);
                    facts.push((compiled.module_type, compiled.analysis, compiled.diagnostics));
                }
                JsBatch { texts, facts: to_json(&facts) }
            },
        )
    }

    #[napi(catch_unwind)]
    pub fn map(&self, id: String, module_type: String, source: String) -> Option<String> {
        with_stack_for(&source, || self.0.map(&id, &module_type, &source)).map(|map| map.to_json())
    }
}

fn panicked() -> Compiled {
    let error = Diagnostic::error("INTERNAL_ERROR", "The compiler failed on this module.");
    Compiled {
        diagnostics: vec![error.with_help("This is a fault in Vivace. Please report it.")],
        ..Compiled::default()
    }
}

/// JSON of `{ Ok: analysis }` or `{ Err: diagnostic }`.
#[napi(catch_unwind)]
pub fn analyze_module(id: String, code: String, with_names: bool) -> String {
    to_json(&with_stack_for(&code, || analyze(&id, &code, with_names)))
}

#[napi(catch_unwind)]
pub fn sheet_module(client: String, id: String, css: String, script: Option<String>) -> String {
    vivace_dev::sheet_module(&client, &id, &css, script.as_deref())
}
