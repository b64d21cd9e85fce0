//! Joins the tokens of fragments into a chunk's source map.

use std::{iter::Peekable, sync::Arc};

use rustc_hash::FxHashMap;
use vivace_source::{Mapping, SourceMap};

use crate::{
    facts::Part,
    fragment::{Fragment, Token, Tokens},
    graph::Origin,
    link::nodes::{NodeIdx, NodeKind, Nodes},
};

#[derive(Default)]
pub struct MapBuilder<'a> {
    is_continuation: bool,
    map: SourceMap,
    sources: FxHashMap<&'a str, u32>,
    names: FxHashMap<&'a str, u32>,
    /// The byte, line and column that the output has been measured up to.
    measured: (usize, u32, u32),
    module: Option<ModuleMap<'a>>,
    tokens: Option<Peekable<Tokens<'a>>>,
    /// The position in the fragment of the next thing to be written.
    position: u32,
}

/// The module being written, and the chunk's indexes for its sources and names as they are first needed.
struct ModuleMap<'a> {
    node: NodeIdx,
    id: &'a str,
    code: &'a Arc<str>,
    fragment: &'a Fragment,
    earlier: Option<&'a SourceMap>,
    sources: Vec<u32>,
    names: Vec<u32>,
}

impl<'a> MapBuilder<'a> {
    pub fn new(is_continuation: bool) -> Self {
        Self { is_continuation, ..Self::default() }
    }

    pub fn begin_part(&mut self, nodes: &'a Nodes, node: NodeIdx, part: &Part, position: u32, output: &str) {
        if self.module.as_ref().is_none_or(|module| module.node != node) {
            self.module = ModuleMap::of(nodes, node);
            if self.module.is_none() {
                self.leave_unmapped(output);
            }
        }
        self.tokens = self.module.as_ref().map(|module| module.fragment.tokens_of(part).peekable());
        self.position = position;
        if let Some(tokens) = &mut self.tokens {
            while tokens.next_if(|token| token.position < position).is_some() {}
        }
    }

    /// Keeps generated code from being taken for the end of the module before it.
    fn leave_unmapped(&mut self, output: &str) {
        let (line, column) = self.measure(output, output.len().saturating_sub(1).max(self.measured.0));
        // At the start of a run, that module is in the run before.
        let follows_module = |last: &Mapping| last.line == line && last.column < column && last.source != Mapping::NONE;
        if self.map.mappings.last().map_or(self.is_continuation, follows_module) {
            let none = Mapping::NONE;
            self.map.mappings.push(Mapping {
                line,
                column,
                source: none,
                source_line: 0,
                source_column: 0,
                name: none,
            });
        }
    }

    /// Maps the next `length` positions of the part, which stand at `start` in the output.
    pub fn advance(&mut self, output: &str, start: usize, length: u32) {
        let (first, end) = (self.position, self.position + length);
        self.position = end;
        while let Some(token) = self.tokens.as_mut().and_then(|tokens| tokens.next_if(|token| token.position < end)) {
            let (line, column) = self.measure(output, start + token.position.saturating_sub(first) as usize);
            if let Some(mapping) = self.trace(token) {
                self.map.mappings.pop_if(|last| (last.line, last.column) == (line, column));
                self.map.mappings.push(Mapping { line, column, ..mapping });
            }
        }
    }

    fn measure(&mut self, output: &str, offset: usize) -> (u32, u32) {
        let (from, mut line, mut column) = self.measured;
        for &byte in &output.as_bytes()[from.min(offset)..offset] {
            match byte {
                b'\n' => (line, column) = (line + 1, 0),
                0x80..0xc0 => {}
                0xf0.. => column += 2,
                _ => column += 1,
            }
        }
        self.measured = (offset.max(from), line, column);
        (line, column)
    }

