//! Makes a chunk's text by filling the holes of its modules' fragments.

mod body;
mod es;
mod folds;
mod holes;
mod mappings;
pub mod names;
mod outline;
pub mod runtime;
mod scripts;
mod sink;
mod syntax;
pub mod uses;
mod writer;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::{body::Emitter, folds::Folds, mappings::MapBuilder, sink::Sink, writer::Writer};
use crate::{
    chunk::{Import, interface::Joined},
    link::nodes::{NodeIdx, Slot, SymbolIdx},
    options::{Format, RenderOptions},
    plan::RenderedChunk,
};

/// Whether a property of `import.meta` has no value outside ES output. Names in capitals are markers, which hooks fill.
pub fn is_meta_lost(format: Format, property: &str) -> bool {
    writer::meta_substitute(format, property).is_none() && !property.starts_with(char::is_uppercase)
}

/// `listed` are the nodes whose ranges the caller wants.
pub fn render(
    joined: &Joined,
    chunk: usize,
    listed: &[NodeIdx],
    places: &[usize],
    options: &RenderOptions,
) -> RenderedChunk {
    let runs = outline::runs(joined, chunk);
    let folds = Folds::find(joined, chunk, &runs);
    let names = names::assign(joined, chunk, &folds.symbols);
    let write = |(index, run): (usize, &Vec<_>)| {
        let mut writer = Writer::new(joined, chunk, places, options, &names);
        writer.map = joined.linked.options.compile.sourcemap.then(|| MapBuilder::new(index > 0));
        let mut emitter = Emitter { folds: Some(&folds), ..Emitter::new(joined, chunk, &mut writer) };
        if index == 0 {
            emitter.open_chunk();
        }
        emitter.items(run);
        if index + 1 == runs.len() {
            emitter.close_chunk();
        }
        let Writer { code, map, ranges, .. } = writer;
        (map.map(|map| map.finish(&code)), (code, ranges))
    };
    let (maps, texts): (Vec<_>, Vec<_>) = runs.par_iter().enumerate().with_max_len(1).map(write).unzip();

    let mut code = String::with_capacity(texts.iter().map(|(text, _)| text.len()).sum::<usize>() + 1);
    let mut ranges = FxHashMap::with_capacity_and_hasher(listed.len(), FxBuildHasher);
    for (text, own) in texts {
        ranges.extend(own.into_iter().map(|(node, range)| (node, code.len() + range.start..code.len() + range.end)));
        code.push_str(&text);
    }
    if !code.is_empty() && !code.ends_with('\n') {
        code.push('\n');
    }
    let module_ranges = listed.iter().map(|node| ranges.get(node).cloned().unwrap_or_default()).collect();
    RenderedChunk { code, map: maps.into_iter().collect::<Option<_>>().map(mappings::join), module_ranges }
}

impl<'a> Emitter<'a, Writer<'_>> {
    fn open_chunk(&mut self) {
        let (format, own, face) = (self.joined.linked.options.format, self.sink.own, &self.joined.faces[self.chunk]);
        let is_preserved = self.joined.linked.options.preserve_modules;
        let source = face.facade.filter(|_| face.entry.is_some()).or(self.joined.layout.chunks[self.chunk]
            .nodes
            .last()
            .copied()
            .filter(|_| is_preserved));
        let facts = source.map(|node| self.nodes[NodeIdx::new(self.nodes[node].module.index())].facts());
        if let Some(hashbang) =
            facts.and_then(|facts| facts.hashbang.as_ref()).filter(|_| !own.banner.starts_with("#!"))
        {
            self.line(&format!("#!{hashbang}"));
        }
        self.line(&own.banner);
        self.open_script(format);
        self.directives(facts.filter(|facts| !facts.is_commonjs).map_or(&[], |facts| &facts.directives), format);
        self.line(&own.intro);
        let has_own_require = format == Format::Es && {
            self.es_imports();
            self.create_require()
        };
        let (nodes, used) = (self.nodes, &face.uses.symbols);
        let replaced = nodes[nodes.runtime].facts().export("__require").filter(|_| has_own_require);
        self.helpers(|local| {
            Some(local) != replaced && used.contains_key(&nodes.symbol(nodes.runtime, Slot::Local(local)))
        });
        if format != Format::Es {
            self.after_variable = false;
            self.mark_exports();
            self.script_imports(format);
        }
    }

    fn close_chunk(&mut self) {
        let (format, own) = (self.joined.linked.options.format, self.sink.own);
        if format == Format::Es {
            self.es_exports()
        } else {
            self.script_exports(format)
        }
        self.line(&own.outro);
        self.close_script(format);
        self.line(&own.footer);
    }

    fn line(&mut self, text: &str) {
        if !text.is_empty() {
            let is_mid_line = !self.sink.code.is_empty() && !self.sink.code.ends_with('\n');
            let text = text.strip_suffix('\n').unwrap_or(text);
            [if is_mid_line { "\n" } else { "" }, text, "\n"].into_iter().for_each(|piece| self.sink.text(piece));
        }
    }

    fn directives(&mut self, directives: &[String], format: Format) {
        const STRICT: &str = "use strict";
        let is_strict = format != Format::Es
            && self.sink.options.strict.unwrap_or_else(|| directives.iter().any(|directive| directive == STRICT));
        let others = directives.iter().map(String::as_str).filter(|&directive| directive != STRICT);
        for directive in others.chain(is_strict.then_some(STRICT)) {
            self.sink.text(&syntax::quoted(directive));
            self.code(";\n");
        }
    }

    fn imports(&self) -> Vec<Import> {
        self.joined.faces[self.chunk].imports.iter().copied().filter(|&import| !self.sink.is_omitted(import)).collect()
    }

    /// The foreign modules whose names the chunk passes on.
    fn shown_stars(&self) -> &'a [(NodeIdx, SymbolIdx)] {
        let face = &self.joined.faces[self.chunk];
        face.facade.filter(|_| face.shows_facade).map_or(&[], |node| &self.joined.linked.kept[node].foreign_stars)
    }
}
