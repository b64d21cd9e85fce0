//! Finds what import analysis rewrites or records: imports, `import.meta.env` and what a module accepts.

use oxc::{
    ast::ast::*,
    ast_visit::{Visit, walk},
    parser::{ParseOptions, Parser},
    span::{GetSpan, SourceType, Span},
};
use serde::{Deserialize, Serialize};
use vivace_compile::with_arena;
use vivace_source::{Diagnostic, limits};

/// Offsets count UTF-16 units, as JavaScript strings do.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    /// In the order of the text.
    pub imports: Vec<Import>,
    pub uses_hot: bool,
    pub uses_env: bool,
    pub accepts_self: bool,
    pub accepted_exports: Option<Vec<String>>,
    /// The module's own export names, if it accepts some of them.
    pub exports: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(into = "Row", from = "Row")]
pub struct Import {
    kind: ImportKind,
    /// Absent unless it is a literal.
    pub specifier: Option<String>,
    /// The specifier's expression, the whole statement or call, and the end of the attributes or else the specifier.
    offsets: [u32; 5],
    /// The exports that are used, with `*` for all. Only on request.
    names: Vec<String>,
    /// What the built-in resolver finds for the specifier.
    pub file: Option<String>,
}

/// Tens of thousands cross as JSON, which is half as long without the names of the fields.
type Row = (ImportKind, Option<String>, [u32; 5], Vec<String>, Option<String>);

impl From<Import> for Row {
    fn from(Import { kind, specifier, offsets, names, file }: Import) -> Self {
        (kind, specifier, offsets, names, file)
    }
}

impl From<Row> for Import {
    fn from((kind, specifier, offsets, names, file): Row) -> Self {
        Self { kind, specifier, offsets, names, file }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ImportKind {
    Static,
    Dynamic,
    /// A dependency named in `import.meta.hot.accept`.
    Accept,
}

/// Errors that the parser can read past are left for the runtime to report.
pub fn analyze(id: &str, code: &str, with_names: bool) -> Result<Analysis, Box<Diagnostic>> {
    limits::check_nesting(id, code)?;
    with_arena(|arena| {
        let options =
            ParseOptions { preserve_parens: false, allow_return_outside_function: true, ..Default::default() };
        let parsed = Parser::new(arena, code, SourceType::mjs()).with_options(options).parse();
        if parsed.panicked {
            let first = parsed.diagnostics.iter().last();
            let offset = first.and_then(|error| error.labels.first()).map_or(0, |label| label.offset());
            let message = first.map_or("Invalid syntax", |error| &error.message);
            return Err(Box::new(Diagnostic::error("PARSE_ERROR", message).at(id, code, offset)));
        }
        let mut finder = Finder { analysis: Analysis::default(), with_names, unreadable_accept: None };
        finder.visit_program(&parsed.program);
        if let Some(span) = finder.unreadable_accept {
            let message = "import.meta.hot.accept() can only accept string literals or an Array of string literals.";
            return Err(Box::new(Diagnostic::error("INVALID_HOT_ACCEPT", message).at(id, code, span.start)));
        }
        let mut analysis = finder.analysis;
        if analysis.accepted_exports.is_some() {
            analysis.exports = parsed.module_record.exported_bindings.keys().map(ToString::to_string).collect();
            let has_default =
                parsed.program.body.iter().any(|each| matches!(each, Statement::ExportDefaultDeclaration(_)));
            analysis.exports.extend(has_default.then(|| "default".to_owned()));
            analysis.exports.sort();
        }
        if !code.is_ascii() {
            count_in_utf16(&mut analysis.imports, code);
        }
        Ok(analysis)
    })
}

fn count_in_utf16(imports: &mut [Import], code: &str) {
    let mut offsets: Vec<&mut u32> = imports.iter_mut().flat_map(|import| &mut import.offsets).collect();
    offsets.sort_by_key(|offset| **offset);
    let (mut bytes, mut units) = (0, 0);
    for offset in offsets {
        units += code[bytes..*offset as usize].encode_utf16().count() as u32;
        bytes = *offset as usize;
        *offset = units;
    }
}

struct Finder {
    analysis: Analysis,
    with_names: bool,
    unreadable_accept: Option<Span>,
}

impl Finder {
    fn add(
        &mut self,
        kind: ImportKind,
        specifier: Option<&str>,
        at: Span,
        whole: Span,
        attributes_end: Option<u32>,
    ) -> &mut Import {
        let offsets = [at.start, at.end, whole.start, whole.end, attributes_end.unwrap_or(at.end)];
        let specifier = specifier.map(str::to_owned);
        self.analysis.imports.push_mut(Import { kind, specifier, offsets, names: Vec::new(), file: None })
    }

    fn add_static<'n>(
        &mut self,
        statement: Span,
        source: &StringLiteral,
        attributes: Option<&WithClause>,
        names: impl Iterator<Item = &'n str>,
    ) {
        let names = if self.with_names { names.map(str::to_owned).collect() } else { Vec::new() };
        let attributes_end = attributes.map(|clause| clause.span.end);
        self.add(ImportKind::Static, Some(&source.value), source.span, statement, attributes_end).names = names;
    }

    fn accept(&mut self, call: &CallExpression) {
        let Some(targets) = call.arguments.first().and_then(Argument::as_expression).and_then(listed) else {
            self.analysis.accepts_self = true;
            return;
        };
        for target in targets {
            match literal_text(target) {
                text @ Some(_) => _ = self.add(ImportKind::Accept, text, target.span(), call.span, None),
                None => self.unreadable_accept = Some(target.span()),
            }
        }
    }

    fn accept_exports(&mut self, call: &CallExpression) {
        let names = call.arguments.first().and_then(Argument::as_expression).and_then(listed).unwrap_or_default();
        let accepted = self.analysis.accepted_exports.get_or_insert_default();
        accepted.extend(names.into_iter().filter_map(literal_text).map(str::to_owned));
    }
}

impl<'a> Visit<'a> for Finder {
    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        let names = it.specifiers.iter().flatten().map(|specifier| imported_name(specifier).unwrap_or("*"));
        self.add_static(it.span, &it.source, it.with_clause.as_deref(), names);
    }

