//! Expands `import.meta.glob` and `import()` of a template into imports of the files that match.

mod glob_call;
mod glob_options;
mod paths;
mod pattern;
mod search;
mod variable_import;

use oxc::{
    ast::{
        Comment,
        ast::{CallExpression, Expression, ImportExpression},
    },
    ast_visit::{VisitJs, walk_js},
    span::{GetSpan, SourceType, Span},
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use vivace_source::{Diagnostic, Edits, SourceMap};

pub use search::Watched;

use crate::{
    Result,
    lex::meta_property,
    parse::{parse, with_arena, without_query},
};

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ExpandOptions {
    pub globs: bool,
    pub variable_imports: bool,
    pub root: String,
    /// Appends `&lang.<extension>` to queries.
    pub restore_extension: bool,
    /// What the plugins resolved each pattern of [`Expanded::unresolved`] to.
    pub resolved: FxHashMap<String, Option<String>>,
    pub sourcemap: bool,
}

#[derive(Default, Serialize)]
pub struct Expanded {
    /// `None` if nothing changed.
    pub code: Option<String>,
    #[serde(skip)]
    pub map: Option<SourceMap>,
    /// Patterns that are not paths, such as aliases. Resolve them, and ask again.
    pub unresolved: Vec<String>,
    pub watched: Vec<Watched>,
    pub warnings: Vec<Diagnostic>,
}

pub fn expand(id: &str, source: &str, options: &ExpandOptions) -> Result<Expanded> {
    with_arena(|arena| {
        let program = match parse(arena, id, source, SourceType::unambiguous()) {
            Ok(parsed) => parsed.program,
            // JSX or types that a later plugin compiles. Any other fault is reported by whoever parses next.
            Err(_) => match parse(arena, id, source, SourceType::tsx()) {
                Ok(parsed) => parsed.program,
                Err(_) => return Ok(Expanded::default()),
            },
        };
        let file = without_query(id);
        let mut expander = Expander {
            id,
            source,
            comments: &program.comments,
            options,
            directory: paths::is_absolute(file).then(|| paths::parent(file)),
            edits: Vec::new(),
            prelude: String::new(),
            errors: Vec::new(),
            result: Expanded::default(),
        };
        expander.visit_program(&program);
        expander.finish(program.body.first().map_or(0, |first| first.span().start))
    })
}

struct Expander<'s> {
    id: &'s str,
    source: &'s str,
    comments: &'s [Comment],
    options: &'s ExpandOptions,
    /// `None` for a virtual module.
    directory: Option<&'s str>,
    edits: Vec<(Span, String)>,
    /// Static imports, on one line so that no other line moves.
    prelude: String,
    errors: Vec<Diagnostic>,
    result: Expanded,
}

impl Expander<'_> {
    fn replace(&mut self, span: Span, mut text: String) {
        // Lost line breaks go before the last character, where they cannot end a statement.
        let breaks = "\n".repeat(span.source_text(self.source).matches('\n').count());
        text.insert_str(text.len() - 1, &breaks);
        self.edits.push((span, text));
    }

    /// The outer `None` says that the plugins have yet to be asked.
    fn resolved(&mut self, pattern: &str) -> Option<Option<String>> {
        let known = self.options.resolved.get(pattern).cloned();
        if known.is_none() {
            self.result.unresolved.push(pattern.to_owned());
        }
        known.map(|path| path.filter(|path| paths::is_absolute(path)))
    }

    fn finish(mut self, first_statement: u32) -> Result<Expanded> {
        if !self.errors.is_empty() {
            return Err(self.errors);
        }
        if self.edits.is_empty() || !self.result.unresolved.is_empty() {
            return Ok(self.result);
        }
        let mut edits = Edits::new(self.source);
        edits.insert(first_statement, self.prelude);
        self.edits.into_iter().for_each(|(span, text)| edits.replace(span.start, span.end, text));
        if self.options.sourcemap {
            let (code, map) = edits.apply_with_map(self.id);
            (self.result.code, self.result.map) = (Some(code), Some(map));
        } else {
            self.result.code = Some(edits.apply());
        }
        Ok(self.result)
    }
}

fn as_glob_call<'e, 'a>(expression: &'e Expression<'a>) -> Option<&'e CallExpression<'a>> {
    let Expression::CallExpression(call) = expression else { return None };
    (meta_property(&call.callee) == Some("glob")).then_some(call)
}

impl<'a> VisitJs<'a> for Expander<'_> {
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let argument = call.arguments.first().and_then(|argument| as_glob_call(argument.as_expression()?));
        match argument {
            _ if !self.options.globs => walk_js::walk_call_expression(self, call),
            _ if meta_property(&call.callee) == Some("glob") => self.expand_glob(call, false),
            Some(glob) if call.callee.is_specific_member_access("Object", "keys") => self.expand_glob(glob, true),
            _ => walk_js::walk_call_expression(self, call),
        }
    }

    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        if self.options.variable_imports {
            self.expand_variable_import(import);
        }
        walk_js::walk_import_expression(self, import);
    }
}
