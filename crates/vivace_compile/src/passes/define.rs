use std::hash::{Hash, Hasher};

use oxc::{
    allocator::Allocator,
    ast::ast::Program,
    semantic::Scoping,
    transformer_plugins::{ReplaceGlobalDefines, ReplaceGlobalDefinesConfig},
};
use serde::Deserialize;
use serde_json::{Map, Value};
use xxhash_rust::xxh3::xxh3_128;

use super::mentions::Mentions;

/// Global names, and the expressions that replace them.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Map<String, Value>")]
pub(crate) struct Defines {
    config: ReplaceGlobalDefinesConfig,
    mentions: Mentions,
    digest: u128,
}

impl TryFrom<Map<String, Value>> for Defines {
    type Error = String;

    fn try_from(table: Map<String, Value>) -> Result<Self, String> {
        let as_code = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let pairs: Vec<(String, String)> = table.iter().map(|(key, value)| (key.clone(), as_code(value))).collect();
        let config = ReplaceGlobalDefinesConfig::new(&pairs).map_err(|_| explain(&pairs))?;
        let mentions = Mentions::new(table.keys().map(String::as_str));
        Ok(Self { config, mentions, digest: xxh3_128(Value::Object(table).to_string().as_bytes()) })
    }
}

#[cold]
fn explain(pairs: &[(String, String)]) -> String {
    let faults = pairs.iter().filter_map(|pair @ (key, value)| {
        let errors = ReplaceGlobalDefinesConfig::new(std::slice::from_ref(pair)).err()?;
        Some(format!("`define` cannot replace {key} with `{value}`: {}", errors.first()?.message))
    });
    format!("{}\nEach value is code, so write a string as JSON.stringify(text).", faults.collect::<Vec<_>>().join("\n"))
}

impl Hash for Defines {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl Defines {
    pub fn may_apply(&self, code: &str) -> bool {
        self.mentions.occur_in(code)
    }

    pub fn run<'a>(&self, allocator: &'a Allocator, program: &mut Program<'a>, scoping: Scoping) -> Scoping {
        ReplaceGlobalDefines::new(allocator, self.config.clone()).build(scoping, program).scoping
    }
}
