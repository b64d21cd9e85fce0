//! Links a graph on its facts alone: binds imports, and shakes what nothing uses.

pub mod bind;
pub mod dependencies;
pub mod errors;
pub mod kept;
pub mod nodes;
mod recompile;
mod shake;
pub mod source_cycles;
mod stars;
pub mod substitutes;

use std::sync::Arc;

use oxc_index::IndexVec;
use vivace_source::{Diagnostic, Severity};

use self::{
    bind::{Binder, Binding},
    kept::Kept,
    nodes::{NodeIdx, Nodes, Slot, SymbolIdx},
    shake::Shaken,
};
use crate::{
    facts::{Name, Part},
    graph::Graph,
    options::LinkOptions,
    render::runtime,
};

pub struct Linked {
    pub nodes: Nodes,
    pub kept: IndexVec<NodeIdx, Kept>,
    pub used: IndexVec<SymbolIdx, bool>,
    pub imported: IndexVec<SymbolIdx, bool>,
    pub options: LinkOptions,
    /// The names that bindings read from their targets.
    pub properties: Vec<Name>,
    bindings: IndexVec<SymbolIdx, Option<Binding>>,
}

impl Linked {
    pub fn kept_parts(&self, node: NodeIdx) -> impl Iterator<Item = &Part> {
        self.nodes[node]
            .facts()
            .parts
            .iter()
            .zip(&self.kept[node].parts)
            .filter_map(|(part, &kept)| kept.then_some(part))
    }

    /// The static requests of an active node that lead to another one, in source order.
    pub fn active_targets(&self, node: NodeIdx) -> impl Iterator<Item = (u32, NodeIdx)> {
        let targets = self.kept[node].active.then(|| self.nodes[node].static_targets());
        targets.into_iter().flatten().filter(|&(_, target)| self.kept[target].active)
    }

    /// What a symbol in kept code stands for.
    pub fn binding(&self, node: NodeIdx, local: u32) -> Binding {
        let symbol = self.nodes.symbol(node, Slot::Local(local));
        self.bindings[symbol].unwrap_or_else(|| Binding::to(symbol))
    }
}

pub fn link(
    graph: Arc<Graph>,
    options: LinkOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Linked, Vec<Diagnostic>> {
    let runtime = runtime::compiled(options.compile.minify)?;
    let mut units = recompile::units(&graph, &options.compile)?;
    let mut nodes = Nodes::new(Arc::clone(&graph), &units, Arc::clone(&runtime));
    if recompile::fold_constants(&nodes, &mut units, &options)? {
        nodes = Nodes::new(graph, &units, runtime);
    }

    let mut binder = Binder::new(&nodes, &options);
    let Shaken { mut kept, used, imported } = shake::shake(&mut binder, &options);
    let Binder { bindings, external_names, properties, mut diagnostics, .. } = binder;
    diagnostics.sort_by_key(|(node, diagnostic)| {
        (&nodes.module(*node).stable_id, diagnostic.loc.map(|loc| (loc.line, loc.column)))
    });
    let diagnostics = diagnostics.into_iter().map(|(_, diagnostic)| diagnostic);
    let (errors, others): (Vec<_>, Vec<_>) = diagnostics.partition(|diagnostic| diagnostic.severity == Severity::Error);
    if !errors.is_empty() {
        return Err(errors);
    }
    warnings.extend(others);
    nodes.external_names = external_names;
    dependencies::reduce(&nodes, &mut kept, &options);
    Ok(Linked { nodes, kept, used, imported, options, properties, bindings })
}
