//! The sink that writes a chunk's text and its map.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{
    mappings::MapBuilder,
    names::Names,
    sink::{Sink, Site},
    syntax::{member_access, property_key, quoted, relative_path},
};
use crate::{
    chunk::{Import, interface::Joined},
    facts::{Part, Request},
    graph::ModuleIdx,
    link::nodes::{NodeIdx, SymbolIdx},
    options::{ChunkText, ExternalText, Format, RenderOptions},
};

pub struct Writer<'a> {
    pub joined: &'a Joined,
    pub options: &'a RenderOptions,
    pub own: &'a ChunkText,
    /// The index that the options have for each chunk.
    pub places: &'a [usize],
    pub names: &'a Names,
    pub code: String,
    pub map: Option<MapBuilder<'a>>,
    pub ranges: Vec<(NodeIdx, Range<usize>)>,
    preloads: FxHashMap<usize, &'a str>,
    meta: FxHashMap<(ModuleIdx, &'a str), &'a str>,
}

impl<'a> Writer<'a> {
    pub fn new(
        joined: &'a Joined,
        chunk: usize,
        places: &'a [usize],
        options: &'a RenderOptions,
        names: &'a Names,
    ) -> Self {
        let own = &options.chunks[places[chunk]];
        Self {
            joined,
            options,
            own,
            places,
            names,
            code: String::new(),
            map: None,
            ranges: Vec::new(),
            preloads: own.preload_arguments.iter().map(|(chunk, text)| (*chunk, text.as_str())).collect(),
            meta: own
                .import_meta
                .iter()
                .map(|(module, name, text)| ((*module, name.as_str()), text.as_str()))
                .collect(),
        }
    }

    pub fn external(&self, node: NodeIdx) -> Option<&'a ExternalText> {
        self.options.externals.iter().find(|external| external.module == self.joined.linked.nodes[node].module)
    }

    pub fn is_omitted(&self, import: Import) -> bool {
        matches!(import, Import::Chunk(chunk) if self.own.omitted_imports.contains(&self.places[chunk]))
    }

    /// The quoted specifier of an import.
    pub fn path(&self, import: Import) -> String {
        let (path, is_relative) = match import {
            Import::Chunk(chunk) => (self.options.chunks[self.places[chunk]].file_name.as_str(), true),
            Import::External(node) => match self.external(node) {
                Some(external) => (external.path.as_str(), external.relative),
                None => (&*self.joined.linked.nodes.module(node).id, false),
            },
        };
        if !is_relative {
            return quoted(path);
        }
        let path = relative_path(&self.own.file_name, path);
        let is_amd = self.joined.linked.options.format == Format::Amd;
        quoted(path.strip_suffix(".js").filter(|_| is_amd).unwrap_or(&path))
    }
}

/// `{ type: "json" }`, if the request has attributes.
pub fn attributes(request: &Request) -> Option<String> {
    let entries: Vec<_> =
        request.attributes.iter().map(|(key, value)| format!("{}: {}", property_key(key), quoted(value))).collect();
    (!entries.is_empty()).then(|| format!("{{ {} }}", entries.join(", ")))
}

/// What stands for a property of `import.meta` where there is none.
pub fn meta_substitute(format: Format, property: &str) -> Option<&'static str> {
    match (format, property) {
        (Format::Cjs, "url") => Some("require(\"url\").pathToFileURL(__filename).href"),
        (Format::Cjs, "dirname") => Some("__dirname"),
        (Format::Cjs, "filename") => Some("__filename"),
        _ => None,
    }
}

