//! The second argument of `import.meta.glob`.

use std::fmt::Write;

use oxc::ast::ast::{Expression, ObjectExpression, ObjectPropertyKind};

use super::paths;
use crate::lex::constant_string;

#[derive(Default)]
pub(super) struct GlobOptions<'a> {
    pub eager: bool,
    pub exhaustive: bool,
    pub ignore_case: bool,
    /// `None` for the whole module.
    pub import: Option<&'a str>,
    /// Empty, or starting with `?`.
    pub query: String,
    pub base: Option<&'a str>,
    /// The value of the deprecated `as`.
    pub legacy_as: Option<&'a str>,
}

impl<'a> GlobOptions<'a> {
    pub fn read(argument: &Expression<'a>) -> Result<Self, String> {
        let Expression::ObjectExpression(object) = argument else {
            return Err("Expected the second argument to be an object literal".to_owned());
        };
        let mut options = Self::default();
        for (key, value) in entries(object)? {
            let flag = || match value {
                Expression::BooleanLiteral(literal) => Ok(literal.value),
                _ => Err(format!("Expected glob option \"{key}\" to be of type boolean, written as a literal")),
            };
            let text = || {
                constant_string(value)
                    .ok_or_else(|| format!("Expected glob option \"{key}\" to be of type string, written as a literal"))
            };
            match (key.as_str(), value) {
                ("eager", _) => options.eager = flag()?,
                ("exhaustive", _) => options.exhaustive = flag()?,
                ("caseSensitive", _) => options.ignore_case = !flag()?,
                ("import", _) => options.import = Some(text()?),
                ("base", _) => options.base = Some(text()?).filter(|base| !base.is_empty()),
                ("as", _) => options.legacy_as = Some(text()?),
                ("query", Expression::ObjectExpression(query)) => options.query = search_params(query)?,
                ("query", _) => options.query = text()?.trim_start_matches('?').to_owned(),
                _ => return Err(format!("Unknown glob option \"{key}\"")),
            }
        }
        options.settle()
    }

    fn settle(mut self) -> Result<Self, String> {
        if self.base.is_some_and(|base| !base.starts_with('/') && !paths::is_relative(base)) {
            return Err("Option \"base\" must start with '/', './' or '../'".to_owned());
        }
        if let Some(kind) = self.legacy_as {
            if !self.query.is_empty() {
                return Err("Options \"as\" and \"query\" cannot be used together".to_owned());
            }
            if matches!(kind, "raw" | "url") && !matches!(*self.import.get_or_insert("default"), "default" | "*") {
                return Err(format!("Option \"import\" can only be \"default\" or \"*\" when \"as\" is \"{kind}\""));
            }
            kind.clone_into(&mut self.query);
        }
        if !self.query.is_empty() {
            self.query.insert(0, '?');
        }
        self.import = self.import.filter(|name| !matches!(*name, "*" | ""));
        Ok(self)
    }
}

fn entries<'e, 'a>(object: &'e ObjectExpression<'a>) -> Result<Vec<(String, &'e Expression<'a>)>, String> {
    let entries = object.properties.iter().map(|property| match property {
        ObjectPropertyKind::ObjectProperty(property) => {
            Some((property.key.static_name()?.into_owned(), &property.value))
        }
        ObjectPropertyKind::SpreadProperty(_) => None,
    });
    entries
        .collect::<Option<_>>()
        .ok_or_else(|| "The glob options must be static: no spread and no computed key".to_owned())
}

fn search_params(query: &ObjectExpression) -> Result<String, String> {
    let pairs = entries(query)?.into_iter().map(|(key, value)| {
        let value = match value {
            Expression::BooleanLiteral(literal) => Some(literal.value.to_string()),
            Expression::NumericLiteral(literal) => Some(literal.value.to_string()),
            other => constant_string(other).map(str::to_owned),
        };
        let value = value
            .ok_or_else(|| format!("Expected glob option \"query.{key}\" to be a string, number or boolean literal"))?;
        Ok(format!("{}={}", form_encode(&key), form_encode(&value)))
    });
    Ok(pairs.collect::<Result<Vec<_>, String>>()?.join("&"))
}

fn form_encode(text: &str) -> String {
    text.bytes().fold(String::new(), |mut encoded, byte| {
        match byte {
            b' ' => encoded.push('+'),
            _ if byte.is_ascii_alphanumeric() || b"*-._".contains(&byte) => encoded.push(byte as char),
            _ => _ = write!(encoded, "%{byte:02X}"),
        }
        encoded
    })
}
