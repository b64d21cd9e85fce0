//! Sees which exports the result of an `import()` is asked for.

use oxc::{
    ast::ast::*,
    ast_visit::{Visit, walk},
    semantic::{Scoping, SymbolId},
    span::Span,
};

/// An `import()`, by its span, and all the exports that are read from it.
pub type Usage = (Span, Vec<String>);

/// `import(x)` or `await import(x)` whose value is dropped.
pub fn of_statement(statement: &ExpressionStatement) -> Option<Usage> {
    Some((awaited(&statement.expression).or_else(|| imported(&statement.expression))?, Vec::new()))
}

/// `const { a } = await import(x)`.
pub fn of_declarator(declarator: &VariableDeclarator) -> Option<Usage> {
    Some((awaited(declarator.init.as_ref()?)?, destructured(&declarator.id)?))
}

/// `(await import(x)).a`.
pub fn of_member(member: &StaticMemberExpression) -> Option<Usage> {
    Some((awaited(&member.object)?, vec![member.property.name.to_string()]))
}

/// `import(x).then(({ a }) => ...)` and `import(x).then((module) => module.a)`.
pub fn of_call(call: &CallExpression, scoping: &Scoping) -> Option<Usage> {
    let Expression::StaticMemberExpression(callee) = &call.callee else { return None };
    let span = imported(&callee.object).filter(|_| callee.property.name == "then")?;
    let callback = call.arguments.first()?.as_expression()?;
    let parameters = match callback {
        Expression::ArrowFunctionExpression(arrow) => &arrow.params,
        Expression::FunctionExpression(function) if !scoping.root_unresolved_references().contains_key("arguments") => {
            &function.params
        }
        _ => return None,
    };
    if parameters.rest.is_some() || scoping.root_scope_flags().contains_direct_eval() {
        return None;
    }
    let Some(parameter) = parameters.items.first() else { return Some((span, Vec::new())) };
    let BindingPattern::BindingIdentifier(binding) = &parameter.pattern else {
        return Some((span, destructured(&parameter.pattern)?));
    };
    let mut reads = MemberReads { scoping, symbol: binding.symbol_id(), names: Vec::new() };
    reads.visit_expression(callback);
    (reads.names.len() == scoping.get_resolved_reference_ids(reads.symbol).len()).then_some((span, reads.names))
}

fn imported(expression: &Expression) -> Option<Span> {
    let Expression::ImportExpression(import) = expression.without_parentheses() else { return None };
    Some(import.span).filter(|span| !span.is_empty())
}

fn awaited(expression: &Expression) -> Option<Span> {
    let Expression::AwaitExpression(wait) = expression.without_parentheses() else { return None };
    imported(&wait.argument)
}

fn destructured(pattern: &BindingPattern) -> Option<Vec<String>> {
    let BindingPattern::ObjectPattern(object) = pattern else { return None };
    let names = object.properties.iter().map(|property| Some(property.key.static_name()?.into_owned()));
    if object.rest.is_some() { None } else { names.collect() }
}

struct MemberReads<'s> {
    scoping: &'s Scoping,
    symbol: SymbolId,
    names: Vec<String>,
}

impl<'a> Visit<'a> for MemberReads<'_> {
    fn visit_static_member_expression(&mut self, member: &StaticMemberExpression<'a>) {
        if let Expression::Identifier(object) = &member.object
            && object.reference_id.get().and_then(|id| self.scoping.get_reference(id).symbol_id()) == Some(self.symbol)
        {
            self.names.push(member.property.name.to_string());
        }
        walk::walk_static_member_expression(self, member);
    }
}
