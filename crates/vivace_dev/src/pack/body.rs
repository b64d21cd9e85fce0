//! Rewrites what means something else inside a function: imported names, `import.meta`, `import()` and `await`.

use oxc::{
    allocator::Vec as ArenaVec,
    ast::ast::*,
    ast_visit::{Visit, walk},
    semantic::{ScopeFlags, Scoping},
    span::{GetSpan, Span},
};

use super::{Edit, LINKS, declarations::Declarations};

pub(super) struct Body<'s> {
    scoping: &'s Scoping,
    declarations: &'s Declarations,
    /// The Fast Refresh footer was left out, so the registry stands in for the functions that it declares.
    pub is_refreshed: bool,
    pub edits: Vec<Edit>,
    pub awaits: bool,
    /// `for await` and `await using` have no form with `yield`.
    pub needs_async_function: bool,
    pub unsupported: bool,
    function_depth: u32,
    /// Where the current statement of a list starts. A bracket there could continue the statement before.
    statement_start: u32,
    writes_to_exports: u32,
}

impl<'s> Body<'s> {
    pub fn new(scoping: &'s Scoping, declarations: &'s Declarations) -> Self {
        Self {
            scoping,
            declarations,
            is_refreshed: false,
            edits: Vec::new(),
            awaits: false,
            needs_async_function: false,
            unsupported: false,
            function_depth: 0,
            statement_start: u32::MAX,
            writes_to_exports: 0,
        }
    }

    fn imported(&self, identifier: &IdentifierReference) -> Option<&'s str> {
        let symbol = self.scoping.get_reference(identifier.reference_id()).symbol_id()?;
        self.declarations.imported.get(&symbol).map(String::as_str)
    }

    fn separator(&self, offset: u32) -> &'static str {
        if offset == self.statement_start { ";" } else { "" }
    }

    /// An imported function is called with no `this`, which a member expression would give it.
    fn rewrite_callee(&mut self, callee: &Expression) -> bool {
        let Expression::Identifier(identifier) = callee else { return false };
        let Span { start, end, .. } = identifier.span;
        if self.is_refreshed && matches!(identifier.name.as_str(), "$RefreshReg$" | "$RefreshSig$") {
            let is_free = self.scoping.get_reference(identifier.reference_id()).symbol_id().is_none();
            self.edits.extend(is_free.then(|| Edit::new(start, start, format!("{LINKS}."))));
        }
        let Some(expression) = self.imported(identifier) else { return false };
        self.edits.push(Edit::new(start, end, format!("{}(0,{expression})", self.separator(start))));
        true
    }

    /// Native importers hold copies of the exports, which the registry refreshes when it is told.
    fn announce_writes(
        &mut self,
        span: Span,
        [opening, closing]: [&str; 2],
        visit_target: impl FnOnce(&mut Self),
    ) -> Option<Edit> {
        let (place, writes) = (self.edits.len(), self.writes_to_exports);
        visit_target(self);
        (self.writes_to_exports > writes).then(|| {
            self.edits.insert(place, Edit::new(span.start, span.start, opening.replace('@', LINKS)));
            Edit::new(span.end, span.end, closing)
        })
    }

    fn visit_loop<'a>(&mut self, left: &ForStatementLeft<'a>, right: &Expression<'a>, body: &Statement<'a>) {
        let closing =
            self.announce_writes(body.span(), ["{@.changed();", "}"], |this| this.visit_for_statement_left(left));
        self.visit_expression(right);
        self.visit_statement(body);
        self.edits.extend(closing);
    }

    fn note_async_syntax(&mut self, is_async: bool) {
        if is_async && self.function_depth == 0 {
            self.awaits = true;
            self.needs_async_function = true;
        }
    }
}

