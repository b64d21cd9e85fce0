use std::{borrow::Cow, path::Path};

use oxc::{
    allocator::Allocator,
    ast::ast::{Program, Statement},
    semantic::{Scoping, SemanticBuilder},
    span::SourceType,
    transformer::{JsxOptions, TransformOptions, Transformer},
};
use vivace_source::Diagnostic;

use crate::{
    Lang, Passes, Result, diagnostics,
    parse::{parse, parse_generated},
    passes::{DecoratorLowering, drop_labels, lower},
    runtime,
};

/// Plain JavaScript whose spans still point into the source.
pub struct Prepared<'a> {
    pub program: Program<'a>,
    pub warnings: Vec<Diagnostic>,
    /// Whether the errors that only scope analysis finds, such as a name declared twice, were looked for.
    pub checked: bool,
}

/// Parses a script, ES module or CommonJS, once and runs `passes` on its tree.
pub fn prepare<'a>(allocator: &'a Allocator, id: &str, source: &'a str, passes: &Passes) -> Result<Prepared<'a>> {
    if let Some(json) = passes.json {
        let mut program = parse(allocator, id, "", SourceType::mjs())?.program;
        program.body = parse_generated(allocator, id, &json.to_module(id, source)?)?;
        return Ok(Prepared { program, warnings: Vec::new(), checked: true });
    }
    let program = parse(allocator, id, source, passes.lang.source_type())?.program;
    let mut prepared = Prepared { program, warnings: Vec::new(), checked: false };
    if let Some(syntax) = &passes.syntax {
        let options = &syntax.options;
        if let Some(decorators) = &passes.decorators
            && !options.decorator.legacy
            && DecoratorLowering::is_needed(&prepared.program)
        {
            // Decorators have to see class fields, so only types and JSX go first.
            let mut stripping =
                TransformOptions { env: Default::default(), assumptions: Default::default(), ..options.clone() };
            stripping.typescript.remove_class_fields_without_initializer = false;
            compile_syntax(allocator, id, &mut prepared, passes, &stripping)?;
            decorators.run(allocator, id, &mut prepared.program)?;
            let lowering = TransformOptions { env: options.env, jsx: JsxOptions::disable(), ..Default::default() };
            compile_syntax(allocator, id, &mut prepared, passes, &lowering)?;
        } else if passes.lang != Lang::Js || lower::is_needed(&prepared.program, options) {
            compile_syntax(allocator, id, &mut prepared, passes, options)?;
        }
    }
    let program = &mut prepared.program;
    if !passes.drop_labels.is_empty() {
        drop_labels(allocator, program, &passes.drop_labels);
    }
    if let Some(prelude) = &passes.prelude {
        program.body.splice(..0, parse_generated(allocator, "jsxInject", prelude)?);
    }
    if !(passes.defines.is_empty() && passes.injects.is_empty()) {
        let mut scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
        let is_commonjs = passes.is_script || is_commonjs(program, &scoping);
        for defines in &passes.defines {
            scoping = defines.run(allocator, program, scoping);
        }
        for injects in &passes.injects {
            scoping = injects.run(allocator, program, scoping, is_commonjs)?;
        }
    }
    if !program.source_type.is_module() && program.body.iter().any(Statement::is_module_declaration) {
        program.source_type = program.source_type.with_module(true);
    }
    Ok(prepared)
}

/// TypeScript, JSX, refresh calls and lowering, in one traversal.
fn compile_syntax<'a>(
    allocator: &'a Allocator,
    id: &str,
    prepared: &mut Prepared<'a>,
    passes: &Passes,
    options: &TransformOptions,
) -> Result<()> {
    let program = &mut prepared.program;
    let source = program.source_text;
    let analysis = SemanticBuilder::new().with_check_syntax_error(true).with_enum_eval(true).with_excess_capacity(1.0);
    let analyzed = analysis.build(program);
    diagnostics::split("PARSE_ERROR", &analyzed.diagnostics, id, source)?;
    let scoping = analyzed.semantic.into_scoping();

    // The transformer adds imports to a module and `require` calls to anything else.
    let parsed_as = program.source_type;
    let mut options = Cow::Borrowed(options);
    if is_commonjs(program, &scoping) {
        options.to_mut().helper_loader.module_name = Cow::Borrowed(runtime::COMMONJS_PACKAGE);
    } else if !passes.is_script {
        program.source_type = parsed_as.with_module(true);
    }
    let path = Path::new(passes.file_name.as_deref().unwrap_or_default());
    let transformed = Transformer::new(allocator, path, &options).build_with_scoping(scoping, program);
    prepared.warnings.extend(diagnostics::split("TRANSFORM_ERROR", &transformed.diagnostics, id, source)?);
    prepared.checked = true;
    program.source_type = parsed_as.with_javascript(true).with_standard(options.jsx.jsx_plugin);
    Ok(())
}

fn is_commonjs(program: &Program, scoping: &Scoping) -> bool {
    let globals = scoping.root_unresolved_references();
    !program.source_type.is_module()
        && !program.body.iter().any(Statement::is_module_declaration)
        && (globals.contains_key("module") || globals.contains_key("exports"))
}
