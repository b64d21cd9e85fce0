//! Bindings that give new code.

use std::sync::Arc;

use napi_derive::napi;
use serde_json::json;
use vivace_compile::{MinifyOptions, ScriptOptions, Settings, expand, transform};

use super::job::{Outcome, ScriptJob, read_options};

/// The steps of built-in plugins, for when they run as JavaScript hooks.
#[napi]
pub struct ScriptSteps(Arc<ScriptOptions>);

#[napi]
impl ScriptSteps {
    #[napi(constructor, catch_unwind)]
    pub fn new(options: String) -> napi::Result<Self> {
        Ok(Self(Arc::new(read_options(&options)?)))
    }

    /// Gives no code for a module that the steps leave alone, and otherwise the new module type as data.
    #[napi]
    pub fn transform(&self, id: String, code: String, module_type: String, sourcemap: bool) -> ScriptJob {
        let options = Arc::clone(&self.0);
        ScriptJob::new(id, code, move |id, code| {
            let passes = options.passes_for(id, &module_type, code)?;
            if passes.is_noop() {
                return Ok(Outcome::default());
            }
            Ok(Outcome::transformed(transform(id, code, &passes, sourcemap)?, &passes.output_type()))
        })
    }
}

/// One set of transform options, which remembers the tsconfig files that it has read.
#[napi]
pub struct ScriptSettings(Arc<Settings>);

#[napi]
impl ScriptSettings {
    #[napi(constructor, catch_unwind)]
    pub fn new(options: String) -> napi::Result<Self> {
        Ok(Self(Arc::new(read_options(&options)?)))
    }

    #[napi]
    pub fn find_tsconfig(&self, id: String) -> ScriptJob {
        let settings = Arc::clone(&self.0);
        ScriptJob::new(id, String::new(), move |id, _| Ok(Outcome::new(None, None, &settings.describe_tsconfig(id)?)))
    }

    /// The data is the tsconfig that applied.
    #[napi]
    pub fn transform(&self, id: String, code: String, sourcemap: bool) -> ScriptJob {
        let settings = Arc::clone(&self.0);
        ScriptJob::new(id, code, move |id, code| {
            let result = transform(id, code, &settings.passes_for(id, code)?, sourcemap)?;
            Ok(Outcome::transformed(result, &settings.describe_tsconfig(id).unwrap_or_default()))
        })
    }
}

#[napi(catch_unwind)]
pub fn minify_script(id: String, code: String, options: String) -> napi::Result<ScriptJob> {
    let options: MinifyOptions = read_options(&options)?;
    Ok(ScriptJob::new(id, code, move |id, code| {
        Ok(Outcome::transformed(vivace_compile::minify(id, code, &options)?, &()))
    }))
}

#[napi(catch_unwind)]
pub fn expand_imports(id: String, code: String, options: String) -> napi::Result<ScriptJob> {
    let options: expand::ExpandOptions = read_options(&options)?;
    Ok(ScriptJob::new(id, code, move |id, code| {
        let mut expanded = expand::expand(id, code, &options)?;
        Ok(Outcome::new(expanded.code.take(), expanded.map.take(), &expanded))
    }))
}

#[napi]
pub fn ssr_transform(id: String, code: String, sourcemap: bool) -> ScriptJob {
    ScriptJob::new(id, code, move |id, code| {
        let module = vivace_compile::ssr_transform(id, code, sourcemap)?;
        Ok(Outcome::new(
            Some(module.code),
            module.map,
            &json!({ "deps": module.deps, "dynamicDeps": module.dynamic_deps }),
        ))
    })
}

#[napi]
pub fn runtime_module(specifier: String) -> Option<&'static str> {
    vivace_compile::runtime_module(&specifier)
}
