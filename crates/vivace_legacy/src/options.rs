use serde::Deserialize;
use swc_core::ecma::transforms::base::assumptions::Assumptions;
use swc_ecma_preset_env::{Caniuse, Config, EnvConfig, Feature, FeatureOrModule, Mode, Targets, Version, Versions};

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct LowerOptions {
    /// The oldest version of each browser. Without them the syntax stays as it is.
    pub targets: Option<Versions>,
    pub assumptions: Assumptions,
    /// Turns an ES module into a SystemJS registration.
    pub system: bool,
    pub helpers: HelperPlace,
    /// Makes `typeof` and `instanceof` know a polyfilled `Symbol`, which the polyfills themselves must not get.
    pub polyfilled_symbols: bool,
    /// The version of core-js. With it, the result lists the modules that the code needs.
    pub core_js: Option<Version>,
    /// Gives the list alone, and no code.
    pub only_polyfills: bool,
    pub sourcemap: bool,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum HelperPlace {
    /// At the top of a module.
    #[default]
    Top,
    /// Inside the function that wraps a script, so that none becomes a global.
    Wrapper,
    /// Properties of this global, which [`crate::helper_library`] defines.
    Shared(String),
}

impl LowerOptions {
    pub(crate) fn env(&self, targets: Versions) -> EnvConfig {
        let exclude = (!self.polyfilled_symbols).then_some(FeatureOrModule::Feature(Feature::TypeOfSymbol));
        EnvConfig::from(Config {
            targets: Some(Targets::Versions(targets)),
            mode: self.core_js.map(|_| Mode::Usage),
            core_js: self.core_js,
            shipped_proposals: true,
            bugfixes: true,
            exclude: exclude.into_iter().collect(),
            ..Config::default()
        })
    }
}

/// Whether the targets lack all that ES2015 and later added to the syntax.
pub fn is_es5(targets: Versions) -> bool {
    use Feature::*;
    let features = LowerOptions::default().env(targets).get_feature_config();
    let es2015 = [
        ArrowFunctions,
        BlockScoping,
        Classes,
        ComputedProperties,
        Destructuring,
        ForOf,
        NewTarget,
        Parameters,
        Regenerator,
        ShorthandProperties,
        Spread,
        TemplateLiterals,
    ];
    !es2015.into_iter().any(|feature| features.caniuse(feature))
}
