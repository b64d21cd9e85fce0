//! Names the symbols at the top of a chunk.

use std::{cmp::Reverse, collections::BTreeSet};

use oxc::mangler::base54;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    syntax::{identifier, is_reserved},
    uses::Use,
};
use crate::{
    chunk::interface::Joined,
    facts::Name,
    link::nodes::{NodeIdx, NodeKind, Nodes, Slot, SymbolIdx},
    options::Format,
};

pub type Names = FxHashMap<SymbolIdx, Name>;

/// How many names there are of at most one, two and three characters.
const LENGTH_LIMITS: [u32; 3] = [54, 54 * 65, 54 * (65 + 64 * 64)];

pub fn assign(joined: &Joined, chunk: usize, folded: &FxHashSet<SymbolIdx>) -> Names {
    let (nodes, options) = (&joined.linked.nodes, &joined.linked.options);
    let members = joined.layout.chunks[chunk].nodes.iter().chain([&nodes.runtime]);
    let mut taken: FxHashSet<&str> = members.flat_map(|&node| &nodes[node].facts().globals).map(Name::as_str).collect();
    taken.extend(["$", "Object", "Promise", "Symbol", "require"]);
    if options.format != Format::Es {
        taken.extend(["exports", "module", "__filename", "__dirname"]);
    }
    let mut uses: Vec<_> = joined.faces[chunk].uses.symbols.iter().map(|(&symbol, usage)| (symbol, usage)).collect();
    uses.retain(|(symbol, _)| !folded.contains(symbol));
    uses.sort_unstable_by_key(|(_, usage)| usage.first);
    let seen_by_eval =
        |usage: &Use| usage.sites.iter().any(|&(node, local)| local.is_some() && nodes[node].facts().has_eval);
    let (mut readable, short): (Vec<_>, Vec<_>) =
        uses.into_iter().partition(|(_, usage)| !options.compile.minify || seen_by_eval(usage));
    // The later a module runs, the nearer it is to what the user wrote, and the more it should keep its names.
    readable.sort_by_cached_key(|&(symbol, usage)| (!seen_by_eval(usage), Reverse(sort_key(joined, symbol).0)));

    let mut names = readable_names(joined, &readable, &taken);
    let shortened = {
        taken.extend(names.values().map(Name::as_str));
        shorten(short, &taken)
    };
    names.extend(shortened);
    names
}

fn readable_names(joined: &Joined, uses: &[(SymbolIdx, &Use)], taken: &FxHashSet<&str>) -> Names {
    let nodes = &joined.linked.nodes;
    let mut given = FxHashSet::default();
    let mut next_suffix = FxHashMap::<String, usize>::default();
    let source_name =
        |&(node, local): &(NodeIdx, Option<u32>)| Some(nodes[node].facts().symbols[local? as usize].name.as_str());
    let name = |&(symbol, usage): &(SymbolIdx, &Use)| {
        let is_external =
            symbol.index() < nodes.symbol_count() && nodes[nodes.locate(symbol).0].kind == NodeKind::External;
        let keeps_spelling = |site: &&(NodeIdx, _)| {
            nodes[site.0].facts().has_eval || (is_external && joined.linked.options.format == Format::Es)
        };
        let spelled = usage.sites.iter().filter(keeps_spelling).find_map(source_name).filter(|name| !name.is_empty());
        let base = spelled.map_or_else(|| preferred(joined, symbol), str::to_owned);
        let is_hidden = |name: &String| {
            let hides = |site: &(NodeIdx, _)| {
                source_name(site) != Some(name.as_str())
                    && nodes[site.0].facts().inner_names.binary_search_by(|inner| inner.as_str().cmp(name)).is_ok()
            };
            usage.sites.iter().any(hides)
        };
        let suffix = next_suffix.entry(base.clone()).or_default();
        let candidates = (*suffix..).map(|number| (number, with_suffix(&base, number)));
        let free = candidates
            .into_iter()
            .find(|(_, name)| !taken.contains(name.as_str()) && !given.contains(name) && !is_hidden(name));
        let (number, name) = free.unwrap_or_default();
        *suffix += usize::from(number == *suffix || *suffix > 0) * (number + 1 - *suffix);
        let kept = Name::from(name.as_str());
        given.insert(name);
        (symbol, kept)
    };
    uses.iter().map(name).collect()
}

