//! What the linker has to say.

use vivace_source::Diagnostic;

use super::{
    bind::Unresolved,
    nodes::{NodeIdx, Nodes},
};
use crate::{facts::Import, graph::Origin};

/// Points at an offset in a module's code, or at the place in the user's file that it came from.
pub fn located(diagnostic: Diagnostic, nodes: &Nodes, node: NodeIdx, offset: u32) -> Diagnostic {
    let module = nodes.module(node);
    let Some(script) = &module.script else { return diagnostic };
    let diagnostic = diagnostic.at(&module.id, &script.code, offset);
    if let Origin::Mapped(map) = &script.origin { diagnostic.traced_through(map) } else { diagnostic }
}

#[cold]
pub fn unresolved_import(
    nodes: &Nodes,
    node: NodeIdx,
    target: NodeIdx,
    import: &Import,
    reason: &Unresolved,
    shimmed: bool,
) -> Diagnostic {
    let name = import.name.as_deref().unwrap_or_default();
    let (importer, exporter) = (&nodes.module(node).stable_id, &nodes.module(target).stable_id);
    let missing = format!("\"{name}\" is not exported by \"{exporter}\", imported by \"{importer}\".");
    let diagnostic = match reason {
        Unresolved::Missing if shimmed => {
            Diagnostic::warning("SHIMMED_EXPORT", format!("{missing} It will be undefined."))
        }
        Unresolved::Missing => Diagnostic::error("MISSING_EXPORT", missing)
            .with_help("Check the spelling, or export it. If it is a type, import it with `import type`."),
        Unresolved::Ambiguous => Diagnostic::error("MISSING_EXPORT", missing)
            .with_help("Several of that module's `export *` offer this name. Re-export the one that you mean by name."),
    };
    located(diagnostic, nodes, node, import.offset)
}

#[cold]
pub fn circular_reexport(nodes: &Nodes, node: NodeIdx, import: &Import) -> Diagnostic {
    let message = format!(
        "\"{}\" is re-exported in a circle, and no module declares it.",
        import.name.as_deref().unwrap_or_default()
    );
    let error =
        Diagnostic::error("CIRCULAR_REEXPORT", message).with_help("Import it from the module that declares it.");
    located(error, nodes, node, import.offset)
}

#[cold]
pub fn undefined_member(nodes: &Nodes, node: NodeIdx, target: NodeIdx, name: &str, offset: u32) -> Diagnostic {
    let message = format!(
        "\"{name}\" will always be undefined, since \"{}\" does not export it.",
        nodes.module(target).stable_id
    );
    located(Diagnostic::warning("IMPORT_IS_UNDEFINED", message), nodes, node, offset)
}

/// An error or warning about a module as a whole.
pub fn about(mut diagnostic: Diagnostic, nodes: &Nodes, node: NodeIdx) -> Diagnostic {
    diagnostic.id = Some(nodes.module(node).id.to_string());
    diagnostic
}
