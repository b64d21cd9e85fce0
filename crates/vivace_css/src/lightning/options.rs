//! The options of the npm package `lightningcss`, as far as they are plain data.

use lightningcss::{
    css_modules::{Config, Pattern},
    stylesheet::{ParserFlags, PseudoClasses},
    targets::{Browsers, Features, Targets},
};
use serde::Deserialize;
use vivace_source::Diagnostic;

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Options {
    pub filename: String,
    pub project_root: Option<String>,
    pub minify: bool,
    pub source_map: bool,
    pub error_recovery: bool,
    pub unused_symbols: Vec<String>,
    targets: Option<Browsers>,
    include: u32,
    exclude: u32,
    drafts: Drafts,
    non_standard: NonStandard,
    pseudo_classes: Option<ClassNames>,
    css_modules: Option<Modules>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Drafts {
    custom_media: bool,
    scroll_navigation_controls: bool,
}

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct NonStandard {
    deep_selector_combinator: bool,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct ClassNames {
    hover: Option<String>,
    active: Option<String>,
    focus: Option<String>,
    focus_visible: Option<String>,
    focus_within: Option<String>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Modules {
    pattern: Option<String>,
    dashed_idents: Option<bool>,
    animation: Option<bool>,
    grid: Option<bool>,
    container: Option<bool>,
    custom_idents: Option<bool>,
    pure: Option<bool>,
}

impl Options {
    pub(super) fn targets(&self) -> Targets {
        let [include, exclude] = [self.include, self.exclude].map(Features::from_bits_truncate);
        Targets { browsers: self.targets, include, exclude }
    }

    pub(super) fn flags(&self) -> ParserFlags {
        let mut flags = ParserFlags::empty();
        flags.set(ParserFlags::CUSTOM_MEDIA, self.drafts.custom_media);
        flags.set(ParserFlags::SCROLL_NAVIGATION_CONTROLS, self.drafts.scroll_navigation_controls);
        flags.set(ParserFlags::DEEP_SELECTOR_COMBINATOR, self.non_standard.deep_selector_combinator);
        flags
    }

    pub(super) fn pseudo_classes(&self) -> Option<PseudoClasses<'_>> {
        self.pseudo_classes.as_ref().map(|names| PseudoClasses {
            hover: names.hover.as_deref(),
            active: names.active.as_deref(),
            focus: names.focus.as_deref(),
            focus_visible: names.focus_visible.as_deref(),
            focus_within: names.focus_within.as_deref(),
        })
    }

    pub(super) fn modules(&self) -> Result<Option<Config>, Box<Diagnostic>> {
        let Some(modules) = &self.css_modules else { return Ok(None) };
        let pattern = modules.pattern.as_deref().map(Pattern::parse).transpose().map_err(|error| {
            Diagnostic::error("INVALID_OPTION", format!("`css.lightningcss.cssModules.pattern` is not valid: {error}"))
        })?;
        Ok(Some(Config {
            pattern: pattern.unwrap_or_default(),
            dashed_idents: modules.dashed_idents.unwrap_or(false),
            animation: modules.animation.unwrap_or(true),
            grid: modules.grid.unwrap_or(true),
            container: modules.container.unwrap_or(true),
            custom_idents: modules.custom_idents.unwrap_or(true),
            pure: modules.pure.unwrap_or(false),
        }))
    }
}
