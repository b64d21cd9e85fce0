//! Content hashes. A chunk's final bytes hold the names of other chunks, so its hash covers all that it reaches.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use vivace_source::SourceMap;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::{Markers, Text};

#[derive(Debug, Deserialize)]
pub struct HashRequest {
    /// The chunk that each placeholder names.
    pub placeholders: FxHashMap<String, usize>,
    /// For each chunk, what else will shape its bytes. Placeholders count here as they do in code.
    pub extras: Vec<String>,
}

pub fn content_digest(bytes: &[u8]) -> String {
    hex(xxh3_128(bytes))
}

fn hex(digest: u128) -> String {
    format!("{digest:032x}")
}

fn combine(digests: impl IntoIterator<Item = u128>) -> u128 {
    xxh3_128(&digests.into_iter().flat_map(u128::to_le_bytes).collect::<Vec<u8>>())
}

pub fn chunk_digests(texts: &[Text], request: &HashRequest) -> Vec<String> {
    let placeholders = Markers::new(&request.placeholders);
    let (own, references): (Vec<u128>, Vec<Vec<usize>>) =
        texts.par_iter().zip(&request.extras).map(|(text, extra)| own_digest(text, extra, &placeholders)).unzip();
    let mut digests = vec![0; texts.len()];
    for cycle in cycles(&references) {
        // Members of the cycle have no digest yet, and count by their own text.
        let linked = |&chunk: &usize| {
            combine(references[chunk].iter().flat_map(|&target| [own[target], digests[target]]).chain([own[chunk]]))
        };
        let members: Vec<u128> = cycle.iter().map(linked).collect();
        let mut sorted = members.clone();
        sorted.sort_unstable();
        let whole = combine(sorted);
        for (&chunk, member) in cycle.iter().zip(members) {
            digests[chunk] = combine([member, whole]);
        }
    }
    digests.into_iter().map(hex).collect()
}

/// Leaves out the placeholders, whose numbers change with unrelated chunks, and returns the chunks that they name.
fn own_digest(text: &Text, extra: &str, placeholders: &Markers<usize>) -> (u128, Vec<usize>) {
    let mut hasher = Xxh3::new();
    let mut references = Vec::new();
    for part in [text.body().as_str(), extra] {
        let mut hashed = 0;
        for (range, &chunk) in placeholders.find(part) {
            update(&mut hasher, &part[hashed..range.start]);
            references.push(chunk);
            hashed = range.end;
        }
        update(&mut hasher, &part[hashed..]);
    }
    // The map's file is named after the chunk's.
    let map = text.map.as_ref().map_or(0, map_digest);
    (combine([hasher.digest128(), map]), references)
}

fn update(hasher: &mut Xxh3, text: &str) {
    hasher.update(&(text.len() as u64).to_le_bytes());
    hasher.update(text.as_bytes());
}

fn map_digest(map: &SourceMap) -> u128 {
    let texts = || {
        let mut hasher = Xxh3::new();
        map.sources.iter().chain(&map.names).for_each(|text| update(&mut hasher, text));
        map.contents.iter().for_each(|content| update(&mut hasher, content.as_deref().unwrap_or_default()));
        hasher.digest128()
    };
    let mappings = || {
        let digests = map.mappings.par_chunks(4096).map_init(Vec::new, |bytes: &mut Vec<u8>, mappings| {
            bytes.resize(mappings.len() * 24, 0);
            for (slot, mapping) in bytes.as_chunks_mut::<24>().0.iter_mut().zip(mappings) {
                let origin = [mapping.source, mapping.source_line, mapping.source_column];
                let fields = [mapping.line, mapping.column, origin[0], origin[1], origin[2], mapping.name];
                slot.copy_from_slice(fields.map(u32::to_le_bytes).as_flattened());
            }
            xxh3_128(bytes)
        });
        combine(digests.collect::<Vec<u128>>())
    };
    let (texts, mappings) = rayon::join(texts, mappings);
    combine([texts, mappings])
}

/// The strongly connected components, each after those that it refers to (Tarjan's algorithm, without recursion).
fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX - 1;
    const DONE: usize = usize::MAX;
    let mut found = Vec::new();
    // The lowest place on `open` that each node is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let mut open: Vec<usize> = Vec::new();
    for root in 0..edges.len() {
        let mut path = Vec::new();
        let mut next = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = next.take() {
                lowest[node] = open.len();
                path.push((node, open.len(), edges[node].iter().copied().peekable()));
                open.push(node);
            }
            let Some((node, place, targets)) = path.last_mut() else { break };
            match targets.peek().copied() {
                Some(target) if lowest[target] == UNSEEN => next = Some(target),
                Some(target) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    targets.next();
                }
                None => {
                    if lowest[*node] == *place {
                        let cycle = open.split_off(*place);
                        cycle.iter().for_each(|&member| lowest[member] = DONE);
                        found.push(cycle);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}
