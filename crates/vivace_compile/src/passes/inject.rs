use std::hash::{Hash, Hasher};

use oxc::{
    allocator::Allocator,
    ast::ast::{ImportDeclarationSpecifier, Program, Statement},
    semantic::Scoping,
    transformer_plugins::{InjectGlobalVariables, InjectGlobalVariablesConfig, InjectImport},
};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::mentions::Mentions;
use crate::parse::parse_generated;

/// Global names that become imports: `{ $: 'jquery', Buffer: ['buffer', 'Buffer'], fs: ['fs', '*'] }`.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Map<String, Value>")]
pub(crate) struct Injects {
    config: InjectGlobalVariablesConfig,
    mentions: Mentions,
    text: String,
}

impl TryFrom<Map<String, Value>> for Injects {
    type Error = String;

    fn try_from(table: Map<String, Value>) -> Result<Self, String> {
        let imports = table.iter().map(|(local, from)| match (from.as_str().or(from[0].as_str()), from[1].as_str()) {
            (Some(source), None | Some("default")) => Ok(InjectImport::default_specifier(source, local)),
            (Some(source), Some("*")) => Ok(InjectImport::namespace_specifier(source, local)),
            (Some(source), name) => Ok(InjectImport::named_specifier(source, name, local)),
            (None, _) => Err(format!("`inject` needs a module or [module, export] for {local}")),
        });
        let config = InjectGlobalVariablesConfig::new(imports.collect::<Result<_, _>>()?);
        let mentions = Mentions::new(table.keys().map(String::as_str));
        Ok(Self { config, mentions, text: Value::Object(table).to_string() })
    }
}

impl Hash for Injects {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Injects {
    pub fn may_apply(&self, code: &str) -> bool {
        self.mentions.occur_in(code)
    }

    /// An import would turn CommonJS into an ES module, so it gets `require` calls.
    pub fn run<'a>(
        &self,
        allocator: &'a Allocator,
        program: &mut Program<'a>,
        scoping: Scoping,
        is_commonjs: bool,
    ) -> crate::Result<Scoping> {
        let before = program.body.len();
        let scoping = InjectGlobalVariables::new(allocator, self.config.clone()).build(scoping, program).scoping;
        let added = program.body.len() - before;
        if is_commonjs && added > 0 {
            let calls: String = program.body[..added].iter().filter_map(as_require).collect();
            program.body.splice(..added, parse_generated(allocator, "inject", &calls)?);
        }
        Ok(scoping)
    }
}

fn as_require(statement: &Statement) -> Option<String> {
    let Statement::ImportDeclaration(import) = statement else { return None };
    let specifier = import.specifiers.as_ref()?.first()?;
    let module = format!("require({})", Value::from(import.source.value.as_str()));
    let value = match specifier {
        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => module,
        ImportDeclarationSpecifier::ImportSpecifier(named) => {
            format!("{module}[{}]", Value::from(named.imported.name().as_str()))
        }
        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => {
            format!(
                "(function (m) {{ return m && (m.__esModule || m[Symbol.toStringTag] === 'Module') ? m.default : m }})({module})"
            )
        }
    };
    Some(format!("var {} = {value};", specifier.local().name))
}
