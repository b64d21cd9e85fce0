//! Rewrites the top level so that each statement is one part, with no `export` left.

use oxc::{
    allocator::{Allocator, ArenaVec, TakeIn},
    ast::{ast::*, builder::AstBuilder},
    span::{GetSpan, GetSpanMut, SPAN, Span},
    str::Ident,
};

use super::{
    commonjs::declare_parameters,
    interface::{DEFAULT_BINDING, Interface},
};

/// Returns, for each part, whether the source declared it with `var` and so lets it be read too early.
pub fn split<'a>(
    arena: &'a Allocator,
    program: &mut Program<'a>,
    interface: &mut Interface<'a>,
    keep_names: bool,
) -> Vec<bool> {
    if interface.facts.is_commonjs {
        declare_parameters(arena, program);
        return Vec::new();
    }
    let builder = AstBuilder::new(arena);
    let statements = program.body.take_in(&builder);
    let mut splitter = Splitter { builder, body: &mut program.body, was_var: Vec::new(), keep_names };
    for statement in statements {
        match statement {
            // Imports stay until the scopes are built, for their bindings.
            Statement::ImportDeclaration(_) => splitter.body.push(statement),
            Statement::ExportDeclaration(export) => {
                let export = export.unbox();
                splitter.add_exported(export.declaration.into(), export.span);
            }
            Statement::ExportDefaultDeclaration(export) => {
                let symbol = interface.symbol(splitter.add_default(export.unbox()).as_str());
                interface.export("default", symbol);
            }
            Statement::EmptyStatement(_) => {}
            _ if statement.is_module_declaration() => {}
            _ => splitter.add(statement),
        }
    }
    splitter.was_var
}

pub fn declarator<'a>(
    builder: &AstBuilder<'a>,
    span: Span,
    name: Ident<'a>,
    init: Option<Expression<'a>>,
) -> VariableDeclarator<'a> {
    VariableDeclarator::new(
        span,
        BindingPattern::new_binding_identifier(SPAN, name, builder),
        None,
        init,
        false,
        builder,
    )
}

pub fn var_statement<'a>(
    builder: &AstBuilder<'a>,
    span: Span,
    declarators: ArenaVec<'a, VariableDeclarator<'a>>,
) -> Statement<'a> {
    Statement::new_variable_declaration(span, VariableDeclarationKind::Var, declarators, false, builder)
}

struct Splitter<'a, 'b> {
    builder: AstBuilder<'a>,
    body: &'b mut ArenaVec<'a, Statement<'a>>,
    was_var: Vec<bool>,
    keep_names: bool,
}

impl<'a> Splitter<'a, '_> {
    fn push(&mut self, statement: Statement<'a>, was_var: bool) {
        self.body.push(statement);
        self.was_var.push(was_var);
    }

    fn push_variable(&mut self, span: Span, declarator: VariableDeclarator<'a>, was_var: bool) {
        let declarators = ArenaVec::from_array_in([declarator], &self.builder);
        self.push(var_statement(&self.builder, span, declarators), was_var);
    }

    fn add(&mut self, statement: Statement<'a>) {
        match statement {
            Statement::VariableDeclaration(declaration) if !declaration.kind.is_using() => {
                let VariableDeclaration { span, kind, declarations, .. } = declaration.unbox();
                for (index, mut declarator) in declarations.into_iter().enumerate() {
                    if self.keep_names && kind.is_const() {
                        self.name_class(&mut declarator);
                    }
                    self.push_variable(if index == 0 { span } else { SPAN }, declarator, kind.is_var());
                }
            }
            // The class keeps its name, already for its static members, and only the variable is renamed.
            Statement::ClassDeclaration(mut class)
                if self.keep_names && class.name().is_some_and(|name| name != DEFAULT_BINDING) =>
            {
                let (span, name) = (class.span, class.name().unwrap_or_else(|| DEFAULT_BINDING.into()));
                class.r#type = ClassType::ClassExpression;
                let declarator = declarator(&self.builder, span, name, Some(Expression::ClassExpression(class)));
                self.push_variable(span, declarator, false);
            }
            Statement::ExpressionStatement(mut statement) => {
                let Expression::SequenceExpression(sequence) = &mut statement.expression else {
                    return self.push(Statement::ExpressionStatement(statement), false);
                };
                for expression in sequence.expressions.take_in(&self.builder) {
                    self.push(Statement::new_expression_statement(expression.span(), expression, &self.builder), false);
                }
            }
            _ => self.push(statement, false),
        }
    }

    fn name_class(&self, declarator: &mut VariableDeclarator<'a>) {
        if let (Some(name), Some(Expression::ClassExpression(class))) =
            (declarator.id.get_identifier_name(), &mut declarator.init)
        {
            class.id.get_or_insert_with(|| BindingIdentifier::new(SPAN, name, &self.builder));
        }
    }

    /// Comments hang on the start of a statement, so the declaration takes over that of its `export`.
    fn add_exported(&mut self, mut statement: Statement<'a>, export: Span) {
        if !export.is_empty() && export.start <= statement.span().end {
            statement.span_mut().start = export.start;
        }
        self.add(statement);
    }

    /// Returns the name of the binding that holds the default export.
    fn add_default(&mut self, export: ExportDefaultDeclaration<'a>) -> Ident<'a> {
        let fallback = BindingIdentifier::new(SPAN, DEFAULT_BINDING, &self.builder);
        let (name, statement) = match export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(mut function) => {
                (function.id.get_or_insert(fallback).name, Statement::FunctionDeclaration(function))
            }
            ExportDefaultDeclarationKind::ClassDeclaration(mut class) => {
                (class.id.get_or_insert(fallback).name, Statement::ClassDeclaration(class))
            }
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(_) => return fallback.name,
            value => {
                let declarator = declarator(&self.builder, export.span, fallback.name, Some(value.into_expression()));
                self.push_variable(export.span, declarator, false);
                return fallback.name;
            }
        };
        self.add_exported(statement, export.span);
        name
    }
}
