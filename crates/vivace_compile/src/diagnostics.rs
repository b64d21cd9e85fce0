use oxc::diagnostics::{OxcDiagnostic, Severity};
use vivace_source::Diagnostic;

use crate::Result;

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
    let converted = reported.map(|diagnostic| from_oxc(code, diagnostic, id, source)).collect();
    if failed { Err(converted) } else { Ok(converted) }
}
