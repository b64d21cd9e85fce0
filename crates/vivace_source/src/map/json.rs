//! Source maps as files and JavaScript hold them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{SourceMap, decode_mappings, encode_mappings};

/// The version 3 object. Plugins leave out, or set to `null`, almost any part of it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct RawMap {
    #[serde(skip_deserializing)]
    pub version: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_root: Option<String>,
    pub sources: Option<Vec<Option<String>>>,
    pub sources_content: Option<Vec<Option<Arc<str>>>>,
    pub names: Option<Vec<String>>,
    pub mappings: String,
}

impl TryFrom<RawMap> for SourceMap {
    type Error = String;

    fn try_from(raw: RawMap) -> Result<Self, String> {
        let root = raw.source_root.unwrap_or_default();
        let rooted = |source: Option<String>| match source {
            Some(source) if !root.is_empty() => format!("{}/{source}", root.trim_end_matches('/')),
            source => source.unwrap_or_default(),
        };
        let mut sources: Vec<String> = raw.sources.into_iter().flatten().map(rooted).collect();
        if sources.is_empty() && !raw.mappings.is_empty() {
            sources.push(String::new());
        }
        let mut contents = raw.sources_content.unwrap_or_default();
        contents.resize(sources.len(), None);
        let names = raw.names.unwrap_or_default();
        let mappings = decode_mappings(&raw.mappings, sources.len(), names.len())?;
        Ok(Self { sources, contents, names, mappings })
    }
}

impl SourceMap {
    pub fn from_json(json: &str) -> Result<Self, String> {
        serde_json::from_str::<RawMap>(json).map_err(|error| error.to_string())?.try_into()
    }

    pub fn into_raw(self) -> RawMap {
        let mut mappings = String::new();
        encode_mappings(&self.mappings, &mut mappings);
        RawMap {
            version: 3,
            source_root: None,
            sources: Some(self.sources.into_iter().map(Some).collect()),
            sources_content: Some(self.contents),
            names: Some(self.names),
            mappings,
        }
    }

    pub fn to_json(&self) -> String {
        self.to_json_with(&[])
    }

    /// `fields` are further keys, such as `file` or `ignoreList`, with values that are JSON already.
    pub fn to_json_with(&self, fields: &[(&str, &str)]) -> String {
        let text: usize = self.contents.iter().flatten().map(|content| content.len()).sum();
        let mut json = String::with_capacity(text + text / 8 + self.mappings.len() * 6 + self.sources.len() * 64);
        json.push_str("{\"version\":3");
        for (key, value) in fields {
            json.extend([",\"", key, "\":", value]);
        }
        write_list("names", self.names.iter().map(|name| Some(name.as_str())), &mut json);
        write_list("sources", self.sources.iter().map(|source| Some(source.as_str())), &mut json);
        if self.contents.iter().any(Option::is_some) {
            write_list("sourcesContent", self.contents.iter().map(Option::as_deref), &mut json);
        }
        json.push_str(",\"mappings\":\"");
        encode_mappings(&self.mappings, &mut json);
        json.push_str("\"}");
        json
    }
}

/// The URL of an inline source map.
pub fn data_url(json: &str) -> String {
    let mut url = String::from("data:application/json;base64,");
    base64_simd::STANDARD.encode_append(json, &mut url);
    url
}

fn write_list<'a>(key: &str, items: impl Iterator<Item = Option<&'a str>>, json: &mut String) {
    json.extend([",\"", key, "\":["]);
    for (index, item) in items.enumerate() {
        if index > 0 {
            json.push(',');
        }
        match item {
            Some(text) => write_json_string(text, json),
            None => json.push_str("null"),
        }
    }
    json.push(']');
}

/// Appends `text` in quotes, valid in both JSON and JavaScript.
pub fn write_json_string(text: &str, json: &mut String) {
    json.reserve(text.len() + 2);
    json.push('"');
    let mut rest = text;
    while let Some(index) = find_escaped(rest.as_bytes()) {
        json.push_str(&rest[..index]);
        match rest.as_bytes()[index] {
            b'\n' => json.push_str("\\n"),
            b'"' => json.push_str("\\\""),
            b'\\' => json.push_str("\\\\"),
            b'\t' => json.push_str("\\t"),
            b'\r' => json.push_str("\\r"),
            byte => json.push_str(&format!("\\u{byte:04x}")),
        }
        rest = &rest[index + 1..];
    }
    json.push_str(rest);
    json.push('"');
}

/// Tests eight bytes at a time: `sourcesContent` is most of what a build writes.
fn find_escaped(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let found = below(word, b' ') | equal(word, b'"') | equal(word, b'\\');
        if found != 0 {
            return Some(index * 8 + found.trailing_zeros() as usize / 8);
        }
    }
    tail.iter().position(|&byte| byte < b' ' || byte == b'"' || byte == b'\\').map(|index| words.len() * 8 + index)
}
