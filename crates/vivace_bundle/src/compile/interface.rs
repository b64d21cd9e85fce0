//! A module's requests, imports, exports and top-level symbols.

use oxc::{
    ast::ast::*,
    semantic::{Scoping, SymbolFlags, SymbolId},
    str::Ident,
};
use oxc_ecmascript::BoundNames;
use rustc_hash::FxHashMap;
use vivace_source::Diagnostic;

use super::{ModuleSource, markers::Markers};
use crate::{
    facts::{Export, Facts, Import, Name, Request, RequestKind, Symbol, SymbolKind},
    fragment::HoleKind,
};

/// The binding that an anonymous default export gets in the tree.
pub const DEFAULT_BINDING: &str = "*default*";

/// For each of oxc's symbols that is visible to the linker: its index in the facts, and its marker.
pub type Roots<'a> = Vec<Option<(u32, Ident<'a>)>>;

/// `import defer` works as a plain import, but for when its module runs. `import source` has no such fallback.
pub fn check_phases(
    program: &Program,
    source: &ModuleSource,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Vec<Diagnostic>> {
    for statement in &program.body {
        let Statement::ImportDeclaration(import) = statement else { continue };
        let place = |diagnostic: Diagnostic| {
            diagnostic.at(source.id, source.code, import.span.start).with_help("Use a plain `import` or `import()`.")
        };
        match import.phase {
            Some(ImportPhase::Source) => {
                return Err(vec![place(Diagnostic::error(
                    "UNSUPPORTED_FEATURE",
                    "`import source` cannot be bundled yet",
                ))]);
            }
            Some(ImportPhase::Defer) => {
                let message = "`import defer` is bundled as a plain import, so its module runs at once";
                warnings.push(place(Diagnostic::warning("UNSUPPORTED_FEATURE", message)));
            }
            None => {}
        }
    }
    Ok(())
}

#[derive(Default)]
pub struct Interface<'a> {
    pub facts: Facts,
    symbols: FxHashMap<&'a str, u32>,
    requests: FxHashMap<(&'a str, RequestKind), u32>,
}

impl<'a> Interface<'a> {
    /// Reads the tree before it is simplified, so that an unused import is still checked.
    pub fn read(program: &Program<'a>) -> Self {
        let mut interface = Self::default();
        for declaration in program.body.iter().filter_map(Statement::as_module_declaration) {
            interface.read_declaration(declaration);
        }
        interface
    }

    fn read_declaration(&mut self, declaration: &ModuleDeclaration<'a>) {
        match declaration {
            ModuleDeclaration::ImportDeclaration(import) => {
                let request = self.static_request(&import.source, import.with_clause.as_deref());
                let specifiers = import.specifiers.as_ref().map_or(&[][..], |specifiers| specifiers.as_slice());
                self.facts.requests[request as usize].bare |= specifiers.is_empty();
                for specifier in specifiers {
                    let name = match specifier {
                        ImportDeclarationSpecifier::ImportSpecifier(named) => Some(named.imported.name().as_str()),
                        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default"),
                        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
                    };
                    let symbol = self.symbol(specifier.local().name.as_str());
                    self.import(symbol, request, name, oxc::span::GetSpan::span(specifier).start);
                }
            }
            ModuleDeclaration::ExportFromDeclaration(export) => {
                let request = self.static_request(&export.source, export.with_clause.as_deref());
                self.facts.requests[request as usize].bare |= export.specifiers.is_empty();
                for specifier in &export.specifiers {
                    let symbol = self.add_symbol(Symbol::default());
                    self.import(symbol, request, Some(specifier.local.name().as_str()), specifier.span.start);
                    self.export(specifier.exported.name().as_str(), symbol);
                }
            }
            ModuleDeclaration::ExportAllDeclaration(export) => {
                let request = self.static_request(&export.source, export.with_clause.as_deref());
                let Some(name) = &export.exported else { return self.facts.stars.push(request) };
                let symbol = self.add_symbol(Symbol::default());
                self.import(symbol, request, None, export.span.start);
                self.export(name.name().as_str(), symbol);
            }
            ModuleDeclaration::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let symbol = self.symbol(specifier.local.name().as_str());
                    self.export(specifier.exported.name().as_str(), symbol);
                }
            }
            ModuleDeclaration::ExportDeclaration(export) => export.declaration.bound_names(&mut |binding| {
                let symbol = self.symbol(binding.name.as_str());
                self.export(binding.name.as_str(), symbol);
            }),
            // Simplifying can change what a default export is called, so it is read when the module is split.
            _ => {}
        }
    }

    /// Moves the hashbang and the directives into the facts: only an entry's reach the output.
    pub fn take_prologue(&mut self, program: &mut Program<'a>, source: &ModuleSource, warnings: &mut Vec<Diagnostic>) {
        self.facts.hashbang = program.hashbang.take().map(|hashbang| hashbang.value.to_string());
        for directive in &program.directives {
            self.facts.directives.push(directive.directive.to_string());
            if !directive.is_use_strict() && !self.facts.is_commonjs && !source.id.contains("node_modules") {
                let message = format!("The directive \"{}\" is kept only in an entry module", directive.directive);
                let warning = Diagnostic::warning("MODULE_LEVEL_DIRECTIVE", message);
                warnings.push(warning.at(source.id, source.code, directive.span.start));
            }
        }
    }

    pub fn refuse_assigned_imports(&self, scoping: &Scoping, source: &ModuleSource) -> Result<(), Vec<Diagnostic>> {
        for import in &self.facts.imports {
            let name = self.facts.symbols[import.symbol as usize].name.as_str();
            let Some(symbol) = scoping.get_root_binding(Ident::from(name)) else { continue };
            if scoping.get_resolved_references(symbol).any(|reference| reference.is_write()) {
                let error = Diagnostic::error("ASSIGN_TO_IMPORT", format!("Cannot assign to import \"{name}\""));
                let help = "Export a function that changes it from the module that declares it.";
                return Err(vec![error.at(source.id, source.code, import.offset).with_help(help)]);
            }
        }
        Ok(())
    }

    /// Makes a symbol of each top-level binding. Those of CommonJS stay inside its wrapper.
    pub fn adopt_roots(&mut self, scoping: &Scoping, markers: &mut Markers<'a>) -> Roots<'a> {
        let root = scoping.root_scope_id();
        self.facts.has_eval = scoping.root_scope_flags().contains_direct_eval();
        let adopt = |id| {
            let flags = scoping.symbol_flags(id);
            let is_import = flags.contains(SymbolFlags::Import);
            if scoping.symbol_scope_id(id) != root || (self.facts.is_commonjs && !is_import) {
                return None;
            }
            let name = scoping.symbol_name(id);
            let index = match self.symbols.get(name) {
                Some(&index) => index,
                None => self.add_symbol(Symbol { name: name.into(), ..Symbol::default() }),
            };
            let symbol = &mut self.facts.symbols[index as usize];
            symbol.mutated = self.facts.has_eval || !scoping.symbol_redeclarations(id).is_empty();
            symbol.mutated |= scoping.get_resolved_references(id).any(|reference| reference.is_write());
            symbol.pure_call = !symbol.mutated && scoping.no_side_effects().contains(&id);
            Some((index, markers.hole(HoleKind::Symbol(index))))
        };
        let mut roots: Roots = scoping.symbol_ids().map(adopt).collect();
        // `catch (e) { var e = 1 }` sets the parameter and declares the variable, so the two keep one name.
        let is_caught = |id: &SymbolId| scoping.symbol_flags(*id).contains(SymbolFlags::CatchVariable);
        for id in scoping.symbol_ids().filter(is_caught) {
            if let Some(variable) = scoping.get_root_binding(scoping.symbol_ident(id)).filter(is_caught) {
                roots[id.index()] = roots[variable.index()];
            }
        }
        roots
    }

    pub fn finish(mut self) -> Facts {
        if let Some(&symbol) = self.symbols.get(DEFAULT_BINDING) {
            self.facts.symbols[symbol as usize].name.clear();
        }
        self.facts.exports.sort_by(|left, right| left.name.cmp(&right.name));
        self.facts.trim();
        self.facts
    }

    pub fn symbol(&mut self, name: &'a str) -> u32 {
        if let Some(&symbol) = self.symbols.get(name) {
            return symbol;
        }
        let symbol = self.add_symbol(Symbol { name: name.into(), ..Symbol::default() });
        self.symbols.insert(name, symbol);
        symbol
    }

    pub fn add_symbol(&mut self, symbol: Symbol) -> u32 {
        self.facts.symbols.push(symbol);
        self.facts.symbols.len() as u32 - 1
    }

    pub fn import(&mut self, symbol: u32, request: u32, name: Option<&str>, offset: u32) {
        self.facts.symbols[symbol as usize].kind = SymbolKind::Import(self.facts.imports.len() as u32);
        let name = name.map(Name::from);
        self.facts.imports.push(Import { symbol, request, name, offset, used_locally: false, tested: false });
    }

    pub fn export(&mut self, name: &str, symbol: u32) {
        self.facts.exports.push(Export { name: name.into(), symbol });
    }

    fn static_request(&mut self, source: &StringLiteral<'a>, clause: Option<&WithClause<'a>>) -> u32 {
        let request = self.request(source.value.as_str(), RequestKind::Static, source.span.start, false);
        if let Some(clause) = clause {
            let pair = |entry: &ImportAttribute| (entry.key.as_arena_str().to_string(), entry.value.value.to_string());
            self.facts.requests[request as usize].attributes = clause.with_entries.iter().map(pair).collect();
        }
        request
    }

    pub fn request(&mut self, specifier: &'a str, kind: RequestKind, offset: u32, optional: bool) -> u32 {
        let requests = &mut self.facts.requests;
        let index = *self.requests.entry((specifier, kind)).or_insert_with(|| {
            let specifier = specifier.into();
            requests.push(Request { specifier, kind, attributes: Vec::new(), offset, optional, bare: false });
            requests.len() as u32 - 1
        });
        requests[index as usize].optional &= optional;
        index
    }
}
