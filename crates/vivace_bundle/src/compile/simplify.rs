//! Folds constants and drops dead code, and compresses when minifying.

use std::cell::RefCell;

use oxc::{
    allocator::Allocator,
    ast::{ast::*, builder::AstBuilder},
    ast_visit::{VisitMut, walk_mut},
    minifier::{
        CompressOptions, CompressOptionsKeepNames, CompressOptionsUnused, Compressor, PropertyReadSideEffects,
        TreeShakeOptions,
    },
    semantic::{Scoping, SemanticBuilder},
    span::Span,
    transformer::EngineTargets,
};

use super::annotations::guard_calls;
use crate::{facts::Constant, options::CompileOptions};

pub fn simplify<'a>(
    arena: &'a Allocator,
    program: &mut Program<'a>,
    mut scoping: Scoping,
    options: &CompileOptions,
    constants: &[(String, Constant)],
) {
    if !constants.is_empty() {
        Inliner { arena, scoping: &scoping, constants }.visit_program(program);
        scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    }
    if options.minify {
        let compress = compress_options(CompressOptions::smallest(), options);
        guard_calls(arena, program, |program| {
            _ = Compressor::new(arena).build_with_scoping(program, scoping, compress)
        });
    } else if !options.treeshake.disabled {
        let compress = compress_options(CompressOptions::dce(), options);
        Compressor::new(arena).dead_code_elimination_with_scoping(program, scoping, compress);
    }
    program.directives.clear();
}

pub fn property_reads(options: &CompileOptions) -> PropertyReadSideEffects {
    if options.treeshake.pure_property_reads { PropertyReadSideEffects::None } else { PropertyReadSideEffects::All }
}

fn compress_options(base: CompressOptions, options: &CompileOptions) -> CompressOptions {
    let treeshake = &options.treeshake;
    CompressOptions {
        target: engines(&options.target),
        drop_console: options.drop_console,
        drop_debugger: options.drop_debugger,
        keep_names: if options.keep_names { CompressOptionsKeepNames::all_true() } else { base.keep_names },
        unused: if treeshake.disabled { CompressOptionsUnused::Keep } else { base.unused },
        treeshake: TreeShakeOptions {
            annotations: !treeshake.ignore_annotations,
            manual_pure_functions: treeshake.manual_pure_functions.clone(),
            property_read_side_effects: property_reads(options),
            unknown_global_side_effects: !treeshake.pure_unknown_globals,
            ..TreeShakeOptions::default()
        },
        ..base
    }
}

/// Every module of a build has the same list, and reading it costs as much as simplifying a small one.
fn engines(target: &[String]) -> EngineTargets {
    thread_local! {
        static LAST: RefCell<(Vec<String>, EngineTargets)> = RefCell::default();
    }
    LAST.with_borrow_mut(|last| {
        if last.0 != target {
            *last = (target.to_vec(), EngineTargets::from_target_list(target).unwrap_or_default());
        }
        last.1.clone()
    })
}

struct Inliner<'a, 's> {
    arena: &'a Allocator,
    scoping: &'s Scoping,
    constants: &'s [(String, Constant)],
}

impl<'a> Inliner<'a, '_> {
    fn literal(&self, span: Span, constant: &Constant) -> Expression<'a> {
        let builder = &AstBuilder::new(self.arena);
        match constant {
            Constant::Undefined => Expression::new_void_0(span, builder),
            Constant::Null => Expression::new_null_literal(span, builder),
            Constant::Boolean(value) => Expression::new_boolean_literal(span, *value, builder),
            Constant::Number(value) => {
                Expression::new_numeric_literal(span, *value, None, NumberBase::Decimal, builder)
            }
            Constant::String(value) => Expression::new_string_literal(span, self.arena.alloc_str(value), None, builder),
        }
    }
}

impl<'a> VisitMut<'a> for Inliner<'a, '_> {
    fn visit_expression(&mut self, expression: &mut Expression<'a>) {
        let Expression::Identifier(identifier) = expression else { return walk_mut::walk_expression(self, expression) };
        if let Some((_, constant)) = self.constants.iter().find(|(name, _)| identifier.name == name.as_str())
            && let Some(symbol) = self.scoping.get_reference(identifier.reference_id()).symbol_id()
            && self.scoping.symbol_scope_id(symbol) == self.scoping.root_scope_id()
        {
            *expression = self.literal(identifier.span, constant);
        }
    }
}
