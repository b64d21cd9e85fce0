//! From a module id to its text: each `load` hook, the engine's own modules, then the disk.

use std::{path::Path, sync::Arc};

use percent_encoding::percent_decode_str;
use vivace_source::{Diagnostic, path::without_query, read_text, write_json_string};

use super::{Outcome, Scan, filter::Subject, history::History, host::Call, lock, modules::Slot, options::ResolveStep};

pub struct Source {
    pub code: Arc<str>,
    pub module_type: String,
    /// The CSS that a style sheet stands for, once `code` is its script.
    pub style: Option<String>,
}

impl Source {
    fn new(code: impl Into<Arc<str>>, module_type: &str) -> Self {
        Self { code: code.into(), module_type: module_type.to_owned(), style: None }
    }

    pub fn become_script(&mut self, code: Arc<str>) {
        self.code = code;
        "js".clone_into(&mut self.module_type);
    }

    pub fn as_subject<'a>(&'a self, id: &'a str) -> Subject<'a> {
        Subject { id, importer: None, code: Some(&self.code), module_type: Some(&self.module_type) }
    }
}

/// A module that is its own id and needs no file.
pub fn is_builtin_module(id: &str) -> bool {
    vivace_compile::runtime_module(id).is_some() || split_data_url(id).is_some()
}

impl Scan {
    pub(super) async fn load(&self, slot: &Slot) -> Outcome<Source> {
        let id = &*slot.id;
        let subject = Subject { id, ..Subject::default() };
        if let Some(step) = self.options.load_steps.iter().position(|hook| hook.wants(&subject)) {
            let mut reply = self.host.call(Call::Load { step, id }, None).await?;
            if let Some(code) = reply.code {
                let module_type = reply.module_type.as_deref().or_else(|| self.module_type_of(id));
                let source = Source::new(code, module_type.unwrap_or("js"));
                slot.set_side_effects(reply.side_effects);
                *lock(&slot.history) = History::of_loaded(id, reply.changes.pop())?;
                return Ok(source);
            }
        }
        if let Some(source) = self.generate(id)? {
            *lock(&slot.history) = History::unmapped();
            return Ok(source);
        }
        let file = if id.contains(['?', '#']) && !Path::new(id).is_file() { file_of(id) } else { id };
        let module_type = self.module_type_of(file).unwrap_or("js");
        if matches!(module_type, "base64" | "dataurl" | "binary" | "empty") {
            *lock(&slot.history) = History::unmapped();
            let bytes = std::fs::read(file).map_err(|error| unloadable(id, &error.to_string()))?;
            return Ok(Source::new(script_of_bytes(file, module_type, &bytes), "js"));
        }
        if !Path::new(file).has_root() && !Path::new(file).is_file() {
            return Err(unloadable(id, "it is not a file, and no plugin loads it").into());
        }
        match read_text(file) {
            Ok(code) => Ok(Source::new(code, module_type)),
            Err(error) if error.code == "ENOENT" => Err(unloadable(id, "there is no such file (ENOENT)").into()),
            Err(error) => Err(error.into()),
        }
    }

    fn generate(&self, id: &str) -> Outcome<Option<Source>> {
        if let Some((module_type, is_base64, payload)) = split_data_url(id) {
            let bytes: Vec<u8> = percent_decode_str(payload).collect();
            let bytes = if is_base64 { base64_simd::forgiving_decode_to_vec(&bytes).ok() } else { Some(bytes) };
            let bytes = bytes.ok_or_else(|| unloadable(id, "its Base64 is invalid"))?;
            return Ok(Some(Source::new(vivace_source::decode(id, bytes)?, module_type)));
        }
        let is_production =
            |step: &ResolveStep| matches!(step, ResolveStep::Resolve { options } if options.is_production);
        let code = vivace_compile::runtime_module(id).map(String::from);
        let code = code.or_else(|| vivace_resolve::load_stub(id, self.options.resolve_steps.iter().any(is_production)));
        Ok(code.map(|code| Source::new(code, "js")))
    }

    /// The longest extension in `moduleTypes` wins, so that `.d.ts` can differ from `.ts`.
    fn module_type_of(&self, id: &str) -> Option<&str> {
        let name = id.rsplit(['/', '\\']).next()?;
        let mut extensions = name.match_indices('.').map(|(index, _)| &name[index..]);
        extensions.find_map(|extension| self.options.module_types.get(extension)).map(String::as_str)
    }
}

/// A folder may have `#` in its name, so the query is cut first.
fn file_of(id: &str) -> &str {
    let before_query = without_query(id);
    if Path::new(before_query).is_file() {
        return before_query;
    }
    before_query.rsplit_once('#').map_or(before_query, |(file, _)| file)
}

fn unloadable(id: &str, reason: &str) -> Diagnostic {
    Diagnostic::error("UNLOADABLE_DEPENDENCY", format!("Could not load {}: {reason}", id.replace('\0', "\\0")))
}

fn split_data_url(id: &str) -> Option<(&'static str, bool, &str)> {
    let (header, payload) = id.strip_prefix("data:")?.split_once(',')?;
    let module_type = match header.split(';').next()? {
        "text/javascript" | "application/javascript" => "js",
        "application/json" => "json",
        _ => return None,
    };
    Some((module_type, header.ends_with(";base64"), payload))
}

/// The script for a module type that holds data, or `None` for one that holds code.
pub fn script_of_data(id: &str, source: &Source) -> Option<String> {
    let is_data = matches!(&*source.module_type, "text" | "base64" | "dataurl" | "binary" | "empty");
    is_data.then(|| script_of_bytes(id, &source.module_type, source.code.as_bytes()))
}

fn script_of_bytes(id: &str, module_type: &str, bytes: &[u8]) -> String {
    let base64 = || base64_simd::STANDARD.encode_to_string(bytes);
    let text = match module_type {
        "empty" => return String::new(),
        "binary" => {
            return format!(
                "export default /* @__PURE__ */ Uint8Array.from(atob('{}'), c => c.charCodeAt(0))",
                base64()
            );
        }
        "base64" => base64(),
        "dataurl" => format!("data:{};base64,{}", media_type(id, bytes), base64()),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let mut script = String::from("export default ");
    write_json_string(&text, &mut script);
    script
}

fn media_type(id: &str, bytes: &[u8]) -> String {
    match &*without_query(id).rsplit('.').next().unwrap_or_default().to_ascii_lowercase() {
        image @ ("png" | "gif" | "webp" | "avif" | "jpeg") => format!("image/{image}"),
        font @ ("woff" | "woff2" | "ttf" | "otf") => format!("font/{font}"),
        text @ ("css" | "html") => format!("text/{text}"),
        other @ ("json" | "pdf" | "wasm") => format!("application/{other}"),
        "jpg" => "image/jpeg".to_owned(),
        "svg" => "image/svg+xml".to_owned(),
        _ if str::from_utf8(bytes).is_ok() => "text/plain;charset=utf-8".to_owned(),
        _ => "application/octet-stream".to_owned(),
    }
}
