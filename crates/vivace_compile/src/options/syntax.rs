use std::hash::{Hash, Hasher};

use oxc::transformer::{
    CompilerAssumptions, DecoratorOptions, EngineTargets, HelperLoaderMode, JsxOptions, JsxRuntime,
    ReactRefreshOptions, RewriteExtensionsMode, TransformOptions, TypeScriptOptions,
};
use serde::de::DeserializeOwned;
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_128;

/// The options of oxc's transformer, shared by all modules that have the same settings and tsconfig.
#[derive(Debug)]
pub(crate) struct Syntax {
    pub options: TransformOptions,
    digest: u128,
}

impl Hash for Syntax {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl Syntax {
    pub fn new(settings: &Value) -> Result<Self, String> {
        let decorator = &settings["decorator"];
        let mut options = TransformOptions {
            jsx: jsx(&settings["jsx"])?,
            typescript: typescript(&settings["typescript"]),
            assumptions: switch::<CompilerAssumptions>("assumptions", &settings["assumptions"])?.unwrap_or_default(),
            decorator: DecoratorOptions {
                legacy: decorator["legacy"] == true,
                emit_decorator_metadata: decorator["emitDecoratorMetadata"] == true,
                strict_null_checks: decorator["strictNullChecks"] != false,
            },
            env: engines(&[&settings["target"], &settings["laterTarget"]])?.into(),
            ..TransformOptions::default()
        };
        // TypeScript must not take the import of the JSX factory for an unused one.
        if let Some(pragma) = &options.jsx.pragma {
            options.typescript.jsx_pragma = pragma.clone().into();
        }
        if let Some(pragma) = &options.jsx.pragma_frag {
            options.typescript.jsx_pragma_frag = pragma.clone().into();
        }
        options.plugins.styled_components = switch("styledComponents", &settings["plugins"]["styledComponents"])?;
        // The printer escapes `</script`, which a tag would see in the raw text.
        options.plugins.tagged_template_transform = settings["plugins"]["taggedTemplateEscape"] != false;
        if settings["helpers"]["mode"] == "External" {
            options.helper_loader.mode = HelperLoaderMode::External;
        }
        Ok(Self { options, digest: xxh3_128(settings.to_string().as_bytes()) })
    }
}

/// Engines that support only what all of `lists` do. Each is a string or an array of them.
pub(crate) fn engines(lists: &[&Value]) -> Result<EngineTargets, String> {
    let mut oldest = EngineTargets::default();
    let entries = lists.iter().flat_map(|list| list.as_array().map_or(std::slice::from_ref(*list), Vec::as_slice));
    for name in entries.filter_map(Value::as_str).flat_map(|entry| entry.split(',')).map(str::trim) {
        // ES5 is reached from ES2015, in the finished chunks.
        let name = if name.eq_ignore_ascii_case("es5") { "es2015" } else { name };
        for (engine, version) in EngineTargets::from_target(name)?.iter() {
            oldest.entry(*engine).and_modify(|known| *known = (*known).min(*version)).or_insert(*version);
        }
    }
    Ok(oldest)
}

/// An option that is `false`, `true` or an object.
fn switch<T: DeserializeOwned>(name: &str, value: &Value) -> Result<Option<T>, String> {
    let object = match value {
        Value::Null | Value::Bool(false) => return Ok(None),
        Value::Bool(true) => Value::Object(serde_json::Map::new()),
        other => other.clone(),
    };
    serde_json::from_value(object).map(Some).map_err(|error| format!("The option `{name}` is not valid: {error}"))
}

fn jsx(jsx: &Value) -> Result<JsxOptions, String> {
    if jsx == "preserve" || *jsx == false {
        return Ok(JsxOptions::disable());
    }
    let is_classic = jsx["runtime"] == "classic" || jsx == "react";
    let text = |key: &str, applies: bool| jsx[key].as_str().filter(|_| applies).map(str::to_owned);
    let mut options = JsxOptions {
        runtime: if is_classic { JsxRuntime::Classic } else { JsxRuntime::Automatic },
        development: jsx["development"] == true,
        throw_if_namespace: jsx["throwIfNamespace"] == true,
        pure: jsx["pure"] != false,
        import_source: text("importSource", !is_classic),
        pragma: text("pragma", is_classic),
        pragma_frag: text("pragmaFrag", is_classic),
        refresh: switch::<ReactRefreshOptions>("jsx.refresh", &jsx["refresh"])?,
        ..JsxOptions::enable()
    };
    options.conform();
    Ok(options)
}

fn typescript(typescript: &Value) -> TypeScriptOptions {
    let defaults = TypeScriptOptions::default();
    let text = |key: &str| typescript[key].as_str().map(|text| text.to_owned().into());
    let extensions = &typescript["rewriteImportExtensions"];
    TypeScriptOptions {
        jsx_pragma: text("jsxPragma").unwrap_or(defaults.jsx_pragma),
        jsx_pragma_frag: text("jsxPragmaFrag").unwrap_or(defaults.jsx_pragma_frag),
        only_remove_type_imports: typescript["onlyRemoveTypeImports"] == true,
        allow_namespaces: typescript["allowNamespaces"] != false,
        allow_declare_fields: typescript["allowDeclareFields"] != false,
        remove_class_fields_without_initializer: typescript["removeClassFieldsWithoutInitializer"] == true,
        optimize_const_enums: typescript["optimizeConstEnums"] == true,
        optimize_enums: typescript["optimizeEnums"] == true,
        rewrite_import_extensions: match extensions.as_str() {
            Some("remove") => Some(RewriteExtensionsMode::Remove),
            mode => (mode.is_some() || *extensions == true).then_some(RewriteExtensionsMode::Rewrite),
        },
    }
}
