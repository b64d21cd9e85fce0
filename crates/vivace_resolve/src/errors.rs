//! The resolver's diagnostics.

use vivace_source::{Diagnostic, Location, read_text};

use crate::{exports::Conditions, manifest::Manifest};

#[cold]
pub fn invalid_json(code: &str, file: &str, reason: &str, line: usize) -> Box<Diagnostic> {
    // Tools match on Vite's wording for a tsconfig.
    let failure = if code == "TSCONFIG_ERROR" { "Failed to load tsconfig" } else { "Cannot parse" };
    let error = Diagnostic::error(code, format!("{failure} {file}: {reason}")).with_help("Correct its syntax.");
    // Only the reason tells the column of both parsers.
    let column = reason.rsplit_once(" column ").and_then(|(_, column)| column.parse::<u32>().ok()).unwrap_or(0);
    let location = Location { line: line.max(1) as u32, column: column.saturating_sub(1) };
    Box::new(error.at_location(file, &read_text(file).unwrap_or_default(), location))
}

#[cold]
pub fn no_entry(name: &str, manifest: &Manifest) -> Box<Diagnostic> {
    let message = format!("Failed to resolve entry for package \"{name}\": no file that it names exists.");
    let help = format!(
        "Check \"exports\", \"module\" and \"main\" in {}/package.json. A linked package may need building first.",
        manifest.folder
    );
    Box::new(Diagnostic::error("ERR_RESOLVE_PACKAGE_ENTRY_FAIL", message).with_help(help))
}

#[cold]
pub fn not_exported(name: &str, key: &str, manifest: &Manifest, conditions: Conditions) -> Box<Diagnostic> {
    let conditions: Vec<&str> = conditions.iter().collect();
    let message = format!("\"{key}\" is not exported under the conditions {conditions:?} from package \"{name}\"");
    let help = format!(
        "Import a path that \"exports\" lists in {}/package.json, or add a condition to `resolve.conditions`.",
        manifest.folder
    );
    Box::new(Diagnostic::error("ERR_PACKAGE_PATH_NOT_EXPORTED", message).with_help(help))
}

#[cold]
pub fn target_outside(target: &str, manifest: &Manifest) -> Box<Diagnostic> {
    let message = format!("The target \"{target}\" in {}/package.json leaves its package", manifest.folder);
    let help = "Each target of \"exports\" must be a path inside the package, starting with \"./\".";
    Box::new(Diagnostic::error("ERR_INVALID_PACKAGE_TARGET", message).with_help(help))
}

fn imported_by(importer: Option<&str>) -> String {
    importer.map(|importer| format!(", imported by \"{importer}\"")).unwrap_or_default()
}

#[cold]
pub fn builtin_in_browser(name: &str, importer: Option<&str>) -> Box<Diagnostic> {
    let message =
        format!("Module \"{name}\" has been externalized for browser compatibility{}.", imported_by(importer));
    let help = "It is empty in the bundle. If the code needs it, map it to a browser version with `resolve.alias`.";
    Box::new(Diagnostic::warning("BROWSER_EXTERNAL", message).with_help(help))
}

#[cold]
pub fn unlisted_builtin(name: &str, importer: Option<&str>) -> Box<Diagnostic> {
    let message = format!("Automatically externalized node built-in module \"{name}\"{}.", imported_by(importer));
    let help = "If the runtime provides it, list it in the environment's `resolve.external` or `resolve.builtins`.";
    Box::new(Diagnostic::warning("UNLISTED_BUILTIN", message).with_help(help))
}

#[cold]
pub fn no_root(root: &str, reason: &std::io::Error) -> Box<Diagnostic> {
    let error = Diagnostic::error("INVALID_ROOT", format!("Cannot locate the root \"{root}\": {reason}"));
    Box::new(error.with_help("Run from a folder that exists, or give an absolute `root`."))
}
