//! oxc's transform options as users write them.

use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use vivace_resolve::{TsConfig, Tsconfigs};
use vivace_source::Diagnostic;

use super::{Syntax, tsconfig};
use crate::{
    Lang, Passes, Result,
    passes::{DecoratorLowering, Defines, Injects},
};

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Settings {
    lang: Option<Lang>,
    source_type: Option<String>,
    define: Option<Arc<Defines>>,
    inject: Option<Arc<Injects>>,
    drop_labels: Vec<String>,
    jsx_inject: Option<String>,
    tsconfig: TsconfigChoice,
    /// Without it, standard decorators stay as they are.
    legacy_addon: Option<DecoratorLowering>,
    /// `jsx`, `typescript`, `target` and the rest, kept loose because they are laid over a tsconfig.
    #[serde(flatten)]
    explicit: Map<String, Value>,
    #[serde(skip)]
    tsconfigs: OnceLock<Tsconfigs>,
    #[serde(skip)]
    resolved: DashMap<SyntaxKey, Resolved, FxBuildHasher>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum TsconfigChoice {
    Nearest(bool),
    File(String),
    Inline(Value),
}

impl Default for TsconfigChoice {
    fn default() -> Self {
        Self::Nearest(true)
    }
}

/// Keeps the tsconfig alive, so that its address stays a valid key.
type Resolved = (Option<Arc<TsConfig>>, Arc<Syntax>);

#[derive(PartialEq, Eq, Hash)]
struct SyntaxKey {
    tsconfig: usize,
    is_plain: bool,
    refresh: bool,
    /// The address of the settings of the later step, if there is one.
    later: usize,
}

impl Settings {
    /// The passes for one file, outside any plugin pipeline.
    pub fn passes_for(&self, id: &str, code: &str) -> Result<Passes> {
        let mut passes = Passes::default();
        self.add_to(&mut passes, id, code, Lang::from_id(id).unwrap_or_default(), true, None)?;
        Ok(passes)
    }

    /// `later` is a step that follows at once, and so shares this one's parse and traversal.
    pub(super) fn add_to(
        &self,
        passes: &mut Passes,
        id: &str,
        code: &str,
        lang: Lang,
        refresh: bool,
        later: Option<&Self>,
    ) -> Result<()> {
        passes.lang = self.lang.unwrap_or(lang);
        passes.is_script = matches!(self.source_type.as_deref(), Some("script" | "commonjs"));
        let syntax = self.syntax(id, passes.lang == Lang::Js, refresh, later)?;
        passes.set_syntax(syntax, id);
        passes.prelude = self.jsx_inject.clone().filter(|_| passes.lang.has_jsx());
        for settings in std::iter::once(self).chain(later) {
            passes.decorators = passes.decorators.take().or_else(|| settings.legacy_addon.clone());
            passes.add_defines(settings.define.as_ref(), code);
            passes.injects.extend(settings.inject.iter().filter(|injects| injects.may_apply(code)).cloned());
            passes.drop_labels.extend(settings.drop_labels.iter().filter(|label| code.contains(*label)).cloned());
        }
        Ok(())
    }

    pub(super) fn jsx_import_source(&self) -> &str {
        self.explicit.get("jsx").and_then(|jsx| jsx["importSource"].as_str()).unwrap_or("react")
    }

    /// The `path` and `compilerOptions` of the tsconfig that governs `id`.
    pub fn describe_tsconfig(&self, id: &str) -> Result<Option<Value>> {
        let describe =
            |found: Arc<TsConfig>| json!({ "path": found.path, "compilerOptions": tsconfig::compiler_options(&found) });
        Ok(self.find_tsconfig(id)?.map(describe))
    }

    fn find_tsconfig(&self, id: &str) -> Result<Option<Arc<TsConfig>>> {
        let fixed = match &self.tsconfig {
            TsconfigChoice::Nearest(true) => None,
            TsconfigChoice::File(path) => Some(path.as_str()),
            _ => return Ok(None),
        };
        self.tsconfigs.get_or_init(|| Tsconfigs::new(fixed)).find(id).map_err(|error| vec![*error])
    }

    fn syntax(&self, id: &str, is_plain: bool, refresh: bool, later: Option<&Self>) -> Result<Arc<Syntax>> {
        let found = if is_plain { None } else { self.find_tsconfig(id)? };
        let key = SyntaxKey {
            tsconfig: found.as_ref().map_or(0, |found| Arc::as_ptr(found).addr()),
            is_plain,
            refresh,
            later: later.map_or(0, |later| std::ptr::from_ref(later).addr()),
        };
        if let Some(known) = self.resolved.get(&key) {
            return Ok(Arc::clone(&known.1));
        }
        let mut merged = match (&self.tsconfig, &found) {
            (TsconfigChoice::Inline(inline), _) => tsconfig::defaults(&inline["compilerOptions"]),
            (_, Some(found)) => tsconfig::defaults(&tsconfig::compiler_options(found)),
            _ => json!({}),
        };
        self.lay_over(&mut merged);
        if let Some(later) = later {
            later.follow(&mut merged);
        }
        if let Some(jsx) = merged["jsx"].as_object_mut().filter(|_| !refresh) {
            jsx.shift_remove("refresh");
        }
        let invalid = |message| vec![Diagnostic::error("INVALID_OPTION", message).in_file(id)];
        let syntax = Arc::new(Syntax::new(&merged).map_err(invalid)?);
        self.resolved.insert(key, (found, Arc::clone(&syntax)));
        Ok(syntax)
    }

    fn lay_over(&self, merged: &mut Value) {
        for (key, value) in self.explicit.iter().filter(|(_, value)| !value.is_null()) {
            match (&mut merged[key], value) {
                (Value::Object(base), Value::Object(explicit)) => base.extend(explicit.clone()),
                // A tsconfig's `preserve` yields only to a chosen runtime.
                (Value::String(_), Value::Object(jsx)) if key == "jsx" && !jsx.contains_key("runtime") => {}
                (slot, _) => *slot = value.clone(),
            }
        }
    }

    /// Adds what this step would still find to do after the one that `merged` describes.
    fn follow(&self, merged: &mut Value) {
        let own = |key: &str| self.explicit.get(key).cloned().unwrap_or_default();
        merged["laterTarget"] = own("target");
        if merged["jsx"].is_string() {
            merged["jsx"] = own("jsx");
        }
    }
}
