//! Rewrites the uses of imported names, `import()` and `import.meta`.

use oxc::{
    allocator::Vec as ArenaVec,
    ast::ast::*,
    ast_visit::{VisitJs, walk_js},
    semantic::{Scoping, SemanticBuilder},
    span::GetSpan,
};
use rustc_hash::FxHashMap;
use vivace_source::Edits;

use super::declared_name;
use crate::lex::constant_string;

/// Returns the constant specifiers of `import()`.
pub(super) fn rewrite(program: &Program, imported: &FxHashMap<String, String>, edits: &mut Edits) -> Vec<String> {
    let scoping = (!imported.is_empty()).then(|| SemanticBuilder::new().build(program).semantic.into_scoping());
    let mut references = References { source: program.source_text, scoping, imported, edits, dynamic_deps: Vec::new() };
    references.visit_program(program);
    references.dynamic_deps
}

struct References<'r, 'e> {
    source: &'r str,
    scoping: Option<Scoping>,
    imported: &'r FxHashMap<String, String>,
    edits: &'r mut Edits<'e>,
    dynamic_deps: Vec<String>,
}

impl<'r> References<'r, '_> {
    fn value_of(&self, identifier: &IdentifierReference) -> Option<&'r str> {
        let value = self.imported.get(identifier.name.as_str())?;
        let scoping = self.scoping.as_ref()?;
        let symbol = scoping.get_reference(identifier.reference_id.get()?).symbol_id()?;
        (scoping.symbol_scope_id(symbol) == scoping.root_scope_id()).then_some(value)
    }

    /// A called import must not get the module as `this`.
    fn unbind(&mut self, callee: &Expression) {
        if let Expression::Identifier(identifier) = callee
            && self.value_of(identifier).is_some()
        {
            self.edits.insert(identifier.span.start, "(0,");
            self.edits.insert(identifier.span.end, ")");
        }
    }

    fn expand_shorthand(&mut self, identifier: &IdentifierReference) {
        if self.value_of(identifier).is_some() {
            self.edits.insert(identifier.span.start, format!("{}: ", identifier.name));
        }
    }

    /// The next statement may now start with a parenthesis, or what stood between the two may be gone.
    fn terminate(&mut self, end: u32) {
        if self.source.as_bytes()[end as usize - 1] != b';' {
            self.edits.insert(end, ";");
        }
    }
}

fn may_run_on(statement: &Statement) -> bool {
    match statement {
        Statement::ExportDeclaration(export) => matches!(export.declaration, Declaration::VariableDeclaration(_)),
        Statement::ExportDefaultDeclaration(export) => declared_name(export).is_none(),
        Statement::FunctionDeclaration(_) | Statement::ClassDeclaration(_) | Statement::BlockStatement(_) => false,
        other => !other.is_module_declaration(),
    }
}

impl<'a> VisitJs<'a> for References<'_, '_> {
    fn visit_statements(&mut self, statements: &ArenaVec<'a, Statement<'a>>) {
        for (index, statement) in statements.iter().enumerate() {
            self.visit_statement(statement);
            if index + 1 < statements.len() && may_run_on(statement) {
                self.terminate(statement.span().end);
            }
        }
    }

    fn visit_directive(&mut self, directive: &Directive<'a>) {
        self.terminate(directive.span.end);
    }

    fn visit_export_named_declaration(&mut self, _: &ExportNamedDeclaration<'a>) {}

    fn visit_identifier_reference(&mut self, identifier: &IdentifierReference<'a>) {
        if let Some(value) = self.value_of(identifier) {
            self.edits.replace(identifier.span.start, identifier.span.end, value.to_owned());
        }
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        self.unbind(&call.callee);
        walk_js::walk_call_expression(self, call);
    }

    fn visit_tagged_template_expression(&mut self, tagged: &TaggedTemplateExpression<'a>) {
        self.unbind(&tagged.tag);
        walk_js::walk_tagged_template_expression(self, tagged);
    }

    fn visit_object_property(&mut self, property: &ObjectProperty<'a>) {
        if let (true, Expression::Identifier(identifier)) = (property.shorthand, &property.value) {
            self.expand_shorthand(identifier);
        }
        walk_js::walk_object_property(self, property);
    }

    fn visit_assignment_target_property_identifier(&mut self, target: &AssignmentTargetPropertyIdentifier<'a>) {
        self.expand_shorthand(&target.binding);
        walk_js::walk_assignment_target_property_identifier(self, target);
    }

    fn visit_import_meta(&mut self, meta: &ImportMeta) {
        self.edits.replace(meta.span.start, meta.span.end, "__vite_ssr_import_meta__");
    }

    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        self.edits.replace(import.span.start, import.span.start + "import".len() as u32, "__vite_ssr_dynamic_import__");
        if let Some(specifier) = constant_string(&import.source)
            && !self.dynamic_deps.iter().any(|known| known == specifier)
        {
            self.dynamic_deps.push(specifier.to_owned());
        }
        walk_js::walk_import_expression(self, import);
    }
}
