//! Module ids as text. They are not always paths, so nothing here asks the disk.

use std::path::Path;

use vivace_source::path::with_slashes;

/// Without its query or hash, as a filter with `cleanUrl` sees it.
pub fn without_suffix(id: &str) -> &str {
    &id[..memchr::memchr2(b'?', b'#', id.as_bytes()).unwrap_or(id.len())]
}

/// `path` as seen from `folder`, without `.` and `..`.
pub fn join(folder: &str, path: &str) -> String {
    let (folder, path) = (with_slashes(folder), with_slashes(path));
    if Path::new(&*path).has_root() {
        return path.into_owned();
    }
    let mut parts: Vec<&str> = folder.trim_end_matches('/').split('/').collect();
    for part in path.split('/') {
        match part {
            "." | "" => {}
            ".." => parts.truncate((parts.len() - 1).max(1)),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The id with no trace of where the project lies.
pub fn stable_id(cwd: &str, id: &str) -> String {
    let (cwd, id) = (cwd.trim_end_matches('/'), with_slashes(id));
    if let Some(inside) = id.strip_prefix(cwd).and_then(|rest| rest.strip_prefix('/')) {
        return inside.to_owned();
    }
    if !Path::new(&*id).has_root() {
        return if cwd.is_empty() { id.into_owned() } else { id.replace(&format!("{cwd}/"), "") };
    }
    let shared = cwd.split('/').zip(id.split('/')).take_while(|(ours, its)| ours == its).count();
    let up = cwd.split('/').skip(shared).map(|_| "..");
    up.chain(id.split('/').skip(shared)).collect::<Vec<_>>().join("/")
}
