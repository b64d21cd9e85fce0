use std::borrow::Cow;

use vivace_source::Edits;

use crate::syntax::{Shape, statements, tokenize};

/// Moves `@charset`, `@import` and `@namespace` to the top of joined sheets, the only place where they count.
pub fn hoist_leading_rules(css: &str) -> Cow<'_, str> {
    let mentioned = memchr::memchr_iter(b'@', css.as_bytes()).any(|at| {
        let name = css.get(at + 1..at + 7).unwrap_or_default();
        ["charse", "import", "namesp"].iter().any(|start| name.eq_ignore_ascii_case(start))
    });
    if !mentioned {
        return Cow::Borrowed(css);
    }
    let mut rest = Edits::new(css);
    let [mut charset, mut layers, mut imports, mut namespaces] = [const { String::new() }; 4];
    let mut pending_layers = String::new();
    for statement in statements(&tokenize(css, false)).filter(|it| it.depth == 0 && it.shape == Shape::Simple) {
        let text = format!("{};", css[statement.range.clone()].trim_end_matches(';'));
        match statement.at_rule().map(str::to_ascii_lowercase).as_deref() {
            Some("charset") if charset.is_empty() => charset = text,
            Some("charset") => {}
            Some("import") => {
                // An order of layers that was declared ahead of an import has to stay ahead of it.
                if text.contains("layer") {
                    layers += &std::mem::take(&mut pending_layers);
                }
                imports += &text;
            }
            Some("namespace") => namespaces += &text,
            Some("layer") => {
                pending_layers += &text;
                continue;
            }
            _ => continue,
        }
        rest.replace(statement.range.start as u32, statement.range.end as u32, "");
    }
    Cow::Owned([charset, layers, imports, namespaces, rest.apply()].concat())
}
