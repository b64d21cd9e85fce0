//! The code of a chunk between its imports and its exports.

use rustc_hash::FxHashSet;

use super::{
    folds::Folds,
    outline::{Item, has_namespace},
    sink::{Sink, Site},
    syntax::{property_key, quoted},
};
use crate::{
    chunk::{Step, interface::Joined, wrap::Wrap},
    facts::{Part, PartKind, Symbol, SymbolKind},
    fragment::HoleKind,
    link::nodes::{NodeIdx, NodeKind, Nodes, Slot},
    options::Format,
};

pub struct Emitter<'a, S> {
    pub joined: &'a Joined,
    pub nodes: &'a Nodes,
    pub chunk: usize,
    pub sink: &'a mut S,
    pub minify: bool,
    /// Known only once the uses are.
    pub folds: Option<&'a Folds>,
    /// The last thing written is a whole `var` statement, which the next one can join.
    pub after_variable: bool,
    /// The last statement ends in a semicolon that a closing brace can stand in for.
    pub is_semicolon_optional: bool,
}

impl<'a, S: Sink> Emitter<'a, S> {
    pub fn new(joined: &'a Joined, chunk: usize, sink: &'a mut S) -> Self {
        let (nodes, minify) = (&joined.linked.nodes, joined.linked.options.compile.minify);
        Self { joined, nodes, chunk, sink, minify, folds: None, after_variable: false, is_semicolon_optional: false }
    }

    pub fn items(&mut self, items: &[Item]) {
        for &item in items {
            match item {
                Item::Namespace(node) => self.namespace(node),
                Item::Wrapper(node) if self.nodes[node].kind == NodeKind::CommonJs => self.module(node, Self::commonjs),
                Item::Wrapper(node) => self.module(node, Self::wrapped),
                Item::Step(Step::Run(node)) => self.module(node, Self::plain),
                Item::Step(Step::Call(node)) => self.call_wrapper("", node),
                Item::Step(Step::Await(node)) => self.call_wrapper("await ", node),
            }
        }
    }

    /// Writes generated code, which is spelled with the spaces of readable output.
    pub fn code(&mut self, text: &str) {
        if self.minify {
            text.split([' ', '\n']).for_each(|piece| self.sink.text(piece));
        } else {
            self.sink.text(text);
        }
    }

    pub fn slot(&mut self, node: NodeIdx, slot: Slot, site: Site) {
        self.symbol(self.nodes.symbol(node, slot), site);
    }

    pub fn helper(&mut self, name: &str, site: Site) {
        let runtime = self.nodes.runtime;
        if let Some(local) = self.nodes[runtime].facts().export(name) {
            self.slot(runtime, Slot::Local(local), site);
        }
    }

    pub fn var_keyword(&mut self) {
        if std::mem::take(&mut self.after_variable) && self.minify {
            self.sink.reopen_statement();
            self.sink.text(",");
        } else {
            self.sink.text("var ");
        }
    }

    /// Starts `var name = helper(`.
    fn declare(&mut self, node: NodeIdx, slot: Slot, helper: &str) {
        self.var_keyword();
        self.slot(node, slot, Site::default());
        self.code(" = ");
        if !self.minify {
            self.sink.text("/* @__PURE__ */ ");
        }
        self.helper(helper, Site::default());
        self.code("(");
        self.is_semicolon_optional = false;
    }

    fn end_statement(&mut self, text: &str, is_variable: bool) {
        self.code(text);
        self.code(";\n");
        (self.after_variable, self.is_semicolon_optional) = (is_variable, true);
    }

    /// The last statement of a block needs no semicolon.
    fn before_brace(&mut self) {
        if self.minify && self.is_semicolon_optional {
            self.sink.reopen_statement();
        }
    }

    fn call_wrapper(&mut self, prefix: &str, node: NodeIdx) {
        self.sink.text(prefix);
        self.slot(node, Slot::Wrapper, Site::default());
        self.end_statement("()", false);
    }

    fn module(&mut self, node: NodeIdx, write: fn(&mut Self, NodeIdx)) {
        self.sink.begin_module(node);
        write(self, node);
        self.sink.end_module();
    }

    fn plain(&mut self, node: NodeIdx) {
        self.restore_function_names(node);
        self.statements(node, false);
    }

