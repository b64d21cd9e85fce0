//! Reduces one module to facts and a fragment, with a single parse.

mod annotations;
mod behaviour;
mod commonjs;
mod declarations;
mod dynamic_usage;
mod holes;
mod interface;
mod mangle;
mod markers;
mod print;
mod purity;
mod requests;
mod shapes;
mod simplify;
mod split;
mod walk;

use oxc::{allocator::Allocator, semantic::SemanticBuilder};
use serde::{Deserialize, Serialize};
use vivace_cache::{Cache, Key};
use vivace_compile::{Passes, Prepared, prepare, with_arena};
use vivace_source::Diagnostic;

use self::{holes::HoleCutter, interface::Interface, markers::Markers};
use crate::{
    facts::{Constant, Facts},
    fragment::Fragment,
    graph::DeclaredFormat,
    options::CompileOptions,
};

#[derive(Debug, Serialize, Deserialize)]
pub struct CompiledModule {
    pub facts: Facts,
    pub fragment: Fragment,
    pub warnings: Vec<Diagnostic>,
}

pub struct ModuleSource<'a> {
    /// Appears in diagnostics only.
    pub id: &'a str,
    pub code: &'a str,
    pub passes: &'a Passes,
    pub declared_format: DeclaredFormat,
}

impl ModuleSource<'_> {
    /// Covers all that its compiled form depends on.
    pub(crate) fn key(&self, stable_id: &str, options: &CompileOptions, constants: &[(String, Constant)]) -> Key {
        let constants = postcard::to_stdvec(constants).unwrap_or_default();
        Key::of(&("module", stable_id, self.code, self.passes, self.declared_format, options, constants))
    }

    pub(crate) fn stored(&self, cache: &Cache, key: Key) -> Option<CompiledModule> {
        let mut compiled: CompiledModule = cache.get(key)?;
        // The project may have moved since.
        compiled.warnings.iter_mut().for_each(|warning| warning.id = Some(self.id.to_owned()));
        Some(compiled)
    }
}

pub fn compile_module(source: &ModuleSource, options: &CompileOptions) -> Result<CompiledModule, Vec<Diagnostic>> {
    compile_with_constants(source, options, &[])
}

/// `constants` gives the values of imports, by their local names.
pub(crate) fn compile_with_constants(
    source: &ModuleSource,
    options: &CompileOptions,
    constants: &[(String, Constant)],
) -> Result<CompiledModule, Vec<Diagnostic>> {
    with_arena(|arena| compile_in(arena, source, options, constants))
}

fn compile_in<'a>(
    arena: &'a Allocator,
    source: &ModuleSource<'a>,
    options: &CompileOptions,
    constants: &[(String, Constant)],
) -> Result<CompiledModule, Vec<Diagnostic>> {
    let Prepared { mut program, mut warnings, checked } = prepare(arena, source.id, source.code, source.passes)?;
    if options.requests_only {
        return Ok(CompiledModule {
            facts: requests::read(&program, source.code),
            fragment: Fragment::default(),
            warnings,
        });
    }
    interface::check_phases(&program, source, &mut warnings)?;
    let mut interface = Interface::read(&program);
    let (scoping, stats, is_commonjs) =
        commonjs::analyze(arena, &mut program, source, checked, options.context.as_deref())?;
    interface.facts.is_commonjs = is_commonjs;
    interface.take_prologue(&mut program, source, &mut warnings);
    interface.refuse_assigned_imports(&scoping, source)?;
    simplify::simplify(arena, &mut program, scoping, options, constants);

    let mut markers = Markers::new(arena, source.code);
    let was_var = split::split(arena, &mut program, &mut interface, options.keep_names);
    let builder = SemanticBuilder::new().with_stats(stats);
    let mut semantic =
        builder.with_build_nodes(options.minify).with_class_table(options.minify).build(&program).semantic;
    let roots = interface.adopt_roots(semantic.scoping(), &mut markers);
    let names = mangle::name_scopes(arena, &mut semantic, &program, &roots, &markers, &mut interface.facts, options);
    let scoping = semantic.into_scoping();
    program.body.retain(|statement| !statement.is_module_declaration());
    if is_commonjs {
        commonjs::take_parameters(&mut program, &scoping, &mut interface.facts);
    }

    let mut cutter = HoleCutter::new(arena, &scoping, &roots, &names.shadows, &mut interface, &mut markers, options);
    cutter.cut(&mut program, &was_var);
    if let Some(offset) = cutter.eval_offset {
        let warning = Diagnostic::warning("EVAL", "A direct `eval` keeps this module from being shaken and minified");
        let help = "Write `(0, eval)(code)` if the code needs no local variables.";
        warnings.push(warning.at(source.id, source.code, offset).with_help(help));
    }
    let mut facts = interface.finish();
    let fragment = print::print(arena, &mut program, scoping, names.private, &mut markers, &mut facts, options);
    Ok(CompiledModule { facts, fragment, warnings })
}
