//! The single passes over a tree, and the list of those that one module needs.

mod decorators;
mod define;
mod inject;
mod json;
mod labels;
pub(crate) mod lower;
mod mentions;
mod refresh;

use std::sync::Arc;

pub(crate) use decorators::DecoratorLowering;
pub(crate) use define::Defines;
pub(crate) use inject::Injects;
pub(crate) use json::Json;
pub(crate) use labels::drop_labels;
pub use refresh::RefreshFooter;
pub(crate) use refresh::RefreshWrapper;

use crate::{Lang, options::Syntax, parse};

/// The native work to do on one tree. With the text, it determines the result.
#[derive(Debug, Clone, Default, Hash)]
pub struct Passes {
    pub lang: Lang,
    /// The caller says so, whatever the code looks like: what is added must not be an import.
    pub(crate) is_script: bool,
    pub(crate) json: Option<Json>,
    pub(crate) syntax: Option<Arc<Syntax>>,
    /// Set only where the output names its file, so that other results can move with the project.
    pub(crate) file_name: Option<String>,
    pub(crate) decorators: Option<DecoratorLowering>,
    pub(crate) prelude: Option<String>,
    pub(crate) defines: Vec<Arc<Defines>>,
    pub(crate) injects: Vec<Arc<Injects>>,
    pub(crate) drop_labels: Vec<String>,
    pub(crate) refresh_wrapper: Option<RefreshWrapper>,
}

impl Passes {
    pub(crate) fn for_json(json: Json) -> Self {
        Self { json: Some(json), ..Self::default() }
    }

    pub fn is_noop(&self) -> bool {
        !self.changes_tree() && self.json.is_none() && self.refresh_wrapper.is_none()
    }

    /// The tree of a JSON module has no positions.
    pub fn is_json(&self) -> bool {
        self.json.is_some()
    }

    /// The module type of what [`crate::transform`] gives.
    pub fn output_type(&self) -> &'static str {
        match (&self.syntax, self.lang) {
            (Some(syntax), lang) if lang.has_jsx() && !syntax.options.jsx.jsx_plugin => "jsx",
            (Some(_), _) | (None, Lang::Js) => "js",
            (None, Lang::Jsx) => "jsx",
            (None, Lang::Ts) => "ts",
            (None, Lang::Tsx) => "tsx",
        }
    }

    pub(crate) fn changes_tree(&self) -> bool {
        let replaces = !(self.defines.is_empty() && self.injects.is_empty() && self.drop_labels.is_empty());
        self.syntax.is_some() || self.prelude.is_some() || replaces
    }

    pub(crate) fn refreshes(&self) -> bool {
        self.syntax.as_ref().is_some_and(|syntax| syntax.options.jsx.refresh.is_some())
    }

    pub(crate) fn set_syntax(&mut self, syntax: Arc<Syntax>, id: &str) {
        let options = &syntax.options;
        let names_file =
            (options.jsx.development && self.lang.has_jsx()) || options.plugins.styled_components.is_some();
        self.file_name = names_file.then(|| parse::without_query(id).to_owned());
        self.syntax = Some(syntax);
    }

    pub(crate) fn add_defines(&mut self, defines: Option<&Arc<Defines>>, code: &str) {
        self.defines.extend(defines.filter(|defines| defines.may_apply(code)).cloned());
    }
}