    fn statements(&mut self, node: NodeIdx, is_wrapped: bool) {
        if let NodeKind::Interop(module) = self.nodes[node].kind {
            return self.interop(node, module, is_wrapped);
        }
        for part in self.joined.linked.kept_parts(node) {
            match part.kind {
                PartKind::Function if is_wrapped => {}
                PartKind::Class(local) if is_wrapped => {
                    self.slot(node, Slot::Local(local), Site::default());
                    self.code(" = ");
                    self.part(node, part, true);
                    self.end_statement("", false);
                }
                _ => match self.folds.and_then(|folds| folds.role(node, part)) {
                    Some(role) => self.folded_part(node, part, role),
                    None => self.part(node, part, is_wrapped),
                },
            }
            if part.kind != PartKind::Function {
                self.restore_name(node, part);
            }
        }
        if has_namespace(self.joined, node) {
            for &(_, exports) in &self.joined.linked.kept[node].foreign_stars {
                self.helper("__reExport", Site::default());
                self.code("(");
                self.slot(node, Slot::Namespace, Site::default());
                self.code(", ");
                self.symbol(exports, Site::default());
                self.end_statement(")", false);
            }
        }
    }

    /// Functions can be called before the statement that declares them.
    fn restore_function_names(&mut self, node: NodeIdx) {
        for part in self.joined.linked.kept_parts(node).filter(|part| part.kind == PartKind::Function) {
            self.restore_name(node, part);
        }
    }

    /// With `keepNames`, the `name` of what the part declares does not follow its variable's.
    fn restore_name(&mut self, node: NodeIdx, part: &Part) {
        let keeps_names = self.joined.linked.options.compile.keep_names && part.kind != PartKind::Statement;
        let Some(compiled) = self.nodes[node].compiled.as_ref().filter(|_| keeps_names) else { return };
        let declared = compiled.fragment.holes_of(part).iter().find_map(|hole| match hole.kind {
            HoleKind::Symbol(local) => Some((local, &compiled.facts.symbols[local as usize])),
            _ => None,
        });
        // The first name in a pattern may be that of a default value.
        let is_here = |symbol: &Symbol| {
            symbol.parts.first().is_some_and(|&first| std::ptr::eq(&compiled.facts.parts[first as usize], part))
        };
        if let Some((local, symbol)) =
            declared.filter(|(_, symbol)| symbol.names_function && !symbol.mutated && is_here(symbol))
        {
            self.helper("__name", Site::default());
            self.code("(");
            self.slot(node, Slot::Local(local), Site::default());
            self.code(", ");
            self.sink.text(&quoted(if symbol.name.is_empty() { "default" } else { &symbol.name }));
            self.end_statement(")", false);
        }
    }

    fn is_used(&self, node: NodeIdx, slot: Slot) -> bool {
        self.joined.linked.used[self.nodes.symbol(node, slot)]
    }

    /// The variables that a node's own statements set.
    fn variables(&self, node: NodeIdx) -> Vec<Slot> {
        let symbols = self.nodes[node].facts().symbols.iter().zip(0..);
        let mut slots: Vec<_> = symbols
            .filter(|(symbol, _)| symbol.kind != SymbolKind::Function)
            .map(|(_, local)| Slot::Local(local))
            .collect();
        if self.nodes[node].is_foreign() {
            slots = vec![Slot::Exports, Slot::Namespace, Slot::NodeNamespace];
        }
        slots.retain(|&slot| self.is_used(node, slot));
        slots
    }

    fn interop(&mut self, node: NodeIdx, module: NodeIdx, is_wrapped: bool) {
        let slots = self.variables(node);
        if slots.is_empty() {
            self.call_wrapper("", module);
        }
        for slot in slots {
            if !is_wrapped {
                self.var_keyword();
            }
            self.slot(node, slot, Site::default());
            self.code(" = ");
            if slot != Slot::Exports {
                self.helper("__toESM", Site::default());
                self.code("(");
            }
            self.slot(module, Slot::Wrapper, Site::default());
            let end = match slot {
                Slot::Exports => "()",
                Slot::NodeNamespace => "(), 1)",
                _ => "())",
            };
            self.end_statement(end, !is_wrapped);
        }
    }

