//! A module's imports, exports and uses of `import.meta`, with their places in the text.

use oxc::{
    ast::{Comment, ast::*},
    ast_visit::{VisitJs, walk_js},
    parser::{ParseOptions, Parser, ParserReturn},
    span::{GetSpan, SourceType, Span},
    syntax::module_record::{ExportExportName, ModuleRecord},
};
use serde::Serialize;
use vivace_source::limits;

use crate::{
    Result, diagnostics,
    parse::{parse, with_arena},
};

/// Ranges are `[start, end]`, in bytes.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Lexed {
    /// In the order of the text.
    pub imports: Vec<Import>,
    pub exports: Vec<String>,
    pub has_module_syntax: bool,
    /// The properties of `import.meta` that are read, each once.
    pub meta_properties: Vec<String>,
    /// `import.meta.hot.accept()` is called with no dependencies.
    pub accepts_self: bool,
    /// The dependencies named in `import.meta.hot.accept`, with the range of each literal.
    pub accepted: Vec<(String, [u32; 2])>,
    /// From `import.meta.hot.acceptExports`.
    pub accepted_exports: Option<Vec<String>>,
    /// Where a dependency of `import.meta.hot.accept` is not a constant string.
    #[serde(skip)]
    pub unreadable_accept: Option<u32>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Import {
    pub kind: ImportKind,
    /// `None` for an `import()` of anything but a constant string.
    pub specifier: Option<String>,
    /// The specifier with its quotes, or the first argument of `import()`.
    pub range: [u32; 2],
    pub statement: [u32; 2],
    /// The `type` attribute of a static import, and the range from the specifier's end to that of the attributes.
    pub attributes: Option<(Option<String>, [u32; 2])>,
    /// An `import()` has a second argument.
    #[serde(skip)]
    pub has_options: bool,
    /// Marked with `/* @vite-ignore */`.
    pub ignored: bool,
    /// Each imported name, `*` for the namespace, with its local or re-exported name.
    pub bindings: Vec<(String, String)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ImportKind {
    Static,
    Reexport,
    /// `export * from`, with no name.
    ReexportAll,
    Dynamic,
}

pub fn lex_imports(id: &str, source: &str) -> Result<Lexed> {
    with_arena(|arena| parse(arena, id, source, SourceType::unambiguous()).map(|parsed| lex_parsed(&parsed)))
}

/// For code that is about to run as a module. Errors that the parser can read past are left for the runtime to report.
pub fn lex_module(id: &str, source: &str) -> Result<Lexed> {
    limits::check_nesting(id, source).map_err(|error| vec![error])?;
    with_arena(|arena| {
        let options =
            ParseOptions { preserve_parens: false, allow_return_outside_function: true, ..Default::default() };
        let parsed = Parser::new(arena, source, SourceType::mjs()).with_options(options).parse();
        if let Some(fatal) = parsed.diagnostics.iter().last().filter(|_| parsed.panicked) {
            diagnostics::split("PARSE_ERROR", std::slice::from_ref(fatal), id, source)?;
        }
        Ok(lex_parsed(&parsed))
    })
}

pub fn lex_parsed(ParserReturn { program, module_record: record, .. }: &ParserReturn) -> Lexed {
    let imports = program.body.iter().filter_map(static_import).collect();
    let lexed =
        Lexed { imports, exports: exports(record), has_module_syntax: record.has_module_syntax, ..Lexed::default() };
    let mut lexer = Lexer { lexed, source: program.source_text, comments: &program.comments };
    if !(record.dynamic_imports.is_empty() && record.import_metas.is_empty()) {
        lexer.visit_program(program);
        lexer.lexed.imports.sort_by_key(|import| import.statement[0]);
    }
    lexer.lexed
}

impl Lexed {
    /// Every offset, for a caller that counts in other units.
    pub fn offsets_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        let in_imports = self.imports.iter_mut().flat_map(|import| {
            [&mut import.range, &mut import.statement]
                .into_iter()
                .chain(import.attributes.as_mut().map(|(_, range)| range))
        });
        in_imports.chain(self.accepted.iter_mut().map(|(_, range)| range)).flatten()
    }
}

fn range(span: Span) -> [u32; 2] {
    [span.start, span.end]
}

fn exports(record: &ModuleRecord) -> Vec<String> {
    let mut entries: Vec<_> = record.local_export_entries.iter().chain(&record.indirect_export_entries).collect();
    entries.sort_by_key(|entry| entry.span.start);
    let names = entries.iter().filter_map(|entry| match &entry.export_name {
        ExportExportName::Name(name) => Some(name.name.to_string()),
        ExportExportName::Default(_) => Some("default".to_owned()),
        ExportExportName::Null => None,
    });
    names.collect()
}

/// `*` for the whole namespace.
pub fn imported_name<'a>(specifier: &ImportDeclarationSpecifier<'a>) -> &'a str {
    match specifier {
        ImportDeclarationSpecifier::ImportSpecifier(named) => named.imported.name().as_str(),
        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => "default",
        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => "*",
    }
}

