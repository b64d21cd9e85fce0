//! The JavaScript side of a CSS module.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde::Deserialize;

const RESERVED: &str = "arguments await break case catch class const continue debugger default delete do else enum \
    eval export extends false finally for function if implements import in instanceof interface let new null package \
    private protected public return static super switch this throw true try typeof undefined var void while with yield";

/// The `localsConvention` option.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Convention {
    CamelCase,
    CamelCaseOnly,
    Dashes,
    DashesOnly,
}

/// The keys under which a local name is exported.
pub fn export_names(name: &str, convention: Option<Convention>) -> Vec<String> {
    let converted = match convention {
        None => return vec![name.to_owned()],
        Some(Convention::CamelCase | Convention::CamelCaseOnly) => camel_case(name),
        Some(Convention::Dashes | Convention::DashesOnly) => without_dashes(name),
    };
    let keeps_original = matches!(convention, Some(Convention::CamelCase | Convention::Dashes));
    if keeps_original && converted != name { vec![name.to_owned(), converted] } else { vec![converted] }
}

/// Takes keys and JavaScript expressions. Each value is written twice, so that the named exports and the default
/// object are shaken independently.
pub fn module_script(exports: &[(String, String)]) -> String {
    let mut values: FxHashMap<&str, &str> = exports.iter().map(|(key, value)| (&**key, &**value)).collect();
    let (mut named, mut fields) = (String::new(), String::new());
    for (index, (key, _)) in exports.iter().enumerate() {
        let Some(value) = values.remove(key.as_str()) else { continue };
        let quoted = serde_json::Value::from(key.as_str());
        if is_binding_name(key) {
            let _ = writeln!(named, "export const {key} = {value};");
        } else if is_word(key) && key != "default" {
            // Such as `switch`, which a namespace import can read though no variable can have the name.
            let _ = writeln!(named, "const __vite_class_{index} = {value};");
            let name = if key.is_ascii() { key.clone() } else { quoted.to_string() };
            let _ = writeln!(named, "export {{ __vite_class_{index} as {name} }};");
        }
        let _ = writeln!(fields, "\t{quoted}: {value},");
    }
    format!("{named}export default {{\n{fields}}};\n")
}

fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '$'))
}

fn is_binding_name(name: &str) -> bool {
    is_word(name) && name.is_ascii() && !RESERVED.split(' ').any(|word| word == name)
}

/// Words end at punctuation, around digits and before a capital that starts a new one, as in lodash.
fn camel_case(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let mut result = String::new();
    for (index, &current) in characters.iter().enumerate() {
        if current.is_ascii() && !current.is_ascii_alphanumeric() {
            continue;
        }
        let previous = index.checked_sub(1).map_or('-', |before| characters[before]);
        let lower_follows = characters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let starts_word =
            !previous.is_alphabetic() || (current.is_uppercase() && (!previous.is_uppercase() || lower_follows));
        if starts_word && !result.is_empty() {
            result.extend(current.to_uppercase());
        } else {
            result.extend(current.to_lowercase());
        }
    }
    result
}

fn without_dashes(name: &str) -> String {
    let mut result = String::new();
    let mut dashes = 0;
    for current in name.chars() {
        if current == '-' {
            dashes += 1;
            continue;
        }
        if dashes > 0 && (current.is_ascii_alphanumeric() || current == '_') {
            result.push(current.to_ascii_uppercase());
        } else {
            result.extend(std::iter::repeat_n('-', dashes).chain([current]));
        }
        dashes = 0;
    }
    result + &"-".repeat(dashes)
}
