//! ``import(`./pages/${name}.js`)``

use oxc::{
    ast::ast::{Expression, ImportExpression, TemplateLiteral},
    span::{GetSpan, Span},
};
use serde_json::Value;
use vivace_source::Diagnostic;

use super::{
    Expander, paths,
    pattern::{Glob, escape},
    search::Search,
};
use crate::{lex::is_ignored, parse::without_query, runtime::DYNAMIC_IMPORT_HELPER};

const HELPER: &str = "__variableDynamicImportRuntimeHelper";

/// The part of a template before its query.
struct PathTemplate<'a> {
    /// The fixed text around the variables.
    parts: Vec<&'a str>,
    /// Where the path ends in the source.
    end: u32,
    /// Left out if it holds a variable.
    query: &'a str,
}

impl<'a> PathTemplate<'a> {
    fn read(template: &TemplateLiteral<'a>) -> Self {
        let mut path = Self { parts: Vec::new(), end: template.span.end - 1, query: "" };
        for quasi in &template.quasis {
            let text = quasi.value.raw.as_str();
            let Some(index) = text.find('?') else {
                path.parts.push(text);
                continue;
            };
            path.parts.push(&text[..index]);
            path.end = quasi.span.start + index as u32;
            path.query = if quasi.tail { &text[index..] } else { "" };
            break;
        }
        path
    }

    fn fault(&self, pattern: &str) -> Option<&'static str> {
        let name = pattern.rsplit('/').next().unwrap_or_default();
        if !name.contains('.') {
            Some(
                "A file extension must be included in the static part of the import, as in import(`./pages/${name}.js`)",
            )
        } else {
            self.parts.iter().any(|part| part.contains('*')).then_some("A dynamic import cannot contain * characters")
        }
    }
}

impl Expander<'_> {
    pub(super) fn expand_variable_import(&mut self, import: &ImportExpression) -> Option<()> {
        let (Expression::TemplateLiteral(template), Some(directory)) = (&import.source, self.directory) else {
            return None;
        };
        let mut path = PathTemplate::read(template);
        let head = path.parts[0];
        let is_url = head.starts_with('/') || head.contains("://") || head.starts_with("data:");
        if path.parts.len() < 2 || head.is_empty() || is_url || is_ignored(import, self.source, self.comments) {
            return None;
        }
        let pattern = wildcards(path.parts.iter().map(|part| (*part).to_owned()));
        let (mut replaced, mut new_start) = ("", String::new());
        if !paths::is_relative(head) {
            let resolved = self.resolved(&pattern)??;
            let (old_start, folder, _) = paths::split_resolved(&pattern, &resolved);
            (replaced, new_start) = (head.get(..old_start.len())?, paths::relative(directory, folder));
            path.parts[0] = &head[replaced.len()..];
        }
        if let Some(fault) = path.fault(&pattern) {
            let warning =
                Diagnostic::warning("INVALID_VARIABLE_IMPORT", format!("This import is left as it is. {fault}"));
            self.result.warnings.push(warning.at(self.id, self.source, import.span.start));
            return None;
        }

        // The keys must be spelled as the template spells them, even where it takes a detour.
        let (fixed, first) = path.parts[0].split_at(path.parts[0].rfind('/').map_or(0, |index| index + 1));
        let prefix = format!("{new_start}{fixed}");
        let rest = wildcards(std::iter::once(first).chain(path.parts[1..].iter().copied()).map(escape));
        let folder = paths::join(directory, &prefix);
        let segments = prefix.matches('/').count() + rest.matches('/').count() + 1;
        let include = vec![Glob { directory: folder.clone(), rest }];
        let (mut files, watched) =
            Search { include, exclude: Vec::new(), exhaustive: false, case_sensitive: true }.run().ok()?;
        files.remove(without_query(self.id));
        self.result.watched.push(watched);

        let attributes =
            import.options.as_ref().map(|it| format!(", {}", it.span().source_text(self.source).replace('\n', " ")));
        let loaders = files.iter().map(|file| {
            let key = format!("{prefix}{}", &file[folder.len() + 1..]);
            let specifier = Value::from(format!("{key}{}", path.query));
            format!("{}: () => import({specifier}{})", Value::from(key), attributes.as_deref().unwrap_or_default())
        });
        let loaders = loaders.collect::<Vec<_>>().join(", ");
        if self.prelude.is_empty() {
            self.prelude = format!("import {HELPER} from {};", Value::from(DYNAMIC_IMPORT_HELPER));
        }
        let after_start = template.span.start + 1 + replaced.len() as u32;
        self.replace(Span::new(import.span.start, template.span.start), format!("{HELPER}({{{loaders}}}, "));
        self.edits.push((
            Span::new(template.span.start + 1, after_start),
            new_start.replace('`', "\\`").replace("${", "\\${"),
        ));
        self.replace(Span::new(path.end, import.span.end), format!("`, {segments})"));
        Some(())
    }
}

/// Joins fixed parts with one `*` each, since `**` would cross folders.
fn wildcards(parts: impl Iterator<Item = String>) -> String {
    let joined =
        parts.reduce(|pattern, part| if pattern.ends_with('*') { pattern + &part } else { pattern + "*" + &part });
    joined.unwrap_or_default()
}
