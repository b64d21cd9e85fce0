//! The one walk over a simplified module, which tracks scopes and what runs at once.

use std::cell::Cell;

use oxc::{
    ast::ast::*,
    ast_visit::{VisitMut, walk_mut},
    semantic::{ScopeFlags, ScopeId},
    span::SPAN,
};

use super::{
    dynamic_usage::{self, Usage},
    holes::HoleCutter,
    shapes::unchain_meta,
    split::declarator,
};
use crate::{
    facts::{Behaviour, SymbolKind},
    fragment::HoleKind,
};

impl<'a> HoleCutter<'a, '_> {
    fn visit_callee(&mut self, callee: &mut Expression<'a>) {
        if self.cut_import(callee, true).is_none() {
            self.visit_expression(callee);
        }
    }

    /// Marks the imports that decide a branch.
    fn note_test(&mut self, mut test: &Expression<'a>) {
        loop {
            test = match test.without_parentheses() {
                Expression::UnaryExpression(unary) => &unary.argument,
                Expression::BinaryExpression(binary) if binary.right.is_literal() => &binary.left,
                Expression::BinaryExpression(binary) if binary.left.is_literal() => &binary.right,
                Expression::LogicalExpression(logical) => &logical.right,
                Expression::Identifier(identifier) => {
                    if let Some(symbol) = self.root_of(identifier)
                        && let SymbolKind::Import(import) = self.symbol(symbol).kind
                    {
                        self.interface.facts.imports[import as usize].tested = true;
                    }
                    return;
                }
                _ => return,
            };
        }
    }

    fn expect(&mut self, usage: Option<Usage>) {
        self.usage = usage.or(self.usage.take());
    }

    fn defer(&mut self, has_this: bool, walk: impl FnOnce(&mut Self)) {
        let saved = (self.deferred, self.own_this, self.in_try);
        (self.deferred, self.own_this, self.in_try) = (saved.0 + 1, saved.1 + u32::from(has_this), false);
        walk(self);
        (self.deferred, self.own_this, self.in_try) = saved;
    }

    fn visit_field_value(&mut self, value: &mut Option<Expression<'a>>, is_static: bool) {
        let Some(value) = value else { return };
        if is_static {
            self.own_this += 1;
            self.visit_expression(value);
            self.own_this -= 1;
        } else {
            self.defer(true, |cutter| cutter.visit_expression(value));
        }
    }
}

impl<'a> VisitMut<'a> for HoleCutter<'a, '_> {
    fn enter_scope(&mut self, _: ScopeFlags, scope: &Cell<Option<ScopeId>>) {
        self.scopes.push(scope.get().map_or(self.shadow(), |scope| self.shadows[scope.index()]));
    }

    fn leave_scope(&mut self) {
        self.scopes.pop();
    }

    fn visit_expression(&mut self, expression: &mut Expression<'a>) {
        unchain_meta(&self.builder, expression);
        if let Some(symbol) = self.cut_import(expression, false) {
            if self.deferred == 0 && !self.part.reads.contains(&symbol) {
                self.part.reads.push(symbol);
            }
        } else if let Some(replacement) = self.replacement(expression) {
            *expression = replacement;
        } else {
            walk_mut::walk_expression(self, expression);
            self.cut_import_keyword(expression);
        }
    }

    fn visit_identifier_reference(&mut self, identifier: &mut IdentifierReference<'a>) {
        if let Some(symbol) = self.root_of(identifier) {
            self.note_use(symbol);
            if self.symbol(symbol).mutated {
                self.raise(Behaviour::Reads);
            }
        } else if self.is_global(identifier) && !matches!(identifier.name.as_str(), "undefined" | "NaN" | "Infinity") {
            self.raise(Behaviour::Reads);
        }
    }

    fn visit_binding_identifier(&mut self, binding: &mut BindingIdentifier<'a>) {
        let Some(symbol) = binding.symbol_id.get().and_then(|symbol| self.root(symbol)) else { return };
        self.note_use(symbol);
        let part = self.interface.facts.parts.len() as u32;
        self.symbol(symbol).parts.push(part);
    }

    fn visit_variable_declaration(&mut self, declaration: &mut VariableDeclaration<'a>) {
        walk_mut::walk_variable_declaration(self, declaration);
        if self.deferred + self.own_this == 0 && declaration.kind.is_var() && !self.interface.facts.is_commonjs {
            // The marker goes in as a first declarator, and takes the keyword with it when it is cut out.
            let first = &declaration.declarations[0];
            let before_brace = matches!(first.id, BindingPattern::ObjectPattern(_)) && first.init.is_some();
            let marker = self.markers.hole(HoleKind::Var { before_brace });
            declaration.declarations.insert(0, declarator(&self.builder, SPAN, marker, None));
        }
    }

    fn visit_variable_declarator(&mut self, declarator: &mut VariableDeclarator<'a>) {
        self.expect(dynamic_usage::of_declarator(declarator));
        walk_mut::walk_variable_declarator(self, declarator);
    }