pub(crate) fn static_import(statement: &Statement) -> Option<Import> {
    let (kind, source, clause, bindings) = match statement {
        Statement::ImportDeclaration(import) => {
            let specifiers = import.specifiers.iter().flatten();
            let bindings = specifiers.map(|it| (imported_name(it).to_owned(), it.local().name.to_string()));
            (ImportKind::Static, &import.source, &import.with_clause, bindings.collect())
        }
        Statement::ExportFromDeclaration(export) => {
            let bindings =
                export.specifiers.iter().map(|it| (it.local.name().to_string(), it.exported.name().to_string()));
            (ImportKind::Reexport, &export.source, &export.with_clause, bindings.collect())
        }
        Statement::ExportAllDeclaration(export) => {
            let kind = if export.exported.is_some() { ImportKind::Reexport } else { ImportKind::ReexportAll };
            let bindings = export.exported.iter().map(|name| ("*".to_owned(), name.name().to_string()));
            (kind, &export.source, &export.with_clause, bindings.collect())
        }
        _ => return None,
    };
    let attributes = clause.as_ref().map(|clause| {
        let kind = clause.with_entries.iter().find(|entry| entry.key.as_arena_str() == "type");
        (kind.map(|entry| entry.value.value.to_string()), [source.span.end, clause.span.end])
    });
    let (specifier, statement) = (Some(source.value.to_string()), range(statement.span()));
    Some(Import {
        kind,
        specifier,
        range: range(source.span),
        statement,
        attributes,
        has_options: false,
        ignored: false,
        bindings,
    })
}

/// A string literal, or a template without substitutions.
pub(crate) fn constant_string<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match expression {
        Expression::StringLiteral(literal) => Some(literal.value.as_str()),
        Expression::TemplateLiteral(template) => template.single_quasi().map(|text| text.as_str()),
        _ => None,
    }
}

/// The elements of an array literal, or else the expression itself.
pub(crate) fn one_or_many<'e, 'a>(expression: &'e Expression<'a>) -> Vec<&'e Expression<'a>> {
    match expression {
        Expression::ArrayExpression(array) => array.elements.iter().filter_map(|it| it.as_expression()).collect(),
        other => vec![other],
    }
}

/// `name` in `import.meta.name`.
pub(crate) fn meta_property<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    let member = expression.get_member_expr()?;
    matches!(member.object(), Expression::ImportMeta(_)).then(|| member.static_property_name())?
}

pub(crate) fn is_ignored(import: &ImportExpression, source: &str, comments: &[Comment]) -> bool {
    let from = comments.partition_point(|comment| comment.span.start < import.span.start);
    let mut inside = comments[from..].iter().take_while(|comment| comment.span.end <= import.span.end);
    inside.any(|comment| comment.span.source_text(source).contains("@vite-ignore"))
}

struct Lexer<'s> {
    lexed: Lexed,
    source: &'s str,
    comments: &'s [Comment],
}

impl<'a> VisitJs<'a> for Lexer<'_> {
    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        self.lexed.imports.push(Import {
            kind: ImportKind::Dynamic,
            specifier: constant_string(&import.source).map(str::to_owned),
            range: range(import.source.span()),
            statement: range(import.span),
            attributes: None,
            has_options: import.options.is_some(),
            ignored: is_ignored(import, self.source, self.comments),
            bindings: Vec::new(),
        });
        walk_js::walk_import_expression(self, import);
    }

    fn visit_member_expression(&mut self, member: &MemberExpression<'a>) {
        if let (Expression::ImportMeta(_), Some(name)) = (member.object(), member.static_property_name())
            && !self.lexed.meta_properties.iter().any(|known| known == name)
        {
            self.lexed.meta_properties.push(name.to_owned());
        }
        walk_js::walk_member_expression(self, member);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        if let Some(method) = call.callee.get_member_expr()
            && meta_property(method.object()) == Some("hot")
        {
            let first = call.arguments.first().and_then(Argument::as_expression);
            let listed = first.map(one_or_many).unwrap_or_default();
            let names = listed.iter().filter_map(|it| Some((constant_string(it)?.to_owned(), range(it.span()))));
            match method.static_property_name() {
                Some("accept")
                    if first.is_some_and(|it| {
                        matches!(it, Expression::ArrayExpression(_) | Expression::TemplateLiteral(_))
                            || it.is_string_literal()
                    }) =>
                {
                    self.lexed.accepted.extend(names);
                    let unreadable = listed.iter().find(|it| constant_string(it).is_none());
                    self.lexed.unreadable_accept =
                        self.lexed.unreadable_accept.or(unreadable.map(|it| it.span().start));
                }
                Some("accept") => self.lexed.accepts_self = true,
                Some("acceptExports") => {
                    self.lexed.accepted_exports.get_or_insert_default().extend(names.map(|(name, _)| name))
                }
                _ => {}
            }
        }
        walk_js::walk_call_expression(self, call);
    }
}
