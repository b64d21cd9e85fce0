//! Keeps the `@__PURE__` annotations that oxc would lose before the linker has seen them.

use oxc::{
    allocator::{Allocator, TakeIn},
    ast::{ast::*, builder::AstBuilder},
    ast_visit::{VisitMut, walk_mut},
    semantic::ScopeFlags,
    span::SPAN,
};

/// The parser passes over the annotation in `class A extends /* @__PURE__ */ make() {}`.
pub fn mark_heritage(statement: &mut Statement, source: &str) {
    let class = match statement {
        Statement::ClassDeclaration(class) => class,
        Statement::VariableDeclaration(declaration) => match &mut declaration.declarations[0].init {
            Some(Expression::ClassExpression(class)) => class,
            _ => return,
        },
        _ => return,
    };
    if let Some(ClassHeritage { expression: Expression::CallExpression(call), .. }) = &mut class.heritage
        && let Some(comment) =
            source.get(..call.span.start as usize).and_then(|text| text.trim_end().strip_suffix("*/"))
    {
        call.pure |= ["#__PURE__", "@__PURE__"].iter().any(|mark| comment.trim_end().ends_with(mark));
    }
}

/// The minifier puts a function's body in the place of a call with no arguments, and the body is not annotated.
/// So while `minify` runs, the annotated calls at the top of the module have this argument.
const GUARD: &str = "\0annotated";

pub fn guard_calls<'a>(arena: &'a Allocator, program: &mut Program<'a>, minify: impl FnOnce(&mut Program<'a>)) {
    let mut is_guarded = false;
    let add = |call: &mut CallExpression<'a>| {
        if call.pure && call.arguments.is_empty() {
            call.arguments.push(Expression::new_string_literal(SPAN, GUARD, None, &AstBuilder::new(arena)).into());
            is_guarded = true;
        }
    };
    TopLevelCalls(add).visit_program(program);
    minify(program);
    let remove = |call: &mut CallExpression<'a>| {
        if matches!(&call.arguments[..], [Argument::StringLiteral(text)] if text.value == GUARD) {
            call.arguments.clear();
        }
    };
    if is_guarded {
        TopLevelCalls(remove).visit_program(program);
    }
}

/// Writes `var a = (() => b)()` as `var a = b`, once the annotation has done its work.
pub fn unwrap_call<'a>(builder: &AstBuilder<'a>, statement: &mut Statement<'a>) -> Option<()> {
    let Statement::VariableDeclaration(declaration) = statement else { return None };
    let value = declaration.declarations.last_mut()?.init.as_mut()?;
    let Expression::CallExpression(call) = value else { return None };
    let is_bare = call.arguments.is_empty();
    let Expression::ArrowFunctionExpression(arrow) = call.callee.without_parentheses_mut() else { return None };
    let is_plain = is_bare && !arrow.r#async && !arrow.params.has_parameter();
    // A function or class would take the variable's name.
    let body = arrow
        .get_expression_mut()
        .filter(|body| is_plain && !body.without_parentheses().is_anonymous_function_definition())?;
    *value = body.take_in(builder);
    Some(())
}

struct TopLevelCalls<F>(F);

impl<'a, F: FnMut(&mut CallExpression<'a>)> VisitMut<'a> for TopLevelCalls<F> {
    fn visit_call_expression(&mut self, call: &mut CallExpression<'a>) {
        walk_mut::walk_call_expression(self, call);
        self.0(call);
    }

    fn visit_function(&mut self, _: &mut Function<'a>, _: ScopeFlags) {}

    fn visit_arrow_function_expression(&mut self, _: &mut ArrowFunctionExpression<'a>) {}
}
