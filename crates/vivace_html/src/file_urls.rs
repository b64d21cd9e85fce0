//! Finds each `new URL('./file', import.meta.url)` of a script, and the workers that are made from one.

use oxc::{
    allocator::Allocator,
    ast::ast::{Argument, Expression, NewExpression, ObjectPropertyKind},
    ast_visit::{Visit, walk},
    parser::Parser,
    span::{GetSpan, SourceType, Span},
};
use serde::Serialize;
use vivace_source::limits;

use crate::offsets::Utf16Offsets;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FileUrl {
    /// The span of the first argument.
    pub path: (usize, usize),
    /// The span of `import.meta.url`.
    pub base: (usize, usize),
    /// The text of the path: several pieces if a template has expressions between them.
    pub pieces: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worker: Option<WorkerType>,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum WorkerType {
    Classic,
    Module,
    /// The options are only known at run time.
    Ignore,
}

/// Leaves out those marked `@vite-ignore`. A script that does not parse has none: the compiler reports its error.
pub fn find_file_urls(code: &str) -> Vec<FileUrl> {
    if limits::check_nesting("", code).is_err() {
        return Vec::new();
    }
    limits::with_stack_for(code, || parse_and_find(code))
}

fn parse_and_find(code: &str) -> Vec<FileUrl> {
    let allocator = Allocator::default();
    for source_type in [SourceType::jsx(), SourceType::ts(), SourceType::tsx()] {
        let parsed = Parser::new(&allocator, code, source_type).parse();
        if !parsed.panicked {
            let mut finder = Finder { code, offsets: Utf16Offsets::new(code), found: Vec::new() };
            finder.visit_program(&parsed.program);
            return finder.found;
        }
    }
    Vec::new()
}

struct Finder<'a> {
    code: &'a str,
    offsets: Utf16Offsets,
    found: Vec<FileUrl>,
}

impl<'a> Visit<'a> for Finder<'_> {
    fn visit_new_expression(&mut self, new: &NewExpression<'a>) {
        if (new.callee.is_specific_id("Worker") || new.callee.is_specific_id("SharedWorker"))
            && let Some(Argument::NewExpression(url)) = new.arguments.first()
            && let Some(file_url) = self.file_url(url)
        {
            self.found.push(FileUrl { worker: Some(worker_type(new.arguments.get(1))), ..file_url });
            new.arguments.iter().skip(1).for_each(|argument| self.visit_argument(argument));
        } else if let Some(file_url) = self.file_url(new) {
            self.found.push(file_url);
        } else {
            walk::walk_new_expression(self, new);
        }
    }
}

impl Finder<'_> {
    fn file_url(&self, new: &NewExpression) -> Option<FileUrl> {
        let [path, Argument::StaticMemberExpression(base)] = new.arguments.as_slice() else { return None };
        if !new.callee.is_specific_id("URL")
            || base.span.source_text(self.code) != "import.meta.url"
            || Span::new(new.span.start, path.span().start).source_text(self.code).contains("@vite-ignore")
        {
            return None;
        }
        let pieces = match path {
            Argument::StringLiteral(text) => vec![text.value.to_string()],
            Argument::TemplateLiteral(template) => {
                template.quasis.iter().map(|quasi| Some(quasi.value.cooked?.to_string())).collect::<Option<_>>()?
            }
            _ => return None,
        };
        let units = |span: Span| (self.offsets.of(span.start as usize), self.offsets.of(span.end as usize));
        Some(FileUrl { path: units(path.span()), base: units(base.span), pieces, worker: None })
    }
}

fn worker_type(options: Option<&Argument>) -> WorkerType {
    let Some(options) = options else { return WorkerType::Classic };
    let Some(Expression::ObjectExpression(object)) = options.as_expression().map(Expression::get_inner_expression)
    else {
        return WorkerType::Ignore;
    };
    // The last property that may set `type` decides.
    for property in object.properties.iter().rev() {
        let ObjectPropertyKind::ObjectProperty(property) = property else { return WorkerType::Ignore };
        match property.key.static_name().as_deref() {
            Some("type") => {
                return match property.value.get_inner_expression() {
                    value if value.is_specific_string_literal("module") => WorkerType::Module,
                    value if value.is_specific_string_literal("classic") => WorkerType::Classic,
                    _ => WorkerType::Ignore,
                };
            }
            Some(_) => {}
            None => return WorkerType::Ignore,
        }
    }
    WorkerType::Classic
}
