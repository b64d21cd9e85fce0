//! Bindings for reading text and joining source maps.

use napi_derive::napi;
use vivace_source::{RawMap, SourceMap, limits};

use super::job::{EncodedMap, Outcome};

/// The rare path of reading: JavaScript decodes clean UTF-8 itself.
#[napi(catch_unwind)]
pub fn decode_text(id: String, bytes: &[u8]) -> Outcome {
    match vivace_source::decode(&id, bytes.to_vec()) {
        Ok(text) => Outcome::new(Some(text), None, &()),
        Err(error) => Outcome::failure(&[error]),
    }
}

#[napi(catch_unwind)]
pub fn check_nesting(id: String, text: String) -> Outcome {
    limits::check_nesting(&id, &text).map_or_else(|error| Outcome::failure(&[error]), |()| Outcome::default())
}

/// Composes a chain of maps, last step first. Only the earliest may have several sources, `source_count` of them.
#[napi(catch_unwind)]
pub fn compose_mappings(chain: Vec<EncodedMap>, source_count: u32) -> napi::Result<EncodedMap> {
    let sources = vec![None; source_count.max(1) as usize];
    let decoded = chain.into_iter().map(|EncodedMap { mappings, names }| {
        SourceMap::try_from(RawMap {
            sources: Some(sources.clone()),
            names: Some(names),
            mappings,
            ..RawMap::default()
        })
    });
    let composed = decoded.reduce(|later, earlier| Ok(later?.compose(&earlier?))).transpose();
    let composed =
        composed.map_err(|fault| napi::Error::from_reason(format!("A source map cannot be read: {fault}")))?;
    let raw = composed.unwrap_or_default().into_raw();
    Ok(EncodedMap { mappings: raw.mappings, names: raw.names.unwrap_or_default() })
}
