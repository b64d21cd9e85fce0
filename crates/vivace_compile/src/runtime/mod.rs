//! The modules that compiled code imports its helpers from.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

const PACKAGE: &str = "@oxc-project/runtime";
/// The same helpers as `module.exports`, for code that has to stay CommonJS.
pub(crate) const COMMONJS_PACKAGE: &str = "@oxc-project/runtime/commonjs";
pub(crate) const DYNAMIC_IMPORT_HELPER: &str = "\0vite/dynamic-import-helper.js";

const GROUPS: [(&str, &str); 5] = [
    ("async", include_str!("async.js")),
    ("classes", include_str!("classes.js")),
    ("decorators", include_str!("decorators.js")),
    ("objects", include_str!("objects.js")),
    ("using", include_str!("using.js")),
];

/// The source of a helper module, by its specifier with or without a leading `\0`.
pub fn runtime_module(specifier: &str) -> Option<&'static str> {
    static MODULES: LazyLock<FxHashMap<String, String>> = LazyLock::new(modules);
    let name = specifier.trim_start_matches('\0');
    if name == &DYNAMIC_IMPORT_HELPER[1..] {
        return Some(include_str!("dynamic-import.js"));
    }
    name.starts_with(PACKAGE).then(|| MODULES.get(name))?.map(String::as_str)
}

fn modules() -> FxHashMap<String, String> {
    let mut modules = FxHashMap::default();
    for (group, source) in GROUPS {
        let group = format!("{PACKAGE}/groups/{group}");
        let locals = source.lines().filter_map(|line| Some(line.strip_prefix("export function ")?.split_once('(')?.0));
        for local in locals {
            let name = local.trim_start_matches('_');
            modules.insert(
                format!("{PACKAGE}/helpers/{name}"),
                format!("export {{ {local} as default }} from '{group}'\n"),
            );
            modules.insert(
                format!("{COMMONJS_PACKAGE}/helpers/{name}"),
                format!("module.exports = require('{group}').{local}\n"),
            );
        }
        modules.insert(group, source.to_owned());
    }
    modules
}
