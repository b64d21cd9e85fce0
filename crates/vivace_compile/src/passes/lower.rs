//! Tells whether plain JavaScript needs the transformer. Asking costs a fraction of running it.

use oxc::{
    ast::ast::{Program, RegExpFlags, RegExpLiteral, StaticBlock, VariableDeclaration},
    ast_visit::{VisitJs, walk_js},
    transformer::{EnvOptions, TransformOptions},
};

pub(crate) fn is_needed(program: &Program, options: &TransformOptions) -> bool {
    let env = &options.env;
    let has_plugins = options.plugins.styled_components.is_some()
        || (options.plugins.tagged_template_transform && closes_script(program.source_text));
    if has_plugins || options.jsx.refresh.is_some() || options.decorator.legacy || lacks_common_syntax(env) {
        return true;
    }
    let mut search = RareSyntax { env, found: false };
    if env.es2026.explicit_resource_management || env.es2022.class_static_block || env.regexp.set_notation {
        search.visit_program(program);
    }
    search.found
}

fn closes_script(code: &str) -> bool {
    let is_script =
        |start: usize| code.get(start + 2..start + 8).is_some_and(|name| name.eq_ignore_ascii_case("script"));
    memchr::memmem::find_iter(code.as_bytes(), "</").any(is_script)
}

fn lacks_common_syntax(env: &EnvOptions) -> bool {
    let EnvOptions { es2022, es2021, es2020, es2018, .. } = env;
    // Every engine that has all of these has the older syntax too.
    es2022.class_properties.is_some()
        || es2022.top_level_await
        || es2021.logical_assignment_operators
        || es2020.optional_chaining
        || es2020.nullish_coalescing_operator
        || es2020.export_namespace_from
        || es2018.object_rest_spread.is_some()
        || es2018.async_generator_functions
        || env.regexp.unicode_property_escapes
}

struct RareSyntax<'e> {
    env: &'e EnvOptions,
    found: bool,
}

impl<'a> VisitJs<'a> for RareSyntax<'_> {
    fn visit_variable_declaration(&mut self, declaration: &VariableDeclaration<'a>) {
        self.found |= self.env.es2026.explicit_resource_management && declaration.kind.is_using();
        walk_js::walk_variable_declaration(self, declaration);
    }

    fn visit_static_block(&mut self, block: &StaticBlock<'a>) {
        self.found |= self.env.es2022.class_static_block;
        walk_js::walk_static_block(self, block);
    }

    fn visit_reg_exp_literal(&mut self, literal: &RegExpLiteral<'a>) {
        let (lacks, regex) = (&self.env.regexp, &literal.regex);
        self.found |= (lacks.set_notation && regex.flags.contains(RegExpFlags::V))
            || (lacks.match_indices && regex.flags.contains(RegExpFlags::D))
            || (lacks.look_behind_assertions && regex.pattern.text.contains("(?<"));
    }
}
