//! Paths and specifiers as text. A root folder has no closing slash: it is `""`, `C:` or `//server/share`.

use std::borrow::Cow;

/// The unit tests take Windows's forms on every system. The tests in Node cover the system's own.
const WINDOWS: bool = cfg!(any(windows, test));

pub fn with_slashes(path: &str) -> Cow<'_, str> {
    if !WINDOWS || !path.contains('\\') {
        return Cow::Borrowed(path);
    }
    let plain = match path.strip_prefix(r"\\?\UNC\") {
        Some(share) => format!(r"\\{share}"),
        None => path.trim_start_matches(r"\\?\").to_owned(),
    };
    Cow::Owned(plain.replace('\\', "/"))
}

fn has_drive(path: &str) -> bool {
    WINDOWS && matches!(path.as_bytes(), [letter, b':'] | [letter, b':', b'/', ..] if letter.is_ascii_alphabetic())
}

pub fn is_absolute(path: &str) -> bool {
    path.starts_with('/') || has_drive(path)
}

pub fn is_relative(specifier: &str) -> bool {
    let rest = specifier.strip_prefix("..").or_else(|| specifier.strip_prefix('.'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '?', '#']))
}

/// The length of the part that `..` cannot leave.
fn root_length(path: &str) -> usize {
    if WINDOWS && path.starts_with("//") {
        return path.match_indices('/').nth(3).map_or(path.len(), |(index, _)| index);
    }
    if has_drive(path) { 2 } else { 0 }
}

/// The folder and the name, or `None` for a root.
pub fn split(path: &str) -> Option<(&str, &str)> {
    let slash = memchr::memrchr(b'/', path.as_bytes()).filter(|&index| index >= root_length(path))?;
    Some((&path[..slash], &path[slash + 1..]))
}

/// Follows `relative` from the absolute `folder`, leaving no `.`, `..` or empty step.
pub fn join(folder: &str, relative: &str) -> String {
    let mut path = String::with_capacity(folder.len() + relative.len() + 8);
    path.push_str(folder);
    for step in relative.split('/') {
        match step {
            "" | "." => {}
            ".." => path.truncate(split(&path).map_or(path.len(), |(parent, _)| parent.len())),
            name => {
                path.push('/');
                path.push_str(name);
            }
        }
    }
    path
}

pub fn normalize(absolute: &str) -> String {
    let (root, rest) = absolute.split_at(root_length(absolute));
    join(root, rest)
}

/// The path in the rest of a `/@fs` or `file://` URL, where a drive letter follows a slash.
pub fn from_url_path(path: &str) -> &str {
    path.strip_prefix('/').filter(|rest| has_drive(rest)).unwrap_or(path)
}

pub fn without_query(id: &str) -> &str {
    &id[..memchr::memchr(b'?', id.as_bytes()).unwrap_or(id.len())]
}

/// The ways to read `specifier` as a path and a suffix, likeliest first: a name on disk may hold `#` or `?`.
pub fn readings(specifier: &str) -> impl Iterator<Item = (&str, &str)> {
    let path = without_query(specifier);
    let hashes = memchr::memrchr_iter(b'#', path.as_bytes()).filter(|&index| index > 0);
    let later = memchr::memchr_iter(b'?', specifier.as_bytes()).chain([specifier.len()]).skip(1);
    [path.len()].into_iter().chain(hashes).chain(later).map(|end| specifier.split_at(end))
}

pub fn extension(path: &str) -> &str {
    let name = split(path).map_or(path, |(_, name)| name);
    name.rfind('.').filter(|&dot| dot > 0).map_or("", |dot| &name[dot..])
}

pub fn in_node_modules(path: &str) -> bool {
    path.contains("/node_modules/")
}

/// Looks like a package's name, with or without a path inside it.
pub fn is_bare(specifier: &str) -> bool {
    specifier.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '@' | '_' | '$' | '~' | '-' | '.'))
        && !is_relative(specifier)
        && !is_absolute(specifier)
        && !specifier.contains("://")
}

/// The package's name and the rest, which is empty or starts with a slash.
pub fn split_package(specifier: &str) -> (&str, &str) {
    let skipped = usize::from(specifier.starts_with('@'));
    specifier.split_at(specifier.match_indices('/').nth(skipped).map_or(specifier.len(), |(index, _)| index))
}

/// `https://host/x`, `//host/x` and the like.
pub fn is_remote_url(specifier: &str) -> bool {
    let scheme_end = specifier.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(0);
    specifier[scheme_end..].starts_with(if scheme_end == 0 { "//" } else { "://" })
}

/// The pattern of an `import.meta.glob`, which is mapped like an import though it names no one file.
pub fn is_glob(specifier: &str) -> bool {
    without_query(specifier).contains(['*', '{'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_every_windows_form_forward_slashes() {
        assert_eq!(with_slashes(r"C:\app\a.js"), "C:/app/a.js");
        assert_eq!(with_slashes(r"\\?\C:\app\a.js"), "C:/app/a.js");
        assert_eq!(with_slashes(r"\\host\share\a.js"), "//host/share/a.js");
        assert_eq!(with_slashes(r"\\?\UNC\host\share\a.js"), "//host/share/a.js");
    }

    #[test]
    fn never_climbs_out_of_a_drive_or_a_share() {
        assert_eq!(join("C:/app", "../../../a.js"), "C:/a.js");
        assert_eq!(join("//host/share/app", "../../../a.js"), "//host/share/a.js");
        assert_eq!(normalize("c:/app//./src/../a.js"), "c:/app/a.js");
        assert_eq!([split("C:/a"), split("C:"), split("//host/share")], [Some(("C:", "a")), None, None]);
    }

    #[test]
    fn tells_a_drive_from_a_package_and_a_url() {
        assert!(is_absolute("C:/a") && !is_bare("C:/a") && !is_remote_url("c:/a"));
        assert!(!is_absolute("c:a") && !is_absolute("node:fs") && is_bare("c"));
        assert_eq!([from_url_path("/C:/a"), from_url_path("/app/a")], ["C:/a", "/app/a"]);
    }

    #[test]
    fn reads_a_hash_as_part_of_a_name_first() {
        let found: Vec<_> = readings("C#/a.svg#x?raw").take(3).collect();
        assert_eq!(found, [("C#/a.svg#x", "?raw"), ("C#/a.svg", "#x?raw"), ("C", "#/a.svg#x?raw")]);
    }
}
