//! Values that stand in for what the source names. Shaking and rendering have to agree on them.

use super::{
    bind::Binding,
    nodes::{NodeIdx, Nodes},
};
use crate::{
    facts::{Constant, SymbolKind},
    options::LinkOptions,
};

/// The constant to write in place of an import, where that is shorter than a name.
pub fn inlined<'n>(
    nodes: &'n Nodes,
    node: NodeIdx,
    local: u32,
    binding: &Binding,
    options: &LinkOptions,
) -> Option<&'n Constant> {
    match &nodes[node].facts().symbols[local as usize].kind {
        _ if !options.compile.minify || options.preserve_modules => return None,
        SymbolKind::Import(_) => {}
        SymbolKind::Member { path, .. } if path.len() == binding.consumed as usize => {}
        _ => return None,
    }
    let SymbolKind::Constant(constant) = &nodes.declared(binding.symbol()?)?.kind else { return None };
    let is_short = match constant {
        Constant::Number(number) => number.is_sign_positive() && *number < 1000.0 && number.fract() == 0.0,
        Constant::Boolean(_) | Constant::Null => true,
        Constant::Undefined | Constant::String(_) => false,
    };
    is_short.then_some(constant)
}

/// The export that `require` of an ES module gives, where it is not the namespace.
pub fn required_export(nodes: &Nodes, node: NodeIdx) -> Option<&'static str> {
    let module = nodes.module(node);
    let is_json = module.id.ends_with(".json") || module.script.as_ref().is_some_and(|script| script.passes.is_json());
    let name = if is_json { "default" } else { "module.exports" };
    nodes[node].facts().export(name).map(|_| name)
}
