//! What resolving needs of a `package.json`.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

use crate::{Format, Result, disk::Folder, errors, path};

pub(crate) struct Manifest {
    pub folder: Box<str>,
    pub format: Format,
    /// The object form of `browser`, from a name or an absolute path to its replacement. `None` is `false`.
    pub browser: FxHashMap<String, Option<String>>,
    side_effects: Option<SideEffects>,
    fields: Map<String, Value>,
}

#[derive(Clone)]
enum SideEffects {
    All(bool),
    /// Globs relative to the folder that declared them.
    Files(Box<str>, Vec<String>),
}

impl Manifest {
    pub fn read(folder: &Folder) -> Result<Self> {
        let file = folder.child("package.json");
        let text = vivace_source::read_text(Path::new(&file))?;
        let fields: Map<String, Value> = serde_json::from_str(&text)
            .map_err(|error| errors::invalid_json("INVALID_PACKAGE_JSON", &file, &error.to_string(), error.line()))?;
        let format = match fields.get("type").and_then(Value::as_str) {
            Some("module") => Format::Module,
            Some("commonjs") => Format::CommonJs,
            _ => Format::Unknown,
        };
        let side_effects = own_side_effects(&folder.path, &fields).or_else(|| inherited_side_effects(folder));
        let browser = browser_map(&folder.path, &fields);
        Ok(Self { folder: folder.path.clone(), format, browser, side_effects, fields })
    }

    pub fn field(&self, name: &str) -> Option<&Value> {
        self.fields.get(name).filter(|value| !value.is_null())
    }

    pub fn name(&self) -> Option<&str> {
        self.field("name")?.as_str()
    }

    pub fn has_optional_peer(&self, name: &str) -> bool {
        self.field("peerDependencies").is_some_and(|peers| peers.get(name).is_some())
            && self.field("peerDependenciesMeta").is_some_and(|meta| meta[name]["optional"] == true)
    }

    pub fn side_effects_of(&self, file: &str) -> Option<bool> {
        match self.side_effects.as_ref()? {
            SideEffects::All(all) => Some(*all),
            SideEffects::Files(folder, globs) => {
                let relative = file.strip_prefix(&**folder)?.trim_start_matches('/');
                Some(globs.iter().any(|glob| fast_glob::glob_match(glob, relative)))
            }
        }
    }
}

fn own_side_effects(folder: &str, fields: &Map<String, Value>) -> Option<SideEffects> {
    let anchor = |glob: &str| match glob.contains('/') {
        true => glob.trim_start_matches("./").trim_start_matches('/').to_owned(),
        false => format!("**/{glob}"),
    };
    match fields.get("sideEffects")? {
        Value::Bool(all) => Some(SideEffects::All(*all)),
        Value::Array(globs) => {
            Some(SideEffects::Files(folder.into(), globs.iter().filter_map(Value::as_str).map(anchor).collect()))
        }
        _ => None,
    }
}

/// A manifest inside an installed package, such as `esm/package.json`, often says only `type`.
fn inherited_side_effects(folder: &Folder) -> Option<SideEffects> {
    let (_, inside) = folder.path.rsplit_once("/node_modules/")?;
    if path::split_package(inside).1.is_empty() {
        return None;
    }
    folder.parent.as_ref()?.scope().ok()??.side_effects.clone()
}

fn browser_map(folder: &str, fields: &Map<String, Value>) -> FxHashMap<String, Option<String>> {
    let mut map = FxHashMap::default();
    for (key, value) in fields.get("browser").and_then(Value::as_object).into_iter().flatten() {
        let replacement = match value {
            Value::String(target) => Some(target.clone()),
            Value::Bool(false) => None,
            _ => continue,
        };
        // `lib/x.js` may name a file as well as a package, whereas `fs` never means `./fs.js`.
        if key.contains(['.', '/']) {
            map.insert(path::join(folder, key), replacement.clone());
        }
        if !path::is_relative(key) {
            map.insert(key.clone(), replacement);
        }
    }
    map
}
