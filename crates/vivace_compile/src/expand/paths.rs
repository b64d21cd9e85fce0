//! Paths with forward slashes, as module ids have them on every platform.

pub(super) fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/', ..] | [b'a'..=b'z' | b'A'..=b'Z', b':', b'/', ..])
}

pub(super) fn is_relative(path: &str) -> bool {
    path.starts_with("./") || path.starts_with("../")
}

/// The root of the file system is the empty string, so that `{parent}/{name}` is always right.
pub(super) fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(parent, _)| parent)
}

pub(super) fn join(directory: &str, path: &str) -> String {
    let mut joined = directory.trim_end_matches('/').to_owned();
    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." => joined.truncate(parent(&joined).len()),
            name => joined.extend(["/", name]),
        }
    }
    joined
}

/// Starts with `./` or `../`, unless the two are on different drives.
pub(super) fn relative(directory: &str, path: &str) -> String {
    let from: Vec<&str> = directory.trim_end_matches('/').split('/').collect();
    let to: Vec<&str> = path.split('/').collect();
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    match from.len() - shared {
        _ if shared == 0 => path.to_owned(),
        0 => format!("./{}", to[shared..].join("/")),
        levels => format!("{}{}", "../".repeat(levels), to[shared..].join("/")),
    }
}

/// Splits a pattern that a plugin resolved into its old start, the folder that replaced it, and the common rest.
pub(super) fn split_resolved<'a>(pattern: &'a str, resolved: &'a str) -> (&'a str, &'a str, &'a str) {
    let shared = pattern.rsplit('/').zip(resolved.rsplit('/')).take_while(|(a, b)| a == b);
    let length = shared.map(|(segment, _)| segment.len() + 1).sum::<usize>().saturating_sub(1);
    let rest = &resolved[resolved.len() - length..];
    // A mapping such as `#pages/*` to `./pages/*.js` changes the last segment too.
    if length == 0 {
        let split = resolved[..resolved.find('*').unwrap_or(resolved.len())].rfind('/').map_or(0, |index| index + 1);
        return (pattern, &resolved[..split], &resolved[split..]);
    }
    (&pattern[..pattern.len() - length], &resolved[..resolved.len() - length], rest)
}