impl Sink for Writer<'_> {
    fn name(&mut self, symbol: SymbolIdx, _: Site) {
        self.code.push_str(&self.names[&symbol]);
    }

    fn export_of(&mut self, chunk: usize, symbol: SymbolIdx, is_loaded: bool) {
        let face = &self.joined.faces[chunk];
        if is_loaded || !face.default_only {
            member_access(&face.export_names[&symbol], |text| self.code.push_str(text));
        }
    }

    fn load(&mut self, import: Import, request: &Request) {
        if self.is_omitted(import) {
            return self.code.push_str("Promise.resolve({})");
        }
        let (path, format) = (self.path(import), self.joined.linked.options.format);
        let is_default = matches!(import, Import::Chunk(chunk) if self.joined.faces[chunk].default_only);
        let is_required = matches!(import, Import::Chunk(_)) || self.options.require_dynamic_externals;
        let options = attributes(request).filter(|_| matches!(import, Import::External(_)));
        self.code += &match (format, options) {
            (Format::Cjs, _) if is_required => format!("Promise.resolve().then(()=>require({path}))"),
            (Format::Amd, _) => format!("new Promise((e,t)=>require([{path}],e,t))"),
            (_, Some(options)) => format!("import({path}, {{ with: {options} }})"),
            (_, None) => format!("import({path})"),
        };
        if is_default {
            self.code.push_str(".then(e=>Object.freeze({__proto__:null,default:e}))");
        }
    }

    fn meta(&mut self, node: NodeIdx, property: &str) {
        let format = self.joined.linked.options.format;
        if let Some(text) = self
            .meta
            .get(&(self.joined.linked.nodes[node].module, property))
            .copied()
            .or(meta_substitute(format, property))
        {
            // Minified code quotes every string alike, which compresses better.
            let plain = text
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .filter(|inner| !inner.contains(['"', '`', '\\', '$']));
            if let Some(inner) = plain.filter(|_| self.joined.linked.options.compile.minify) {
                return self.code.push_str(&format!("`{inner}`"));
            }
            let is_tight =
                (text.starts_with('"') || text.starts_with("new URL(")) && !text.contains('+') && !text.contains('?');
            return self.code.push_str(&if is_tight { text.to_owned() } else { format!("({text})") });
        }
        self.code.push_str(if format == Format::Es { "import.meta" } else { "({})" });
        if !property.is_empty() {
            member_access(property, |text| self.code.push_str(text));
        }
    }

    fn text(&mut self, text: &str) {
        self.code.push_str(text);
    }

    fn specifier(&mut self, node: NodeIdx) {
        self.code += &self.path(Import::External(node));
    }

    fn import_function(&mut self) {
        self.code.push_str(match self.joined.linked.options.format {
            Format::Cjs if self.options.require_dynamic_externals => "(e=>Promise.resolve().then(()=>require(e)))",
            Format::Amd => "(e=>new Promise((t,n)=>require([e],t,n)))",
            _ => "import",
        });
    }

    fn preload_arguments(&mut self, chunk: Option<usize>) {
        let listed = chunk.and_then(|chunk| self.preloads.get(&self.places[chunk]).copied());
        let arguments = listed.unwrap_or(&self.own.default_preload_arguments);
        if !arguments.is_empty() {
            self.code.push(',');
            self.code.push_str(arguments);
        }
    }

    fn begin_module(&mut self, node: NodeIdx) {
        self.ranges.push((node, self.code.len()..self.code.len()));
    }

    fn end_module(&mut self) {
        if let Some((_, range)) = self.ranges.last_mut() {
            range.end = self.code.len();
        }
    }

    fn begin_part(&mut self, node: NodeIdx, part: &Part, position: u32) {
        if let Some(map) = &mut self.map {
            map.begin_part(&self.joined.linked.nodes, node, part, position, &self.code);
        }
    }

    fn copy(&mut self, text: &str) {
        let start = self.code.len();
        self.code.push_str(text);
        if let Some(map) = &mut self.map {
            map.advance(&self.code, start, text.len() as u32);
        }
    }

    fn begin_hole(&mut self) {
        if let Some(map) = &mut self.map {
            map.advance(&self.code, self.code.len(), 1);
        }
    }

    fn reopen_statement(&mut self) {
        self.code.pop();
    }
}
