//! Turns an ES module into a generator function for the browser's pack registry.
//!
//! The first step of the function gives readers of the exports, which hoists them as linking does. The second runs the
//! body. The one parameter holds the dependencies' namespaces by index, and the registry's services by name.
//!
//! The function names no URL of a static import. So it can be made from a *draft*, the code as it is before import
//! analysis, and the registry then does once what that step and Fast Refresh would write into each module.

mod body;
mod declarations;

use oxc::{
    ast::ast::Program,
    ast_visit::Visit,
    parser::{ParseOptions, Parser, ParserReturn},
    semantic::SemanticBuilder,
    span::SourceType,
};
use serde::{Deserialize, Serialize};
use vivace_compile::{ImportKind, RefreshFooter, lex_parsed, with_arena};
use vivace_source::{Edits, SourceMap, limits};

use self::{body::Body, declarations::Declarations};
use crate::Store;

/// The name of the function's parameter.
const LINKS: &str = "__vi";

// The same flags as in the client's `packs/definition.ts`, which explains them.
const AWAITS: u8 = 1;
const LIVE: u8 = 2;
const HOT: u8 = 4;
const ENV: u8 = 8;
const SCRIPT: u8 = 16;
const ACCEPTS_SELF: u8 = 32;

#[derive(Debug, Clone, Copy, Hash)]
pub enum Form<'a> {
    /// As a browser would be sent it.
    Finished,
    /// `client` is the URL of the module that makes `import.meta.hot`.
    Draft { client: &'a str },
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Packed {
    pub function: String,
    pub linkage: Linkage,
}

/// What the server needs to know to join modules.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Linkage {
    /// The distinct specifiers, in the order of evaluation.
    pub imports: Vec<String>,
    /// For each of them, the names that it has to export, with `*` for its namespace.
    wanted: Vec<Vec<String>>,
    exports: Vec<String>,
    /// Indexes of the imports behind `export *`.
    stars: Vec<usize>,
    flags: u8,
    /// The bytes of the function's first line, if nothing but hoisting needs that line. Otherwise zero.
    opening: usize,
    /// The index of the Fast Refresh runtime among the imports, and the id under which it knows the module.
    pub refresh: Option<(usize, String)>,
}

/// Gives nothing for a module that only the browser's own loader can run faithfully, or that has an error which
/// would take the rest of its pack down with it.
pub fn pack_module(code: &str, form: Form, store: &Store) -> Option<Packed> {
    store.remember(&("pack", form, code), || pack(code, form).ok_or(())).ok()
}

pub(crate) fn pack(code: &str, form: Form) -> Option<Packed> {
    rewrite(code, form).map(|(edits, linkage)| Packed { function: edits.apply(), linkage })
}

/// The map from a module's function to its sources. `earlier` is the module's own map, if it has one.
pub fn packed_map(url: &str, code: &str, form: Form, earlier: Option<&SourceMap>) -> Option<SourceMap> {
    let (_, mut map) = rewrite(code, form)?.0.apply_with_map(url);
    map.contents = vec![Some(code.into())];
    Some(earlier.map(|earlier| map.compose(earlier)).unwrap_or(map))
}

fn rewrite<'c>(code: &'c str, form: Form) -> Option<(Edits<'c>, Linkage)> {
    let footer = matches!(form, Form::Draft { .. }).then(|| RefreshFooter::find(code)).flatten();
    let code = footer.as_ref().map_or(code, |footer| &code[..footer.start]);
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
        let is_free = |name: &str| scoping.root_unresolved_references().contains_key(name);
        if !checked.diagnostics.is_empty() || is_free("eval") || (footer.is_some() && is_free("RefreshRuntime")) {
            return None;
        }

        let (mut flags, client) = match form {
            Form::Finished => (0, None),
            Form::Draft { client } => (draft_flags(&parsed, footer.is_some())?, Some(client)),
        };
        let mut declarations = Declarations::collect(program, scoping, client.filter(|_| flags & HOT != 0))?;
        let refresh = footer.map(|footer| (declarations.index_of(&footer.runtime), footer.id));
        let mut body = Body::new(scoping, &declarations);
        body.is_refreshed = refresh.is_some();
        body.visit_program(program);
        if body.unsupported || declarations.hides_links(scoping) {
            return None;
        }

        let is_script = !parsed.module_record.has_module_syntax && !body.awaits && refresh.is_none();
        flags |= flag(AWAITS, body.awaits) | flag(LIVE, declarations.is_live) | flag(SCRIPT, is_script);
        let kind = if body.needs_async_function { "async function*" } else { "function*" };
        // The brackets make engines compile the function at once, and not skim it first.
        let first_line = format!("({kind}({LINKS}){{{}\n", declarations.header(body.needs_async_function));
        let is_needed = flags & (AWAITS | LIVE) != 0 || declarations.has_unnamed_function;
        let opening = if is_needed { 0 } else { first_line.len() };
        let edits = wrap(code, program, first_line, body, &declarations);
        Some((edits, Linkage { flags, opening, refresh, ..declarations.into_linkage() }))
    })
}

fn flag(bit: u8, is_set: bool) -> u8 {
    if is_set { bit } else { 0 }
}

/// Gives nothing if import analysis has more to rewrite or record than static imports and a self-accept.
fn draft_flags(parsed: &ParserReturn, is_refreshed: bool) -> Option<u8> {
    let refreshed = flag(HOT | ACCEPTS_SELF, is_refreshed);
    if parsed.module_record.import_metas.is_empty() && parsed.module_record.dynamic_imports.is_empty() {
        return Some(refreshed);
    }
    let lexed = lex_parsed(parsed);
    let accepts_more =
        !lexed.accepted.is_empty() || lexed.unreadable_accept.is_some() || lexed.accepted_exports.is_some();
    let is_static = lexed.imports.iter().all(|import| import.kind != ImportKind::Dynamic);
    let reads = |name: &str| lexed.meta_properties.iter().any(|each| each == name);
    let own = flag(HOT, reads("hot")) | flag(ENV, reads("env")) | flag(ACCEPTS_SELF, lexed.accepts_self);
    (is_static && !accepts_more).then_some(own | refreshed)
}

fn wrap<'c>(
    code: &'c str,
    program: &Program,
    first_line: String,
    body: Body,
    declarations: &Declarations,
) -> Edits<'c> {
    let mut edits = Edits::new(code);
    let needs_async = body.needs_async_function;
    edits.insert(0, first_line);
    let inner = body.edits.into_iter().filter(|edit| !(edit.is_await && needs_async));
    let (closing, opening): (Vec<_>, Vec<_>) = declarations.edits.iter().cloned().partition(|edit| edit.closes);
    for edit in opening.into_iter().chain(inner).chain(closing) {
        edits.replace(edit.span.start, edit.span.end, edit.text);
    }
    let links_elsewhere = |text: &str| text.starts_with(['#', '@']) && text[1..].trim_start().starts_with("source");
    for comment in &program.comments {
        let text = comment.content_span().source_text(code);
        // JSX has such a mark on each element, and only bundlers read it.
        if links_elsewhere(text) || text == " @__PURE__ " {
            edits.replace(comment.span.start, comment.span.end, " ");
        }
    }
    if let Some(hashbang) = &program.hashbang {
        edits.replace(hashbang.span.start, hashbang.span.end, "");
    }
    edits.insert(code.len() as u32, format!("\n{}}})", declarations.footer()));
    edits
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
