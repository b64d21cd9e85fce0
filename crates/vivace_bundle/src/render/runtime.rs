//! The helpers, compiled like any module.

use std::sync::{Arc, OnceLock};

use vivace_compile::Passes;
use vivace_source::Diagnostic;

use crate::{
    compile::{CompiledModule, ModuleSource, compile_module},
    graph::DeclaredFormat,
    options::CompileOptions,
};

type Outcome = Result<Arc<CompiledModule>, Vec<Diagnostic>>;

pub fn compiled(minify: bool) -> Outcome {
    static COMPILED: [OnceLock<Outcome>; 2] = [OnceLock::new(), OnceLock::new()];
    let compile = || {
        let code = include_str!("runtime.js");
        let source = ModuleSource {
            id: "runtime.js",
            code,
            passes: &Passes::default(),
            declared_format: DeclaredFormat::Module,
        };
        let options = CompileOptions { minify, target: vec!["es2015".to_owned()], ..CompileOptions::default() };
        compile_module(&source, &options).map(Arc::new)
    };
    COMPILED[usize::from(minify)].get_or_init(compile).clone()
}
