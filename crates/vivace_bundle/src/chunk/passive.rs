//! Finds the chunks that may run nothing when they are loaded. Only the user's groups bring them about.

use oxc_index::IndexVec;

use super::{Chunk, Import, starts::Start};
use crate::{
    cycles::in_cycles,
    link::{Linked, nodes::NodeIdx},
};

pub fn find(
    linked: &Linked,
    starts: &[Start],
    chunks: &[Chunk],
    chunk_of: &IndexVec<NodeIdx, Option<usize>>,
) -> Vec<bool> {
    if linked.options.preserve_modules {
        return vec![false; chunks.len()];
    }
    let imported = |chunk: usize| {
        chunks[chunk].imports.iter().filter_map(|import| if let Import::Chunk(to) = import { Some(*to) } else { None })
    };
    // Which chunk of a cycle runs first depends on who loads it.
    let mut passive = in_cycles(chunks.len(), imported);
    // A group imports for all its members, and so can lead one start to the chunk of another.
    let mut visited = vec![usize::MAX; chunks.len()];
    for (stamp, start) in starts.iter().enumerate().filter(|_| !linked.options.groups.is_empty()) {
        let mut pending = Vec::from_iter(chunk_of[start.node]);
        while let Some(chunk) = pending.pop() {
            if std::mem::replace(&mut visited[chunk], stamp) != stamp {
                let is_foreign = |other: NodeIdx| other != start.node && !start.before.loaded.has(other);
                passive[chunk] |= chunks[chunk].start.is_some_and(is_foreign);
                pending.extend(imported(chunk));
            }
        }
    }
    passive
}
