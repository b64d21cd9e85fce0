//! The work on one module that needs no JavaScript.

use serde::Deserialize;
use vivace_compile::{ScriptOptions, transform};
use vivace_resolve::{ResolveOptions, Resolver};
use vivace_source::{Diagnostic, SourceMap, read_text};

use crate::analyze::{Analysis, Import, analyze};

/// A run of neighbouring built-in plugins, which share one parse.
pub struct Stage {
    script: ScriptOptions,
    analysis: Option<AnalysisOptions>,
    resolver: Option<Resolver>,
}

#[derive(Deserialize)]
struct StageOptions {
    script: ScriptOptions,
    /// Present when import analysis comes next.
    analysis: Option<AnalysisOptions>,
    resolve: Option<ResolveOptions>,
}

#[derive(Deserialize)]
struct AnalysisOptions {
    names: bool,
}

pub struct Job {
    pub id: String,
    pub module_type: String,
    /// Without it, the file that the id names is read.
    pub code: Option<String>,
}

#[derive(Default)]
pub struct Compiled {
    /// The file's text, if the job had to read it.
    pub source: Option<String>,
    /// Absent if nothing changed.
    pub code: Option<String>,
    pub module_type: Option<String>,
    pub analysis: Option<Analysis>,
    /// The module failed if one of them is an error.
    pub diagnostics: Vec<Diagnostic>,
}

impl Stage {
    pub fn from_json(json: &str) -> Result<Self, String> {
        let options: StageOptions = serde_json::from_str(json).map_err(|error| error.to_string())?;
        let resolver = options.resolve.map(Resolver::new).transpose().map_err(|error| error.message)?;
        Ok(Self { script: options.script, analysis: options.analysis, resolver })
    }

    pub fn run(&self, job: &Job) -> Compiled {
        let mut compiled = Compiled::default();
        if job.code.is_none() {
            match read_text(&job.id) {
                Ok(text) => compiled.source = Some(text),
                Err(error) => return Compiled { diagnostics: vec![error], ..compiled },
            }
        }
        if let Err(errors) = self.compile(job, &mut compiled) {
            compiled.diagnostics = errors;
        }
        compiled
    }

    fn compile(&self, job: &Job, compiled: &mut Compiled) -> Result<(), Vec<Diagnostic>> {
        let source = job.code.as_deref().or(compiled.source.as_deref()).unwrap_or_default();
        let passes = self.script.passes_for(&job.id, &job.module_type, source)?;
        if !passes.is_noop() {
            let transformed = transform(&job.id, source, &passes, false)?;
            compiled.code = Some(transformed.code).filter(|code| code != source);
            compiled.module_type = Some(passes.output_type().to_owned());
            compiled.diagnostics = transformed.warnings;
        }
        if let Some(options) = &self.analysis {
            // Import analysis looks again at code that fails here, and explains the failure.
            compiled.analysis = analyze(&job.id, compiled.code.as_deref().unwrap_or(source), options.names).ok();
        }
        for import in compiled.analysis.iter_mut().flat_map(|analysis| &mut analysis.imports) {
            import.3.file = self.find_file(import, &job.id);
        }
        Ok(())
    }

    /// Maps are made on request, by compiling again: most are never looked at.
    pub fn map(&self, id: &str, module_type: &str, source: &str) -> Option<SourceMap> {
        let passes = self.script.passes_for(id, module_type, source).ok()?;
        transform(id, source, &passes, true).ok()?.map
    }

    /// Package names are left out: the dependency optimizer decides where they lead.
    fn find_file(&self, Import(_, specifier, ..): &Import, importer: &str) -> Option<String> {
        let specifier = specifier.as_deref().filter(|text| text.starts_with(['.', '/']) && !text.starts_with("/@"))?;
        let found = self.resolver.as_ref()?.resolve(specifier, Some(importer), Default::default()).ok()??;
        (!found.external && found.warning.is_none()).then_some(found.id)
    }
}
