//! What a top-level declaration tells of its symbol.

use oxc::ast::ast::*;

use super::{holes::HoleCutter, shapes::literal_text};
use crate::facts::{Constant, PartKind, SymbolKind};

impl<'a> HoleCutter<'a, '_> {
    pub fn describe_declaration(&mut self, statement: &Statement<'a>, was_var: bool) {
        match statement {
            Statement::FunctionDeclaration(function) => {
                self.part.kind = PartKind::Function;
                let Some(symbol) = self.declared(function.id.as_ref(), SymbolKind::Function) else { return };
                self.describe_function(symbol, function);
            }
            Statement::ClassDeclaration(class) => {
                let Some(symbol) = self.declared(class.id.as_ref(), SymbolKind::Class) else { return };
                self.part.kind = PartKind::Class(symbol);
                self.describe_class(symbol, class);
            }
            Statement::VariableDeclaration(declaration) if declaration.kind.is_var() => {
                self.part.kind = PartKind::Variable;
                let declarator = &declaration.declarations[0];
                let Some(symbol) = self.declared(declarator.id.get_binding_identifier(), SymbolKind::Variable) else {
                    return;
                };
                // Only an import cycle lets other modules see a `var` before it is set.
                self.symbol(symbol).fixed &= !was_var || self.interface.facts.requests.is_empty();
                if let Some(value) = &declarator.init {
                    self.describe_value(symbol, value.without_parentheses());
                }
            }
            Statement::VariableDeclaration(declaration) => {
                self.part.awaits = declaration.kind == VariableDeclarationKind::AwaitUsing;
            }
            _ => {}
        }
    }

    fn declared(&mut self, binding: Option<&BindingIdentifier>, kind: SymbolKind) -> Option<u32> {
        let index = self.root(binding?.symbol_id())?;
        let symbol = self.symbol(index);
        (symbol.kind, symbol.fixed) = (kind, !symbol.mutated);
        Some(index)
    }

    fn describe_value(&mut self, symbol: u32, value: &Expression<'a>) {
        match value {
            Expression::FunctionExpression(function) => {
                self.describe_function(symbol, function);
                self.symbol(symbol).names_function = function.id.is_none();
            }
            Expression::ClassExpression(class) => {
                self.describe_class(symbol, class);
                self.symbol(symbol).names_function = class.id.is_none();
            }
            Expression::ArrowFunctionExpression(arrow) => {
                self.describe_callable(symbol, arrow.pure, self.is_pure_arrow(arrow));
                self.plain_objects.insert(symbol);
            }
            Expression::ObjectExpression(object) => {
                let is_data = |property: &ObjectProperty| {
                    property.kind == PropertyKind::Init && !property.key.is_specific_static_name("__proto__")
                };
                if object.properties.iter().filter_map(ObjectPropertyKind::as_property).all(is_data) {
                    self.plain_objects.insert(symbol);
                }
            }
            _ if !self.symbol(symbol).fixed || self.options.treeshake.disabled => {}
            Expression::Identifier(other) if !self.is_global(other) => {
                if let Some(other) = self.root_of(other)
                    && (!self.symbol(other).parts.is_empty()
                        || matches!(self.symbol(other).kind, SymbolKind::Import(_)))
                {
                    self.symbol(symbol).kind = SymbolKind::Alias(other);
                }
            }
            _ => {
                if let Some(constant) = constant_of(value) {
                    self.symbol(symbol).kind = SymbolKind::Constant(constant);
                }
            }
        }
    }

    fn describe_callable(&mut self, symbol: u32, is_annotated: bool, is_pure: bool) {
        let trusted = !self.options.treeshake.ignore_annotations;
        let symbol = self.symbol(symbol);
        symbol.names_function = true;
        symbol.pure_call = (is_pure || (symbol.pure_call || is_annotated) && trusted) && !symbol.mutated;
    }

    fn describe_function(&mut self, symbol: u32, function: &Function<'a>) {
        self.describe_callable(symbol, function.pure, self.is_pure_function(function));
        self.plain_objects.insert(symbol);
        self.plain_prototypes.insert(symbol);
    }

    fn describe_class(&mut self, symbol: u32, class: &Class) {
        self.symbol(symbol).names_function = true;
        // An accessor makes an assignment run code, but only on its own side of the class.
        let is_plain = |is_static: bool| {
            class.heritage.is_none()
                && class.body.body.iter().all(|element| match element {
                    ClassElement::MethodDefinition(method) => {
                        !method.kind.is_accessor() || method.r#static != is_static
                    }
                    ClassElement::PropertyDefinition(_) => true,
                    _ => false,
                })
        };
        if is_plain(true) {
            self.plain_objects.insert(symbol);
        }
        if is_plain(false) {
            self.plain_prototypes.insert(symbol);
        }
    }
}

fn constant_of(value: &Expression) -> Option<Constant> {
    Some(match value {
        Expression::NullLiteral(_) => Constant::Null,
        Expression::BooleanLiteral(boolean) => Constant::Boolean(boolean.value),
        Expression::NumericLiteral(number) => Constant::Number(number.value),
        Expression::UnaryExpression(unary) => match (unary.operator, &unary.argument) {
            (UnaryOperator::Void, Expression::NumericLiteral(_)) => Constant::Undefined,
            (UnaryOperator::LogicalNot, Expression::NumericLiteral(number)) => Constant::Boolean(number.value == 0.0),
            _ => return None,
        },
        _ => Constant::String(literal_text(value).filter(|text| text.len() <= 64)?.into()),
    })
}
