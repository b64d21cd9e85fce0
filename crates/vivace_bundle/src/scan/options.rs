//! What the shim says about a build: its input options, and each plugin hook as a step.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use vivace_resolve::{Alias, ResolveOptions};

use super::filter::Condition;
use crate::{graph::Signature, options::CompileOptions};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ScanOptions {
    /// With forward slashes.
    pub(super) cwd: String,
    pub(super) compile: CompileOptions,
    pub(super) resolve_steps: Vec<ResolveStep>,
    pub(super) load_steps: Vec<JsHook>,
    pub(super) transform_steps: Vec<TransformStep>,
    /// For what no step resolves.
    pub(super) resolve: ResolveOptions,
    /// For what is left to do after the last step.
    pub(super) script: ScriptPart,
    pub(super) node: bool,
    pub(super) external: ExternalOption,
    /// Rollup's `makeAbsoluteExternalsRelative`. `None` goes by how the import was written.
    pub(super) relative_externals: Option<bool>,
    /// `None` where JavaScript has to be asked about each module.
    pub(super) side_effects: Option<DefaultSideEffects>,
    /// By extension, with its dot.
    pub(super) module_types: FxHashMap<String, String>,
    pub(super) skip_unused_reexports: bool,
    pub(super) has_dynamic_import_hook: bool,
    pub(super) has_parsed_hook: bool,
    pub(super) watch: bool,
}

/// Some of the keys of [`vivace_compile::ScriptOptions`].
pub type ScriptPart = serde_json::Map<String, serde_json::Value>;

#[derive(Deserialize)]
pub struct JsHook {
    pub filter: Option<Condition>,
    /// Its code filter looks for syntax that native passes leave alone, so it can be tested before they run.
    #[serde(default)]
    pub builtin: bool,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum ResolveStep {
    Js(JsHook),
    Alias { entries: Vec<Alias> },
    Resolve { options: Box<ResolveOptions> },
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum TransformStep {
    Js(JsHook),
    Script {
        options: ScriptPart,
    },
    Css {
        options: Box<vivace_css::StepOptions>,
        #[serde(flatten)]
        hook: JsHook,
    },
    CssPost(JsHook),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ExternalOption {
    Matching(Condition),
    Function,
}

#[derive(Deserialize)]
pub struct DefaultSideEffects {
    pub internal: bool,
    pub external: bool,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EntryOptions {
    pub specifier: String,
    pub importer: Option<String>,
    pub name: Option<String>,
    pub file_name: Option<String>,
    pub emitted: bool,
    #[serde(with = "SignatureName")]
    pub signature: Signature,
}

#[derive(Deserialize)]
#[serde(remote = "Signature", rename_all = "kebab-case")]
enum SignatureName {
    Strict,
    ExportsOnly,
    AllowExtension,
    Ignored,
}
