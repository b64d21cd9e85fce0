//! Only what a module imports, for a scan whose graph is never linked.

use oxc::{
    ast::ast::{Expression, ImportExpression, Program},
    ast_visit::{Visit, walk},
};

use super::interface::Interface;
use crate::facts::{Facts, RequestKind};

pub fn read(program: &Program, source: &str) -> Facts {
    let mut finder = DynamicImports(Interface::read(program));
    // A glob import, which starts with `import.`, expands to `import()` too.
    if source.contains("import(") || source.contains("import.") {
        finder.visit_program(program);
    }
    finder.0.finish()
}

struct DynamicImports<'a>(Interface<'a>);

impl<'a> Visit<'a> for DynamicImports<'a> {
    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        let specifier = match &import.source {
            Expression::StringLiteral(literal) => Some(literal.value),
            Expression::TemplateLiteral(template) => template.single_quasi(),
            _ => None,
        };
        if let Some(specifier) = specifier {
            self.0.request(specifier.as_str(), RequestKind::Dynamic, import.span.start, false);
        }
        walk::walk_import_expression(self, import);
    }
}
