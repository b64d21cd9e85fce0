//! Judges whether running a part has an effect.

use std::cell::RefCell;

use oxc::{ast::ast::*, minifier::PropertyReadSideEffects, semantic::ReferenceId};
use oxc_ecmascript::{
    GlobalContext, ValueType,
    side_effects::{MayHaveSideEffects, MayHaveSideEffectsContext},
};
use smallvec::SmallVec;

use super::{holes::HoleCutter, simplify::property_reads};
use crate::facts::{Behaviour, Constant, SymbolKind};

impl<'a> HoleCutter<'a, '_> {
    pub fn judge(&mut self, statement: &Statement<'a>) {
        let extension = self.extension(statement);
        let context = Context { cutter: self, calls: RefCell::default() };
        let has_effects = match extension {
            Some((_, value)) => value.may_have_side_effects(&context),
            None => statement.may_have_side_effects(&context),
        };
        let calls = context.calls.into_inner();
        if has_effects || self.interface.facts.has_eval {
            self.part.behaviour = Behaviour::Effects;
            self.part.reads.clear();
            return;
        }
        self.part.calls = calls;
        if let Some((symbol, _)) = extension {
            let part = self.interface.facts.parts.len() as u32;
            self.symbol(symbol).parts.push(part);
        }
    }

    /// `Local.name = value`, which matters only if `Local` is used. Returns `Local` and the value.
    fn extension<'e>(&mut self, statement: &'e Statement<'a>) -> Option<(u32, &'e Expression<'a>)> {
        let Statement::ExpressionStatement(statement) = statement else { return None };
        let Expression::AssignmentExpression(assignment) = &statement.expression else { return None };
        let AssignmentTarget::StaticMemberExpression(target) = &assignment.left else { return None };
        let (object, plain) = match &target.object {
            Expression::StaticMemberExpression(inner) if inner.property.name == "prototype" => {
                (&inner.object, &self.plain_prototypes)
            }
            object => (object, &self.plain_objects),
        };
        let symbol = self.root_of(object.get_identifier_reference()?).filter(|symbol| plain.contains(symbol))?;
        match target.property.name.as_str() {
            "__proto__" | "name" | "length" | "caller" | "arguments" => return None,
            "prototype" => _ = self.plain_prototypes.remove(&symbol),
            _ => {}
        }
        (assignment.operator.is_assign() && !self.symbol(symbol).mutated).then_some((symbol, &assignment.right))
    }
}

struct Context<'c, 'a, 's> {
    cutter: &'c HoleCutter<'a, 's>,
    /// The calls that were taken as pure, for the linker to check.
    calls: RefCell<SmallVec<[u32; 2]>>,
}

impl Context<'_, '_, '_> {
    /// A callee as the source spells it, such as `styled.div`.
    fn spelling(&self, callee: &Expression) -> Option<String> {
        let symbols = &self.cutter.interface.facts.symbols;
        match callee.without_parentheses() {
            Expression::Identifier(identifier) => {
                Some(match self.cutter.root_of(identifier).map(|root| &symbols[root as usize]) {
                    Some(symbol) => match &symbol.kind {
                        SymbolKind::Member { of, path, .. } => {
                            format!("{}.{}", symbols[*of as usize].name, path.join("."))
                        }
                        _ => symbol.name.to_string(),
                    },
                    None => identifier.name.to_string(),
                })
            }
            Expression::StaticMemberExpression(member) => {
                Some(format!("{}.{}", self.spelling(&member.object)?, member.property.name))
            }
            Expression::CallExpression(call)
                if call.arguments.iter().all(|argument| !argument.may_have_side_effects(self)) =>
            {
                self.spelling(&call.callee)
            }
            _ => None,
        }
    }
}

impl<'a> GlobalContext<'a> for Context<'_, '_, '_> {
    fn is_global_reference(&self, reference: &IdentifierReference<'a>) -> bool {
        self.cutter.is_global(reference)
    }

    fn value_type_for_reference_id(&self, reference: ReferenceId) -> Option<ValueType> {
        let root = self.cutter.root(self.cutter.scoping.get_reference(reference).symbol_id()?)?;
        match &self.cutter.interface.facts.symbols[root as usize].kind {
            SymbolKind::Constant(Constant::String(_)) => Some(ValueType::String),
            SymbolKind::Constant(Constant::Number(_)) => Some(ValueType::Number),
            _ => None,
        }
    }
}

impl MayHaveSideEffectsContext<'_> for Context<'_, '_, '_> {
    fn annotations(&self) -> bool {
        !self.cutter.options.treeshake.ignore_annotations
    }

    fn manual_pure_functions(&self, callee: &Expression) -> bool {
        let listed = &self.cutter.options.treeshake.manual_pure_functions;
        if !listed.is_empty()
            && let Some(spelling) = self.spelling(callee)
            && listed
                .iter()
                .filter_map(|name| spelling.strip_prefix(name.as_str()))
                .any(|rest| rest.is_empty() || rest.starts_with('.'))
        {
            return true;
        }
        let symbol = callee.get_identifier_reference().and_then(|identifier| self.cutter.root_of(identifier));
        self.calls.borrow_mut().extend(symbol);
        symbol.is_some()
    }

    fn property_read_side_effects(&self) -> PropertyReadSideEffects {
        property_reads(self.cutter.options)
    }

    fn unknown_global_side_effects(&self) -> bool {
        !self.cutter.options.treeshake.pure_unknown_globals
    }
}
