use oxc::{
    ast::ast::Program,
    codegen::{Codegen, CodegenOptions},
};
use vivace_source::{Diagnostic, SourceMap};

use crate::{Passes, Result, parse::with_arena, prepare};

pub struct Transformed {
    pub code: String,
    /// `None` if none was asked for, or if no position moved. JSON has a map with no mappings.
    pub map: Option<SourceMap>,
    pub warnings: Vec<Diagnostic>,
}

/// Runs `passes` and prints the result. The map's one source is `id`.
pub fn transform(id: &str, source: &str, passes: &Passes, sourcemap: bool) -> Result<Transformed> {
    let mut result = if let Some(json) = passes.json {
        Transformed { code: json.to_module(id, source)?, map: sourcemap.then(SourceMap::default), warnings: Vec::new() }
    } else if passes.changes_tree() {
        with_arena(|arena| {
            let prepared = prepare(arena, id, source, passes)?;
            let printed = print(Codegen::new(), CodegenOptions::default(), &prepared.program, sourcemap.then_some(id));
            Result::Ok(Transformed { warnings: prepared.warnings, ..printed })
        })?
    } else {
        Transformed { code: source.to_owned(), map: None, warnings: Vec::new() }
    };
    if let Some(footer) = passes.refresh_wrapper.as_ref().and_then(|wrapper| wrapper.footer(&result.code)) {
        result.code.push_str(&footer);
    }
    Ok(result)
}

pub(crate) fn print<'a>(
    codegen: Codegen<'a>,
    options: CodegenOptions,
    program: &Program<'a>,
    mapped_as: Option<&str>,
) -> Transformed {
    let printed =
        codegen.with_options(CodegenOptions { source_map_path: mapped_as.map(Into::into), ..options }).build(program);
    Transformed { code: printed.code, map: printed.map.map(SourceMap::from), warnings: Vec::new() }
}
