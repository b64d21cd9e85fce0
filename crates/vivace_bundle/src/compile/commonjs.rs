//! Tells CommonJS from ES modules, and gives it the bindings that its wrapper will pass in.

use oxc::{
    allocator::{Allocator, ArenaVec},
    ast::{ast::*, builder::AstBuilder},
    ast_visit::{VisitMut, walk_mut},
    semantic::{ScopeFlags, Scoping, SemanticBuilder, Stats},
    span::{GetSpan, SPAN, SourceType},
    str::Ident,
};

use vivace_source::Diagnostic;

use super::{
    ModuleSource,
    split::{declarator, var_statement},
};
use crate::{facts::Facts, graph::DeclaredFormat};

const PARAMETERS: [&str; 2] = ["exports", "module"];

/// The module's scopes, their sizes, and whether it is CommonJS.
pub fn analyze<'a>(
    arena: &'a Allocator,
    program: &mut Program<'a>,
    source: &ModuleSource,
    checked: bool,
    context: Option<&str>,
) -> Result<(Scoping, Stats, bool), Vec<Diagnostic>> {
    let declarations = || program.body.iter().filter_map(Statement::as_module_declaration);
    let exports = declarations().any(|declaration| !matches!(declaration, ModuleDeclaration::ImportDeclaration(_)));
    // An import without a span was added by a transform, and says nothing of what the author wrote.
    let imports = declarations().any(|declaration| !declaration.span().is_empty());
    let mut top_level =
        TopLevel { builder: AstBuilder::new(arena), returns: false, awaits: false, has_this: false, this_name: None };
    if !exports || context.is_some() {
        top_level.visit_statements(&mut program.body);
    }
    program.source_type =
        if imports || program.source_type.is_module() { SourceType::mjs() } else { SourceType::cjs() };
    let (scoping, stats) = scopes(program, source, !checked)?;
    let uses = |name: &str| scoping.root_unresolved_references().contains_key(name);
    let looks_commonjs = top_level.returns || PARAMETERS.into_iter().any(uses);
    // As in Vite, what the code does counts for more than what its package declares.
    let is_declared = source.declared_format == DeclaredFormat::CommonJs && !imports;
    let is_commonjs = !exports && !top_level.awaits && (looks_commonjs || is_declared);
    if !is_commonjs && !program.source_type.is_module() && declares_function_twice(&scoping) {
        // A script may, but this code will be part of a module.
        program.source_type = SourceType::mjs();
        scopes(program, source, true)?;
    }
    let this_name = if is_commonjs { Some("exports") } else { context };
    if let Some(name) = this_name.filter(|_| top_level.has_this) {
        top_level.this_name = Some(arena.alloc_str(name));
        top_level.visit_statements(&mut program.body);
        return Ok((
            SemanticBuilder::new().with_stats(stats).build(program).semantic.into_scoping(),
            stats,
            is_commonjs,
        ));
    }
    Ok((scoping, stats, is_commonjs))
}

fn scopes(program: &Program, source: &ModuleSource, check: bool) -> Result<(Scoping, Stats), Vec<Diagnostic>> {
    let analyzed = SemanticBuilder::new().with_check_syntax_error(check).build(program);
    if check && !analyzed.diagnostics.is_empty() {
        let error = |error| vivace_compile::from_oxc("PARSE_ERROR", error, source.id, source.code);
        return Err(analyzed.diagnostics.iter().map(error).collect());
    }
    let stats = analyzed.semantic.stats();
    Ok((analyzed.semantic.into_scoping(), stats))
}

fn declares_function_twice(scoping: &Scoping) -> bool {
    let mut symbols = scoping.iter_bindings_in(scoping.root_scope_id());
    symbols.any(|symbol| scoping.symbol_redeclarations(symbol).iter().any(|declared| declared.flags.is_function()))
}

/// Declares the wrapper's parameters, so that they are shortened like other names.
pub fn declare_parameters<'a>(arena: &'a Allocator, program: &mut Program<'a>) {
    let builder = AstBuilder::new(arena);
    let is_lexical = |name: &str| {
        program.body.iter().any(|statement| match statement {
            Statement::VariableDeclaration(declaration) if !declaration.kind.is_var() => {
                declaration.declarations.iter().any(|item| item.id.get_identifier_name().is_some_and(|id| id == name))
            }
            _ => false,
        })
    };
    let names =
        PARAMETERS.map(|name| if is_lexical(name) { arena.alloc_concat_strs_array(["__", name]) } else { name });
    let declarators = names.map(|name| declarator(&builder, SPAN, Ident::from(name), None));
    program.body.insert(0, var_statement(&builder, SPAN, ArenaVec::from_array_in(declarators, &builder)));
}

/// Undoes [`declare_parameters`], and keeps the names that they got.
pub fn take_parameters(program: &mut Program, scoping: &Scoping, facts: &mut Facts) {
    let Statement::VariableDeclaration(declaration) = program.body.remove(0) else { return };
    let symbols = declaration.declarations.iter().filter_map(|item| item.id.get_binding_identifier());
    let symbols: Vec<_> = symbols.map(BindingIdentifier::symbol_id).collect();
    let last_used = symbols.iter().rposition(|&symbol| facts.has_eval || !scoping.symbol_is_unused(symbol));
    let used = &symbols[..last_used.map_or(0, |index| index + 1)];
    facts.parameters = used.iter().map(|&symbol| scoping.symbol_name(symbol).to_owned()).collect();
}

/// Finds what only CommonJS has at its top level, and gives `this` a name there.
struct TopLevel<'a> {
    builder: AstBuilder<'a>,
    returns: bool,
    awaits: bool,
    has_this: bool,
    this_name: Option<&'a str>,
}

impl<'a> VisitMut<'a> for TopLevel<'a> {
    fn visit_expression(&mut self, expression: &mut Expression<'a>) {
        if let Expression::ThisExpression(this) = expression {
            self.has_this = true;
            if let Some(name) = self.this_name {
                *expression = Expression::new_identifier(this.span, name, &self.builder);
            }
        } else {
            walk_mut::walk_expression(self, expression);
        }
    }

    fn visit_await_expression(&mut self, wait: &mut AwaitExpression<'a>) {
        self.awaits = true;
        walk_mut::walk_await_expression(self, wait);
    }

    fn visit_for_of_statement(&mut self, statement: &mut ForOfStatement<'a>) {
        self.awaits |= statement.r#await;
        walk_mut::walk_for_of_statement(self, statement);
    }

    fn visit_return_statement(&mut self, statement: &mut ReturnStatement<'a>) {
        self.returns = true;
        walk_mut::walk_return_statement(self, statement);
    }

    fn visit_arrow_function_expression(&mut self, arrow: &mut ArrowFunctionExpression<'a>) {
        let outer = (self.returns, self.awaits);
        walk_mut::walk_arrow_function_expression(self, arrow);
        (self.returns, self.awaits) = outer;
    }

    fn visit_function(&mut self, _: &mut Function<'a>, _: ScopeFlags) {}

    fn visit_class_body(&mut self, _: &mut ClassBody<'a>) {}
}
