//! The resolver.

use napi::bindgen_prelude::Either;
use napi_derive::napi;
use serde_json::Value;
use vivace_resolve::{Format, ImportKind, Resolution, Resolver};
use vivace_source::Diagnostic;

#[napi(object, object_from_js = false)]
pub struct JsResolution {
    pub id: String,
    pub external: bool,
    pub side_effects: Option<bool>,
    pub format: Option<&'static str>,
    pub warning: Option<Value>,
}

#[napi(object, object_from_js = false)]
pub struct JsResolveFailure {
    pub error: Value,
}

fn as_data(diagnostic: &Diagnostic) -> Value {
    serde_json::to_value(diagnostic).unwrap_or_default()
}

impl From<Resolution> for JsResolution {
    fn from(Resolution { id, external, side_effects, format, warning }: Resolution) -> Self {
        let format = match format {
            Format::Module => Some("module"),
            Format::CommonJs => Some("commonjs"),
            Format::Unknown => None,
        };
        Self { id, external, side_effects, format, warning: warning.as_deref().map(as_data) }
    }
}

#[napi(js_name = "Resolver")]
pub struct JsResolver(Resolver);

#[napi]
impl JsResolver {
    #[napi(constructor, catch_unwind)]
    pub fn new(options_json: String) -> napi::Result<Self> {
        let options = serde_json::from_str(&options_json)
            .map_err(|error| napi::Error::from_reason(format!("Invalid `resolve` options: {error}")))?;
        Resolver::new(options).map(Self).map_err(|error| napi::Error::from_reason(error.message))
    }

    #[napi(catch_unwind)]
    pub fn resolve(
        &self,
        specifier: String,
        importer: Option<String>,
        is_require: bool,
    ) -> Option<Either<JsResolution, JsResolveFailure>> {
        let kind = if is_require { ImportKind::Require } else { ImportKind::Import };
        match self.0.resolve(&specifier, importer.as_deref(), kind) {
            Ok(found) => found.map(|found| Either::A(found.into())),
            Err(error) => Some(Either::B(JsResolveFailure { error: as_data(&error) })),
        }
    }

    #[napi(catch_unwind)]
    pub fn describe(&self, id: String) -> JsResolution {
        self.0.describe(&id).into()
    }

    #[napi(catch_unwind)]
    pub fn should_externalize(&self, specifier: String, importer: Option<String>) -> bool {
        self.0.should_externalize(&specifier, importer.as_deref())
    }

    #[napi(catch_unwind)]
    pub fn explain_miss(&self, specifier: String, importer: Option<String>) -> String {
        self.0.explain_miss(&specifier, importer.as_deref())
    }
}

#[napi(catch_unwind)]
pub fn forget_disk() {
    vivace_resolve::forget_disk();
}

#[napi(catch_unwind)]
pub fn load_stub(id: String, is_production: bool) -> Option<String> {
    vivace_resolve::load_stub(&id, is_production)
}

/// A digest that changes when any of the files or folders does.
#[napi(catch_unwind)]
pub fn stamp_files(paths: Vec<String>) -> String {
    format!("{:016x}", vivace_resolve::stamp(&paths))
}
