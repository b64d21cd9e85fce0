//! Spells names and strings as JavaScript.

use oxc::syntax::{
    identifier::{is_identifier_name, is_identifier_part},
    keyword::is_reserved_keyword_or_global_object,
};

pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A name in an import or export list.
pub fn export_name(name: &str) -> String {
    if is_identifier_name(name) { name.to_owned() } else { quoted(name) }
}

pub fn property_key(name: &str) -> String {
    if name == "__proto__" { format!("[{}]", quoted(name)) } else { export_name(name) }
}

pub fn member_access(name: &str, mut write: impl FnMut(&str)) {
    if is_identifier_name(name) {
        write(".");
        write(name);
    } else {
        write(&format!("[{}]", quoted(name)));
    }
}

pub fn is_reserved(name: &str) -> bool {
    is_reserved_keyword_or_global_object(name) || matches!(name, "arguments" | "eval" | "async" | "of" | "as")
}

/// The nearest thing to `text` that can name a variable.
pub fn identifier(text: &str) -> String {
    let name: String =
        text.chars().map(|character| if is_identifier_part(character) { character } else { '_' }).collect();
    if is_identifier_name(&name) && !is_reserved(&name) { name } else { format!("_{name}") }
}

/// The path from one output file to another.
pub fn relative_path(from: &str, to: &str) -> String {
    let folders: Vec<_> = from.split('/').rev().skip(1).collect();
    let target: Vec<_> = to.strip_prefix("./").unwrap_or(to).split('/').collect();
    let shared =
        folders.iter().rev().zip(&target[..target.len() - 1]).take_while(|(left, right)| left == right).count();
    let path = "../".repeat(folders.len() - shared) + &target[shared..].join("/");
    match path.trim_end_matches('/') {
        "" | "." => ".".to_owned(),
        path if path == ".." || path.starts_with("../") => path.to_owned(),
        path => format!("./{path}"),
    }
}
