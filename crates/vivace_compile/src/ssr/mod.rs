//! Turns an ES module into the body of an async function, for a module runner.
//!
//! Vitest evaluates and inspects this code itself, so the `__vite_ssr_*__` names and their use are fixed.
//! The text is edited in place, which keeps comments for coverage tools.

mod references;

use std::fmt::Write;

use oxc::{
    ast::ast::{Declaration, ExportDefaultDeclaration, ExportDefaultDeclarationKind, Program, Statement},
    span::{GetSpan, SourceType},
    syntax::identifier::is_identifier_name,
};
use oxc_ecmascript::BoundNames;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use vivace_source::{Edits, SourceMap};

use crate::{
    Import, ImportKind, Result,
    lex::static_import,
    parse::{parse, with_arena},
};

const DEFAULT_EXPORT: &str = "__vite_ssr_export_default__";

pub struct SsrModule {
    pub code: String,
    /// Its one source is the id.
    pub map: Option<SourceMap>,
    pub deps: Vec<String>,
    pub dynamic_deps: Vec<String>,
}

pub fn ssr_transform(id: &str, source: &str, sourcemap: bool) -> Result<SsrModule> {
    with_arena(|arena| {
        let program = parse(arena, id, source, SourceType::mjs())?.program;
        let mut rewrite = Rewrite::new(&program);
        rewrite.hoist_imports(&program);
        rewrite.unwrap_exports(&program);
        let Rewrite { mut edits, imported, deps, getters, header, .. } = rewrite;
        // Getters come first, so that a module in a cycle sees every export.
        edits.insert(header_offset(&program), getters);
        header.into_iter().for_each(|(start, end, text)| edits.replace(start, end, text));
        let dynamic_deps = references::rewrite(&program, &imported, &mut edits);
        let (code, map) = if sourcemap {
            let (code, map) = edits.apply_with_map(id);
            (code, Some(map))
        } else {
            (edits.apply(), None)
        };
        Ok(SsrModule { code, map, deps, dynamic_deps })
    })
}

fn header_offset(program: &Program) -> u32 {
    let line_end = |_| program.source_text.find('\n').map(|index| index as u32 + 1);
    program.hashbang.as_ref().and_then(line_end).unwrap_or(0)
}

struct Rewrite<'a> {
    source: &'a str,
    edits: Edits<'a>,
    /// The expression that stands for each imported local name.
    imported: FxHashMap<String, String>,
    deps: Vec<String>,
    getters: String,
    /// The edits that load dependencies.
    header: Vec<(u32, u32, String)>,
}

impl<'a> Rewrite<'a> {
    fn new(program: &Program<'a>) -> Self {
        let source = program.source_text;
        let (imported, deps, getters, header) = Default::default();
        Self { source, edits: Edits::new(source), imported, deps, getters, header }
    }

    /// Leading imports stay where they are, so that a failure to load one points at its line.
    fn hoist_imports(&mut self, program: &Program) {
        let mut hoist_to = program.directives.last().map_or(header_offset(program), |last| last.span.end);
        let mut is_leading = true;
        let mut count = 0;
        for statement in &program.body {
            let Some(import) = static_import(statement) else {
                is_leading = false;
                continue;
            };
            let [start, end] = import.statement;
            let code = self.load(import, &format!("__vite_ssr_import_{count}__"));
            count += 1;
            if is_leading {
                self.header.push((start, end, code));
                hoist_to = end;
            } else {
                let separator = if count == 1 && program.directives.is_empty() { "" } else { ";" };
                self.header.push((hoist_to, hoist_to, format!("{separator}{code}\n")));
                self.edits.replace(start, end, "");
            }
        }
    }

    fn load(&mut self, import: Import, variable: &str) -> String {
        let specifier = import.specifier.unwrap_or_default();
        let mut code = format!("const {variable} = await __vite_ssr_import__({}", Value::from(specifier.as_str()));
        let names: Vec<_> = import.bindings.iter().map(|(name, _)| name).filter(|name| *name != "*").collect();
        if !names.is_empty() {
            let _ = write!(code, ", {}", json!({ "importedNames": names }));
        }
        code.push_str(");");
        if import.kind == ImportKind::ReexportAll {
            let _ = write!(code, "__vite_ssr_exportAll__({variable});");
        }
        for (name, local) in import.bindings {
            let value = match name.as_str() {
                "*" => variable.to_owned(),
                name if is_identifier_name(name) => format!("{variable}.{name}"),
                name => format!("{variable}[{}]", Value::from(name)),
            };
            if import.kind == ImportKind::Static {
                self.imported.insert(local, value);
            } else {
                self.export(&local, &value);
            }
        }
        if !self.deps.contains(&specifier) {
            self.deps.push(specifier);
        }
        code
    }

    fn unwrap_exports(&mut self, program: &Program) {
        for statement in &program.body {
            match statement {
                Statement::ExportDeclaration(export) => {
                    self.remove_keyword(export.span.start, export.declaration.span().start, "export", "");
                    match &export.declaration {
                        Declaration::VariableDeclaration(variables) => {
                            variables.bound_names(&mut |it| self.export(&it.name, &it.name))
                        }
                        other => other.id().into_iter().for_each(|it| self.export(&it.name, &it.name)),
                    }
                }
                Statement::ExportNamedDeclaration(export) => {
                    self.edits.replace(export.span.start, export.span.end, "");
                    for specifier in &export.specifiers {
                        let local = specifier.local.name().as_str();
                        let value = self.imported.get(local).map_or(local, String::as_str).to_owned();
                        self.export(&specifier.exported.name(), &value);
                    }
                }
                Statement::ExportDefaultDeclaration(export) => self.unwrap_default(export),
                _ => {}
            }
        }
    }

    fn unwrap_default(&mut self, export: &ExportDefaultDeclaration) {
        let name = declared_name(export);
        let declaration = if name.is_some() { String::new() } else { format!("const {DEFAULT_EXPORT} = ") };
        self.remove_keyword(export.span.start, export.declaration.span().start, "default", &declaration);
        self.export("default", name.unwrap_or(DEFAULT_EXPORT));
    }

    /// Replaces the text from `start` through `keyword`. A parenthesis or an annotation may follow it before `limit`.
    fn remove_keyword(&mut self, start: u32, limit: u32, keyword: &str, replacement: &str) {
        let head = &self.source[start as usize..limit.max(start) as usize];
        let Some(index) = head.find(keyword) else { return };
        let rest = head[index + keyword.len()..].trim_start_matches(' ');
        self.edits.replace(start, limit - rest.len() as u32, replacement.to_owned());
    }

    /// The getter gives `undefined` before the binding is set, since runners enumerate exports at any time.
    fn export(&mut self, name: &str, value: &str) {
        let name = Value::from(name);
        let _ =
            writeln!(self.getters, "__vite_ssr_exportName__({name}, () => {{ try {{ return {value} }} catch {{}} }});");
    }
}

fn declared_name<'a>(export: &ExportDefaultDeclaration<'a>) -> Option<&'a str> {
    let id = match &export.declaration {
        ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.id.as_ref(),
        ExportDefaultDeclarationKind::ClassDeclaration(class) => class.id.as_ref(),
        _ => None,
    };
    id.map(|id| id.name.as_str())
}
