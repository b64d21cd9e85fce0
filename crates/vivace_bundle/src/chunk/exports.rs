//! Names what a chunk exports.

use rustc_hash::FxHashSet;
use vivace_source::Diagnostic;

use super::interface::Joined;
use crate::{
    link::{
        bind::Binding,
        errors,
        nodes::{Slot, SymbolIdx},
    },
    options::{ExportMode, Format},
    render::names,
};

/// Adds the symbols that other chunks need to the chunk's exports.
pub fn name(
    joined: &mut Joined,
    chunk: usize,
    needed: FxHashSet<SymbolIdx>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let (linked, options) = (&joined.linked, &joined.linked.options);
    let mut needed: Vec<_> = needed.into_iter().collect();
    needed.sort_by_cached_key(|&symbol| names::sort_key(joined, symbol));
    let preferred: Vec<_> = needed.iter().map(|&symbol| names::preferred(joined, symbol)).collect();
    let face = &mut joined.faces[chunk];
    if options.preserve_modules {
        for &symbol in &needed {
            let (node, Slot::Local(local)) = linked.nodes.locate(symbol) else { continue };
            let exports = linked.nodes[node].facts().exports.iter().filter(|export| export.symbol == local);
            face.exports.extend(exports.map(|export| (export.name.to_string(), Binding::to(symbol))));
        }
    }
    for (name, binding) in &face.exports {
        face.export_names.extend(binding.symbol().map(|symbol| (symbol, name.clone())));
    }
    let mut short_names = names::short_names().skip(1);
    for (symbol, preferred) in needed.into_iter().zip(preferred) {
        if face.export_names.contains_key(&symbol) {
            continue;
        }
        // A promise would call an export named `then`.
        let is_free = |name: &String| !face.exports.contains_key(name) && name != "then";
        let name = match options.minify_internal_exports && !options.preserve_modules {
            true => short_names.find(is_free),
            false => names::variants(&preferred).find(is_free),
        };
        let name = name.unwrap_or_default();
        face.export_names.insert(symbol, name.clone());
        face.exports.insert(name, Binding::to(symbol));
    }
    if options.format != Format::Es && (face.entry.is_some() || options.preserve_modules) {
        joined.faces[chunk].default_only = is_default_only(joined, chunk, warnings)?;
    }
    Ok(())
}

fn is_default_only(joined: &Joined, chunk: usize, warnings: &mut Vec<Diagnostic>) -> Result<bool, Diagnostic> {
    let (linked, face) = (&joined.linked, &joined.faces[chunk]);
    let Some(node) = face.facade.or(joined.layout.chunks[chunk].nodes.last().copied()) else { return Ok(false) };
    let has_default = face.exports.contains_key("default");
    let has_others = face.exports.len() > usize::from(has_default) || !linked.kept[node].foreign_stars.is_empty();
    let name = &linked.nodes.module(node).stable_id;
    let refuse = |mode: &str| {
        let exports = face.exports.keys().cloned().collect::<Vec<_>>().join(", ");
        let message =
            format!("\"{mode}\" was specified for \"output.exports\", but \"{name}\" has these exports: {exports}");
        let error = Diagnostic::error("INVALID_EXPORT_OPTION", message).with_help("Use \"named\" or \"auto\".");
        Err(errors::about(error, &linked.nodes, node))
    };
    match linked.options.exports {
        ExportMode::Default if has_others || !has_default => return refuse("default"),
        ExportMode::None if has_others || has_default => return refuse("none"),
        // The names of a CommonJS entry are on the one object that it has.
        ExportMode::Named => return Ok(linked.nodes[node].is_foreign() && has_default && !has_others),
        ExportMode::Auto if has_default && has_others && face.entry.is_some() => {
            let message = format!(
                "Entry module \"{name}\" is using named and default exports together, so its users have to write `.default`."
            );
            let warning = Diagnostic::warning("MIXED_EXPORTS", message)
                .with_help("Set `output.exports` to \"named\" if that is meant.");
            warnings.push(errors::about(warning, &linked.nodes, node));
        }
        _ => {}
    }
    Ok(has_default && !has_others)
}
