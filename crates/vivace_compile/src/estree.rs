//! The syntax tree as ESTree JSON, for `parseSync` and `this.parse`. Offsets count UTF-16 units.

use oxc::{
    ast_visit::utf8_to_utf16::Utf8ToUtf16,
    diagnostics::OxcDiagnostic,
    parser::{ParseOptions, Parser},
    semantic::SemanticBuilder,
    span::{SourceType, Span},
    syntax::module_record::{
        ExportEntry, ExportExportName, ExportImportName, ExportLocalName, ImportEntry, ImportImportName, ModuleRecord,
        NameSpan,
    },
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use vivace_source::{Diagnostic, limits};

use crate::{Lang, Result, from_oxc, parse::with_arena};

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct TreeOptions {
    lang: Option<String>,
    source_type: Option<String>,
    ast_type: Option<String>,
    range: bool,
    preserve_parens: bool,
    allow_return_outside_function: bool,
    show_semantic_errors: bool,
    /// Adds `comments` and `module`.
    details: bool,
}

#[derive(Serialize)]
pub struct Tree {
    /// `{ node, fixes }`, where `fixes` are the paths of literals whose values JSON cannot hold.
    #[serde(skip)]
    pub program: String,
    comments: Vec<Value>,
    module: Value,
    errors: Vec<TreeError>,
}

#[derive(Serialize)]
struct TreeError {
    diagnostic: Diagnostic,
    labels: Vec<Value>,
}

/// Syntax errors are part of the result. Only text past the limits fails.
pub fn parse_tree(id: &str, source: &str, options: &TreeOptions) -> Result<Tree> {
    limits::check_nesting(id, source).map_err(|error| vec![error])?;
    let source_type = source_type(id, options);
    let parse_options = ParseOptions {
        preserve_parens: options.preserve_parens,
        allow_return_outside_function: options.allow_return_outside_function,
        ..ParseOptions::default()
    };
    with_arena(|arena| {
        let mut parsed = Parser::new(arena, source, source_type).with_options(parse_options).parse();
        if options.show_semantic_errors {
            let analyzed = SemanticBuilder::new().with_check_syntax_error(true).build(&parsed.program);
            parsed.diagnostics.extend(analyzed.diagnostics);
        }
        let offsets = Utf8ToUtf16::new(source);
        let errors = parsed.diagnostics.iter().take(100).map(|error| tree_error(error, id, source, &offsets)).collect();
        let (mut comments, mut module) = (Vec::new(), Value::Null);
        if options.details {
            comments.extend(parsed.program.comments.iter().map(|comment| {
                let kind = if comment.is_line() { "Line" } else { "Block" };
                placed(
                    json!({ "type": kind, "value": comment.content_span().source_text(source) }),
                    convert(comment.span, &offsets),
                )
            }));
            offsets.convert_module_record(&mut parsed.module_record);
            module = module_json(&parsed.module_record);
        }
        offsets.convert_program(&mut parsed.program);
        let has_types = options.ast_type.as_ref().map_or(source_type.is_typescript(), |kind| kind == "ts");
        Ok(Tree {
            program: parsed.program.to_estree_json_with_fixes(has_types, options.range),
            comments,
            module,
            errors,
        })
    })
}

fn source_type(id: &str, options: &TreeOptions) -> SourceType {
    let by_language = match options.lang.as_deref() {
        Some("dts") => SourceType::d_ts(),
        Some(name) => Lang::from_name(name).unwrap_or_default().source_type(),
        None => SourceType::from_path(id).unwrap_or_else(|_| SourceType::unambiguous()),
    };
    match options.source_type.as_deref() {
        Some("module") => by_language.with_module(true),
        Some("script") => by_language.with_script(true),
        Some("commonjs") => by_language.with_commonjs(true),
        Some(_) => by_language.with_unambiguous(true),
        None => by_language,
    }
}

fn convert(mut span: Span, offsets: &Utf8ToUtf16) -> Span {
    if let Some(mut converter) = offsets.converter() {
        converter.convert_span(&mut span);
    }
    span
}

fn tree_error(error: &OxcDiagnostic, id: &str, source: &str, offsets: &Utf8ToUtf16) -> TreeError {
    let labels =
        error.labels.iter().map(|label| placed(json!({ "message": label.label() }), convert(label.span(), offsets)));
    TreeError { diagnostic: from_oxc("PARSE_ERROR", error, id, source), labels: labels.collect() }
}

fn placed(mut value: Value, span: impl Into<Option<Span>>) -> Value {
    let span = span.into();
    value["start"] = json!(span.map(|span| span.start));
    value["end"] = json!(span.map(|span| span.end));
    value
}

fn text(name: &NameSpan) -> Value {
    placed(json!({ "value": name.name.as_str() }), name.span)
}

fn named(kind: &str, name: &NameSpan) -> Value {
    placed(json!({ "kind": kind, "name": name.name.as_str() }), name.span)
}

fn unnamed(kind: &str, span: Option<Span>) -> Value {
    placed(json!({ "kind": kind, "name": null }), span)
}

fn module_json(record: &ModuleRecord) -> Value {
    let mut requests: Vec<_> =
        record.requested_modules.iter().flat_map(|(name, all)| all.iter().map(move |it| (name, it))).collect();
    requests.sort_by_key(|(_, request)| request.span.start);
    let imports = requests.iter().filter(|(_, request)| request.is_import).map(|(name, request)| {
        let entries = record.import_entries.iter().filter(|entry| entry.statement_span == request.statement_span);
        let module_request = placed(json!({ "value": name.as_str() }), request.span);
        placed(
            json!({ "moduleRequest": module_request, "entries": entries.map(import_json).collect::<Value>() }),
            request.statement_span,
        )
    });
    let lists = [&record.local_export_entries, &record.indirect_export_entries, &record.star_export_entries];
    let mut entries: Vec<&ExportEntry> = lists.into_iter().flatten().collect();
    entries.sort_by_key(|entry| (entry.statement_span.start, entry.span.start));
    let exports = entries.chunk_by(|a, b| a.statement_span == b.statement_span).map(|group| {
        placed(json!({ "entries": group.iter().copied().map(export_json).collect::<Value>() }), group[0].statement_span)
    });
    let dynamic = record
        .dynamic_imports
        .iter()
        .map(|it| placed(json!({ "moduleRequest": placed(json!({}), it.module_request) }), it.span));
    json!({
        "hasModuleSyntax": record.has_module_syntax,
        "staticImports": imports.collect::<Value>(),
        "staticExports": exports.collect::<Value>(),
        "dynamicImports": dynamic.collect::<Value>(),
        "importMetas": record.import_metas.iter().map(|span| placed(json!({}), *span)).collect::<Value>(),
    })
}

fn import_json(entry: &ImportEntry) -> Value {
    let import_name = match &entry.import_name {
        ImportImportName::Name(name) => named("Name", name),
        ImportImportName::NamespaceObject => unnamed("NamespaceObject", None),
        ImportImportName::Default(span) => unnamed("Default", Some(*span)),
    };
    json!({ "importName": import_name, "localName": text(&entry.local_name), "isType": entry.is_type })
}

fn export_json(entry: &ExportEntry) -> Value {
    let value = json!({
        "moduleRequest": entry.module_request.as_ref().map(text),
        "importName": match &entry.import_name {
            ExportImportName::Name(name) => named("Name", name),
            ExportImportName::All => unnamed("All", None),
            ExportImportName::AllButDefault => unnamed("AllButDefault", None),
            ExportImportName::Null => unnamed("None", None),
        },
        "exportName": match &entry.export_name {
            ExportExportName::Name(name) => named("Name", name),
            ExportExportName::Default(span) => unnamed("Default", Some(*span)),
            ExportExportName::Null => unnamed("None", None),
        },
        "localName": match &entry.local_name {
            ExportLocalName::Name(name) => named("Name", name),
            ExportLocalName::Default(name) => named("Default", name),
            ExportLocalName::Null => unnamed("None", None),
        },
        "isType": entry.is_type,
    });
    placed(value, entry.span)
}
