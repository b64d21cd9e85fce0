//! The module that stands for an imported style sheet.

use serde_json::Value;

/// `script` has the exports of a CSS module. Plugins read `__vite__css` and `__vite__id` from this text.
pub fn sheet_module(client: &str, id: &str, css: &str, script: Option<&str>) -> String {
    let [client, id, css] = [client, id, css].map(Value::from);
    // The names of a CSS module change with its text, so its importers have to take the update.
    let script = script.unwrap_or("import.meta.hot.accept()");
    format!(
        "import {{ updateStyle as __vite__updateStyle, removeStyle as __vite__removeStyle }} from {client}
const __vite__id = {id}
const __vite__css = {css}
__vite__updateStyle(__vite__id, __vite__css)
{script}
import.meta.hot.prune(() => __vite__removeStyle(__vite__id))"
    )
}
