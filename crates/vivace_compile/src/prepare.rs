use oxc::{allocator::Allocator, ast::ast::Program, parser::Parser, span::SourceType};
use serde::{Deserialize, Serialize};
use vivace_source::Diagnostic;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lang {
    #[default]
    Js,
    Jsx,
    Ts,
    Tsx,
}

/// The native work to do on one tree. With the text, it determines the result.
#[derive(Debug, Clone, Default, Hash)]
pub struct Passes {
    pub lang: Lang,
}

/// Plain JavaScript whose spans still point into the source.
pub struct Prepared<'a> {
    pub program: Program<'a>,
    pub warnings: Vec<Diagnostic>,
}

/// Parses a script, ES module or CommonJS, once and runs `passes` on its tree.
pub fn prepare<'a>(
    allocator: &'a Allocator,
    id: &str,
    source: &'a str,
    passes: &Passes,
) -> Result<Prepared<'a>, Vec<Diagnostic>> {
    let source_type = SourceType::unambiguous().with_jsx(passes.lang == Lang::Jsx);
    let parsed = Parser::new(allocator, source, source_type).parse();
    if parsed.panicked {
        return Err(vec![Diagnostic::error("PARSE_ERROR", "Invalid syntax").at(id, source, 0)]);
    }
    Ok(Prepared { program: parsed.program, warnings: Vec::new() })
}
