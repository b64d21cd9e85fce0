use oxc::diagnostics::{OxcDiagnostic, Severity};
use vivace_source::Diagnostic;

use crate::{Lang, Result, parse::extension};

/// Each has a frame, so a file of garbage must not yield one for every token.
const MAX_REPORTED: usize = 20;

/// `code` names the phase, as in `PARSE_ERROR`.
#[cold]
pub fn from_oxc(code: &str, diagnostic: &OxcDiagnostic, id: &str, source: &str) -> Diagnostic {
    let message = diagnostic.message.as_ref();
    let mut converted = match diagnostic.severity {
        Severity::Error => Diagnostic::error(code, message),
        _ => Diagnostic::warning(code, message),
    };
    converted.help = diagnostic.help.as_deref().map(str::to_owned);
    match diagnostic.labels.iter().find(|label| label.primary()).or(diagnostic.labels.first()) {
        Some(label) => converted.at(id, source, label.offset()),
        None => converted.in_file(id),
    }
}

/// Fails with the errors if there is one, and otherwise gives the warnings.
pub(crate) fn split(code: &str, found: &[OxcDiagnostic], id: &str, source: &str) -> Result<Vec<Diagnostic>> {
    let is_error = |diagnostic: &OxcDiagnostic| diagnostic.severity == Severity::Error;
    let failed = found.iter().any(is_error);
    let reported = found.iter().filter(|diagnostic| is_error(diagnostic) == failed).take(MAX_REPORTED);
    let mut converted: Vec<_> = reported.map(|diagnostic| from_oxc(code, diagnostic, id, source)).collect();
    if failed && code == "PARSE_ERROR" {
        converted.iter_mut().for_each(|error| advise(error, id, source));
    }
    if failed { Err(converted) } else { Ok(converted) }
}

/// A file in another language is the likelier cause than a slip, and the parser's advice names its own options.
#[cold]
fn advise(error: &mut Diagnostic, id: &str, source: &str) {
    let name = id.rsplit(['/', '\\']).next().unwrap_or(id);
    // Plugins compile the script of a component under the component's name.
    let is_component = matches!(extension(name), "vue" | "svelte" | "astro" | "mdx" | "marko" | "html");
    let is_script = Lang::from_id(name).is_some() || (is_component && !source.trim_start().starts_with('<'));
    let ending = if is_script || id.contains(['?', '\0']) { "" } else { extension(name) };
    let advice = match ending {
        "vue" => "Install @vitejs/plugin-vue to handle .vue files.".to_owned(),
        "" if error.message.contains("JSX expression") => {
            "If you are using JSX, make sure to name the file with the .jsx or .tsx extension.".to_owned()
        }
        "" if error.help.is_some() => return,
        "" => "Correct the syntax there, or close a bracket or quote before it.".to_owned(),
        _ => format!(
            "Install a plugin for .{ending} files or, if it is an asset, add \"**/*.{ending}\" to `assetsInclude`."
        ),
    };
    error.help = Some(advice);
}
