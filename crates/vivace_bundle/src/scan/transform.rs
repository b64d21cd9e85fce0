//! The `transform` steps. Native passes are put off until a JavaScript hook has to see their result. For most
//! modules none does, and all the passes run on the one tree that the compile parses.

use std::{ops::Range, sync::OnceLock};

use vivace_compile::{Passes, ScriptOptions};
use vivace_source::Diagnostic;

use super::{
    Outcome, Scan,
    filter::Subject,
    history::History,
    host::Call,
    load::{Source, script_of_data},
    lock,
    modules::Slot,
    options::{JsHook, ScanOptions, ScriptPart, TransformStep},
    resolved::Effects,
};

/// The options of each script step and then the bundler's own, and of any run of them that gets fused.
pub struct Scripts {
    parts: Vec<ScriptPart>,
    fused: Vec<OnceLock<Result<ScriptOptions, Diagnostic>>>,
}

impl Scripts {
    pub fn new(options: &ScanOptions) -> Result<Self, Diagnostic> {
        let steps = options.transform_steps.iter().filter_map(|step| match step {
            TransformStep::Script { options } => Some(options),
            _ => None,
        });
        let parts: Vec<_> = steps.chain([&options.script]).cloned().collect();
        let scripts = Self { fused: (0..parts.len().pow(2)).map(|_| OnceLock::new()).collect(), parts };
        // A wrong option is reported once, and not for each module.
        scripts.fuse(0..scripts.parts.len())?;
        Ok(scripts)
    }

    fn fuse(&self, run: Range<usize>) -> Result<&ScriptOptions, Diagnostic> {
        let fused = self.fused[run.start * self.parts.len() + run.end - 1].get_or_init(|| {
            serde_json::from_value(self.parts[run].iter().flat_map(Clone::clone).collect())
                .map_err(|error| Diagnostic::error("INVALID_OPTION", format!("Invalid transform options: {error}")))
        });
        fused.as_ref().map_err(Clone::clone)
    }
}

impl Scan {
    /// Leaves `source` as the last JavaScript hook did, and returns the passes that it still needs.
    pub(super) async fn transform(
        &self,
        slot: &Slot,
        source: &mut Source,
        warnings: &mut Vec<Diagnostic>,
    ) -> Outcome<Passes> {
        let id = &*slot.id;
        let mut deferred = 0..0;
        let mut step = 0;
        while let Some(current) = self.options.transform_steps.get(step) {
            let hook = match current {
                TransformStep::Script { .. } => {
                    deferred.end += 1;
                    None
                }
                TransformStep::Css { options, hook } => match self.compile_style(slot, source, step, options)? {
                    Some(skipped) => {
                        deferred = deferred.end + skipped.scripts..deferred.end + skipped.scripts;
                        step = skipped.last_step;
                        None
                    }
                    None => Some(hook),
                },
                TransformStep::Js(hook) | TransformStep::CssPost(hook) => Some(hook),
            };
            let is_wanted = hook.map_or(Ok(false), |hook| self.prepare_for(hook, slot, source, &deferred, warnings))?;
            if !is_wanted {
                step += 1;
                continue;
            }
            deferred.start = deferred.end;
            let call = Call::Transform { step, id, module_type: &source.module_type };
            let reply = self.host.call(call, Some(source.code.clone())).await?;
            lock(&slot.history).record(id, &source.code, reply.changes)?;
            slot.set_side_effects(reply.side_effects);
            if let Some(code) = reply.code {
                source.code = code.into();
            }
            if let Some(module_type) = reply.module_type {
                source.module_type = module_type;
            }
            step = reply.next;
        }
        if let Some(script) = script_of_data(id, source) {
            source.become_script(script.into());
            *lock(&slot.history) = History::unmapped();
        }
        self.passes(id, source, deferred.start..self.scripts.parts.len())
    }

    /// Whether the hook wants the module. If so, the deferred passes have been applied to `source`.
    fn prepare_for(
        &self,
        hook: &JsHook,
        slot: &Slot,
        source: &mut Source,
        deferred: &Range<usize>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Outcome<bool> {
        let id = &*slot.id;
        if deferred.is_empty() {
            return Ok(hook.wants(&source.as_subject(id)));
        }
        if hook.verdict(&Subject { id, code: hook.builtin.then_some(&source.code), ..Subject::default() })
            == Some(false)
        {
            return Ok(false);
        }
        let passes = self.passes(id, source, deferred.clone())?;
        if passes.is_noop() {
            return Ok(hook.wants(&source.as_subject(id)));
        }
        let subject = Subject { id, module_type: Some(passes.output_type()), ..Subject::default() };
        if hook.verdict(&subject) == Some(false) {
            return Ok(false);
        }
        let text = self.apply_passes(slot, &source.code, &passes)?;
        if !hook.wants(&Subject { code: Some(&text.code), ..subject }) {
            return Ok(false);
        }
        let mut history = lock(&slot.history);
        warnings.extend(text.warnings.into_iter().map(|warning| history.trace(id, warning.in_file(id))));
        history.add(id, &source.code, text.map);
        source.code = text.code.into();
        source.module_type = passes.output_type().to_owned();
        Ok(true)
    }

    fn passes(&self, id: &str, source: &Source, run: Range<usize>) -> Outcome<Passes> {
        Ok(self.scripts.fuse(run)?.passes_for(id, &source.module_type, &source.code)?)
    }

    /// Does the work of both CSS steps, unless a hook between them wants the sheet or it needs the shim's.
    fn compile_style(
        &self,
        slot: &Slot,
        source: &mut Source,
        step: usize,
        options: &vivace_css::StepOptions,
    ) -> Outcome<Option<Skipped>> {
        let id = &*slot.id;
        if !vivace_css::is_style_request(id) {
            return Ok(None);
        }
        let mut scripts = 0;
        for (last_step, later) in self.options.transform_steps.iter().enumerate().skip(step + 1) {
            match later {
                TransformStep::Script { .. } => scripts += 1,
                TransformStep::Js(hook) if !hook.wants(&source.as_subject(id)) => {}
                TransformStep::CssPost(_) => {
                    let Some(style) = vivace_css::compile_import(id, &source.code, options)? else { break };
                    slot.set_side_effects(Some(if style.keep { Effects::NoTreeshake } else { Effects::False }));
                    *lock(&slot.history) = History::unmapped();
                    source.become_script(style.script.into());
                    source.style = Some(style.css);
                    return Ok(Some(Skipped { last_step, scripts }));
                }
                _ => break,
            }
        }
        Ok(None)
    }
}

struct Skipped {
    last_step: usize,
    scripts: usize,
}
