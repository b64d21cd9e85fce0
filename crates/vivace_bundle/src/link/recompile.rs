//! Compiles modules again where the scan's result does not fit this output.

use rayon::prelude::*;
use vivace_source::Diagnostic;

use super::{
    bind::Binder,
    nodes::{NodeIdx, Nodes, Unit},
};
use crate::{
    compile::{ModuleSource, compile_with_constants},
    facts::{Constant, SymbolKind},
    graph::{Graph, Module, SideEffects},
    options::{CompileOptions, LinkOptions},
};

type Constants = Vec<(String, Constant)>;

/// Each module as compiled with `options`.
pub fn units(graph: &Graph, options: &CompileOptions) -> Result<Vec<Unit>, Vec<Diagnostic>> {
    if *options == graph.options {
        let unit =
            |module: &Module| module.script.as_ref().map(|script| (script.compiled.clone(), script.targets.clone()));
        return Ok(graph.modules.iter().map(unit).collect());
    }
    graph.modules.raw.par_iter().map(|module| recompile(graph, module, options, &[])).collect()
}

/// Removes the branches that imported constants decide, with all that only they use. Returns whether any module changed.
pub fn fold_constants(nodes: &Nodes, units: &mut [Unit], options: &LinkOptions) -> Result<bool, Vec<Diagnostic>> {
    let tests_imports = nodes.list.iter().any(|node| node.facts().imports.iter().any(|import| import.tested));
    if options.compile.treeshake.disabled || options.preserve_modules || !tests_imports {
        return Ok(false);
    }
    let mut binder = Binder::new(nodes, options);
    let known = nodes.list.indices().map(|node| (node, tested_constants(&mut binder, node)));
    let known: Vec<_> = known.filter(|(_, constants)| !constants.is_empty()).collect();
    let fold = |(node, constants): &(NodeIdx, Constants)| {
        recompile(&nodes.graph, nodes.module(*node), &options.compile, constants)
    };
    let folded: Result<Vec<_>, _> = known.par_iter().map(fold).collect();
    for ((node, _), unit) in known.iter().zip(folded?) {
        units[node.index()] = unit;
    }
    Ok(!known.is_empty())
}

fn tested_constants(binder: &mut Binder, node: NodeIdx) -> Constants {
    let nodes = binder.nodes;
    let facts = nodes[node].facts();
    let constant = |local: u32| {
        let target = binder.bind(node, local).symbol()?;
        let SymbolKind::Constant(constant) = &nodes.declared(target)?.kind else { return None };
        // A class name is all that keeps a CSS module's rules in the build.
        let keeps_owner = matches!(constant, Constant::String(_))
            && nodes.module(binder.owner(target)).side_effects == SideEffects::None;
        (!keeps_owner).then(|| (facts.symbols[local as usize].name.to_string(), constant.clone()))
    };
    facts.imports.iter().filter(|import| import.tested).map(|import| import.symbol).filter_map(constant).collect()
}

fn recompile(
    graph: &Graph,
    module: &Module,
    options: &CompileOptions,
    constants: &[(String, Constant)],
) -> Result<Unit, Vec<Diagnostic>> {
    let Some(script) = &module.script else { return Ok(None) };
    let source = ModuleSource {
        id: &module.id,
        code: &script.code,
        passes: &script.passes,
        declared_format: script.declared_format,
    };
    let (cache, key) = (graph.cache.upgrade(), source.key(&module.stable_id, options, constants));
    let compiled = match cache.as_ref().and_then(|cache| source.stored(cache, key)) {
        Some(compiled) => compiled,
        None => compile_with_constants(&source, options, constants)
            .inspect(|compiled| cache.iter().for_each(|cache| cache.put(key, compiled)))?,
    };
    let scanned = script.compiled.facts.requests.iter().zip(&script.targets);
    let targets: rustc_hash::FxHashMap<_, _> =
        scanned.map(|(request, target)| ((&request.specifier, request.kind), *target)).collect();
    let targets =
        compiled.facts.requests.iter().map(|request| *targets.get(&(&request.specifier, request.kind))?).collect();
    Ok(Some((compiled.into(), targets)))
}
