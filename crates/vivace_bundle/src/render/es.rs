//! The imports and exports of an ES chunk.

use rustc_hash::FxHashMap;

use super::{
    body::Emitter,
    sink::{Sink, Site},
    syntax::export_name,
    uses::export_symbols,
    writer::{Writer, attributes},
};
use crate::{
    chunk::Import,
    link::nodes::{NodeIdx, NodeKind, Slot, SymbolIdx},
};

/// What a chunk takes from one import.
#[derive(Default)]
struct Taken {
    namespace: Option<String>,
    default: Option<String>,
    /// Each export's name, and its name here.
    named: Vec<(String, String)>,
}

impl Emitter<'_, Writer<'_>> {
    pub fn es_imports(&mut self) {
        let mut taken = self.taken();
        for import in self.imports() {
            let Taken { namespace, default, named } = taken.remove(&import).unwrap_or_default();
            let mut path = self.sink.path(import);
            if let Import::External(node) = import {
                path += &self.with_clause(node);
            }
            if let Some(name) = &namespace {
                self.import_statement(&format!(" * as {name} "), &path);
            }
            let list = (!named.is_empty()).then(|| self.list(&named));
            match (default, list) {
                (Some(name), Some(list)) => self.import_statement(&format!(" {name},{list}"), &path),
                (Some(name), None) => self.import_statement(&format!(" {name} "), &path),
                (None, Some(list)) => self.import_statement(&list, &path),
                (None, None) if namespace.is_none() => self.import_statement("", &path),
                (None, None) => {}
            }
        }
    }

    fn taken(&self) -> FxHashMap<Import, Taken> {
        let (joined, nodes) = (self.joined, self.nodes);
        let mut symbols: Vec<(&SymbolIdx, _)> = joined.faces[self.chunk].uses.symbols.iter().collect();
        symbols
            .retain(|(symbol, _)| symbol.index() < nodes.symbol_count() && joined.home(**symbol) != Some(self.chunk));
        symbols.sort_unstable_by_key(|(_, usage)| usage.first);
        let mut taken = FxHashMap::<_, Taken>::default();
        for (symbol, _) in symbols {
            let (local, (node, slot)) = (self.sink.names[symbol].to_string(), nodes.locate(*symbol));
            if let Some(home) = joined.home(*symbol) {
                taken
                    .entry(Import::Chunk(home))
                    .or_default()
                    .named
                    .push((export_name(&joined.faces[home].export_names[symbol]), local));
            } else if nodes[node].kind == NodeKind::External {
                let taken = taken.entry(Import::External(node)).or_default();
                match slot {
                    Slot::External(name) => match nodes.external_names[name as usize].1.as_str() {
                        "default" => taken.default = Some(local),
                        name => taken.named.push((export_name(name), local)),
                    },
                    _ => taken.namespace = Some(local),
                }
            }
        }
        taken.values_mut().for_each(|taken| taken.named.sort_unstable());
        taken
    }

    fn with_clause(&self, external: NodeIdx) -> String {
        let importers = self.joined.layout.chunks[self.chunk].nodes.iter().map(|&node| &self.nodes[node]);
        let requests = importers.flat_map(|node| node.facts().requests.iter().zip(&node.targets));
        let found =
            requests.filter(|(_, target)| **target == Some(external)).find_map(|(request, _)| attributes(request));
        found.map(|attributes| format!(" with {attributes}")).unwrap_or_default()
    }

    /// `{ a as b, c }`, with a space on each side in readable output.
    fn list(&self, pairs: &[(String, String)]) -> String {
        let items: Vec<_> =
            pairs.iter().map(|(from, to)| if from == to { from.clone() } else { format!("{from} as {to}") }).collect();
        if self.minify { format!("{{{}}}", items.join(",")) } else { format!(" {{ {} }} ", items.join(", ")) }
    }

    fn import_statement(&mut self, clause: &str, path: &str) {
        self.sink.text("import");
        self.sink.text(clause);
        self.code(if clause.is_empty() { " " } else { "from " });
        self.sink.text(path);
        self.code(";\n");
    }

    /// In Node, `require` is made from the chunk's own URL. Returns whether that was done.
    pub fn create_require(&mut self) -> bool {
        let runtime = self.nodes.runtime;
        let symbol =
            self.nodes[runtime].facts().export("__require").map(|local| self.nodes.symbol(runtime, Slot::Local(local)));
        let Some(name) =
            symbol.and_then(|symbol| self.sink.names.get(&symbol)).filter(|_| self.joined.linked.options.node)
        else {
            return false;
        };
        let text = format!(
            "import {{ createRequire as __createRequire }} from \"node:module\";\nvar {name} = /* @__PURE__ */ __createRequire(import.meta.url);\n"
        );
        self.sink.text(&text);
        true
    }

    pub fn es_exports(&mut self) {
        let face = &self.joined.faces[self.chunk];
        let (mut pairs, mut variables) = (Vec::new(), export_symbols(self.nodes));
        for (name, binding) in &face.exports {
            let symbol = binding.symbol().unwrap_or_else(&mut variables);
            if binding.symbol().is_none() {
                self.sink.text("var ");
                self.sink.name(symbol, Site::default());
                self.code(" = ");
                self.binding(binding, Site::default());
                self.code(";\n");
            }
            pairs.push((self.sink.names[&symbol].to_string(), export_name(name)));
        }
        if !pairs.is_empty() {
            let list = self.list(&pairs);
            self.sink.text("export");
            self.sink.text(list.trim_end());
            self.code(";\n");
        }
        for &(star, _) in self.shown_stars().iter().filter(|(star, _)| self.nodes[*star].kind == NodeKind::External) {
            self.code("export * from ");
            self.sink.specifier(star);
            self.code(";\n");
        }
    }
}
