//! Reduces one module to facts and a fragment, with a single parse.

use serde::{Deserialize, Serialize};
use vivace_compile::Passes;
use vivace_source::Diagnostic;

use crate::{facts::Facts, graph::DeclaredFormat, options::CompileOptions};

#[derive(Debug, Serialize, Deserialize)]
pub struct CompiledModule {
    pub facts: Facts,
    pub warnings: Vec<Diagnostic>,
}

pub struct ModuleSource<'a> {
    /// Appears in diagnostics only.
    pub id: &'a str,
    pub code: &'a str,
    pub passes: &'a Passes,
    pub declared_format: DeclaredFormat,
}

pub fn compile_module(_source: &ModuleSource, _options: &CompileOptions) -> Result<CompiledModule, Vec<Diagnostic>> {
    Err(vec![Diagnostic::error("UNSUPPORTED", "Modules cannot be compiled yet")])
}
