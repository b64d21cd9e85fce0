//! The work of `vite:css` and `vite:css-post` on a sheet that a build can compile without JavaScript.

use serde::Deserialize;
use vivace_source::Diagnostic;

use crate::{
    modules::{Convention, Part, export_names, module_script, scope_tokens},
    references::references_in,
    syntax::tokenize,
};

const LANGUAGES: [&str; 9] = ["css", "pcss", "postcss", "less", "sass", "scss", "styl", "stylus", "sss"];

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct StepOptions {
    /// No PostCSS config or other transformer has to see the sheets.
    pub plain: bool,
    /// The same for the options of CSS modules.
    pub modules: bool,
    pub convention: Option<Convention>,
}

pub struct StyleModule {
    pub css: String,
    /// The JavaScript that stands for the sheet in the graph.
    pub script: String,
    /// Stays in the bundle even if no export is used.
    pub keep: bool,
}

pub fn is_style_request(id: &str) -> bool {
    split_language(id).is_some()
}

/// Returns `None` for a sheet that needs the JavaScript plugins.
pub fn compile_import(id: &str, code: &str, options: &StepOptions) -> Result<Option<StyleModule>, Box<Diagnostic>> {
    let Some((stem, "css")) = split_language(id) else { return Ok(None) };
    let is_module = stem.ends_with(".module");
    if !options.plain || id.contains('?') || (is_module && !options.modules) {
        return Ok(None);
    }
    let tokens = tokenize(code, false);
    let found = references_in(id, code, &tokens)?;
    let needs_files = found.urls.iter().any(|url| !url.url.starts_with("data:") && !url.url.starts_with('#'));
    if needs_files || !found.imports.is_empty() || !found.warnings.is_empty() {
        return Ok(None);
    }
    if !is_module {
        return Ok(Some(StyleModule { css: code.to_owned(), script: String::new(), keep: true }));
    }
    let Some(scoped) = scope_tokens(code, &tokens, code, false) else { return Ok(None) };
    let mut exports = Vec::new();
    for (name, parts) in &scoped.exports {
        // Camel case drops accents, for which JavaScript has the tables.
        if options.convention.is_some() && !name.is_ascii() {
            return Ok(None);
        }
        let Some(classes) = parts.iter().map(Part::own_name).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let value = serde_json::Value::from(classes.join(" ")).to_string();
        exports.extend(export_names(name, options.convention).into_iter().map(|key| (key, value.clone())));
    }
    Ok(Some(StyleModule { css: scoped.css, script: module_script(&exports), keep: false }))
}

/// The extension ends the path or, as in a component's style block, the query.
fn split_language(id: &str) -> Option<(&str, &str)> {
    let path = id.split_once('?').map_or(id, |(path, _)| path);
    [path, id].into_iter().filter_map(|text| text.rsplit_once('.')).find(|(_, end)| LANGUAGES.contains(end))
}
