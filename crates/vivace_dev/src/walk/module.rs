//! One file's way through the built-in plugins, where it meets no other.

use serde::Deserialize;
use serde_json::Value;
use vivace_bundle::scan::{Condition, Subject};
use vivace_cache::Key;
use vivace_compile::{Passes, ScriptOptions, transform};
use vivace_css::{StepOptions, compile_import};
use vivace_source::{SourceMap, read_text};

use crate::{Form, Packed, Store, pack::pack, sheet::sheet_module};

pub(super) struct Pipeline {
    options: Options,
    /// Stands for the options in the keys of the cache.
    digest: Key,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    script: ScriptOptions,
    /// Absent if every sheet needs the JavaScript plugins.
    css: Option<StepOptions>,
    /// The client's URL.
    client: String,
    loaders: Condition,
    /// Whether any `transform` hook before import analysis wants a module.
    transformers: Condition,
    /// The same for those after it, whose code is not known here.
    late_transformers: Condition,
}

impl Pipeline {
    pub fn new(options: Value) -> Result<Self, String> {
        let digest = Key::of(&options.to_string());
        Ok(Self { options: serde_json::from_value(options).map_err(|error| error.to_string())?, digest })
    }

    /// Gives the source and the packed draft, or nothing if the server has any part in the module. It also reports
    /// every error and warning.
    pub fn run(&self, id: &str, store: &Store) -> Option<(String, Packed)> {
        let module_type = module_type_of(id)?;
        let Options { transformers, late_transformers, client, .. } = &self.options;
        let unread = Subject { id, ..Subject::default() };
        if late_transformers.test(&unread) != Some(false) || transformers.test(&unread) == Some(true) {
            return None;
        }
        let source = read_text(id).ok().filter(|text| !text.contains("sourceMappingURL="))?;
        let passes = self.options.script.passes_for(id, module_type, &source).ok()?;
        let work = || {
            // Where a hook stands decides which text it sees. Asking for each is simpler, and errs on the safe side.
            let is_free = |code: &str, module_type: &str| {
                transformers.test(&Subject { code: Some(code), module_type: Some(module_type), ..unread })
                    == Some(false)
            };
            let code = is_free(&source, module_type).then(|| self.compile(id, &source, &passes, is_free))??;
            is_free(&code, "js").then(|| pack(&code, Form::Draft { client }))?
        };
        let packed = store.remember(&("walk", self.digest, id, &passes, &source), || work().ok_or(())).ok()?;
        Some((source, packed))
    }

    pub fn has_loader(&self, id: &str) -> bool {
        self.options.loaders.test(&Subject { id, ..Subject::default() }) != Some(false)
    }

    pub fn draft(&self, id: &str, source: &str) -> Option<String> {
        self.compile(id, source, &self.passes_for(id, source)?, |_, _| true)
    }

    pub fn map(&self, id: &str, source: &str) -> Option<SourceMap> {
        if id.ends_with(".css") {
            return Some(SourceMap::default());
        }
        transform(id, source, &self.passes_for(id, source)?, true).ok()?.map
    }

    fn passes_for(&self, id: &str, source: &str) -> Option<Passes> {
        self.options.script.passes_for(id, module_type_of(id)?, source).ok()
    }

    fn compile(&self, id: &str, source: &str, passes: &Passes, is_free: impl Fn(&str, &str) -> bool) -> Option<String> {
        if !id.ends_with(".css") {
            return transform(id, source, passes, false).ok().filter(|it| it.warnings.is_empty()).map(|it| it.code);
        }
        let options = self.options.css.as_ref().filter(|_| passes.is_noop())?;
        let sheet = compile_import(id, source, options).ok()?.filter(|sheet| is_free(&sheet.css, "css"))?;
        let script = id.ends_with(".module.css").then_some(sheet.script.as_str());
        Some(sheet_module(&self.options.client, id, &sheet.css, script))
    }
}

/// Files of other kinds are assets, or need a plugin.
fn module_type_of(id: &str) -> Option<&str> {
    match id.rsplit_once('.').filter(|_| !id.contains(['?', '#']))?.1 {
        "js" | "mjs" => Some("js"),
        "ts" | "mts" => Some("ts"),
        known @ ("jsx" | "tsx" | "json" | "css") => Some(known),
        _ => None,
    }
}
