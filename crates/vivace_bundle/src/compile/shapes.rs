//! Recognises small shapes of syntax.

use oxc::{
    allocator::TakeIn,
    ast::{ast::*, builder::AstBuilder},
};

pub fn ends_in_expression(statement: &Statement) -> bool {
    matches!(statement, Statement::ExpressionStatement(_) | Statement::VariableDeclaration(_))
}

/// `object.name` or `object["name"]`.
pub fn static_member<'e, 'a>(expression: &'e Expression<'a>) -> Option<(&'e Expression<'a>, &'a str)> {
    match expression {
        Expression::StaticMemberExpression(member) if !member.optional => {
            Some((&member.object, member.property.name.as_str()))
        }
        Expression::ComputedMemberExpression(member) if !member.optional => {
            Some((&member.object, literal_text(&member.expression)?))
        }
        _ => None,
    }
}

pub fn literal_text<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match expression.without_parentheses() {
        Expression::StringLiteral(string) if !string.lone_surrogates => Some(string.value.as_str()),
        Expression::TemplateLiteral(template) => template.single_quasi().map(|text| text.as_str()),
        _ => None,
    }
}

/// The entries of `{ with: { type: "json" } }`.
pub fn import_attributes(options: &Expression) -> Option<Vec<(String, String)>> {
    let Expression::ObjectExpression(options) = options else { return None };
    let Expression::ObjectExpression(attributes) = &options.properties.first()?.as_property()?.value else {
        return None;
    };
    let entry = |property: &ObjectPropertyKind| {
        let property = property.as_property()?;
        Some((property.key.static_name()?.into_owned(), literal_text(&property.value)?.to_owned()))
    };
    attributes.properties.iter().map(entry).collect()
}

/// Writes `import.meta?.name` without its `?`, so that it is seen as the property that it is.
pub fn unchain_meta<'a>(builder: &AstBuilder<'a>, expression: &mut Expression<'a>) {
    if let Expression::ChainExpression(chain) = expression
        && let Some(member) = chain.expression.as_member_expression_mut()
        && matches!(member.object(), Expression::ImportMeta(_))
        && member.static_property_name().is_some_and(|name| !name.is_empty())
    {
        *expression = member.take_in(builder).into();
    }
}
