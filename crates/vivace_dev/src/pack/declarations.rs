//! A module's `import` and `export` statements, and what replaces them.

use std::fmt::Write;

use oxc::{
    ast::ast::*,
    semantic::{Scoping, SymbolId},
    span::{GetSpan, Span},
    syntax::identifier::is_identifier_name,
};
use oxc_ecmascript::BoundNames;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};
use vivace_compile::imported_name;

use super::{Edit, LINKS, Linkage};

const DEFAULT: &str = "__vi_default";
const WHOLE: &str = "*";

#[derive(Default)]
pub(super) struct Declarations {
    linkage: Linkage,
    indexes: FxHashMap<String, usize>,
    /// The expression that reads each imported binding.
    pub imported: FxHashMap<SymbolId, String>,
    /// Exported variables that are assigned to.
    pub mutable: FxHashSet<SymbolId>,
    /// Each export's name and expression.
    exports: Vec<(String, String)>,
    /// The dependency and the name behind each expression that reads an import.
    origins: FxHashMap<String, (usize, String)>,
    pub has_unnamed_function: bool,
    /// An export may change after the body has run.
    pub is_live: bool,
    pub edits: Vec<Edit>,
}

impl Declarations {
    /// Gives nothing if an import has attributes or a phase, which are the loader's business. `first` is imported
    /// before all that the module names.
    pub fn collect(program: &Program, scoping: &Scoping, first: Option<&str>) -> Option<Self> {
        let mut this = Self::default();
        if let Some(specifier) = first {
            this.index_of(specifier);
        }
        let mut locals = Vec::new();
        for declaration in program.body.iter().filter_map(Statement::as_module_declaration) {
            let mut removed = declaration.span();
            match declaration {
                ModuleDeclaration::ImportDeclaration(import) if import.phase.is_none() => {
                    let index = this.dependency(&import.source, import.with_clause.as_deref())?;
                    for specifier in import.specifiers.iter().flatten() {
                        let expression = this.read(index, imported_name(specifier));
                        this.imported.insert(specifier.local().symbol_id(), expression);
                    }
                }
                ModuleDeclaration::ExportFromDeclaration(export) => {
                    let index = this.dependency(&export.source, export.with_clause.as_deref())?;
                    for specifier in &export.specifiers {
                        let expression = this.read(index, specifier.local.name().as_str());
                        this.exports.push((specifier.exported.name().to_string(), expression));
                    }
                    this.is_live = true;
                }
                ModuleDeclaration::ExportAllDeclaration(export) => {
                    let index = this.dependency(&export.source, export.with_clause.as_deref())?;
                    match &export.exported {
                        Some(name) => {
                            let expression = this.read(index, WHOLE);
                            this.exports.push((name.name().to_string(), expression));
                        }
                        None => this.linkage.stars.push(index),
                    }
                    this.is_live = true;
                }
                ModuleDeclaration::ExportNamedDeclaration(export) => {
                    for specifier in &export.specifiers {
                        let ModuleExportName::IdentifierReference(local) = &specifier.local else { return None };
                        let symbol = scoping.get_reference(local.reference_id()).symbol_id()?;
                        locals.push((specifier.exported.name().to_string(), symbol));
                    }
                }
                ModuleDeclaration::ExportDeclaration(export) => {
                    export.declaration.bound_names(&mut |name| locals.push((name.name.to_string(), name.symbol_id())));
                    removed.end = export.declaration.span().start;
                }
                ModuleDeclaration::ExportDefaultDeclaration(export) => {
                    locals.extend(
                        this.export_default(export, program.source_text).map(|symbol| ("default".to_owned(), symbol)),
                    );
                    continue;
                }
                _ => return None,
            }
            this.remove(removed);
        }
        // An import may follow the statement that exports it.
        for (name, symbol) in locals {
            let imported = this.imported.get(&symbol).cloned();
            if scoping.symbol_is_mutated(symbol) {
                this.mutable.insert(symbol);
            }
            this.is_live |= imported.is_some() || !this.mutable.is_empty();
            this.exports.push((name, imported.unwrap_or_else(|| scoping.symbol_name(symbol).to_owned())));
        }
        this.exports.sort_by(|a, b| a.0.encode_utf16().cmp(b.0.encode_utf16()));
        Some(this)
    }

    /// Whether the module has names of its own that would shadow ours.
    pub fn hides_links(&self, scoping: &Scoping) -> bool {
        scoping.symbol_names().any(|name| name == LINKS || name == DEFAULT)
    }

