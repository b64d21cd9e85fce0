//! The graph as the linker sees it, and one index space for all of its symbols.

use std::sync::{Arc, LazyLock};

use oxc_index::IndexVec;

use crate::{
    compile::CompiledModule,
    facts::{Facts, RequestKind, Symbol},
    graph::{DeclaredFormat, Graph, Module, ModuleIdx},
};

oxc_index::define_index_type! {
    /// Equal to the module's index, but for the nodes that the linker adds.
    pub struct NodeIdx = u32;
}

oxc_index::define_index_type! {
    pub struct SymbolIdx = u32;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Es,
    /// Only defines a function, which runs the module when it is first called.
    CommonJs,
    /// Calls that function where an `import` of the module would run it.
    Interop(NodeIdx),
    External,
    /// The helpers, of which each chunk gets its own copy.
    Runtime,
}

/// What a symbol is to its node. Each node has the first four besides those in its facts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Namespace,
    /// The namespace of CommonJS as Node makes it, whose default is always `module.exports`.
    NodeNamespace,
    /// `module.exports` itself.
    Exports,
    /// The function that runs the node on demand.
    Wrapper,
    Local(u32),
    /// A named import from an external module, by its index in [`Nodes::external_names`].
    External(u32),
}

const SLOTS: [Slot; 4] = [Slot::Namespace, Slot::NodeNamespace, Slot::Exports, Slot::Wrapper];

pub struct Node {
    pub kind: NodeKind,
    pub module: ModuleIdx,
    pub compiled: Option<Arc<CompiledModule>>,
    /// One for each of the facts' requests.
    pub targets: Vec<Option<NodeIdx>>,
    /// The node that an `import` of this module leads to.
    pub imported_as: NodeIdx,
    first_symbol: u32,
}

impl Node {
    pub fn facts(&self) -> &Facts {
        static NONE: LazyLock<Facts> = LazyLock::new(Facts::default);
        self.compiled.as_ref().map_or(&NONE, |compiled| &compiled.facts)
    }

    /// The static requests that were loaded, in source order.
    pub fn static_targets(&self) -> impl Iterator<Item = (u32, NodeIdx)> {
        let requests = self.facts().requests.iter().zip(&self.targets).zip(0..);
        requests.filter_map(|((request, target), index)| {
            target.filter(|_| request.kind == RequestKind::Static).map(|node| (index, node))
        })
    }

    /// Its exports are known only when it runs.
    pub fn is_foreign(&self) -> bool {
        matches!(self.kind, NodeKind::Interop(_) | NodeKind::External)
    }
}

/// A module's compiled form, and the module that each of its requests leads to.
pub type Unit = Option<(Arc<CompiledModule>, Vec<Option<ModuleIdx>>)>;

pub struct Nodes {
    pub graph: Arc<Graph>,
    pub list: IndexVec<NodeIdx, Node>,
    pub runtime: NodeIdx,
    /// They are numbered after all other symbols.
    pub external_names: Vec<(NodeIdx, String)>,
    owners: IndexVec<SymbolIdx, NodeIdx>,
}

impl Nodes {
    pub fn new(graph: Arc<Graph>, units: &[Unit], runtime: Arc<CompiledModule>) -> Self {
        let mut list = IndexVec::<NodeIdx, Node>::with_capacity(units.len() + 1);
        let mut add = |kind, module, compiled| {
            let imported_as = list.next_idx();
            list.push(Node { kind, module, compiled, targets: Vec::new(), imported_as, first_symbol: 0 })
        };
        let mut commonjs = Vec::new();
        for (module, unit) in graph.modules.indices().zip(units) {
            match unit {
                Some((compiled, _)) if compiled.facts.is_commonjs => {
                    commonjs.push((module, add(NodeKind::CommonJs, module, Some(Arc::clone(compiled)))));
                }
                Some((compiled, _)) => _ = add(NodeKind::Es, module, Some(Arc::clone(compiled))),
                None => _ = add(NodeKind::External, module, None),
            }
        }
        let runtime = add(NodeKind::Runtime, ModuleIdx::new(0), Some(runtime));
        let interops: Vec<_> =
            commonjs.iter().map(|&(module, node)| (node, add(NodeKind::Interop(node), module, None))).collect();
        for (node, interop) in interops {
            list[node].imported_as = interop;
        }
        for (index, (compiled, targets)) in
            units.iter().enumerate().filter_map(|(index, unit)| Some((index, unit.as_ref()?)))
        {
            let targets = compiled.facts.requests.iter().zip(targets).map(|(request, target)| {
                let node = NodeIdx::new(target.as_ref()?.index());
                Some(if request.kind == RequestKind::Require { node } else { list[node].imported_as })
            });
            list[NodeIdx::new(index)].targets = targets.collect();
        }
        let mut owners = IndexVec::new();
        for (index, node) in list.iter_mut_enumerated() {
            node.first_symbol = owners.len() as u32;
            owners.resize(owners.len() + SLOTS.len() + node.facts().symbols.len(), index);
        }
        Self { graph, list, runtime, external_names: Vec::new(), owners }
    }

    /// The node that an `import` of the module leads to.
    pub fn of_module(&self, module: ModuleIdx) -> NodeIdx {
        self.list[NodeIdx::new(module.index())].imported_as
    }

    pub fn module(&self, node: NodeIdx) -> &Module {
        &self.graph.modules[self.list[node].module]
    }

    /// Whether the node imports CommonJS by Node's rule, which ignores `__esModule`.
    pub fn follows_node(&self, node: NodeIdx) -> bool {
        self.module(node).script.as_ref().is_some_and(|script| script.declared_format == DeclaredFormat::Module)
    }

    pub fn symbol_count(&self) -> usize {
        self.owners.len() + self.external_names.len()
    }

    pub fn symbol(&self, node: NodeIdx, slot: Slot) -> SymbolIdx {
        let first = self.list[node].first_symbol as usize;
        SymbolIdx::new(match slot {
            Slot::Namespace => first,
            Slot::NodeNamespace => first + 1,
            Slot::Exports => first + 2,
            Slot::Wrapper => first + 3,
            Slot::Local(local) => first + SLOTS.len() + local as usize,
            Slot::External(name) => self.owners.len() + name as usize,
        })
    }

    pub fn locate(&self, symbol: SymbolIdx) -> (NodeIdx, Slot) {
        let Some(&node) = self.owners.get(symbol) else {
            let name = symbol.index() - self.owners.len();
            return (self.external_names[name].0, Slot::External(name as u32));
        };
        let offset = symbol.index() - self.list[node].first_symbol as usize;
        (node, SLOTS.get(offset).copied().unwrap_or_else(|| Slot::Local((offset - SLOTS.len()) as u32)))
    }

    /// The facts of a symbol that some module's source declares.
    pub fn declared(&self, symbol: SymbolIdx) -> Option<&Symbol> {
        let (node, Slot::Local(local)) = self.locate(*self.owners.get(symbol).map(|_| &symbol)?) else { return None };
        Some(&self.list[node].facts().symbols[local as usize])
    }
}

impl std::ops::Index<NodeIdx> for Nodes {
    type Output = Node;

    fn index(&self, node: NodeIdx) -> &Node {
        &self.list[node]
    }
}
