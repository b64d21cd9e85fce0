//! Walks each part once, and puts a marker wherever the linker has the last word.

use std::cell::Cell;

use oxc::{
    allocator::{Allocator, ArenaVec},
    ast::{ast::*, builder::AstBuilder},
    ast_visit::{VisitMut, walk_mut},
    semantic::{ScopeFlags, ScopeId, Scoping, SymbolId},
    span::{GetSpan, SPAN, Span},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    dynamic_usage::{self, Usage},
    interface::{Interface, Roots},
    markers::Markers,
    split::declarator,
};
use crate::{
    facts::{Behaviour, DynamicImport, Part, RequestKind, Symbol, SymbolKind},
    fragment::HoleKind,
    options::CompileOptions,
};

pub struct HoleCutter<'a, 's> {
    pub builder: AstBuilder<'a>,
    pub arena: &'a Allocator,
    pub scoping: &'s Scoping,
    pub roots: &'s Roots<'a>,
    pub interface: &'s mut Interface<'a>,
    pub markers: &'s mut Markers<'a>,
    pub options: &'s CompileOptions,
    /// The part being walked.
    pub part: Part,
    /// Symbols whose value was made here and has no setters, so that adding a property affects nothing else.
    pub plain_objects: FxHashSet<u32>,
    /// The same for their `prototype`.
    pub plain_prototypes: FxHashSet<u32>,
    pub eval_offset: Option<u32>,
    shadows: &'s [u32],
    scopes: Vec<u32>,
    members: FxHashMap<(u32, Vec<&'a str>), u32>,
    usage: Option<Usage>,
    /// How many functions and field initializers enclose the walk. At 0, code runs with the module.
    deferred: u32,
    /// How many of those have a `this` of their own.
    own_this: u32,
    in_try: bool,
}

impl<'a, 's> HoleCutter<'a, 's> {
    pub fn new(
        arena: &'a Allocator,
        scoping: &'s Scoping,
        roots: &'s Roots<'a>,
        shadows: &'s [u32],
        interface: &'s mut Interface<'a>,
        markers: &'s mut Markers<'a>,
        options: &'s CompileOptions,
    ) -> Self {
        Self {
            builder: AstBuilder::new(arena),
            arena,
            scoping,
            roots,
            interface,
            markers,
            options,
            part: Part::default(),
            plain_objects: FxHashSet::default(),
            plain_prototypes: FxHashSet::default(),
            eval_offset: None,
            shadows,
            scopes: vec![shadows[0]],
            members: FxHashMap::default(),
            usage: None,
            deferred: 0,
            own_this: 0,
            in_try: false,
        }
    }

    pub fn cut(&mut self, program: &mut Program<'a>, was_var: &[bool]) {
        if self.interface.facts.is_commonjs {
            // Its wrapper calls those of its imports, inside its own outermost scope.
            self.interface.facts.shadow = self.shadow();
            self.visit_statements(&mut program.body);
            return self.interface.facts.parts.push(Part { behaviour: Behaviour::Effects, ends_in_expression: program.body.last().is_some_and(ends_in_expression), ..Part::default() });
        }
        for (statement, &was_var) in program.body.iter_mut().zip(was_var) {
            self.describe_declaration(statement, was_var);
            self.visit_statement(statement);
            self.judge(statement);
            self.part.ends_in_expression = ends_in_expression(statement);
            self.interface.facts.parts.push(std::mem::take(&mut self.part));
        }
    }

    pub fn root(&self, symbol: SymbolId) -> Option<u32> {
        self.roots[symbol.index()].map(|(root, _)| root)
    }

    /// The top-level symbol that an identifier or a marker stands for.
    pub fn root_of(&self, identifier: &IdentifierReference) -> Option<u32> {
        match identifier.reference_id.get() {
            Some(reference) => self.root(self.scoping.get_reference(reference).symbol_id()?),
            None => self.markers.symbol(&identifier.name),
        }
    }

    pub fn is_global(&self, identifier: &IdentifierReference) -> bool {
        identifier.reference_id.get().is_some_and(|reference| !self.scoping.has_binding(reference))
    }

    pub fn symbol(&mut self, symbol: u32) -> &mut Symbol {
        &mut self.interface.facts.symbols[symbol as usize]
    }

    fn shadow(&self) -> u32 {
        self.scopes.last().copied().unwrap_or_default()
    }

    fn raise(&mut self, behaviour: Behaviour) {
        if self.deferred == 0 {
            self.part.behaviour = self.part.behaviour.max(behaviour);
        }
    }

    fn note_use(&mut self, symbol: u32) {
        let shadow = self.shadow();
        let symbol = self.symbol(symbol);
        symbol.shadow = symbol.shadow.max(shadow);
        if let SymbolKind::Import(import) = symbol.kind {
            self.interface.facts.imports[import as usize].used_locally = true;
        }
    }

    fn marker(&mut self, span: Span, kind: HoleKind) -> Expression<'a> {
        Expression::new_identifier(span, self.markers.hole(kind), &self.builder)
    }

