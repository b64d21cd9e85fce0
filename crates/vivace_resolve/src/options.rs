use serde::Deserialize;
use vivace_source::Pattern;

use crate::Alias;

/// The defaults suit a plain bundler. The shim fills in an environment's own values.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ResolveOptions {
    /// Absolute. Imports without an importer on disk, and those in `dedupe`, start here.
    pub root: String,
    pub alias: Vec<Alias>,
    pub main_fields: Vec<String>,
    /// `import` or `require`, and `default`, always apply besides these.
    pub conditions: Vec<String>,
    pub extensions: Vec<String>,
    pub dedupe: Vec<String>,
    pub preserve_symlinks: bool,
    pub tsconfig_paths: bool,
    /// One tsconfig for every file, in place of the nearest.
    pub tsconfig: Option<String>,
    /// Reads `/x` as a URL below the root, and `/@fs/x` as a path.
    pub as_src: bool,
    /// Tries `x` as `./x` first, as style sheets do.
    pub prefer_relative: bool,
    pub try_index: bool,
    /// Also tries each file name with this in front, as Sass does with `_`.
    pub try_prefix: Option<String>,
    /// Specifiers that the runtime provides.
    pub builtins: Vec<Pattern>,
    /// The code runs in a browser, where Node's modules become stubs.
    pub browser: bool,
    pub is_production: bool,
    /// Ignores `type` in `package.json`, for `legacy.inconsistentCjsInterop`.
    pub ignore_package_type: bool,
    /// Files come and go while the resolver lives, so a cached answer outside `node_modules` is checked.
    pub live: bool,
    pub externals: Option<Externals>,
}

/// Which packages a server loads by itself.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Externals {
    pub external: PatternsOrAll,
    pub no_external: PatternsOrAll,
    pub conditions: Vec<String>,
    /// `resolve` marks such packages external, as a build needs. Otherwise only `should_externalize` knows.
    pub apply: bool,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(untagged)]
pub enum PatternsOrAll {
    All(bool),
    Patterns(Vec<Pattern>),
}

impl Default for PatternsOrAll {
    fn default() -> Self {
        Self::All(false)
    }
}

impl Default for ResolveOptions {
    fn default() -> Self {
        let strings = |items: &[&str]| items.iter().map(|&item| item.to_owned()).collect();
        Self {
            root: String::new(),
            alias: Vec::new(),
            main_fields: strings(&["module"]),
            conditions: Vec::new(),
            extensions: strings(&[".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"]),
            dedupe: Vec::new(),
            preserve_symlinks: false,
            tsconfig_paths: false,
            tsconfig: None,
            as_src: false,
            prefer_relative: false,
            try_index: true,
            try_prefix: None,
            builtins: Vec::new(),
            browser: false,
            is_production: false,
            ignore_package_type: false,
            live: false,
            externals: None,
        }
    }
}
