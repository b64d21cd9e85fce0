//! The frames of the formats that are plain scripts: `cjs`, `iife`, `umd` and `amd`.

use super::{
    body::Emitter,
    names::stem,
    sink::{Sink, Site},
    syntax::{identifier, member_access, quoted},
    uses::chunk_symbol,
    writer::Writer,
};
use crate::{
    chunk::Import,
    link::nodes::{NodeIdx, Slot},
    options::Format,
};

/// An import, and the variable for its exports if they are used.
type Required = (Import, Option<String>);

impl Emitter<'_, Writer<'_>> {
    fn required(&self) -> Vec<Required> {
        let variable = |import| match import {
            Import::Chunk(chunk) => chunk_symbol(self.nodes, chunk),
            Import::External(node) => self.nodes.symbol(node, Slot::Exports),
        };
        self.imports()
            .into_iter()
            .map(|import| (import, self.sink.names.get(&variable(import)).map(ToString::to_string)))
            .collect()
    }

    /// Those with a variable come first, since they become parameters.
    fn parameters(&self) -> Vec<Required> {
        let mut required = self.required();
        required.sort_by_key(|(_, name)| name.is_none());
        required
    }

    fn has_named_exports(&self) -> bool {
        let face = &self.joined.faces[self.chunk];
        !face.default_only && (!face.exports.is_empty() || !self.shown_stars().is_empty())
    }

    fn global_of(&self, node: NodeIdx) -> String {
        self.sink
            .external(node)
            .and_then(|external| external.global.clone())
            .unwrap_or_else(|| identifier(stem(self.nodes, node)))
    }

    fn amd_head(&self) -> String {
        let own = ["\"require\""].into_iter().filter(|_| self.joined.linked.options.format == Format::Amd);
        let own = own.chain(self.has_named_exports().then_some("\"exports\"")).map(str::to_owned);
        let paths: Vec<_> =
            own.chain(self.parameters().into_iter().map(|(import, _)| self.sink.path(import))).collect();
        let id = self.sink.options.amd_id.as_deref().map(|id| format!("{}, ", quoted(id))).unwrap_or_default();
        format!("define({id}[{}], ", paths.join(", "))
    }

    /// The statements that make the parents of a dotted name, and the name as a property of `root`.
    fn global_path(&self, root: &str) -> Option<(Vec<String>, String)> {
        let (mut path, mut parents) = (root.to_owned(), Vec::new());
        for name in self.sink.options.name.as_deref()?.split('.') {
            member_access(name, |text| path.push_str(text));
            parents.push(format!("{path} = {path} || {{}}"));
        }
        parents.pop();
        Some((parents, path))
    }

    /// The arguments with which the factory is called when imports and exports are globals.
    fn global_arguments(&self, root: &str, exports: String) -> String {
        let global = |(import, name): Required| {
            let (Import::External(node), Some(_)) = (import, name) else { return None };
            let (name, mut path) = (self.global_of(node), root.to_owned());
            if root.is_empty() {
                return Some(name);
            }
            name.split('.').for_each(|name| member_access(name, |text| path.push_str(text)));
            Some(path)
        };
        let exports = self.has_named_exports().then_some(exports);
        exports.into_iter().chain(self.parameters().into_iter().filter_map(global)).collect::<Vec<_>>().join(", ")
    }

    fn umd_head(&self) -> String {
        let default_only = self.joined.faces[self.chunk].default_only;
        let requires = self.parameters().into_iter().map(|(import, _)| format!("require({})", self.sink.path(import)));
        let requires: Vec<_> =
            self.has_named_exports().then(|| "exports".to_owned()).into_iter().chain(requires).collect();
        let (mut steps, path) = self.global_path("global").unwrap_or_default();
        let exports = match () {
            () if path.is_empty() => "{}".to_owned(),
            () if self.sink.options.extend => format!("{path} = {path} || {{}}"),
            () => format!("{path} = {{}}"),
        };
        let call = format!("factory({})", self.global_arguments("global", exports));
        steps.push(if default_only && !path.is_empty() { format!("{path} = {call}") } else { call });
        format!(
            "(function(global, factory) {{\n\
             \ttypeof exports === \"object\" && typeof module !== \"undefined\" ? {}factory({}) :\n\
             \ttypeof define === \"function\" && define.amd ? {}factory) :\n\
             \t(global = typeof globalThis !== \"undefined\" ? globalThis : global || self, {});\n}})(this, ",
            if default_only { "module.exports = " } else { "" },
            requires.join(", "),
            self.amd_head(),
            steps.join(", "),
        )
    }

    fn iife_head(&self) -> String {
        let (options, default_only) = (self.sink.options, self.joined.faces[self.chunk].default_only);
        let Some((parents, path)) = self.global_path("this").filter(|_| default_only || self.has_named_exports())
        else {
            return "(".to_owned();
        };
        let setup: String = parents.iter().map(|parent| format!("{parent};\n")).collect();
        match options.name.as_deref() {
            _ if options.extend && !default_only => format!("{setup}("),
            Some(name) if !options.extend && identifier(name) == name => format!("var {name} = ("),
            _ => format!("{setup}{path} = ("),
        }
    }

