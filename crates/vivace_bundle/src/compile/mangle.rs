//! Gives inner scopes their final names, and records what the names at the top of a chunk must avoid.

use std::sync::LazyLock;

use oxc::{
    allocator::Allocator,
    ast::ast::Program,
    mangler::{MangleOptions, MangleOptionsKeepNames, Mangler, base54},
    semantic::{Scoping, Semantic, SymbolId},
    str::CompactStr,
    syntax::class::ClassId,
};
use oxc_index::IndexVec;
use rustc_hash::FxHashMap;

use super::{interface::Roots, markers::Markers};
use crate::{facts::Facts, options::CompileOptions};

pub type PrivateNames = IndexVec<ClassId, FxHashMap<String, CompactStr>>;

#[derive(Default)]
pub struct ScopeNames {
    /// For each scope, how many of the shortest names it and the scopes around it take.
    pub shadows: Vec<u32>,
    pub private: Option<PrivateNames>,
}

pub fn name_scopes<'a>(
    arena: &'a Allocator,
    semantic: &mut Semantic,
    program: &Program<'a>,
    roots: &Roots<'a>,
    markers: &Markers,
    facts: &mut Facts,
    options: &CompileOptions,
) -> ScopeNames {
    // Before mangling, so that no short name is passed over because the top level has it.
    mark_roots(semantic.scoping_mut(), roots, !facts.is_commonjs && options.minify);
    let mut names = ScopeNames::default();
    if options.minify {
        let keep_names = MangleOptionsKeepNames { function: options.keep_names, class: options.keep_names };
        let mangle = MangleOptions { top_level: Some(facts.is_commonjs), keep_names, ..MangleOptions::default() };
        let mangler = Mangler::new_with_temp_allocator(arena).with_options(mangle);
        names.private = Some(mangler.build_with_semantic(semantic, program));
    } else if !facts.is_commonjs {
        free_commonjs_names(arena, semantic.scoping_mut(), program.source_text);
    }
    mark_roots(semantic.scoping_mut(), roots, false);

    let scoping = semantic.scoping();
    facts.globals = scoping.root_unresolved_references().keys().map(|name| name.as_str().into()).collect();
    names.shadows = vec![0; scoping.scopes_len()];
    for symbol in scoping.symbol_ids() {
        let (name, scope) = (scoping.symbol_name(symbol), scoping.symbol_scope_id(symbol));
        if name.starts_with(markers.prefix.as_str()) {
            continue;
        }
        if !options.minify {
            facts.inner_names.push(name.into());
        } else if let Some(rank) = rank_of(name).filter(|&rank| (rank as usize) < scoping.symbols_len() + 64) {
            names.shadows[scope.index()] = names.shadows[scope.index()].max(rank + 1);
        } else {
            facts.globals.push(name.into());
        }
    }
    for scope in scoping.scope_descendants_from_root() {
        let outer = scoping.scope_parent_id(scope).map_or(0, |parent| names.shadows[parent.index()]);
        names.shadows[scope.index()] = names.shadows[scope.index()].max(outer);
    }
    for list in [&mut facts.globals, &mut facts.inner_names] {
        list.sort_unstable();
        list.dedup();
    }
    names
}

/// In `cjs` output these stand in for `import.meta` and `import()`, as in `const require = make(import.meta.url)`.
fn free_commonjs_names(arena: &Allocator, scoping: &mut Scoping, source: &str) {
    let has_eval = scoping.scope_flags(scoping.root_scope_id()).contains_direct_eval();
    for symbol in (0..scoping.symbols_len()).map(SymbolId::from_usize) {
        let name = scoping.symbol_name(symbol);
        let hides = matches!(name, "require" | "__filename" | "__dirname");
        if hides && !has_eval && (source.contains("import.meta") || source.contains("import(")) {
            let free = (1..).map(|count| format!("{name}${count}")).find(|name| !source.contains(name));
            scoping.set_symbol_name(symbol, arena.alloc_str(&free.unwrap_or_default()).into());
        }
    }
}

fn mark_roots(scoping: &mut Scoping, roots: &Roots, rekey: bool) {
    let root_scope = scoping.root_scope_id();
    for (index, root) in roots.iter().enumerate() {
        let Some((_, marker)) = *root else { continue };
        if rekey && scoping.symbol_scope_id(SymbolId::from_usize(index)) == root_scope {
            scoping.rename_symbol(SymbolId::from_usize(index), root_scope, marker);
        } else {
            scoping.set_symbol_name(SymbolId::from_usize(index), marker);
        }
    }
}

/// The inverse of [`base54`], for names of up to three characters.
fn rank_of(name: &str) -> Option<u32> {
    static DIGITS: LazyLock<[u32; 128]> = LazyLock::new(|| {
        let mut digits = [0; 128];
        for digit in 0..64 {
            digits[usize::from(base54(54 * (digit + 1)).as_bytes()[1])] = digit;
        }
        digits
    });
    let digit = |byte: u8| DIGITS.get(usize::from(byte)).copied();
    match *name.as_bytes() {
        [first] => digit(first),
        [first, second] => Some(digit(first)? + 54 * (digit(second)? + 1)),
        [first, second, third] => Some(digit(first)? + 54 * (digit(second)? + 1 + 64 * (digit(third)? + 1))),
        _ => None,
    }
}
