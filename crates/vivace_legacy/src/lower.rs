use serde::Serialize;
use swc_core::{
    common::{GLOBALS, Mark},
    ecma::{
        ast::{EsVersion, ImportDecl, ModuleDecl, ModuleItem, Program},
        transforms::{
            base::{
                fixer::{fixer, paren_remover},
                helpers::{HELPERS, Helpers},
                hygiene::{self, hygiene_with_config},
                resolver,
            },
            module::{path::Resolver, system_js},
        },
        visit::VisitMutWith,
    },
};
use swc_ecma_preset_env::transform_from_env;

use crate::{Failure, LowerOptions, Printed, helpers, is_es5, literals::Literals, options::HelperPlace, text::Text};

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Lowered {
    #[serde(skip)]
    pub printed: Printed,
    /// Names of core-js modules, such as `es.array.flat`.
    pub polyfills: Vec<String>,
    /// The shared helpers that the code reads.
    pub helpers: Vec<String>,
    /// The BigInt literals that became calls, which fail where the type itself is missing.
    pub big_ints: Vec<String>,
}

/// Lowers one finished chunk.
pub fn lower(source: String, options: &LowerOptions) -> Result<Lowered, Failure> {
    GLOBALS.set(&Default::default(), || {
        let text = Text::default();
        let mut program = text.parse(source)?;
        text.drop_annotations();
        let mut lowered = Lowered::default();
        let (unresolved, top_level) = (Mark::new(), Mark::new());
        let is_shared = matches!(options.helpers, HelperPlace::Shared(_));
        HELPERS.set(&Helpers::new(is_shared), || {
            program.mutate((resolver(unresolved, top_level, false), paren_remover(Some(&text.comments))));
            // First, because a top-level `await` becomes an async function that has to be lowered in turn.
            if options.system {
                program.mutate(system_js(Resolver::Default, unresolved, Default::default()));
            }
            if let Some(targets) = options.targets {
                let mut literals = Literals::new(&targets, unresolved);
                program.visit_mut_with(&mut literals);
                lowered.big_ints = literals.big_ints;
                program.mutate(transform_from_env(
                    unresolved,
                    Some(&text.comments),
                    options.env(targets),
                    options.assumptions,
                ));
                let polyfills = take_imports(&mut program, |path| {
                    path.starts_with("core-js/modules/") || path.starts_with("regenerator-runtime/")
                });
                let names =
                    polyfills.iter().filter_map(|import| import.src.value.as_str()?.strip_prefix("core-js/modules/"));
                lowered.polyfills = names.map(|name| name.trim_end_matches(".js").to_owned()).collect();
            }
            lowered.helpers = helpers::place(&mut program, &options.helpers, unresolved);
        });
        if !options.only_polyfills {
            let config = hygiene::Config { top_level_mark: top_level, ..hygiene::Config::hygiene_default() };
            program.mutate((hygiene_with_config(config), fixer(Some(&text.comments))));
            let edition = if options.targets.is_some_and(is_es5) { EsVersion::Es5 } else { EsVersion::Es2020 };
            lowered.printed = text.print(&program, edition, options.sourcemap)?;
        }
        Ok(lowered)
    })
}

/// Removes the imports that a pass added for the paths which `is_wanted`. Those of the source have positions.
pub(crate) fn take_imports(program: &mut Program, is_wanted: impl Fn(&str) -> bool) -> Vec<ImportDecl> {
    let Program::Module(module) = program else { return Vec::new() };
    let taken = module.body.extract_if(.., |item| match item {
        ModuleItem::ModuleDecl(ModuleDecl::Import(import)) => {
            import.src.span.is_dummy() && import.src.value.as_str().is_some_and(&is_wanted)
        }
        _ => false,
    });
    taken.filter_map(|item| item.module_decl()?.import()).collect()
}
