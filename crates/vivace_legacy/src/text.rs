//! From text to swc's tree and back.

use serde::Serialize;
use swc_core::{
    common::{
        FileName, SourceMap, Spanned, comments::SingleThreadedComments, source_map::DefaultSourceMapGenConfig,
        sync::Lrc,
    },
    ecma::{
        ast::{EsVersion, Module, Program},
        codegen::{Config, Emitter, text_writer::JsWriter},
        parser::{EsSyntax, Syntax, parse_file_as_program},
    },
};

#[derive(Debug, Serialize)]
pub struct Failure {
    pub message: String,
    /// In bytes.
    pub offset: Option<u32>,
}

impl Failure {
    pub fn new(message: String) -> Self {
        Self { message, offset: None }
    }
}

#[derive(Default, Serialize)]
pub struct Printed {
    pub code: String,
    /// JSON.
    pub map: Option<String>,
}

#[derive(Default)]
pub(crate) struct Text {
    positions: Lrc<SourceMap>,
    pub comments: SingleThreadedComments,
}

impl Text {
    /// Gives a module even for a script, so that every pass adds what it needs as imports.
    pub fn parse(&self, source: String) -> Result<Program, Failure> {
        let file = self.positions.new_source_file(FileName::Anon.into(), source);
        let syntax = Syntax::Es(EsSyntax {
            decorators: true,
            decorators_before_export: true,
            auto_accessors: true,
            import_attributes: true,
            explicit_resource_management: true,
            allow_return_outside_function: true,
            ..EsSyntax::default()
        });
        match parse_file_as_program(&file, syntax, EsVersion::latest(), Some(&self.comments), &mut Vec::new()) {
            Ok(Program::Script(script)) => {
                let body = script.body.into_iter().map(Into::into).collect();
                Ok(Program::Module(Module { span: script.span, body, shebang: script.shebang }))
            }
            Ok(module) => Ok(module),
            Err(error) => Err(Failure {
                message: error.kind().msg().into_owned(),
                offset: error.span().lo.0.checked_sub(file.start_pos.0),
            }),
        }
    }

    /// An annotation stays at its position, and so would mark whichever call a pass puts there as free of effects.
    pub fn drop_annotations(&self) {
        let (mut leading, mut trailing) = self.comments.borrow_all_mut();
        for comments in leading.values_mut().chain(trailing.values_mut()) {
            comments
                .retain(|comment| !comment.text.contains("__PURE__") && !comment.text.contains("__NO_SIDE_EFFECTS__"));
        }
    }

    pub fn print(&self, program: &Program, edition: EsVersion, sourcemap: bool) -> Result<Printed, Failure> {
        let (mut code, mut mappings, mut map) = (Vec::new(), Vec::new(), Vec::new());
        let mut writer = JsWriter::new(self.positions.clone(), "\n", &mut code, sourcemap.then_some(&mut mappings));
        writer.set_indent_str("\t");
        let cfg = Config::default().with_target(edition);
        let mut emitter = Emitter { cfg, cm: self.positions.clone(), comments: Some(&self.comments), wr: writer };
        emitter.emit_program(program).map_err(|error| Failure::new(error.to_string()))?;
        if sourcemap {
            let built = self.positions.build_source_map(&mappings, None, DefaultSourceMapGenConfig);
            built.to_writer(&mut map).map_err(|error| Failure::new(error.to_string()))?;
        }
        let text = |bytes| String::from_utf8(bytes).map_err(|error| Failure::new(error.to_string()));
        Ok(Printed { code: text(code)?, map: sourcemap.then(|| text(map)).transpose()? })
    }
}