impl<'a> Visit<'a> for Body<'_> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        let reference = self.scoping.get_reference(it.reference_id());
        if let Some(expression) = self.imported(it) {
            self.unsupported |= reference.is_write();
            self.edits.push(Edit::new(it.span.start, it.span.end, expression));
        } else if reference.is_write()
            && reference.symbol_id().is_some_and(|id| self.declarations.mutable.contains(&id))
        {
            self.writes_to_exports += 1;
        }
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if self.rewrite_callee(&it.callee) {
            self.visit_arguments(&it.arguments)
        } else {
            walk::walk_call_expression(self, it)
        }
    }

    fn visit_tagged_template_expression(&mut self, it: &TaggedTemplateExpression<'a>) {
        if self.rewrite_callee(&it.tag) {
            self.visit_template_literal(&it.quasi);
        } else {
            walk::walk_tagged_template_expression(self, it);
        }
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        if it.shorthand
            && let Expression::Identifier(name) = &it.value
            && self.imported(name).is_some()
        {
            let key = if name.name == "__proto__" { "['__proto__']" } else { name.name.as_str() };
            self.edits.push(Edit::new(it.span.start, it.span.start, format!("{key}:")));
        }
        walk::walk_object_property(self, it);
    }

    fn visit_import_meta(&mut self, it: &ImportMeta) {
        self.edits.push(Edit::new(it.span.start, it.span.end, format!("{LINKS}.meta")));
    }

    fn visit_import_expression(&mut self, it: &ImportExpression<'a>) {
        self.unsupported |= it.phase.is_some();
        self.edits.push(Edit::new(it.span.start, it.span.start, format!("{LINKS}.")));
        walk::walk_import_expression(self, it);
    }

    /// An async generator would start the body a tick late, so a plain one yields what it awaits.
    fn visit_await_expression(&mut self, it: &AwaitExpression<'a>) {
        if self.function_depth > 0 {
            return walk::walk_await_expression(self, it);
        }
        self.awaits = true;
        let Span { start, end, .. } = it.span;
        let opening = format!("{}(yield(", self.separator(start));
        self.edits.push(Edit { is_await: true, ..Edit::new(start, start + "await".len() as u32, opening) });
        walk::walk_await_expression(self, it);
        self.edits.push(Edit { is_await: true, ..Edit::new(end, end, "))") });
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        let closing = self.announce_writes(it.span, ["@.changed(", ")"], |this| this.visit_assignment_target(&it.left));
        self.visit_expression(&it.right);
        self.edits.extend(closing);
    }

    fn visit_update_expression(&mut self, it: &UpdateExpression<'a>) {
        let closing = self.announce_writes(it.span, ["@.changed(", ")"], |this| walk::walk_update_expression(this, it));
        self.edits.extend(closing);
    }

    fn visit_for_in_statement(&mut self, it: &ForInStatement<'a>) {
        self.visit_loop(&it.left, &it.right, &it.body);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        self.note_async_syntax(it.r#await);
        self.visit_loop(&it.left, &it.right, &it.body);
    }

    fn visit_variable_declaration(&mut self, it: &VariableDeclaration<'a>) {
        self.note_async_syntax(it.kind == VariableDeclarationKind::AwaitUsing);
        walk::walk_variable_declaration(self, it);
    }

    fn visit_statements(&mut self, it: &ArenaVec<'a, Statement<'a>>) {
        for statement in it {
            self.statement_start = statement.span().start;
            self.visit_statement(statement);
        }
    }

    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        self.function_depth += 1;
        walk::walk_function(self, it, flags);
        self.function_depth -= 1;
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.function_depth += 1;
        walk::walk_arrow_function_expression(self, it);
        self.function_depth -= 1;
    }

    /// The whole statement is removed.
    fn visit_export_named_declaration(&mut self, _: &ExportNamedDeclaration<'a>) {}

    // Browsers do not parse these yet, and the error should name the one file.
    fn visit_decorator(&mut self, _: &Decorator<'a>) {
        self.unsupported = true;
    }

    fn visit_accessor_property(&mut self, _: &AccessorProperty<'a>) {
        self.unsupported = true;
    }
}
