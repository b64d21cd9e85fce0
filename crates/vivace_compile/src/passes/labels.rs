use oxc::{
    allocator::Allocator,
    ast::{
        ast::{Program, Statement},
        builder::AstBuilder,
    },
    ast_visit::{VisitMut, walk_mut},
};

/// Removes the statements that carry one of `labels`.
pub(crate) fn drop_labels<'a>(allocator: &'a Allocator, program: &mut Program<'a>, labels: &[String]) {
    DropLabels { builder: AstBuilder::new(allocator), labels }.visit_program(program);
}

struct DropLabels<'a, 'l> {
    builder: AstBuilder<'a>,
    labels: &'l [String],
}

impl<'a> VisitMut<'a> for DropLabels<'a, '_> {
    fn visit_statement(&mut self, statement: &mut Statement<'a>) {
        match statement {
            Statement::LabeledStatement(labeled)
                if self.labels.iter().any(|name| labeled.label.name == name.as_str()) =>
            {
                *statement = Statement::new_empty_statement(labeled.span, &self.builder);
            }
            _ => walk_mut::walk_statement(self, statement),
        }
    }
}
