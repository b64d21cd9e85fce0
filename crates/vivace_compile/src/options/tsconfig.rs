//! The transform options that a tsconfig implies.

use serde_json::{Value, json};
use vivace_resolve::TsConfig;

pub(super) fn compiler_options(tsconfig: &TsConfig) -> Value {
    let options = &tsconfig.compiler_options;
    json!({
        "jsx": options.jsx,
        "jsxFactory": options.jsx_factory,
        "jsxFragmentFactory": options.jsx_fragment_factory,
        "jsxImportSource": options.jsx_import_source,
        "target": options.target,
        "useDefineForClassFields": options.use_define_for_class_fields,
        "verbatimModuleSyntax": options.verbatim_module_syntax,
        "preserveValueImports": options.preserve_value_imports,
        "importsNotUsedAsValues": options.imports_not_used_as_values,
        "experimentalDecorators": options.experimental_decorators,
        "emitDecoratorMetadata": options.emit_decorator_metadata,
        "strict": options.strict,
        "strictNullChecks": options.strict_null_checks,
    })
}

pub(super) fn defaults(options: &Value) -> Value {
    let text = |key: &str| options[key].as_str().map(str::to_ascii_lowercase).unwrap_or_default();
    let has_native_fields = match text("target").strip_prefix("es") {
        Some(edition) => edition == "next" || edition.parse().is_ok_and(|year: u32| year >= 2022),
        None => false,
    };
    let assigns_fields = !options["useDefineForClassFields"].as_bool().unwrap_or(has_native_fields);
    let keeps_imports = options["verbatimModuleSyntax"].as_bool().unwrap_or_else(|| {
        options["preserveValueImports"] == true || matches!(&*text("importsNotUsedAsValues"), "preserve" | "error")
    });
    let jsx = match &*text("jsx") {
        "preserve" => json!("preserve"),
        mode => json!({
            "runtime": if mode == "react" { "classic" } else { "automatic" },
            "development": mode == "react-jsxdev",
            "importSource": options["jsxImportSource"],
            "pragma": options["jsxFactory"],
            "pragmaFrag": options["jsxFragmentFactory"],
        }),
    };
    json!({
        "jsx": jsx,
        "typescript": { "onlyRemoveTypeImports": keeps_imports, "removeClassFieldsWithoutInitializer": assigns_fields },
        "assumptions": { "setPublicClassFields": assigns_fields },
        "decorator": {
            "legacy": options["experimentalDecorators"],
            "emitDecoratorMetadata": options["emitDecoratorMetadata"],
            "strictNullChecks": options["strictNullChecks"].as_bool().or(options["strict"].as_bool()),
        },
    })
}
