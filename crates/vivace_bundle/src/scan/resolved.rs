//! The question that resolution is asked, and its answer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use vivace_resolve::{Format, Resolution};
use vivace_source::Diagnostic;

use crate::{
    facts::RequestKind,
    graph::{DeclaredFormat, SideEffects},
};

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Import<'a> {
    pub specifier: &'a str,
    pub importer: Option<&'a str>,
    pub kind: RequestKind,
    pub is_entry: bool,
    pub attributes: &'a [(String, String)],
    /// Steps that are left out, because they asked for this import themselves.
    pub skip: &'a [usize],
    /// Set when it comes from `this.resolve`, whose options stay in JavaScript.
    pub request: Option<u32>,
}

impl<'a> Import<'a> {
    pub fn new(specifier: &'a str, kind: RequestKind) -> Self {
        Self { specifier, importer: None, kind, is_entry: false, attributes: &[], skip: &[], request: None }
    }
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Resolved {
    pub id: Arc<str>,
    pub external: Option<External>,
    pub side_effects: Option<Effects>,
    #[serde(skip)]
    pub format: DeclaredFormat,
    #[serde(skip)]
    pub warning: Option<Box<Diagnostic>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum External {
    /// An absolute id is written relative to the chunk.
    Relative,
    Absolute,
    /// `makeAbsoluteExternalsRelative` decides between the other two.
    Undecided,
}

/// `moduleSideEffects`, as plugins give it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Effects {
    False,
    True,
    NoTreeshake,
}

impl From<bool> for Effects {
    fn from(has_effects: bool) -> Self {
        if has_effects { Self::True } else { Self::False }
    }
}

impl From<Effects> for SideEffects {
    fn from(effects: Effects) -> Self {
        match effects {
            Effects::False => Self::None,
            Effects::True => Self::Analyzed,
            Effects::NoTreeshake => Self::NoTreeshake,
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PluginResolution {
    /// `None` for `false`, which leaves the specifier external as it is.
    pub id: Option<String>,
    pub external: Option<External>,
    pub side_effects: Option<Effects>,
}

impl From<Resolution> for Resolved {
    fn from(resolution: Resolution) -> Self {
        Self {
            id: resolution.id.into(),
            external: resolution.external.then_some(External::Undecided),
            side_effects: resolution.side_effects.map(Effects::from),
            format: match resolution.format {
                Format::Unknown => DeclaredFormat::Unknown,
                Format::Module => DeclaredFormat::Module,
                Format::CommonJs => DeclaredFormat::CommonJs,
            },
            warning: resolution.warning,
        }
    }
}

impl Resolved {
    pub fn plain(id: &str, external: Option<External>) -> Self {
        Self { id: id.into(), external, side_effects: None, format: DeclaredFormat::Unknown, warning: None }
    }
}
