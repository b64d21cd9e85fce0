use std::cell::RefCell;

use oxc::{
    allocator::{Allocator, Vec as ArenaVec},
    ast::ast::Statement,
    ast_visit::VisitMut,
    parser::{ParseOptions, Parser, ParserReturn},
    span::{SPAN, SourceType, Span},
};
use serde::{Deserialize, Serialize};
use vivace_source::limits;
pub(crate) use vivace_source::path::without_query;

use crate::{Result, diagnostics};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lang {
    #[default]
    Js,
    Jsx,
    Ts,
    Tsx,
}

impl Lang {
    /// From an extension or a module type.
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "js" | "mjs" | "cjs" => Some(Self::Js),
            "jsx" => Some(Self::Jsx),
            "ts" | "mts" | "cts" => Some(Self::Ts),
            "tsx" => Some(Self::Tsx),
            _ => None,
        }
    }

    /// The end of the query counts first, as in `App.vue?vue&lang.ts`.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::from_name(extension(id)).or_else(|| Self::from_name(extension(without_query(id))))
    }

    pub fn is_typescript(self) -> bool {
        matches!(self, Self::Ts | Self::Tsx)
    }

    pub fn has_jsx(self) -> bool {
        matches!(self, Self::Jsx | Self::Tsx)
    }

    pub(crate) fn source_type(self) -> SourceType {
        SourceType::unambiguous().with_typescript(self.is_typescript()).with_jsx(self.has_jsx())
    }
}

pub(crate) fn extension(path: &str) -> &str {
    path.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// Fails on any syntax error. The tree has no nodes for parentheses.
pub(crate) fn parse<'a>(
    allocator: &'a Allocator,
    id: &str,
    source: &'a str,
    source_type: SourceType,
) -> Result<ParserReturn<'a>> {
    limits::check_nesting(id, source).map_err(|error| vec![error])?;
    let options = ParseOptions { preserve_parens: false, allow_return_outside_function: true, ..Default::default() };
    let parse_as = |source_type| {
        let parsed = Parser::new(allocator, source, source_type).with_options(options).parse();
        diagnostics::split("PARSE_ERROR", &parsed.diagnostics, id, source).map(|_| parsed)
    };
    parse_as(source_type).or_else(|errors| {
        // oxc takes a top-level `await` expression for a sign of a module, but not `for await` or `await using`.
        let may_be_module = source_type.is_unambiguous() && source.contains("await");
        may_be_module.then(|| parse_as(source_type.with_module(true)).ok()).flatten().ok_or(errors)
    })
}

/// Statements to add to another tree, so with no positions.
pub(crate) fn parse_generated<'a>(
    allocator: &'a Allocator,
    id: &str,
    code: &str,
) -> Result<ArenaVec<'a, Statement<'a>>> {
    let mut body = parse(allocator, id, allocator.alloc_str(code), SourceType::mjs())?.program.body;
    ForgetSpans.visit_statements(&mut body);
    Ok(body)
}

struct ForgetSpans;

impl VisitMut<'_> for ForgetSpans {
    fn visit_span(&mut self, span: &mut Span) {
        *span = SPAN;
    }
}

/// Lends this thread's arena, whose pages stay warm from one module to the next.
pub fn with_arena<T>(work: impl FnOnce(&Allocator) -> T) -> T {
    const LARGEST_KEPT: usize = 4 << 20;
    thread_local! {
        static ARENA: RefCell<Option<Allocator>> = const { RefCell::new(None) };
    }
    let mut arena = ARENA.take().unwrap_or_default();
    let result = work(&arena);
    if arena.capacity() <= LARGEST_KEPT {
        arena.reset();
        ARENA.set(Some(arena));
    }
    result
}
