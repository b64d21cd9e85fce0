use swc_core::{
    common::{GLOBALS, Mark},
    ecma::{
        ast::EsVersion,
        transforms::{
            base::{
                fixer::fixer,
                helpers::{HELPERS, Helpers, inject_helpers},
                hygiene::{self, hygiene_with_config},
                resolver,
            },
            proposal::decorator_2023_11::decorator_2023_11,
        },
    },
};

use crate::{Failure, Printed, text::Text};

/// Lowers standard decorators and `accessor` fields to ES2022. The result always has a map.
pub fn lower_decorators(source: String) -> Result<Printed, Failure> {
    GLOBALS.set(&Default::default(), || {
        let text = Text::default();
        let mut program = text.parse(source)?;
        let (unresolved, top_level) = (Mark::new(), Mark::new());
        let config =
            hygiene::Config { top_level_mark: top_level, keep_class_names: true, ..hygiene::Config::hygiene_default() };
        HELPERS.set(&Helpers::new(false), || {
            program.mutate((resolver(unresolved, top_level, false), decorator_2023_11(), inject_helpers(unresolved)));
        });
        program.mutate((hygiene_with_config(config), fixer(Some(&text.comments))));
        text.print(&program, EsVersion::latest(), true)
    })
}
