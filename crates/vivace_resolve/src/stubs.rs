//! Modules that stand in for what a browser cannot have.

use serde_json::Value;

/// An empty module. Followed by `:name`, it says so whenever one of its members is read.
pub const BROWSER_EXTERNAL: &str = "__vite-browser-external";
/// Followed by `:specifier:importing package`, a module that throws when it runs.
pub const OPTIONAL_PEER: &str = "__vite-optional-peer-dep";

/// The source of a stub, for a bundle. It is CommonJS, so that any named import links.
pub fn load_stub(id: &str, is_production: bool) -> Option<String> {
    if let Some(rest) = id.strip_prefix(OPTIONAL_PEER) {
        let (specifier, owner) = rest.strip_prefix(':')?.rsplit_once(':')?;
        let message =
            Value::from(format!("Could not resolve \"{specifier}\" imported by \"{owner}\". Is it installed?"));
        return Some(format!("module.exports = {{}};\nthrow new Error({message});\n"));
    }
    let name = id.strip_prefix(BROWSER_EXTERNAL)?.strip_prefix(':').filter(|_| !is_production);
    let Some(name) = name else { return Some("module.exports = {};\n".to_owned()) };
    let start = Value::from(format!(
        "Module \"{name}\" has been externalized for browser compatibility. Cannot access \"{name}."
    ));
    // The proxy is the prototype, so that interop helpers, which copy own members, keep it.
    Some(format!(
        r#"const probed = ["__esModule", "__proto__", "constructor", "splice", "then"];
module.exports = Object.create(new Proxy({{}}, {{
  get(_, key) {{
    if (typeof key === "string" && !probed.includes(key)) console.warn({start} + key + '" in client code.');
  }}
}}));
"#
    ))
}
