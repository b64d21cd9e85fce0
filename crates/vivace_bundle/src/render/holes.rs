//! Fills the holes of a part.

use std::ops::Range;

use super::{
    body::Emitter,
    sink::{Sink, Site},
    syntax::member_access,
    uses::chunk_symbol,
};
use crate::{
    chunk::{Import, interface::Arrival, wrap::Wrap},
    facts::{Constant, Part, PartKind, Request, SymbolKind},
    fragment::HoleKind,
    graph::DeclaredFormat,
    link::{
        bind::Binding,
        nodes::{NodeIdx, NodeKind, Slot, SymbolIdx},
        substitutes::{inlined, required_export},
    },
    options::Format,
};

/// Some of a part: indexes into its fragment's holes and text.
#[derive(Clone)]
pub struct Stretch {
    pub holes: Range<u32>,
    pub text: Range<u32>,
}

impl<S: Sink> Emitter<'_, S> {
    /// In a wrapped module, variables are assigned to and not declared.
    pub fn part(&mut self, node: NodeIdx, part: &Part, is_wrapped: bool) {
        self.stretch(node, part, &Stretch { holes: part.holes.clone(), text: part.text.clone() }, is_wrapped);
    }

    pub fn stretch(&mut self, node: NodeIdx, part: &Part, stretch: &Stretch, is_wrapped: bool) {
        let Some(compiled) = &self.nodes[node].compiled else { return };
        let text = compiled.fragment.text.as_str();
        let site = Site { node: Some(node), local: None, shadow: compiled.facts.shadow };
        let mut done = stretch.text.start as usize;
        self.sink.begin_part(node, part, stretch.text.start + stretch.holes.start);
        for hole in &compiled.fragment.holes[stretch.holes.start as usize..stretch.holes.end as usize] {
            let offset = hole.offset as usize;
            self.after_variable &= offset == part.text.start as usize && part.kind == PartKind::Variable;
            self.sink.copy(&text[done..offset]);
            done = offset;
            if let HoleKind::Var { before_brace } = hole.kind {
                match (is_wrapped, before_brace) {
                    (false, _) => self.var_keyword(),
                    // A statement cannot start with a brace.
                    (true, true) => self.code("0, "),
                    (true, false) => {}
                }
            }
            self.sink.begin_hole();
            match hole.kind {
                HoleKind::Symbol(local) => self.reference(node, local, false, &text[offset..]),
                HoleKind::Callee(local) => self.reference(node, local, true, &text[offset..]),
                HoleKind::DynamicImport(import) => self.dynamic_import(node, import, site),
                HoleKind::ImportFunction => self.sink.import_function(),
                HoleKind::Require(request) => self.require(node, request, site),
                HoleKind::RequireFunction => self.require_function(site),
                HoleKind::Meta(property) => self.sink.meta(node, &compiled.facts.meta_properties[property as usize]),
                HoleKind::Var { .. } => {}
            }
        }
        let rest = &text[done..stretch.text.end as usize];
        self.sink.copy(rest);
        self.after_variable = part.kind == PartKind::Variable && !is_wrapped && rest.ends_with(';');
        self.is_semicolon_optional = part.ends_in_expression && rest.ends_with(';');
    }

    /// The chunk whose exports hold a symbol, where that makes it a property.
    fn holder(&self, symbol: SymbolIdx) -> Option<usize> {
        if self.joined.linked.options.format == Format::Es {
            None
        } else {
            self.joined.home(symbol).filter(|&home| home != self.chunk)
        }
    }

    pub fn symbol(&mut self, symbol: SymbolIdx, site: Site) {
        let Some(chunk) = self.holder(symbol) else { return self.sink.name(symbol, site) };
        self.sink.name(chunk_symbol(self.nodes, chunk), site);
        self.sink.export_of(chunk, symbol, false);
    }

    pub fn binding(&mut self, binding: &Binding, site: Site) {
        let Some(target) = binding.target else { return self.sink.text("(void 0)") };
        self.symbol(target, site);
        if let Some(property) = binding.property {
            member_access(&self.joined.linked.properties[property as usize], |text| self.sink.text(text));
        }
    }

    fn reference(&mut self, node: NodeIdx, local: u32, is_callee: bool, following: &str) {
        let (linked, symbol) = (&self.joined.linked, &self.nodes[node].facts().symbols[local as usize]);
        let binding = linked.binding(node, local);
        if let Some(constant) = inlined(self.nodes, node, local, &binding, &linked.options) {
            let text = match constant {
                Constant::Number(number) => number.to_string(),
                Constant::Boolean(value) => format!("!{}", u8::from(!value)),
                _ => "null".to_owned(),
            };
            let binds_tighter = following.starts_with(['.', '[', '(', '`', '*']) || following.starts_with("?.");
            return self.sink.text(&if binds_tighter { format!("({text})") } else { text });
        }
        let (source, rest) = match &symbol.kind {
            SymbolKind::Member { of, path, .. } => (*of, &path[binding.consumed as usize..]),
            _ => (local, &[][..]),
        };
        let is_property =
            binding.property.is_some() || binding.target.is_some_and(|target| self.holder(target).is_some());
        let drops_this = is_callee && rest.is_empty() && is_property;
        if drops_this {
            self.code("(0, ");
        }
        self.binding(&binding, Site { node: Some(node), local: Some(source), shadow: symbol.shadow });
        rest.iter().for_each(|name| member_access(name, |text| self.sink.text(text)));
        if drops_this {
            self.code(")");
        }
    }

    fn require_function(&mut self, site: Site) {
        let is_native = self.joined.linked.options.format == Format::Cjs || site.node == Some(self.nodes.runtime);
        if is_native { self.sink.text("require") } else { self.helper("__require", site) }
    }

    fn require(&mut self, node: NodeIdx, request: u32, site: Site) {
        let Some(target) = self.nodes[node].targets[request as usize] else { return self.sink.text("(void 0)") };
        match self.nodes[target].kind {
            NodeKind::External => {
                self.require_function(site);
                self.code("(");
                self.sink.specifier(target);
                return self.code(")");
            }
            NodeKind::CommonJs => {
                self.slot(target, Slot::Wrapper, site);
                return self.code("()");
            }
            _ => {}
        }
        let is_wrapped = self.joined.layout.wraps[target].is_wrapped();
        if is_wrapped {
            self.code("(");
            self.slot(target, Slot::Wrapper, site);
            self.code("(), ");
        }
        match required_export(self.nodes, target).and_then(|name| self.joined.linked.kept[target].exposed.get(name)) {
            Some(binding) => self.binding(binding, site),
            None => {
                self.helper("__toCommonJS", site);
                self.code("(");
                self.slot(target, Slot::Namespace, site);
                self.code(")");
            }
        }
        self.code(if is_wrapped { ")" } else { "" });
    }

    fn dynamic_import(&mut self, node: NodeIdx, import: u32, site: Site) {
        let facts = self.nodes[node].facts();
        let request = facts.dynamic_imports[import as usize].request as usize;
        let Some(target) = self.nodes[node].targets[request] else { return self.code("Promise.resolve({})") };
        if let Some(preload) = facts.preload {
            self.reference(node, preload, false, "");
            self.code("(() => ");
        }
        let loaded = match self.joined.arrivals.get(&target) {
            Some(&arrival) => self.arrive(node, target, arrival, &facts.requests[request], site),
            None => {
                self.sink.load(Import::External(target), &facts.requests[request]);
                None
            }
        };
        if facts.preload.is_some() {
            self.sink.preload_arguments(loaded);
            self.code(")");
        }
    }

    /// Writes a promise of the target's namespace, and returns the chunk that it loads.
    fn arrive(
        &mut self,
        node: NodeIdx,
        target: NodeIdx,
        arrival: Arrival,
        request: &Request,
        site: Site,
    ) -> Option<usize> {
        let (Arrival::Direct(chunk) | Arrival::Object(chunk)) = arrival;
        let is_here = chunk == self.chunk && arrival == Arrival::Object(chunk);
        let is_commonjs = self.nodes[target].is_foreign();
        if is_here {
            self.code("Promise.resolve()");
        } else {
            self.sink.load(Import::Chunk(chunk), request);
        }
        if arrival == Arrival::Direct(chunk) && !is_commonjs {
            return Some(chunk);
        }
        // The parameter's name is one that no chunk gives to a symbol.
        let parameter = if is_here { "() => " } else { "($) => " };
        let read = |emitter: &mut Self, slot| {
            if is_here {
                return emitter.slot(target, slot, site);
            }
            emitter.code("$");
            emitter.sink.export_of(chunk, emitter.nodes.symbol(target, slot), true);
        };
        let is_own = !is_here && self.joined.layout.chunks[chunk].start == Some(target);
        let wrap = if is_own { Wrap::None } else { self.joined.layout.wraps[target] };
        self.code(".then(");
        self.code(parameter);
        if wrap.is_wrapped() {
            self.code(if wrap == Wrap::Sync { "(" } else { "" });
            read(self, Slot::Wrapper);
            self.code(if wrap == Wrap::Sync { "(), " } else { "().then(() => " });
        }
        if is_commonjs {
            self.helper("__toESM", site);
            self.code("(");
            read(self, Slot::Exports);
            let declared = self.nodes.module(node).script.as_ref().map(|script| script.declared_format);
            let runs_in_node =
                declared == Some(DeclaredFormat::CommonJs) && self.nodes[node].kind == NodeKind::CommonJs;
            self.code(if runs_in_node || self.nodes.follows_node(node) { ", 1)" } else { ")" });
        } else {
            read(self, Slot::Namespace);
        }
        self.code(if wrap.is_wrapped() { "))" } else { ")" });
        (!is_here).then_some(chunk)
    }
}