    fn visit_expression_statement(&mut self, statement: &mut ExpressionStatement<'a>) {
        // An app's lazy chunk keeps its exports even so, as it does in Vite.
        self.expect(dynamic_usage::of_statement(statement).filter(|_| self.options.preload.is_none()));
        self.visit_expression(&mut statement.expression);
    }

    fn visit_static_member_expression(&mut self, member: &mut StaticMemberExpression<'a>) {
        self.expect(dynamic_usage::of_member(member));
        self.visit_expression(&mut member.object);
    }

    fn visit_call_expression(&mut self, call: &mut CallExpression<'a>) {
        self.raise(Behaviour::Reads);
        self.expect(dynamic_usage::of_call(call, self.scoping));
        if !call.optional
            && matches!(&call.callee, Expression::Identifier(name) if name.name == "eval" && self.is_global(name))
        {
            self.eval_offset.get_or_insert(call.span.start);
        }
        self.visit_callee(&mut call.callee);
        self.visit_arguments(&mut call.arguments);
    }

    fn visit_new_expression(&mut self, new: &mut NewExpression<'a>) {
        self.raise(Behaviour::Reads);
        if self.cut_import(&mut new.callee, false).is_none() {
            self.visit_expression(&mut new.callee);
        }
        self.visit_arguments(&mut new.arguments);
    }

    fn visit_tagged_template_expression(&mut self, tagged: &mut TaggedTemplateExpression<'a>) {
        self.raise(Behaviour::Reads);
        self.visit_callee(&mut tagged.tag);
        self.visit_template_literal(&mut tagged.quasi);
    }

    fn visit_unary_expression(&mut self, unary: &mut UnaryExpression<'a>) {
        match unary.operator {
            // The last property has to stay one.
            UnaryOperator::Delete if unary.argument.is_member_expression() => {
                walk_mut::walk_expression(self, &mut unary.argument)
            }
            UnaryOperator::Typeof if self.is_require(&unary.argument) && !self.interface.facts.is_commonjs => {}
            _ => self.visit_expression(&mut unary.argument),
        }
    }

    fn visit_object_property(&mut self, property: &mut ObjectProperty<'a>) {
        if property.shorthand && property.key.is_specific_id("__proto__") {
            // Written out in full, it would set the prototype.
            property.key = Expression::new_string_literal(property.span, "__proto__", None, &self.builder).into();
            (property.shorthand, property.computed) = (false, true);
        }
        walk_mut::walk_object_property(self, property);
    }

    fn visit_if_statement(&mut self, statement: &mut IfStatement<'a>) {
        self.note_test(&statement.test);
        walk_mut::walk_if_statement(self, statement);
    }

    fn visit_conditional_expression(&mut self, conditional: &mut ConditionalExpression<'a>) {
        self.note_test(&conditional.test);
        walk_mut::walk_conditional_expression(self, conditional);
    }

    fn visit_logical_expression(&mut self, logical: &mut LogicalExpression<'a>) {
        self.note_test(&logical.left);
        walk_mut::walk_logical_expression(self, logical);
    }

    fn visit_await_expression(&mut self, wait: &mut AwaitExpression<'a>) {
        self.part.awaits |= self.deferred == 0;
        self.visit_expression(&mut wait.argument);
    }

    fn visit_for_of_statement(&mut self, statement: &mut ForOfStatement<'a>) {
        self.part.awaits |= self.deferred == 0 && statement.r#await;
        walk_mut::walk_for_of_statement(self, statement);
    }

    fn visit_catch_clause(&mut self, clause: &mut CatchClause<'a>) {
        // The parameter's names are bound in the body's scope, but its defaults see them too.
        self.enter_scope(ScopeFlags::empty(), &clause.body.scope_id);
        if let Some(parameter) = &mut clause.param {
            self.visit_catch_parameter(parameter);
        }
        self.leave_scope();
        self.visit_block_statement(&mut clause.body);
    }

    fn visit_try_statement(&mut self, statement: &mut TryStatement<'a>) {
        let outer = std::mem::replace(&mut self.in_try, true);
        walk_mut::walk_try_statement(self, statement);
        self.in_try = outer;
    }

    fn visit_function(&mut self, function: &mut Function<'a>, flags: ScopeFlags) {
        self.defer(true, |cutter| walk_mut::walk_function(cutter, function, flags));
    }

    fn visit_arrow_function_expression(&mut self, arrow: &mut ArrowFunctionExpression<'a>) {
        self.defer(false, |cutter| walk_mut::walk_arrow_function_expression(cutter, arrow));
    }

    fn visit_property_definition(&mut self, field: &mut PropertyDefinition<'a>) {
        self.visit_decorators(&mut field.decorators);
        self.visit_property_key(&mut field.key);
        self.visit_field_value(&mut field.value, field.r#static);
    }

    fn visit_accessor_property(&mut self, accessor: &mut AccessorProperty<'a>) {
        self.visit_field_value(&mut accessor.value, accessor.r#static);
        self.visit_property_key(&mut accessor.key);
        self.visit_decorators(&mut accessor.decorators);
    }

    fn visit_static_block(&mut self, block: &mut StaticBlock<'a>) {
        self.own_this += 1;
        walk_mut::walk_static_block(self, block);
        self.own_this -= 1;
    }
}