    fn wrapped_dependencies(&self, node: NodeIdx) -> impl Iterator<Item = NodeIdx> + use<'a, S> {
        let joined = self.joined;
        let dependencies = joined.linked.kept[node].static_dependencies();
        dependencies.map(|dependency| dependency.node).filter(|&node| joined.layout.wraps[node].is_wrapped())
    }

    /// The wrappers that a wrapper has to call: one that an earlier one calls first needs no call of its own.
    fn first_calls(&self, node: NodeIdx) -> Vec<NodeIdx> {
        let mut covered = FxHashSet::default();
        let mut calls: Vec<_> = self.wrapped_dependencies(node).collect();
        calls.retain(|&dependency| {
            let is_new = covered.insert(dependency);
            // In a cycle, the earlier wrapper may have been entered without having made its calls yet.
            if !self.joined.layout.cyclic[dependency.index()] {
                covered.extend(self.wrapped_dependencies(dependency));
            }
            is_new
        });
        calls
    }

    fn wrapped(&mut self, node: NodeIdx) {
        for part in self.joined.linked.kept_parts(node).filter(|part| part.kind == PartKind::Function) {
            self.part(node, part, true);
        }
        self.restore_function_names(node);
        for slot in self.variables(node) {
            self.var_keyword();
            self.slot(node, slot, Site::default());
            self.end_statement("", true);
        }
        let awaits = self.joined.linked.kept[node].awaits;
        if self.joined.layout.wraps[node] == Wrap::Async {
            self.declare(node, Slot::Wrapper, "__esmAsync");
            self.code("() => [");
            for dependency in self.wrapped_dependencies(node) {
                self.slot(dependency, Slot::Wrapper, Site::default());
                self.code(", ");
            }
            self.code(if awaits { "], async () => {\n" } else { "], () => {\n" });
        } else {
            self.declare(node, Slot::Wrapper, "__esm");
            self.code("() => {\n");
            self.first_calls(node).into_iter().for_each(|dependency| self.call_wrapper("", dependency));
        }
        self.statements(node, true);
        self.before_brace();
        self.end_statement(if awaits { "}, 1)" } else { "})" }, true);
    }

    fn commonjs(&mut self, node: NodeIdx) {
        let facts = self.nodes[node].facts();
        self.declare(node, Slot::Wrapper, "__commonJS");
        // In parentheses, engines compile the function at once instead of scanning it twice.
        self.code("((");
        self.code(&facts.parameters.join(", "));
        self.code(") => {\n");
        if self.joined.linked.options.format != Format::Es
            && facts.directives.iter().any(|directive| directive == "use strict")
        {
            self.sink.text("\"use strict\"");
            self.code(";\n");
        }
        for dependency in self.wrapped_dependencies(node) {
            self.slot(dependency, Slot::Wrapper, Site { node: Some(node), local: None, shadow: facts.shadow });
            self.end_statement("()", false);
        }
        self.part(node, &facts.parts[0], false);
        self.before_brace();
        self.end_statement("}))", true);
    }

    fn namespace(&mut self, node: NodeIdx) {
        let kept = &self.joined.linked.kept[node];
        self.declare(node, Slot::Namespace, "__exportAll");
        self.code("{");
        for (index, (name, binding)) in kept.exposed.iter().enumerate() {
            self.code(if index == 0 { "\n" } else { ",\n" });
            self.sink.text(&property_key(name));
            self.code(": () => ");
            self.binding(binding, Site::default());
        }
        self.end_statement(if kept.foreign_stars.is_empty() { "\n})" } else { "\n}, 1)" }, true);
    }

    /// The helpers in use, which `Uses` has already closed over their own needs.
    pub fn helpers(&mut self, is_used: impl Fn(u32) -> bool) {
        let (runtime, facts) = (self.nodes.runtime, self.nodes[self.nodes.runtime].facts());
        let symbols = facts.symbols.iter().zip(0..).filter(|&(_, local)| is_used(local));
        let mut parts: Vec<_> = symbols.flat_map(|(symbol, _)| &symbol.parts).collect();
        parts.sort_unstable();
        for &part in parts {
            self.part(runtime, &facts.parts[part as usize], false);
        }
    }
}
