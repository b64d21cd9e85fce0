//! Minifies finished text: a whole chunk, or whatever a build script passes.

use oxc::{
    codegen::{Codegen, CodegenOptions, CommentOptions, LegalComment},
    minifier::{
        CompressOptions, CompressOptionsKeepNames, CompressOptionsUnused, MangleOptions, MangleOptionsKeepNames,
        Minifier, MinifierOptions, PropertyReadSideEffects, TreeShakeOptions,
    },
    span::SourceType,
    transformer::Engine,
};
use serde::Deserialize;
use serde_json::Value;
use vivace_source::Diagnostic;

use crate::{
    Result, Transformed, es5,
    options::engines,
    parse::{parse, with_arena},
    transform::print,
};

/// The shape of `output.minify` and of the public `minify`. Each step is `false`, `true` or its own options.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct MinifyOptions {
    /// Top-level names are private, as in an ES module. Code with an import or an export is one anyway.
    pub module: bool,
    pub compress: Value,
    pub mangle: Value,
    pub codegen: Value,
    pub sourcemap: bool,
}

pub fn minify(id: &str, source: &str, options: &MinifyOptions) -> Result<Transformed> {
    let compress = (options.compress != false).then(|| compress(&options.compress)).transpose();
    let mut compress = compress.map_err(|message| vec![Diagnostic::error("INVALID_OPTION", message)])?;
    let target = &options.compress["target"];
    let is_es5 = *target == "es5" || strings(target).any(|name| name == "es5");
    if let Some(edition) = compress.as_mut().filter(|_| is_es5).and_then(|it| it.target.get_mut(&Engine::Es)) {
        edition.0 = 5;
    }
    let mangle = (options.mangle != false).then(|| mangle(&options.mangle));
    let minified = with_arena(|arena| {
        // A plugin may have turned an ES chunk into a classic script, which needs its "use strict".
        let is_module = options.module && memchr::memmem::find(source.as_bytes(), b"System.register(").is_none();
        let source_type = if is_module { SourceType::mjs() } else { SourceType::unambiguous() };
        let mut program = parse(arena, id, source, source_type)?.program;
        let names =
            Minifier::new(MinifierOptions { mangle, mangle_properties: None, compress }).minify(arena, &mut program);
        let printer =
            Codegen::new().with_scoping(names.scoping).with_private_member_mappings(names.class_private_mappings);
        Result::Ok(print(printer, codegen(&options.codegen), &program, options.sourcemap.then_some(id)))
    })?;
    if is_es5 { es5::restore(id, minified) } else { Ok(minified) }
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn keeps_name(options: &Value, kind: &str) -> bool {
    options["keepNames"] == true || options["keepNames"][kind] == true
}

fn compress(options: &Value) -> std::result::Result<CompressOptions, String> {
    let treeshake = &options["treeshake"];
    Ok(CompressOptions {
        target: engines(&[&options["target"]])?,
        drop_debugger: options["dropDebugger"] != false,
        drop_console: options["dropConsole"] == true,
        join_vars: options["joinVars"] != false,
        sequences: options["sequences"] != false,
        unused: match &options["unused"] {
            Value::Bool(false) => CompressOptionsUnused::Keep,
            Value::String(_) => CompressOptionsUnused::KeepAssign,
            _ => CompressOptionsUnused::Remove,
        },
        keep_names: CompressOptionsKeepNames {
            function: keeps_name(options, "function"),
            class: keeps_name(options, "class"),
        },
        treeshake: TreeShakeOptions {
            annotations: treeshake["annotations"] != false,
            manual_pure_functions: strings(&treeshake["manualPureFunctions"]).map(str::to_owned).collect(),
            property_read_side_effects: if treeshake["propertyReadSideEffects"] == false {
                PropertyReadSideEffects::None
            } else {
                PropertyReadSideEffects::All
            },
            property_write_side_effects: treeshake["propertyWriteSideEffects"] != false,
            unknown_global_side_effects: treeshake["unknownGlobalSideEffects"] != false,
            invalid_import_side_effects: treeshake["invalidImportSideEffects"] == true,
        },
        drop_labels: strings(&options["dropLabels"]).map(str::to_owned).collect(),
        max_iterations: options["maxIterations"].as_u64().map(|count| count.min(255) as u8),
    })
}

fn mangle(options: &Value) -> MangleOptions {
    MangleOptions {
        top_level: options["toplevel"].as_bool(),
        keep_names: MangleOptionsKeepNames {
            function: keeps_name(options, "function"),
            class: keeps_name(options, "class"),
        },
        reserved: strings(&options["reserved"]).map(Into::into).collect(),
        debug: options["debug"] == true,
    }
}

fn codegen(options: &Value) -> CodegenOptions {
    let minify = *options != false && options["removeWhitespace"] != false;
    let mut comments = if minify { CommentOptions::disabled() } else { CommentOptions::default() };
    comments.annotation |= options["annotations"] == true;
    match options["legalComments"].as_str() {
        Some("inline") => comments.legal = LegalComment::Inline,
        Some("eof") => comments.legal = LegalComment::Eof,
        Some(_) => comments.legal = LegalComment::None,
        None => {}
    }
    CodegenOptions { minify, comments, ..CodegenOptions::default() }
}
