//! Keeps finished code within ES5, which oxc has no mode for.

use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::{Visit, VisitJs, walk_js},
    span::{GetSpan, SourceType, Span},
};
use vivace_source::{Diagnostic, Edits};

use crate::{
    Result, Transformed,
    parse::{parse, with_arena},
};

/// Takes back the three newer forms that the minifier writes whatever its target.
pub(crate) fn restore(id: &str, minified: Transformed) -> Result<Transformed> {
    with_arena(|arena| {
        let program = parse(arena, id, &minified.code, SourceType::unambiguous())?.program;
        let mut restore = Restore { source: &minified.code, edits: Edits::new(&minified.code) };
        VisitJs::visit_program(&mut restore, &program);
        let (code, map) = match minified.map {
            Some(map) => {
                let (code, map) = restore.edits.apply_after(map);
                (code, Some(map))
            }
            None => (restore.edits.apply(), None),
        };
        Ok(Transformed { code, map, warnings: minified.warnings })
    })
}

struct Restore<'s> {
    source: &'s str,
    edits: Edits<'s>,
}

impl<'a> VisitJs<'a> for Restore<'_> {
    fn visit_expression(&mut self, expression: &Expression<'a>) {
        let span = expression.span();
        match expression {
            Expression::TemplateLiteral(template) if template.expressions.is_empty() => {
                self.edits.replace(span.start, span.end, quote(span.shrink(1).source_text(self.source)));
            }
            Expression::ArrayExpression(_) if span.source_text(self.source) == "[...arguments]" => {
                self.edits.replace(span.start, span.end, "[].slice.call(arguments)");
            }
            _ => walk_js::walk_expression(self, expression),
        }
    }

    fn visit_object_property(&mut self, property: &ObjectProperty<'a>) {
        if property.shorthand {
            let name = property.span.source_text(self.source);
            // Only the shorthand makes `__proto__` an ordinary key.
            if name != "__proto__" {
                self.edits.insert(property.span.start, format!("{name}:"));
            }
        }
        walk_js::walk_object_property(self, property);
    }
}

/// A string literal from the text of a template, whose escapes mean the same in both.
fn quote(raw: &str) -> String {
    let mark = if raw.contains('"') && !raw.contains('\'') { '\'' } else { '"' };
    let mut quoted = String::from(mark);
    let mut characters = raw.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => quoted.extend(std::iter::once('\\').chain(characters.next())),
            '\n' => quoted.push_str("\\n"),
            _ if character == mark => quoted.extend(['\\', mark]),
            _ => quoted.push(character),
        }
    }
    quoted.push(mark);
    quoted
}

/// Fails at the first syntax that is newer than ES5. With `allow_modules`, imports and exports pass.
pub fn check_es5(id: &str, source: &str, allow_modules: bool) -> Result<()> {
    with_arena(|arena| {
        let program = parse(arena, id, source, SourceType::unambiguous())?.program;
        let mut search = Newer { allow_modules, found: None };
        Visit::visit_program(&mut search, &program);
        let Some((what, span)) = search.found else { return Ok(()) };
        Err(vec![
            Diagnostic::error("TARGET_SYNTAX", format!("The output has {what}, which ES5 lacks"))
                .at(id, source, span.start),
        ])
    })
}

struct Newer {
    allow_modules: bool,
    found: Option<(&'static str, Span)>,
}

impl<'a> Visit<'a> for Newer {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let what = match node {
            AstKind::ArrowFunctionExpression(_) => "an arrow function",
            AstKind::TemplateLiteral(_) => "a template literal",
            AstKind::Class(_) => "a class",
            AstKind::SpreadElement(_) | AstKind::FormalParameterRest(_) => "`...`",
            AstKind::ArrayPattern(_) | AstKind::ObjectPattern(_) => "destructuring",
            AstKind::ArrayAssignmentTarget(_) | AstKind::ObjectAssignmentTarget(_) => "destructuring",
            AstKind::FormalParameter(it) if it.initializer.is_some() => "a default parameter",
            AstKind::ForOfStatement(_) => "`for of`",
            AstKind::AwaitExpression(_) => "a top-level `await`",
            AstKind::ChainExpression(_) => "`?.`",
            AstKind::NewTarget(_) => "`new.target`",
            AstKind::BigIntLiteral(_) => "a BigInt literal",
            AstKind::Function(it) if it.r#async || it.generator => "an async function or a generator",
            AstKind::VariableDeclaration(it) if !it.kind.is_var() => "`let` or `const`",
            AstKind::ObjectProperty(it) if it.shorthand || it.method || it.computed => "a newer form of property",
            AstKind::CatchClause(it) if it.param.is_none() => "`catch` without a binding",
            AstKind::LogicalExpression(it) if it.operator.is_coalesce() => "`??`",
            AstKind::BinaryExpression(it) if it.operator == BinaryOperator::Exponential => "`**`",
            AstKind::AssignmentExpression(it)
                if it.operator.is_logical() || it.operator == AssignmentOperator::Exponential =>
            {
                "a newer assignment operator"
            }
            AstKind::RegExpLiteral(it)
                if !(RegExpFlags::G | RegExpFlags::I | RegExpFlags::M).contains(it.regex.flags) =>
            {
                "a newer flag of a regular expression"
            }
            AstKind::ImportExpression(_) | AstKind::ImportMeta(_) if !self.allow_modules => "`import`",
            _ if node.is_module_declaration() && !self.allow_modules => "an import or an export",
            _ => return,
        };
        self.found.get_or_insert((what, node.span()));
    }
}
