//! JSON as an ES module.

use std::fmt::Write;

use oxc::syntax::{identifier::is_identifier_name, keyword::is_reserved_keyword_or_global_object};
use rustc_hash::FxHashMap;
use serde::{Deserialize, de::IgnoredAny};
use vivace_source::{Diagnostic, LineIndex, limits, write_json_string};

use crate::Result;

#[derive(Debug, Clone, Copy, Hash, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Json {
    named_exports: bool,
    /// Longer objects and arrays go through `JSON.parse`, which engines read faster than a literal.
    stringify_above: u32,
}

impl Default for Json {
    fn default() -> Self {
        Self { named_exports: true, stringify_above: 10_000 }
    }
}

impl Json {
    pub fn to_module(self, id: &str, source: &str) -> Result<String> {
        let source = source.trim_start_matches('\u{feff}');
        limits::check_nesting(id, source).map_err(|error| vec![error])?;
        serde_json::from_str::<IgnoredAny>(source).map_err(|error| vec![invalid(id, source, &error)])?;
        let (compact, members) = compact(source);
        let mut code = String::with_capacity(compact.len() + 32);
        if !self.named_exports || !compact.starts_with('{') {
            code.push_str("export default ");
            self.write_value(&compact, &mut code);
            code.push_str(";\n");
            return Ok(code);
        }

        let mut object = String::new();
        for (key, value) in distinct(&compact, &members) {
            let name = &key[1..key.len() - 1];
            if is_identifier_name(name) && !is_reserved(name) {
                let _ = write!(code, "export const {name} = ");
                self.write_value(value, &mut code);
                code.push_str(";\n");
                let _ = writeln!(object, "\t{name},");
            } else {
                let _ = if is_plain(key) { write!(object, "\t{key}: ") } else { write!(object, "\t[{key}]: ") };
                self.write_value(value, &mut object);
                object.push_str(",\n");
            }
        }
        let _ = writeln!(code, "export default {{\n{object}}};");
        Ok(code)
    }

    fn write_value(self, json: &str, code: &mut String) {
        if json.starts_with(['{', '[']) && (json.len() > self.stringify_above as usize || !is_plain(json)) {
            code.push_str("/* @__PURE__ */ JSON.parse(");
            write_json_string(json, code);
            code.push(')');
        } else {
            code.push_str(json);
        }
    }
}

/// In a literal, a `__proto__` key would set the prototype, however it is spelled.
fn is_plain(json: &str) -> bool {
    !["__proto__", "\\u005", "\\u006", "\\u007"].iter().any(|part| json.contains(part))
}

fn is_reserved(name: &str) -> bool {
    is_reserved_keyword_or_global_object(name) || matches!(name, "JSON" | "eval" | "arguments" | "__proto__")
}

/// Drops the white space of valid JSON, and notes where each `:` and `,` of the outermost value is.
fn compact(json: &str) -> (String, Vec<usize>) {
    let bytes = json.as_bytes();
    let (mut compact, mut separators) = (String::with_capacity(json.len()), Vec::new());
    let (mut depth, mut copied, mut index) = (0, 0, 0);
    while let Some(&byte) = bytes.get(index) {
        match byte {
            b'"' => {
                index += 1;
                while bytes[index] != b'"' {
                    index += if bytes[index] == b'\\' { 2 } else { 1 };
                }
            }
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth -= 1,
            b':' | b',' if depth == 1 => separators.push(compact.len() + index - copied),
            b' ' | b'\n' | b'\r' | b'\t' => {
                compact.push_str(&json[copied..index]);
                copied = index + 1;
            }
            _ => {}
        }
        index += 1;
    }
    compact.push_str(&json[copied..]);
    (compact, separators)
}

/// The quoted keys and the values of an object. A repeated key keeps its first place and its last value.
fn distinct<'a>(object: &'a str, separators: &[usize]) -> Vec<(&'a str, &'a str)> {
    let mut members: Vec<(&str, &str)> = Vec::new();
    let mut places = FxHashMap::default();
    let mut start = 1;
    for pair in separators.chunks(2) {
        let end = pair.get(1).copied().unwrap_or(object.len() - 1);
        let (key, value) = (&object[start..pair[0]], &object[pair[0] + 1..end]);
        let place = *places.entry(key).or_insert(members.len());
        match members.get_mut(place) {
            Some(member) => member.1 = value,
            None => members.push((key, value)),
        }
        start = end + 1;
    }
    members
}

#[cold]
fn invalid(id: &str, source: &str, error: &serde_json::Error) -> Diagnostic {
    let line_start = LineIndex::new(source).offset(error.line().saturating_sub(1) as u32, 0);
    Diagnostic::error("JSON_PARSE_ERROR", format!("Failed to parse JSON: {error}"))
        .at(id, source, line_start + error.column().saturating_sub(1) as u32)
        .with_help("JSON allows no comments, trailing commas or unquoted words.")
}