/// The most used symbols get the shortest names. Names of one length go out in the order of the text, which compresses better.
fn shorten(mut uses: Vec<(SymbolIdx, &Use)>, taken: &FxHashSet<&str>) -> Vec<(SymbolIdx, Name)> {
    let highest_shadow = uses.iter().map(|(_, usage)| usage.shadow).max().unwrap_or(0);
    let is_free = |rank: &u32| !taken.contains(base54(*rank).as_str()) && !is_reserved(base54(*rank).as_str());
    let mut free: BTreeSet<u32> = (0..).filter(is_free).take(uses.len() + highest_shadow as usize).collect();
    let mut names = Vec::with_capacity(uses.len());
    for limit in LENGTH_LIMITS.into_iter().chain([u32::MAX]) {
        let room = free.range(..limit).count();
        uses.sort_by_key(|(_, usage)| (usage.shadow >= limit, Reverse(usage.count), usage.first));
        let room = room.min(uses.len());
        uses[..room].sort_unstable_by_key(|(_, usage)| usage.first);
        let mut place = 0;
        uses.retain(|(symbol, usage)| {
            place += 1;
            let rank = free.range(usage.shadow..).next().copied().filter(|&rank| rank < limit && place <= room);
            if let Some(rank) = rank {
                free.remove(&rank);
                names.push((*symbol, base54(rank).as_str().into()));
            }
            rank.is_none()
        });
    }
    names
}

pub fn short_names() -> impl Iterator<Item = String> {
    (0..).map(|rank| base54(rank).as_str().to_owned()).filter(|name| !is_reserved(name))
}

pub fn variants(base: &str) -> impl Iterator<Item = String> {
    (0..).map(move |number| with_suffix(base, number))
}

fn with_suffix(base: &str, number: usize) -> String {
    if number == 0 { base.to_owned() } else { format!("{base}${number}") }
}

/// Orders symbols in a way that does not depend on the order in which modules were found.
pub fn sort_key(joined: &Joined, symbol: SymbolIdx) -> (u32, Slot) {
    if symbol.index() >= joined.linked.nodes.symbol_count() {
        return (0, Slot::Namespace);
    }
    let (node, slot) = joined.linked.nodes.locate(symbol);
    (joined.layout.rank[node], slot)
}

pub fn preferred(joined: &Joined, symbol: SymbolIdx) -> String {
    let nodes = &joined.linked.nodes;
    if let Some(extra) = symbol.index().checked_sub(nodes.symbol_count()) {
        let last = joined.layout.chunks.get(extra / 2).and_then(|chunk| chunk.nodes.last()).filter(|_| extra % 2 == 0);
        return last.map_or_else(
            || "exported".to_owned(),
            |&node| identifier(&format!("require_{}_chunk", stem(nodes, node))),
        );
    }
    let (node, slot) = nodes.locate(symbol);
    let stem = stem(nodes, node);
    identifier(&match (slot, nodes[node].kind) {
        (Slot::Local(local), _) => match nodes[node].facts().symbols[local as usize].name.as_str() {
            "" => format!("{stem}_default"),
            name => return name.to_owned(),
        },
        (Slot::External(name), _) => match nodes.external_names[name as usize].1.as_str() {
            "default" => stem.to_owned(),
            name => name.to_owned(),
        },
        (Slot::Wrapper, NodeKind::CommonJs) => format!("require_{stem}"),
        (Slot::Wrapper, _) => format!("init_{stem}"),
        (Slot::Exports, NodeKind::External) => stem.to_owned(),
        (Slot::Exports, _) => format!("import_{stem}"),
        _ => format!("{stem}_exports"),
    })
}

/// A module's file name without its extension, or its folder's name for an index file.
pub fn stem(nodes: &Nodes, node: NodeIdx) -> &str {
    let id = nodes.module(node).stable_id.as_str();
    let mut segments =
        id.split('?').next().unwrap_or(id).rsplit(['/', '\\']).map(|name| name.trim_start_matches(['\0', '@']));
    let file = segments.next().unwrap_or_default();
    match file.rsplit_once('.').map_or(file, |(stem, _)| stem) {
        "index" => segments.next().unwrap_or("index"),
        stem => stem,
    }
}
