//! Turns an ES module into a generator function for the browser's pack registry.
//!
//! The first step of the function publishes the exports, which hoists them as linking does. The second runs the body.
//! The one parameter holds the dependencies' namespaces by index, and the registry's services by name.

mod body;
mod declarations;

use oxc::{
    ast_visit::Visit,
    parser::{ParseOptions, Parser},
    semantic::SemanticBuilder,
    span::SourceType,
};
use serde::{Deserialize, Serialize};
use vivace_compile::with_arena;
use vivace_source::{Edits, SourceMap, limits};

use self::{body::Body, declarations::Declarations};
use crate::Store;

/// The name of the function's parameter.
const LINKS: &str = "__vi";

#[derive(Debug, Serialize, Deserialize)]
pub struct Packed {
    pub function: String,
    pub linkage: Linkage,
}

/// What the server needs to know to join modules.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Linkage {
    /// The distinct specifiers, in the order of evaluation.
    pub imports: Vec<String>,
    /// For each of them, the names that it has to export.
    pub wanted: Vec<Vec<String>>,
    pub exports: Vec<String>,
    /// Indexes of the imports behind `export *`.
    pub stars: Vec<usize>,
    pub awaits: bool,
    /// An export's value may change after the body has run.
    pub live: bool,
    /// The text would also be a valid classic script.
    pub script: bool,
}

/// Gives nothing for a module that only the browser's own loader can run faithfully, or that has an error which
/// would take the rest of its pack down with it.
pub fn pack_module(code: &str, store: &Store) -> Option<Packed> {
    let work = || rewrite(code).map(|(edits, linkage)| Packed { function: edits.apply(), linkage }).ok_or(());
    store.remember(&("pack", code), work).ok()
}

/// The map from a module's function to its sources. `earlier` is the module's own map, if it has one.
pub fn packed_map(url: &str, code: &str, earlier: Option<&SourceMap>) -> Option<SourceMap> {
    let (_, mut map) = rewrite(code)?.0.apply_with_map(url);
    map.contents = vec![Some(code.into())];
    Some(earlier.map(|earlier| map.compose(earlier)).unwrap_or(map))
}

fn rewrite(code: &str) -> Option<(Edits<'_>, Linkage)> {
    limits::check_nesting("", code).ok()?;
    with_arena(|arena| {
        let options = ParseOptions { preserve_parens: false, parse_regular_expression: true, ..Default::default() };
        let parsed = Parser::new(arena, code, SourceType::mjs()).with_options(options).parse();
        if !parsed.diagnostics.is_empty() {
            return None;
        }
        let program = &parsed.program;
        let checked = SemanticBuilder::new().with_check_syntax_error(true).build(program);
        let scoping = checked.semantic.scoping();
        if !checked.diagnostics.is_empty() || scoping.root_unresolved_references().contains_key("eval") {
            return None;
        }

        let declarations = Declarations::collect(program, scoping)?;
        let mut body = Body::new(scoping, &declarations);
        body.visit_program(program);
        if body.unsupported || declarations.hides_links(scoping) {
            return None;
        }

        let mut edits = Edits::new(code);
        let kind = if body.needs_async_function { "async function*" } else { "function*" };
        // The brackets make engines compile the function at once, and not skim it first.
        edits.insert(0, format!("({kind}({LINKS}){{{}yield;\n", declarations.header()));
        let (awaits, needs_async) = (body.awaits, body.needs_async_function);
        let inner = body.edits.into_iter().filter(|edit| !(edit.is_await && needs_async));
        let (closing, opening): (Vec<_>, Vec<_>) = declarations.edits.iter().cloned().partition(|edit| edit.closes);
        for edit in opening.into_iter().chain(inner).chain(closing) {
            edits.replace(edit.span.start, edit.span.end, edit.text);
        }
        let links_elsewhere = |text: &str| text.starts_with(['#', '@']) && text[1..].trim_start().starts_with("source");
        for comment in
            program.comments.iter().filter(|comment| links_elsewhere(comment.content_span().source_text(code)))
        {
            edits.replace(comment.span.start, comment.span.end, "");
        }
        if let Some(hashbang) = &program.hashbang {
            edits.replace(hashbang.span.start, hashbang.span.end, "");
        }
        edits.insert(code.len() as u32, "\n})");
        let script = !parsed.module_record.has_module_syntax && !awaits;
        Some((edits, Linkage { awaits, script, ..declarations.into_linkage() }))
    })
}

#[derive(Clone)]
struct Edit {
    span: oxc::span::Span,
    text: String,
    /// Ends a statement, so it follows whatever else is inserted at the same place.
    closes: bool,
    /// Part of turning an `await` into a `yield`.
    is_await: bool,
}

impl Edit {
    fn new(start: u32, end: u32, text: impl Into<String>) -> Self {
        Self { span: oxc::span::Span::new(start, end), text: text.into(), closes: false, is_await: false }
    }
}