    fn visit_export_from_declaration(&mut self, it: &ExportFromDeclaration<'a>) {
        let names = it.specifiers.iter().map(|specifier| specifier.local.name().as_str());
        self.add_static(it.span, &it.source, it.with_clause.as_deref(), names);
    }

    fn visit_export_all_declaration(&mut self, it: &ExportAllDeclaration<'a>) {
        self.add_static(it.span, &it.source, it.with_clause.as_deref(), ["*"].into_iter());
    }

    fn visit_import_expression(&mut self, it: &ImportExpression<'a>) {
        let attributes_end = it.options.as_ref().map(|_| it.span.end - 1);
        self.add(ImportKind::Dynamic, literal_text(&it.source), it.source.span(), it.span, attributes_end);
        walk::walk_import_expression(self, it);
    }

    fn visit_static_member_expression(&mut self, it: &StaticMemberExpression<'a>) {
        match meta_field(it) {
            Some("hot") => self.analysis.uses_hot = true,
            Some("env") => self.analysis.uses_env = true,
            _ => walk::walk_static_member_expression(self, it),
        }
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if let Some(method) = as_member(&it.callee)
            && as_member(&method.object).and_then(meta_field) == Some("hot")
        {
            match method.property.name.as_str() {
                "accept" => self.accept(it),
                "acceptExports" => self.accept_exports(it),
                _ => {}
            }
        }
        walk::walk_call_expression(self, it);
    }
}

/// `None` for the whole namespace.
pub(crate) fn imported_name<'a>(specifier: &ImportDeclarationSpecifier<'a>) -> Option<&'a str> {
    match specifier {
        ImportDeclarationSpecifier::ImportSpecifier(named) => Some(named.imported.name().as_str()),
        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default"),
        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
    }
}

fn as_member<'e, 'a>(expression: &'e Expression<'a>) -> Option<&'e StaticMemberExpression<'a>> {
    match expression {
        Expression::StaticMemberExpression(member) => Some(member),
        _ => None,
    }
}

fn meta_field<'e>(member: &'e StaticMemberExpression) -> Option<&'e str> {
    matches!(member.object, Expression::ImportMeta(_)).then(|| member.property.name.as_str())
}

/// A string as a list of one, or an array's elements. Anything else is taken for a callback.
fn listed<'e, 'a>(expression: &'e Expression<'a>) -> Option<Vec<&'e Expression<'a>>> {
    match expression {
        Expression::ArrayExpression(array) => {
            Some(array.elements.iter().filter_map(|each| each.as_expression()).collect())
        }
        Expression::StringLiteral(_) | Expression::TemplateLiteral(_) => Some(vec![expression]),
        _ => None,
    }
}

fn literal_text<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match expression {
        Expression::StringLiteral(literal) => Some(literal.value.as_str()),
        Expression::TemplateLiteral(template) => template.single_quasi().map(|text| text.as_str()),
        _ => None,
    }
}
