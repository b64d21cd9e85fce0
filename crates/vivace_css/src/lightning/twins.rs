//! Lightning CSS keeps only the last of `backdrop-filter` and `-webkit-backdrop-filter`, and the same for `filter`,
//! so a browser that knows just the other one loses the effect. The prefixed twin goes through minifying as an
//! unknown property, which nothing merges.

use lightningcss::{
    declaration::DeclarationBlock,
    properties::{Property, PropertyId, custom::CustomPropertyName},
    rules::{CssRule, CssRuleList},
    stylesheet::{ParserOptions, PrinterOptions},
    traits::IntoOwned,
    vendor_prefix::VendorPrefix,
};

pub(super) fn shield(rules: &mut CssRuleList) {
    each_list(rules, &|properties| {
        for property in properties {
            let name = match property.property_id() {
                PropertyId::BackdropFilter(VendorPrefix::WebKit) => "-webkit-backdrop-filter",
                PropertyId::Filter(VendorPrefix::WebKit) => "-webkit-filter",
                _ => continue,
            };
            let id = PropertyId::Custom(CustomPropertyName::Unknown(name.into()));
            let printing = PrinterOptions { minify: true, ..PrinterOptions::default() };
            if let Ok(value) = property.value_to_css_string(printing)
                && let Ok(unknown) = Property::parse_string(id, &value, ParserOptions::default())
            {
                *property = unknown.into_owned();
            }
        }
    });
}

/// Takes back the prefix that the targets added where the author had written the twin.
pub(super) fn drop_added_prefixes(rules: &mut CssRuleList) {
    each_list(rules, &|properties| {
        let has =
            |twin: &str| properties.iter().any(|it| matches!(it, Property::Custom(it) if it.name.as_ref() == twin));
        let (has_backdrop, has_filter) = (has("-webkit-backdrop-filter"), has("-webkit-filter"));
        for property in properties {
            let prefix = match property {
                Property::BackdropFilter(_, prefix) if has_backdrop => prefix,
                Property::Filter(_, prefix) if has_filter => prefix,
                Property::Unparsed(unparsed) => match &mut unparsed.property_id {
                    PropertyId::BackdropFilter(prefix) if has_backdrop => prefix,
                    PropertyId::Filter(prefix) if has_filter => prefix,
                    _ => continue,
                },
                _ => continue,
            };
            if prefix.contains(VendorPrefix::None) {
                *prefix = VendorPrefix::None;
            }
        }
    });
}

fn each_list<'i>(rules: &mut CssRuleList<'i>, visit: &dyn Fn(&mut [Property<'i>])) {
    let visit_block = |block: &mut DeclarationBlock<'i>| {
        visit(&mut block.declarations);
        visit(&mut block.important_declarations);
    };
    for rule in &mut rules.0 {
        match rule {
            CssRule::Style(rule) => {
                visit_block(&mut rule.declarations);
                each_list(&mut rule.rules, visit);
            }
            CssRule::NestedDeclarations(rule) => visit_block(&mut rule.declarations),
            CssRule::Keyframes(rule) => rule.keyframes.iter_mut().for_each(|it| visit_block(&mut it.declarations)),
            CssRule::Media(rule) => each_list(&mut rule.rules, visit),
            CssRule::Supports(rule) => each_list(&mut rule.rules, visit),
            CssRule::Container(rule) => each_list(&mut rule.rules, visit),
            CssRule::LayerBlock(rule) => each_list(&mut rule.rules, visit),
            CssRule::Scope(rule) => each_list(&mut rule.rules, visit),
            CssRule::StartingStyle(rule) => each_list(&mut rule.rules, visit),
            CssRule::MozDocument(rule) => each_list(&mut rule.rules, visit),
            _ => {}
        }
    }
}
