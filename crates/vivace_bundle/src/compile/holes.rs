//! Puts a marker wherever the linker has the last word.

use oxc::{
    allocator::{Allocator, ArenaVec, TakeIn},
    ast::{ast::*, builder::AstBuilder},
    ast_visit::VisitMut,
    semantic::{Scoping, SymbolId},
    span::{GetSpan, SPAN, Span},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    annotations::{mark_heritage, unwrap_call},
    dynamic_usage::Usage,
    interface::{Interface, Roots},
    markers::Markers,
    shapes::{ends_in_expression, import_attributes, literal_text, static_member},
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
    pub shadows: &'s [u32],
    pub scopes: Vec<u32>,
    members: FxHashMap<(u32, Vec<&'a str>), u32>,
    pub usage: Option<Usage>,
    /// How many functions and field initializers enclose the walk. At 0, code runs with the module.
    pub deferred: u32,
    /// How many of those have a `this` of their own.
    pub own_this: u32,
    pub in_try: bool,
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
            return self.interface.facts.parts.push(Part {
                behaviour: Behaviour::Effects,
                ends_in_expression: program.body.last().is_some_and(ends_in_expression),
                ..Part::default()
            });
        }
        for (statement, &was_var) in program.body.iter_mut().zip(was_var) {
            mark_heritage(statement, program.source_text);
            self.describe_declaration(statement, was_var);
            self.visit_statement(statement);
            self.judge(statement);
            if self.options.minify {
                unwrap_call(&self.builder, statement);
            }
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

    pub fn shadow(&self) -> u32 {
        self.scopes.last().copied().unwrap_or_default()
    }

    pub fn raise(&mut self, behaviour: Behaviour) {
        if self.deferred == 0 {
            self.part.behaviour = self.part.behaviour.max(behaviour);
        }
    }

    pub fn note_use(&mut self, symbol: u32) {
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
    pub fn cut_import(&mut self, expression: &mut Expression<'a>, is_callee: bool) -> Option<u32> {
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
            let kind = SymbolKind::Member { of, path: path.iter().map(|&name| name.into()).collect(), offset };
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

    /// Turns an `import()` that the linker cannot follow into a call of a marker.
    pub fn cut_import_keyword(&mut self, expression: &mut Expression<'a>) {
        let Expression::ImportExpression(import) = expression else { return };
        if import.phase.is_none() {
            let arguments = [Some(import.source.take_in(&self.builder)), import.options.take()];
            let arguments = ArenaVec::from_iter_in(arguments.into_iter().flatten().map(Argument::from), &self.builder);
            let (span, callee) = (import.span, self.marker(SPAN, HoleKind::ImportFunction));
            *expression = Expression::new_call_expression(span, callee, None, arguments, false, &self.builder);
        }
    }

    fn cut_require(&mut self, call: &CallExpression<'a>) -> Option<Expression<'a>> {
        let [argument] = call.arguments.as_slice() else { return None };
        let specifier = literal_text(argument.as_expression()?).filter(|_| self.is_require(&call.callee))?;
        let request = self.interface.request(specifier, RequestKind::Require, argument.span().start, self.in_try);
        Some(self.marker_call(call.span, HoleKind::Require(request)))
    }

    pub fn is_require(&self, expression: &Expression) -> bool {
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

    pub fn replacement(&mut self, expression: &Expression<'a>) -> Option<Expression<'a>> {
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
            Expression::ComputedMemberExpression(member) if matches!(member.object, Expression::ImportMeta(_)) => {
                Some(self.cut_meta(member.span, literal_text(&member.expression).filter(|name| !name.is_empty())?))
            }
            Expression::ImportExpression(import) => self.cut_dynamic_import(import),
            Expression::CallExpression(call) => self.cut_require(call),
            _ => None,
        }
    }
}
