//! The order of a chunk's body, cut into runs that can be worked on in parallel.

use crate::{
    chunk::{
        Step,
        interface::{Arrival, Joined},
        wrap::Wrap,
    },
    link::nodes::{NodeIdx, NodeKind, Slot},
};

/// Bytes of fragments in a run. It is fixed, since the cuts show in the output: no `var` statement spans one.
const RUN_SIZE: usize = 96 << 10;

#[derive(Clone, Copy)]
pub enum Item {
    Namespace(NodeIdx),
    /// Defines the function that runs the node.
    Wrapper(NodeIdx),
    Step(Step),
}

/// At least one run.
pub fn runs(joined: &Joined, chunk: usize) -> Vec<Vec<Item>> {
    let mut runs = vec![Vec::new()];
    let mut room = RUN_SIZE;
    for item in items(joined, chunk) {
        if let Item::Wrapper(node) | Item::Step(Step::Run(node)) = item {
            let size: usize = joined.linked.kept_parts(node).map(|part| part.text.len()).sum();
            // A run starts with some text, so that the last one can tell how the chunk ends.
            if room == 0 && size > 0 {
                runs.push(Vec::new());
                room = RUN_SIZE;
            }
            room = room.saturating_sub(size);
        }
        let last = runs.len() - 1;
        runs[last].push(item);
    }
    runs
}

fn items(joined: &Joined, chunk: usize) -> impl Iterator<Item = Item> {
    let chunk = &joined.layout.chunks[chunk];
    let namespaces = chunk.nodes.iter().copied().filter(|&node| has_namespace(joined, node)).map(Item::Namespace);
    let definitions = chunk.nodes.iter().filter_map(|&node| match joined.layout.wraps[node] {
        Wrap::None => None,
        Wrap::Early => Some(Item::Step(Step::Run(node))),
        Wrap::Sync | Wrap::Async => Some(Item::Wrapper(node)),
    });
    namespaces.chain(definitions).chain(chunk.steps.iter().copied().map(Item::Step))
}

pub fn has_namespace(joined: &Joined, node: NodeIdx) -> bool {
    let nodes = &joined.linked.nodes;
    let is_wanted = joined.linked.used[nodes.symbol(node, Slot::Namespace)]
        || matches!(joined.arrivals.get(&node), Some(Arrival::Object(_)));
    is_wanted && nodes[node].kind == NodeKind::Es
}
