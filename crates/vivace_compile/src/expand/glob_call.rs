use std::fmt::Write;

use oxc::ast::ast::{Argument, CallExpression, Expression};
use serde_json::Value;
use vivace_source::Diagnostic;

use super::{Expander, glob_options::GlobOptions, paths, pattern::Glob, search::Search};
use crate::{
    lex::{constant_string, one_or_many},
    parse::{extension, without_query},
};

impl Expander<'_> {
    /// With `keys_only`, as inside `Object.keys`, nothing is imported.
    pub(super) fn expand_glob(&mut self, call: &CallExpression, keys_only: bool) {
        match self.glob_object(call, keys_only) {
            Ok(object) => self.replace(call.span, format!("/* #__PURE__ */ Object.assign({{{object}}})")),
            Err(message) => {
                let error = Diagnostic::error("INVALID_GLOB", format!("Invalid glob import syntax: {message}"));
                self.errors.push(error.at(self.id, self.source, call.span.start));
            }
        }
    }

    fn glob_object(&mut self, call: &CallExpression, keys_only: bool) -> Result<String, String> {
        let (patterns, options) = read_arguments(&call.arguments)?;
        if let Some(kind) = options.legacy_as {
            let message =
                format!("The glob option \"as\" has been deprecated in favour of \"query\": write query: '?{kind}'");
            self.result.warnings.push(Diagnostic::warning("DEPRECATED_GLOB_OPTION", message).at(
                self.id,
                self.source,
                call.span.start,
            ));
        }
        let root = self.options.root.as_str();
        let is_relative = patterns.iter().all(|pattern| pattern.starts_with(['.', '!']));
        if self.directory.is_none() && options.base.is_none() && is_relative {
            return Err("In virtual modules, all globs must start with '/'".to_owned());
        }
        let directory = self.directory.unwrap_or(root);
        let base = options.base.map(|base| paths::join(if base.starts_with('/') { root } else { directory }, base));

        let (exhaustive, case_sensitive) = (options.exhaustive, !options.ignore_case);
        let mut search = Search { include: Vec::new(), exclude: Vec::new(), exhaustive, case_sensitive };
        for pattern in patterns {
            let excluded = pattern.strip_prefix('!');
            let glob = self.locate(
                excluded.unwrap_or(pattern),
                base.as_deref().unwrap_or(directory),
                excluded.is_some(),
                case_sensitive,
            )?;
            if excluded.is_some() { &mut search.exclude } else { &mut search.include }.extend(glob);
        }
        let (mut files, watched) = search.run()?;
        files.remove(without_query(self.id));
        let call_index = self.result.watched.len();
        self.result.watched.push(watched);

        let entries = files.iter().enumerate().map(|(index, file)| {
            let path =
                self.directory.map_or_else(|| from_root(root, file), |directory| paths::relative(directory, file));
            let key = match &base {
                Some(base) => paths::relative(base, file),
                None if is_relative => path.clone(),
                None => from_root(root, file),
            };
            let value = match keys_only {
                true => "0".to_owned(),
                false => self.load(&path, &options, &format!("__vite_glob_{call_index}_{index}")),
            };
            format!("{}: {value}", Value::from(key))
        });
        Ok(entries.collect::<Vec<_>>().join(", "))
    }

    /// `None` while the pattern waits to be resolved.
    fn locate(
        &mut self,
        pattern: &str,
        base: &str,
        excludes: bool,
        case_sensitive: bool,
    ) -> Result<Option<Glob>, String> {
        let directory = match pattern {
            _ if paths::is_relative(pattern) => base,
            _ if pattern.starts_with("**") && excludes => base.split('/').next().unwrap_or_default(),
            _ if pattern.starts_with("**") || pattern.starts_with('/') => &self.options.root,
            _ => {
                let Some(resolved) = self.resolved(pattern) else { return Ok(None) };
                let resolved = resolved.ok_or_else(|| {
                    format!("Invalid glob: \"{pattern}\". It must start with '/' or './', or with an alias")
                })?;
                let (_, directory, rest) = paths::split_resolved(pattern, &resolved);
                return Ok(Some(Glob::new(directory, rest, case_sensitive)));
            }
        };
        Ok(Some(Glob::new(directory, pattern, case_sensitive)))
    }

    /// The expression for one file. An eager import is bound to `variable`.
    fn load(&mut self, path: &str, options: &GlobOptions, variable: &str) -> String {
        let mut specifier = format!("{path}{}", options.query);
        if self.options.restore_extension && !matches!(options.query.as_str(), "" | "?raw") {
            let _ = write!(specifier, "&lang.{}", extension(path));
        }
        let specifier = Value::from(specifier);
        let _ = match (options.eager, options.import.map(Value::from)) {
            (false, None) => return format!("() => import({specifier})"),
            (false, Some(name)) => return format!("() => import({specifier}).then((m) => m[{name}])"),
            (true, None) => write!(self.prelude, "import * as {variable} from {specifier};"),
            (true, Some(name)) => {
                write!(self.prelude, "import {{ {} as {variable} }} from {specifier};", export_name(&name))
            }
        };
        variable.to_owned()
    }
}

fn export_name(name: &Value) -> String {
    name.as_str()
        .filter(|name| oxc::syntax::identifier::is_identifier_name(name))
        .map_or_else(|| name.to_string(), str::to_owned)
}

fn from_root(root: &str, file: &str) -> String {
    let path = paths::relative(root, file);
    if path.starts_with("./") { path[1..].to_owned() } else { path }
}

fn read_arguments<'a>(arguments: &[Argument<'a>]) -> Result<(Vec<&'a str>, GlobOptions<'a>), String> {
    const LONGEST_PATTERN: usize = 4096;
    let expressions: Option<Vec<&Expression>> = arguments.iter().map(Argument::as_expression).collect();
    let (first, options) = match expressions.as_deref() {
        Some([first]) => (first, GlobOptions::default()),
        Some([first, second]) => (first, GlobOptions::read(second)?),
        _ => return Err(format!("Expected 1-2 arguments, but got {}", arguments.len())),
    };
    let has_spread =
        matches!(first, Expression::ArrayExpression(array) if array.elements.iter().any(|it| it.is_spread()));
    let patterns: Option<Vec<&str>> = one_or_many(first).into_iter().map(constant_string).collect();
    let patterns = patterns.filter(|_| !has_spread).ok_or("Could only use literals")?;
    if patterns.iter().any(|pattern| pattern.len() > LONGEST_PATTERN) {
        return Err(format!("A pattern may have {LONGEST_PATTERN} bytes at most"));
    }
    Ok((patterns, options))
}
