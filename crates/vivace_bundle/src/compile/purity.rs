//! Finds calls that have no effect, beyond those that the parser marks.

use oxc::{
    ast::ast::*,
    ast_visit::{Visit, walk},
    minifier::PropertyReadSideEffects,
    semantic::ScopeFlags,
};
use oxc_ecmascript::{
    GlobalContext,
    side_effects::{MayHaveSideEffects, MayHaveSideEffectsContext},
};

use super::holes::HoleCutter;
use crate::facts::SymbolKind;

impl<'a> HoleCutter<'a, '_> {
    /// Whether a call only makes a value of its arguments, as most factories of functions do.
    pub fn is_pure_function(&self, function: &Function<'a>) -> bool {
        let is_plain = !function.r#async && has_plain_names(&function.params);
        is_plain && function.body.as_ref().is_some_and(|body| self.is_pure_body(body))
    }

    pub fn is_pure_arrow(&self, arrow: &ArrowFunctionExpression<'a>) -> bool {
        if arrow.r#async || !has_plain_names(&arrow.params) {
            return false;
        }
        match &arrow.body {
            ArrowFunctionBody::FunctionBody(body) => self.is_pure_body(body),
            _ => arrow.get_expression().is_some_and(|value| {
                !value.may_have_side_effects(&Strict(self)) && self.is_steady(|reads| reads.visit_expression(value))
            }),
        }
    }

    fn is_pure_body(&self, body: &FunctionBody<'a>) -> bool {
        let has_effects = body.statements.iter().any(|statement| statement.may_have_side_effects(&Strict(self)));
        !has_effects && self.is_steady(|reads| reads.visit_statements(&body.statements))
    }

    /// A function that reads a changing variable has no effect either, but it matters when it is called.
    fn is_steady(&self, visit: impl FnOnce(&mut Reads<'_, 'a, '_>)) -> bool {
        let mut reads = Reads { cutter: self, may_change: false };
        visit(&mut reads);
        !reads.may_change
    }
}

/// Defaults and patterns run code of their own.
fn has_plain_names(parameters: &FormalParameters) -> bool {
    parameters.items.iter().all(|item| item.pattern.is_binding_identifier() && item.initializer.is_none())
        && parameters.rest.as_ref().is_none_or(|rest| rest.rest.argument.is_binding_identifier())
}

/// Takes no call on trust but an annotated one.
struct Strict<'c, 'a, 's>(&'c HoleCutter<'a, 's>);

impl<'a> GlobalContext<'a> for Strict<'_, '_, '_> {
    fn is_global_reference(&self, reference: &IdentifierReference<'a>) -> bool {
        self.0.is_global(reference)
    }
}

impl MayHaveSideEffectsContext<'_> for Strict<'_, '_, '_> {
    fn annotations(&self) -> bool {
        !self.0.options.treeshake.ignore_annotations
    }

    fn manual_pure_functions(&self, _: &Expression) -> bool {
        false
    }

    fn property_read_side_effects(&self) -> PropertyReadSideEffects {
        PropertyReadSideEffects::All
    }

    fn unknown_global_side_effects(&self) -> bool {
        true
    }
}

/// Looks at the names that a function reads as it runs, and not at those of the functions that it makes.
struct Reads<'c, 'a, 's> {
    cutter: &'c HoleCutter<'a, 's>,
    may_change: bool,
}

impl<'a> Visit<'a> for Reads<'_, 'a, '_> {
    fn visit_identifier_reference(&mut self, identifier: &IdentifierReference<'a>) {
        if let Some(root) = self.cutter.root_of(identifier) {
            let symbol = &self.cutter.interface.facts.symbols[root as usize];
            self.may_change |= symbol.mutated || matches!(symbol.kind, SymbolKind::Import(_));
        }
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        // What it calls may read anything.
        self.may_change |= !call.pure;
        walk::walk_call_expression(self, call);
    }

    fn visit_function(&mut self, _: &Function<'a>, _: ScopeFlags) {}

    fn visit_arrow_function_expression(&mut self, _: &ArrowFunctionExpression<'a>) {}
}