    fn trace(&mut self, token: Token) -> Option<Mapping> {
        let module = self.module.as_mut()?;
        let mut mapping = Mapping {
            line: 0,
            column: 0,
            source: 0,
            source_line: token.line,
            source_column: token.column,
            name: Mapping::NONE,
        };
        let mut name =
            token.name.checked_sub(1).map(|name| (name as usize, module.fragment.names[name as usize].as_str()));
        if let Some(earlier) = module.earlier {
            mapping = *earlier.lookup(token.line, token.column)?;
            let original = earlier.names.get(mapping.name as usize).filter(|_| mapping.column == token.column);
            name = original
                .map(|original| (module.fragment.names.len() + mapping.name as usize, original.as_str()))
                .or(name);
        }
        let (index, source) = (mapping.source as usize, module.sources.get_mut(mapping.source as usize)?);
        if *source == Mapping::NONE {
            let (id, content) = match module.earlier {
                Some(earlier) => (earlier.sources[index].as_str(), earlier.contents.get(index).cloned().flatten()),
                None => (module.id, Some(Arc::clone(module.code))),
            };
            *source = *self.sources.entry(id).or_insert_with(|| {
                self.map.sources.push(id.to_owned());
                self.map.contents.push(content);
                self.map.sources.len() as u32 - 1
            });
        }
        mapping.source = *source;
        mapping.name = name.map_or(Mapping::NONE, |(index, name)| {
            if module.names[index] == Mapping::NONE {
                module.names[index] = place(name, &mut self.names, &mut self.map.names);
            }
            module.names[index]
        });
        Some(mapping)
    }

    pub fn finish(mut self, output: &str) -> RunMap {
        let (lines, columns) = self.measure(output, output.len());
        RunMap { map: self.map, lines, columns }
    }
}

/// The map of one run of a chunk, and where its text ends.
pub struct RunMap {
    map: SourceMap,
    lines: u32,
    columns: u32,
}

pub fn join(mut runs: Vec<RunMap>) -> SourceMap {
    if runs.len() == 1 {
        return runs.swap_remove(0).map;
    }
    let mut joined = SourceMap::default();
    let (mut sources, mut names) = (FxHashMap::default(), FxHashMap::default());
    let (mut line, mut column) = (0, 0);
    let mut moves = Vec::with_capacity(runs.len());
    for RunMap { map, lines, columns } in &runs {
        let sources: Vec<_> =
            map.sources.iter().map(|source| place(source, &mut sources, &mut joined.sources)).collect();
        for (&source, content) in sources.iter().zip(&map.contents) {
            joined.contents.extend((source as usize == joined.contents.len()).then(|| content.clone()));
        }
        let names: Vec<_> = map.names.iter().map(|name| place(name, &mut names, &mut joined.names)).collect();
        moves.push((line, column, sources, names));
        (line, column) = (line + lines, if *lines == 0 { column + columns } else { *columns });
    }
    joined.mappings.reserve_exact(runs.iter().map(|run| run.map.mappings.len()).sum());
    for (run, (line, column, sources, names)) in runs.into_iter().zip(moves) {
        let moved = |index: u32, places: &[u32]| places.get(index as usize).copied().unwrap_or(Mapping::NONE);
        joined.mappings.extend(run.map.mappings.into_iter().map(|mapping| Mapping {
            line: mapping.line + line,
            column: mapping.column + if mapping.line == 0 { column } else { 0 },
            source: moved(mapping.source, &sources),
            name: moved(mapping.name, &names),
            ..mapping
        }));
    }
    joined
}

/// The index of `text` in `list`, to which it is added if it is new.
fn place<'a>(text: &'a str, places: &mut FxHashMap<&'a str, u32>, list: &mut Vec<String>) -> u32 {
    *places.entry(text).or_insert_with(|| {
        list.push(text.to_owned());
        list.len() as u32 - 1
    })
}

impl<'a> ModuleMap<'a> {
    fn of(nodes: &'a Nodes, node: NodeIdx) -> Option<Self> {
        if nodes[node].kind == NodeKind::Runtime {
            return None;
        }
        let (module, fragment) = (nodes.module(node), &nodes[node].compiled.as_ref()?.fragment);
        let script = module.script.as_ref()?;
        let earlier = match &script.origin {
            Origin::Itself => None,
            Origin::Mapped(map) => Some(map),
            Origin::Unmapped => return None,
        };
        let sources = vec![Mapping::NONE; earlier.map_or(1, |map| map.sources.len())];
        let names = vec![Mapping::NONE; fragment.names.len() + earlier.map_or(0, |map| map.names.len())];
        Some(Self { node, id: &module.id, code: &script.code, fragment, earlier, sources, names })
    }
}
