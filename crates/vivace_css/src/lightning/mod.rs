//! Lowers and minifies with Lightning CSS.

mod options;
mod twins;

use std::{
    fmt::Display,
    sync::{Arc, RwLock},
    thread,
};

use lightningcss::{
    css_modules::{CssModuleExports, CssModuleReferences},
    error::Error,
    stylesheet::{MinifyOptions, ParserOptions, PrinterOptions, StyleSheet},
};
use parcel_sourcemap::SourceMap;
use serde::Serialize;
use vivace_source::{Diagnostic, Location, Severity, limits::STACK_SIZE};

pub use self::options::Options;
use crate::syntax::{check_balance, tokenize};

/// Shaped like the result of the npm package.
#[derive(Debug, Serialize)]
pub struct Output {
    pub code: String,
    /// Encoded mappings that lead to the input.
    pub mappings: Option<String>,
    pub exports: Option<CssModuleExports>,
    pub references: Option<CssModuleReferences>,
    pub warnings: Vec<Diagnostic>,
}

pub fn transform(code: &str, options: &Options) -> Result<Output, Box<Diagnostic>> {
    check_balance(&options.filename, code, &tokenize(code, false))?;
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || run(code, options));
        worker.ok().and_then(|worker| worker.join().ok()).unwrap_or_else(|| {
            let error = Diagnostic::error("PANIC", format!("Lightning CSS failed on {}", options.filename));
            Err(Box::new(error.with_help("Set `build.cssMinify` to 'esbuild' or false, and report the style sheet.")))
        })
    })
}

fn run(code: &str, options: &Options) -> Result<Output, Box<Diagnostic>> {
    let warnings = Arc::new(RwLock::new(Vec::new()));
    let parsing = ParserOptions {
        filename: options.filename.clone(),
        css_modules: options.modules()?,
        error_recovery: options.error_recovery,
        warnings: Some(Arc::clone(&warnings)),
        flags: options.flags(),
        ..ParserOptions::default()
    };
    let mut sheet = StyleSheet::parse(code, parsing).map_err(|error| diagnostic(&error))?;
    let targets = options.targets();
    twins::shield(&mut sheet.rules);
    let unused_symbols = options.unused_symbols.iter().cloned().collect();
    sheet.minify(MinifyOptions { targets, unused_symbols }).map_err(|error| diagnostic(&error))?;
    twins::drop_added_prefixes(&mut sheet.rules);

    let mut map = options.source_map.then(|| SourceMap::new("/"));
    if let Some(map) = &mut map {
        map.add_source(&options.filename);
    }
    let printing = PrinterOptions {
        minify: options.minify,
        source_map: map.as_mut(),
        project_root: options.project_root.as_deref(),
        targets,
        analyze_dependencies: None,
        pseudo_classes: options.pseudo_classes(),
    };
    let printed = sheet.to_css(printing).map_err(|error| diagnostic(&error))?;
    let mappings = map.and_then(|mut map| {
        let mut encoded = Vec::new();
        map.write_vlq(&mut encoded).ok()?;
        String::from_utf8(encoded).ok()
    });
    let as_warning = |error| Diagnostic { severity: Severity::Warning, ..diagnostic(error) };
    let warnings = warnings.read().expect("the parser has finished");
    let warnings = warnings.iter().map(as_warning).collect();
    Ok(Output { code: printed.code, mappings, exports: printed.exports, references: printed.references, warnings })
}

fn diagnostic<Kind: Display>(error: &Error<Kind>) -> Diagnostic {
    let mut diagnostic = Diagnostic::error("CSS_SYNTAX_ERROR", error.kind.to_string());
    if let Some(at) = &error.loc {
        diagnostic.id = Some(at.filename.clone());
        diagnostic.loc = Some(Location { line: at.line + 1, column: at.column.saturating_sub(1) });
    }
    diagnostic
}