    /// Writes generated code that may hold strings and keywords.
    fn frame(&mut self, text: &str) {
        if !self.minify {
            return self.sink.text(text);
        }
        let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '$');
        let (mut in_string, mut escaped, mut spaced) = (false, false, false);
        for character in text.chars() {
            if character.is_ascii_whitespace() && !in_string {
                spaced = true;
                continue;
            }
            if std::mem::take(&mut spaced) && is_word(character) && self.sink.code.ends_with(is_word) {
                self.sink.code.push(' ');
            }
            self.sink.code.push(character);
            in_string ^= character == '"' && !escaped;
            escaped = character == '\\' && !escaped;
        }
    }

    pub fn open_script(&mut self, format: Format) {
        let head = match format {
            Format::Es | Format::Cjs => return,
            Format::Iife => self.iife_head(),
            Format::Umd => self.umd_head(),
            Format::Amd => self.amd_head(),
        };
        let own = [(format == Format::Amd, "require"), (self.has_named_exports(), "exports")];
        let own = own.into_iter().filter(|(wanted, _)| *wanted).map(|(_, name)| name.to_owned());
        let parameters: Vec<_> = own.chain(self.parameters().into_iter().filter_map(|(_, name)| name)).collect();
        self.frame(&format!("{head}function({}) {{\n", parameters.join(", ")));
    }

    pub fn mark_exports(&mut self) {
        let (options, face) = (self.sink.options, &self.joined.faces[self.chunk]);
        if !self.has_named_exports() || !(face.entry.is_some() || self.joined.linked.options.preserve_modules) {
            return;
        }
        if options.es_module.unwrap_or_else(|| face.exports.contains_key("default")) {
            self.frame("Object.defineProperty(exports, \"__esModule\", { value: true });\n");
        }
        if options.to_string_tag {
            self.frame("Object.defineProperty(exports, Symbol.toStringTag, { value: \"Module\" });\n");
        }
    }

    pub fn script_imports(&mut self, format: Format) {
        for (import, name) in self.required() {
            if format == Format::Cjs {
                let declaration = name.as_ref().map(|name| format!("const {name} = ")).unwrap_or_default();
                self.frame(&format!("{declaration}require({});\n", self.sink.path(import)));
            }
            let (Import::External(node), Some(name)) = (import, name) else { continue };
            for (slot, mode) in [(Slot::Namespace, ""), (Slot::NodeNamespace, ", 1")] {
                if let Some(namespace) = self.sink.names.get(&self.nodes.symbol(node, slot)) {
                    self.frame(&format!("const {namespace} = "));
                    self.helper("__toESM", Site::default());
                    self.frame(&format!("({name}{mode});\n"));
                }
            }
        }
        self.after_variable = false;
    }

    pub fn script_exports(&mut self, format: Format) {
        let face = &self.joined.faces[self.chunk];
        for (name, binding) in &face.exports {
            let is_set_late = |symbol| self.joined.layout.wraps[self.nodes.locate(symbol).0].is_wrapped();
            let is_steady =
                |symbol| self.nodes.declared(symbol).is_none_or(|symbol| !symbol.mutated) && !is_set_late(symbol);
            let is_live = name == "__proto__" || !binding.symbol().is_some_and(is_steady);
            if face.default_only {
                self.sink.text(if format == Format::Cjs { "module.exports" } else { "return " });
                self.code(if format == Format::Cjs { " = " } else { "" });
            } else if is_live {
                self.frame(&format!(
                    "Object.defineProperty(exports, {}, {{ enumerable: true, get: function() {{ return",
                    quoted(name)
                ));
                self.sink.text(" ");
            } else {
                self.sink.text("exports");
                member_access(name, |text| self.sink.text(text));
                self.code(" = ");
            }
            self.binding(binding, Site::default());
            self.code(if is_live && !face.default_only { "; } });\n" } else { ";\n" });
        }
        for &(_, exports) in self.shown_stars() {
            self.helper("__reExport", Site::default());
            self.code("(exports, ");
            self.symbol(exports, Site::default());
            self.code(");\n");
        }
    }

    pub fn close_script(&mut self, format: Format) {
        match format {
            Format::Es | Format::Cjs => {}
            Format::Umd | Format::Amd => self.code("});\n"),
            Format::Iife => {
                let extended = self
                    .global_path("this")
                    .filter(|_| self.sink.options.extend)
                    .map(|(_, path)| format!("{path} = {path} || {{}}"));
                let result = if self.has_named_exports() && extended.is_none() { "return exports;\n" } else { "" };
                let arguments = self.global_arguments("", extended.unwrap_or_else(|| "{}".to_owned()));
                self.frame(&format!("{result}}})({arguments});\n"));
            }
        }
    }
}
