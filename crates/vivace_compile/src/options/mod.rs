//! What the script plugins describe, and the passes that follow from it for each module.

mod settings;
mod syntax;
mod tsconfig;

use memchr::memmem;
use serde::Deserialize;
use vivace_source::{JsRegex, PathFilter};

pub use settings::Settings;
pub(crate) use syntax::{Syntax, engines};

use crate::{
    Lang, Passes, Result,
    parse::{extension, without_query},
    passes::{Json, RefreshWrapper},
};

/// Each field stands for one plugin, and is absent when that plugin does not take part.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ScriptOptions {
    oxc: Option<OxcPlugin>,
    json: Option<Json>,
    refresh_wrapper: Option<RefreshPlugin>,
    /// The bundler's own `transform` option. It comes last and takes whatever is not plain JavaScript yet.
    bundler: Option<Settings>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct OxcPlugin {
    filter: PathFilter,
    /// Absent where nothing is refreshed, as on the server.
    refresh_filter: Option<PathFilter>,
    /// The ids and the text of other modules that are taken for their decorators.
    decorated: Option<(JsRegex, JsRegex)>,
    settings: Settings,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RefreshPlugin {
    filter: PathFilter,
    jsx_import_source: String,
    host: String,
}

impl ScriptOptions {
    /// Only looks at `code` for words, to leave out the passes that could change nothing.
    pub fn passes_for(&self, id: &str, module_type: &str, code: &str) -> Result<Passes> {
        if let Some(json) = self.json_pass(id, module_type, code) {
            return Ok(Passes::for_json(json));
        }
        let mut passes = Passes::default();
        let declared = Lang::from_name(module_type).unwrap_or_default();
        match (self.oxc.as_ref().and_then(|oxc| Some((oxc, oxc.claim(id, code)?))), &self.bundler) {
            (Some((oxc, (lang, refresh))), later) => {
                oxc.settings.add_to(&mut passes, id, code, lang, refresh, later.as_ref())?;
            }
            (None, Some(bundler)) => bundler.add_to(&mut passes, id, code, declared, false, None)?,
            (None, None) => passes.lang = declared,
        }
        if let Some(plugin) = &self.refresh_wrapper
            && plugin.filter.matches(id)
            && (passes.refreshes() || may_have_jsx(id, code, &plugin.jsx_import_source))
        {
            passes.refresh_wrapper = Some(RefreshWrapper { id: id.to_owned(), host: plugin.host.clone() });
        }
        Ok(passes)
    }

    fn json_pass(&self, id: &str, module_type: &str, code: &str) -> Option<Json> {
        let is_other_query = |part: &str| matches!(part, "raw" | "url" | "worker" | "sharedworker");
        let (path, query) = id.split_once('?').unwrap_or((id, ""));
        if query.split('&').any(is_other_query) {
            return None;
        }
        // A plugin may have loaded a script under the name of a JSON file, as in `data.json?proxy`.
        let is_named_json = extension(path) == "json" || extension(query) == "json";
        let is_data = || code.trim_start().starts_with(|first: char| "{[\"-".contains(first) || first.is_ascii_digit());
        match self.json {
            Some(json) if module_type == "json" || (is_named_json && is_data()) => Some(json),
            _ => (self.bundler.is_some() && module_type == "json").then(Json::default),
        }
    }
}

impl OxcPlugin {
    /// The language of a module that the plugin takes, and whether it gets refresh calls.
    fn claim(&self, id: &str, code: &str) -> Option<(Lang, bool)> {
        let path = without_query(id);
        let included = self.filter.matches(id) || (path.len() < id.len() && self.filter.matches(path));
        let refresh = self.refresh_filter.as_ref().is_some_and(|filter| filter.matches(id))
            && may_have_jsx(id, code, self.settings.jsx_import_source());
        let is_decorated =
            || self.decorated.as_ref().is_some_and(|(ids, text)| ids.is_match(id) && text.is_match(code));
        (included || refresh || is_decorated()).then(|| (Lang::from_id(id).unwrap_or_default(), refresh))
    }
}

/// By its name, or because an earlier tool compiled its JSX.
fn may_have_jsx(id: &str, code: &str, import_source: &str) -> bool {
    without_query(id).ends_with('x')
        || memmem::find(code.as_bytes(), format!("{import_source}/jsx-").as_bytes()).is_some()
}