    /// A marker in the form of a call, so that it is printed and judged as one.
    fn marker_call(&mut self, span: Span, kind: HoleKind) -> Expression<'a> {
        self.interface.facts.shadow = self.interface.facts.shadow.max(self.shadow());
        let callee = self.marker(Span::sized(span.start, span.size().min(6)), kind);
        Expression::new_call_expression(SPAN, callee, None, ArenaVec::new_in(&self.builder), false, &self.builder)
    }

    /// Replaces an import, with the properties read from it, by a marker. Returns its symbol.
    fn cut_import(&mut self, expression: &mut Expression<'a>, is_callee: bool) -> Option<u32> {
        let mut object = &*expression;
        while let Some((inner, _)) = static_member(object) {
            object = inner;
        }
        let Expression::Identifier(identifier) = object else { return None };
        let (import, span) = (self.root_of(identifier)?, identifier.span);
        if !matches!(self.symbol(import).kind, SymbolKind::Import(_)) {
            return None;
        }
        self.note_use(import);
        let mut path = Vec::new();
        object = expression;
        while let Some((inner, name)) = static_member(object) {
            path.insert(0, name);
            object = inner;
        }
        if path.is_empty() && !is_callee {
            return Some(import);
        }
        let symbol = if path.is_empty() { import } else { self.member(import, path, span.start) };
        self.note_use(symbol);
        *expression = self.marker(span, if is_callee { HoleKind::Callee(symbol) } else { HoleKind::Symbol(symbol) });
        Some(symbol)
    }

    fn member(&mut self, of: u32, path: Vec<&'a str>, offset: u32) -> u32 {
        *self.members.entry((of, path)).or_insert_with_key(|(_, path)| {
            let kind = SymbolKind::Member { of, path: path.iter().map(|&name| name.to_owned()).collect(), offset };
            self.interface.add_symbol(Symbol { kind, ..Symbol::default() })
        })
    }

    fn cut_dynamic_import(&mut self, import: &ImportExpression<'a>) -> Option<Expression<'a>> {
        let specifier = literal_text(&import.source).filter(|_| import.phase.is_none())?;
        let request = self.interface.request(specifier, RequestKind::Dynamic, import.source.span().start, self.in_try);
        if let Some(attributes) = import.options.as_ref().and_then(import_attributes) {
            self.interface.facts.requests[request as usize].attributes = attributes;
        }
        if let Some(preload) = &self.options.preload {
            if self.interface.facts.preload.is_none() {
                let specifier = self.arena.alloc_str(&preload.specifier);
                let request = self.interface.request(specifier, RequestKind::Static, 0, false);
                let symbol = self.interface.add_symbol(Symbol::default());
                self.interface.import(symbol, request, Some(&preload.export), 0);
                self.interface.facts.preload = Some(symbol);
            }
            self.note_use(self.interface.facts.preload?);
        }
        let names = self.usage.take().filter(|(span, _)| *span == import.span).map(|(_, names)| names);
        let sites = &mut self.interface.facts.dynamic_imports;
        sites.push(DynamicImport { request, names });
        let site = sites.len() as u32 - 1;
        Some(self.marker_call(import.span, HoleKind::DynamicImport(site)))
    }

    fn cut_require(&mut self, call: &CallExpression<'a>) -> Option<Expression<'a>> {
        let [argument] = call.arguments.as_slice() else { return None };
        let specifier = literal_text(argument.as_expression()?).filter(|_| self.is_require(&call.callee))?;
        let request = self.interface.request(specifier, RequestKind::Require, argument.span().start, self.in_try);
        Some(self.marker_call(call.span, HoleKind::Require(request)))
    }

    fn is_require(&self, expression: &Expression) -> bool {
        matches!(expression, Expression::Identifier(name) if name.name == "require" && self.is_global(name))
    }

    fn cut_meta(&mut self, span: Span, property: &str) -> Expression<'a> {
        let properties = &mut self.interface.facts.meta_properties;
        let index = properties.iter().position(|known| known == property).unwrap_or_else(|| {
            properties.push(property.to_owned());
            properties.len() - 1
        });
        self.marker(span, HoleKind::Meta(index as u32))
    }

    fn replacement(&mut self, expression: &Expression<'a>) -> Option<Expression<'a>> {
        match expression {
            Expression::Identifier(identifier) if self.is_require(expression) => {
                self.interface.facts.shadow = self.interface.facts.shadow.max(self.shadow());
                Some(self.marker(identifier.span, HoleKind::RequireFunction))
            }
            Expression::ThisExpression(this) if self.own_this == 0 => {
                Some(Expression::new_void_0(this.span, &self.builder))
            }
            Expression::ImportMeta(meta) => Some(self.cut_meta(meta.span, "")),
            Expression::StaticMemberExpression(member) if matches!(member.object, Expression::ImportMeta(_)) => {
                Some(self.cut_meta(member.span, &member.property.name))
            }
            Expression::ImportExpression(import) => self.cut_dynamic_import(import),
            Expression::CallExpression(call) => self.cut_require(call),
            _ => None,
        }
    }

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
        if let Some(symbol) = self.cut_import(expression, false) {
            if self.deferred == 0 && !self.part.reads.contains(&symbol) {
                self.part.reads.push(symbol);
            }
        } else if let Some(replacement) = self.replacement(expression) {
            *expression = replacement;
        } else {
            walk_mut::walk_expression(self, expression);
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
        self.expect(dynamic_usage::of_statement(statement));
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

fn ends_in_expression(statement: &Statement) -> bool {
    matches!(statement, Statement::ExpressionStatement(_) | Statement::VariableDeclaration(_))
}

/// `object.name` or `object["name"]`.
fn static_member<'e, 'a>(expression: &'e Expression<'a>) -> Option<(&'e Expression<'a>, &'a str)> {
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
fn import_attributes(options: &Expression) -> Option<Vec<(String, String)>> {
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
