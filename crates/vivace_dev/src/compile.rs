//! The work on one module that needs no JavaScript.

use serde::{Deserialize, Serialize};
use vivace_compile::{ScriptOptions, transform};
use vivace_resolve::{ResolveOptions, Resolver};
use vivace_source::{Diagnostic, SourceMap, read_text};

use crate::{
    Store,
    analyze::{Analysis, Import, analyze},
};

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

/// What follows from a module's text and passes alone.
#[derive(Default, Serialize, Deserialize)]
struct Output {
    code: Option<String>,
    analysis: Option<Analysis>,
}

impl Stage {
    pub fn from_json(json: &str) -> Result<Self, String> {
        let options: StageOptions = serde_json::from_str(json).map_err(|error| error.to_string())?;
        let resolver = options.resolve.map(Resolver::new).transpose().map_err(|error| error.message)?;
        Ok(Self { script: options.script, analysis: options.analysis, resolver })
    }

    pub fn run(&self, job: &Job, store: &Store) -> Compiled {
        let mut compiled = Compiled::default();
        if job.code.is_none() {
            match read_text(&job.id) {
                Ok(text) => compiled.source = Some(text),
                Err(error) => return Compiled { diagnostics: vec![error], ..compiled },
            }
        }
        if let Err(errors) = self.compile(job, store, &mut compiled) {
            compiled.diagnostics = errors;
        }
        compiled
    }

    fn compile(&self, job: &Job, store: &Store, compiled: &mut Compiled) -> Result<(), Vec<Diagnostic>> {
        let source = job.code.as_deref().or(compiled.source.as_deref()).unwrap_or_default();
        let passes = self.script.passes_for(&job.id, &job.module_type, source)?;
        let with_names = self.analysis.as_ref().map(|options| options.names);
        let work = || {
            let transformed = (!passes.is_noop()).then(|| transform(&job.id, source, &passes, false)).transpose();
            let transformed = transformed.map_err(|errors| (Output::default(), errors))?;
            let (code, warnings) = transformed.map(|each| (each.code, each.warnings)).unzip();
            let code = code.filter(|code| code != source);
            // Import analysis looks again at code that fails here, and explains the failure.
            let analysis = with_names.and_then(|names| analyze(&job.id, code.as_deref().unwrap_or(source), names).ok());
            let output = Output { code, analysis };
            // Diagnostics name the module, which the key does not.
            match warnings.filter(|warnings| !warnings.is_empty()) {
                Some(warnings) => Err((output, warnings)),
                None => Ok(output),
            }
        };
        let output =
            store.remember(&("compile", &passes, with_names, source), work).unwrap_or_else(|(output, found)| {
                compiled.diagnostics = found;
                output
            });
        (compiled.code, compiled.analysis) = (output.code, output.analysis);
        compiled.module_type = (!passes.is_noop()).then(|| passes.output_type().to_owned());
        for import in compiled.analysis.iter_mut().flat_map(|analysis| &mut analysis.imports) {
            import.file = self.find_file(import, &job.id);
        }
        Ok(())
    }

    /// Maps are made on request, by compiling again: most are never looked at.
    pub fn map(&self, id: &str, module_type: &str, source: &str) -> Option<SourceMap> {
        let passes = self.script.passes_for(id, module_type, source).ok()?;
        transform(id, source, &passes, true).ok()?.map
    }

    /// Package names are left out: the dependency optimizer decides where they lead.
    fn find_file(&self, Import { specifier, .. }: &Import, importer: &str) -> Option<String> {
        let specifier = specifier.as_deref().filter(|text| text.starts_with(['.', '/']) && !text.starts_with("/@"))?;
        let found = self.resolver.as_ref()?.resolve(specifier, Some(importer), Default::default()).ok()??;
        (!found.external && found.warning.is_none()).then_some(found.id)
    }
}
