//! Connects a module to React's Fast Refresh runtime, which `@vitejs/plugin-react` serves.

use std::sync::LazyLock;

use memchr::memmem;
use serde_json::Value;
use vivace_source::JsRegex;

const RUNTIME_PATH: &str = "/@react-refresh";
const RUNTIME_IMPORT: &str = "\nimport * as RefreshRuntime from ";
const SELF_IMPORT: &str = "import * as __vite_react_currentExports from ";

/// A footer that no plugin has changed. The pack registry has the same code once for all modules.
pub struct RefreshFooter {
    /// Where it starts in the module's code.
    pub start: usize,
    pub runtime: String,
    pub id: String,
}

impl RefreshFooter {
    pub fn find(code: &str) -> Option<Self> {
        let start = memmem::rfind(code.as_bytes(), RUNTIME_IMPORT.as_bytes())?;
        let mut lines = code[start + RUNTIME_IMPORT.len()..].lines();
        let specifier = |text: &str| serde_json::from_str::<String>(text.strip_suffix(';')?).ok();
        let (runtime, id) = (specifier(lines.next()?)?, specifier(lines.next()?.strip_prefix(SELF_IMPORT)?)?);
        let wrapper = RefreshWrapper { id, host: runtime.strip_suffix(RUNTIME_PATH)?.to_owned() };
        (wrapper.footer(&code[..start])? == code[start..]).then_some(Self { start, runtime, id: wrapper.id })
    }
}

#[derive(Debug, Clone, Hash)]
pub(crate) struct RefreshWrapper {
    pub id: String,
    pub host: String,
}

impl RefreshWrapper {
    /// What to append to compiled code. Nothing before it moves, so its source map stays true.
    pub fn footer(&self, code: &str) -> Option<String> {
        static CLASS_COMPONENT: LazyLock<Option<JsRegex>> =
            LazyLock::new(|| JsRegex::new(r"extends\s+(?:React\.)?(?:Pure)?Component", "").ok());
        let registers = code.contains("$RefreshReg$(");
        if !registers && !CLASS_COMPONENT.as_ref()?.is_match(code) {
            return None;
        }
        let (id, runtime) = (Value::from(self.id.as_str()), Value::from(format!("{}{RUNTIME_PATH}", self.host)));
        // The exports are read in a microtask, since a cycle may leave some of them unset until then.
        let mut footer = format!(
            r#"{RUNTIME_IMPORT}{runtime};
{SELF_IMPORT}{id};
if (import.meta.hot && !(globalThis.WorkerGlobalScope && globalThis instanceof globalThis.WorkerGlobalScope)) {{
  if (!globalThis.$RefreshReg$) throw new Error("@vitejs/plugin-react can't detect preamble. Pass the page through transformIndexHtml, or import '@vitejs/plugin-react/preamble' first.");
  const before = __vite_react_currentExports;
  queueMicrotask(() => {{
    RefreshRuntime.registerExportsForReactRefresh({id}, before);
    import.meta.hot.accept((after) => {{
      const reason = after && RefreshRuntime.validateRefreshBoundaryAndEnqueueUpdate({id}, before, after);
      if (reason) import.meta.hot.invalidate(reason);
    }});
  }});
}}
"#
        );
        if registers {
            footer.push_str(&format!(
                r#"function $RefreshReg$(component, name) {{ return RefreshRuntime.register(component, {id} + " " + name); }}
function $RefreshSig$() {{ return RefreshRuntime.createSignatureFunctionForTransform(); }}
"#
            ));
        }
        Some(footer)
    }
}