    /// The function's first step, which gives a reader for each export.
    pub fn header(&self, is_async: bool) -> String {
        let mut header = String::new();
        // The registry follows these to tell whether two `export *` give the same binding.
        let mut forwarded =
            self.exports.iter().filter_map(|(name, expression)| Some((name, self.origins.get(expression)?))).peekable();
        if forwarded.peek().is_some() {
            let entries: Vec<_> = forwarded.map(|(name, (index, imported))| json!([name, index, imported])).collect();
            let _ = write!(header, "{LINKS}.forwards={};", Value::from(entries));
        }
        if self.has_unnamed_function {
            let _ = write!(header, "{LINKS}.nameDefault({DEFAULT});");
        }
        let readers = self.list_exports("()=>");
        // What an async generator yields arrives a tick late.
        let _ = if is_async {
            write!(header, "{LINKS}.readers=[{readers}];yield;")
        } else {
            write!(header, "yield[{readers}];")
        };
        header
    }

    /// Exports that cannot change are returned, so that their readers need never be compiled.
    pub fn footer(&self) -> String {
        if self.is_live { String::new() } else { format!(";return[{}]", self.list_exports("")) }
    }

    fn list_exports(&self, prefix: &str) -> String {
        self.exports.iter().map(|(_, expression)| [prefix, expression].concat()).collect::<Vec<_>>().join(",")
    }

    pub fn into_linkage(self) -> Linkage {
        Linkage { exports: self.exports.into_iter().map(|(name, _)| name).collect(), ..self.linkage }
    }

    pub fn index_of(&mut self, specifier: &str) -> usize {
        *self.indexes.entry(specifier.to_owned()).or_insert_with(|| {
            self.linkage.imports.push(specifier.to_owned());
            self.linkage.wanted.push(Vec::new());
            self.linkage.imports.len() - 1
        })
    }

    fn dependency(&mut self, source: &StringLiteral, attributes: Option<&WithClause>) -> Option<usize> {
        attributes.is_none().then(|| self.index_of(&source.value))
    }

    fn read(&mut self, index: usize, name: &str) -> String {
        self.linkage.wanted[index].push(name.to_owned());
        if name == WHOLE {
            return format!("{LINKS}[{index}]");
        }
        let member = if is_identifier_name(name) { format!(".{name}") } else { format!("[{}]", Value::from(name)) };
        let expression = format!("{LINKS}[{index}]{member}");
        self.origins.insert(expression.clone(), (index, name.to_owned()));
        expression
    }

    /// The semicolon keeps the statements on either side apart.
    fn remove(&mut self, span: Span) {
        self.edits.push(Edit::new(span.start, span.end, ";"));
    }

    /// Gives the symbol of a named function or class.
    fn export_default(&mut self, export: &ExportDefaultDeclaration, code: &str) -> Option<SymbolId> {
        let inner = export.declaration.span();
        let (id, is_anonymous) = match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => (function.id.as_ref(), true),
            ExportDefaultDeclarationKind::ClassDeclaration(class) => (class.id.as_ref(), true),
            other => (None, other.as_expression().is_some_and(Expression::is_anonymous_function_definition)),
        };
        if let Some(id) = id {
            self.remove(Span::new(export.span.start, inner.start));
            return Some(id.symbol_id());
        }
        self.exports.push(("default".to_owned(), DEFAULT.to_owned()));
        if let ExportDefaultDeclarationKind::FunctionDeclaration(function) = &export.declaration {
            self.remove(Span::new(export.span.start, inner.start));
            self.edits.push(Edit::new(function.params.span.start, function.params.span.start, format!(" {DEFAULT}")));
            self.has_unnamed_function = true;
            return None;
        }
        // A property gives an anonymous function its name, as the export would have.
        let (opening, closing) = if is_anonymous {
            (format!(";const{{default:{DEFAULT}}}={{default:"), "};")
        } else {
            (format!(";const {DEFAULT}="), ";")
        };
        // The expression's span leaves out its brackets, so the edits go by the keywords and the statement's end.
        let prefix = Span::new(export.span.start, inner.start).source_text(code);
        let keyword_end = export.span.start + (end_of_default(prefix) as u32);
        let end =
            export.span.end - u32::from(export.span.end > inner.end && export.span.source_text(code).ends_with(';'));
        self.edits.push(Edit::new(export.span.start, keyword_end, opening));
        self.edits.push(Edit { closes: true, ..Edit::new(end, end, closing) });
        None
    }
}

/// Where the `default` of `export default` ends, with comments allowed between the two.
fn end_of_default(prefix: &str) -> usize {
    let mut rest = &prefix["export".len()..];
    loop {
        rest = rest.trim_start();
        let terminator = match rest.get(..2) {
            Some("/*") => "*/",
            Some("//") => "\n",
            _ => return prefix.len() - rest.len() + "default".len(),
        };
        rest = rest[2..].split_once(terminator).map_or("", |(_, after)| after);
    }
}
