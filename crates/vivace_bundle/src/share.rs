//! Lets a later bundle import this one's modules, so that each has one instance across both.
//!
//! With [`LinkOptions::share_modules`](crate::options::LinkOptions), a module that keeps any code keeps all of its
//! own exports, and its chunk exports them. A module that keeps none has no state, and can be bundled again.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{
    chunk::interface::Joined,
    facts::{Export, Facts, SymbolKind},
    link::nodes::{NodeIdx, NodeKind, Slot, SymbolIdx},
};

/// A chunk's index, and the name of one of its exports.
type Place<'a> = (usize, &'a str);

#[derive(Serialize)]
pub struct SharedModule<'a> {
    chunk: usize,
    /// The chunk's export that runs the module, if loading the chunk does not.
    #[serde(skip_serializing_if = "Option::is_none")]
    wrapper: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    commonjs: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    awaits: bool,
    exports: Vec<(&'a str, Place<'a>)>,
    /// Each export that it passes on: its name, the specifier, and the name there.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    passed: Vec<(&'a str, &'a str, Option<&'a str>)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stars: Vec<&'a str>,
}

pub(crate) fn own_exports(facts: &Facts) -> impl Iterator<Item = &Export> {
    facts.exports.iter().filter(|export| !matches!(facts.symbols[export.symbol as usize].kind, SymbolKind::Import(_)))
}

fn shared_nodes(joined: &Joined) -> impl Iterator<Item = (usize, NodeIdx)> {
    let linked = &joined.linked;
    let chunks = joined.layout.chunks.iter().enumerate().filter(|_| linked.options.share_modules);
    let nodes = chunks.flat_map(|(index, chunk)| chunk.nodes.iter().map(move |&node| (index, node)));
    nodes.filter(|&(_, node)| linked.nodes[node].kind == NodeKind::CommonJs || linked.kept[node].parts.contains(&true))
}

fn wrapper_of(joined: &Joined, node: NodeIdx) -> Option<SymbolIdx> {
    let nodes = &joined.linked.nodes;
    let has_one = nodes[node].kind == NodeKind::CommonJs || joined.layout.wraps[node].is_wrapped();
    has_one.then(|| nodes.symbol(node, Slot::Wrapper))
}

fn exported_symbols(joined: &Joined, node: NodeIdx) -> impl Iterator<Item = (&str, SymbolIdx)> {
    let exports = own_exports(joined.linked.nodes[node].facts());
    exports.filter_map(move |export| Some((export.name.as_str(), joined.linked.binding(node, export.symbol).symbol()?)))
}

/// The symbols that chunks export for later bundles.
pub(crate) fn symbols(joined: &Joined) -> impl Iterator<Item = SymbolIdx> {
    shared_nodes(joined)
        .flat_map(|(_, node)| exported_symbols(joined, node).map(|(_, symbol)| symbol).chain(wrapper_of(joined, node)))
}

/// Where each module is, by its id. `places` turns the layout's chunks into the written ones.
pub(crate) fn modules<'a>(joined: &'a Joined, places: &[usize]) -> BTreeMap<&'a str, SharedModule<'a>> {
    let nodes = &joined.linked.nodes;
    let place_of = |symbol| {
        let home = joined.home(symbol)?;
        Some((places[home], joined.faces[home].export_names.get(&symbol)?.as_str()))
    };
    let describe = |(chunk, node): (usize, NodeIdx)| {
        let facts = nodes[node].facts();
        let specifier = |request: u32| facts.requests[request as usize].specifier.as_str();
        let passed = facts.exports.iter().filter_map(|export| {
            let SymbolKind::Import(import) = facts.symbols[export.symbol as usize].kind else { return None };
            let import = &facts.imports[import as usize];
            Some((export.name.as_str(), specifier(import.request), import.name.as_deref()))
        });
        let module = SharedModule {
            chunk: places[chunk],
            wrapper: wrapper_of(joined, node).and_then(place_of).map(|(_, name)| name),
            commonjs: facts.is_commonjs,
            awaits: joined.layout.wraps[node] == crate::chunk::wrap::Wrap::Async,
            exports: exported_symbols(joined, node).filter_map(|(name, at)| Some((name, place_of(at)?))).collect(),
            passed: passed.collect(),
            stars: facts.stars.iter().map(|&request| specifier(request)).collect(),
        };
        (&*nodes.module(node).id, module)
    };
    shared_nodes(joined).map(describe).collect()
}
