//! What is known of each module so far, and the task that finds it out.

use std::sync::{Arc, Mutex};

use oxc_index::IndexVec;
use rustc_hash::FxHashMap;
use vivace_compile::Passes;
use vivace_source::{Diagnostic, path::is_relative};

use super::{
    Failure, Outcome, Scan,
    demand::{Asked, Demand, Edge},
    history::History,
    host::{Call, Event},
    ids::stable_id,
    lock,
    resolved::{Effects, External, Import, Resolved},
};
use crate::{
    compile::CompiledModule,
    graph::{DeclaredFormat, ModuleIdx, Origin},
};

#[derive(Default)]
pub struct Registry {
    pub slots: IndexVec<ModuleIdx, Arc<Slot>>,
    pub by_id: FxHashMap<Arc<str>, ModuleIdx>,
}

/// Its locks are never held across an `await`, nor while another slot's are taken.
pub struct Slot {
    pub index: ModuleIdx,
    pub id: Arc<str>,
    pub stable_id: String,
    pub external: Option<External>,
    pub format: DeclaredFormat,
    pub history: Mutex<History>,
    pub state: Mutex<State>,
}

#[derive(Default)]
pub struct State {
    /// The most that any import's resolution claims, so that it does not matter which came first.
    pub resolved_effects: Option<Effects>,
    /// What a plugin said of the module itself, which overrules the resolutions.
    declared_effects: Option<Effects>,
    pub asked: Asked,
    pub loaded: Option<Loaded>,
    /// One for each request, once it is loaded.
    pub edges: Vec<Edge>,
    pub failure: Option<Failure>,
    pub warnings: Vec<Diagnostic>,
    /// Each with whether its import is dynamic.
    pub importers: Vec<(ModuleIdx, bool)>,
    unresolved: usize,
    /// The calls of `this.load` that wait for it, each with whether it waits for the imports too.
    waiting: Vec<(u32, bool)>,
}

pub struct Loaded {
    pub code: Arc<str>,
    pub passes: Passes,
    pub origin: Origin,
    pub compiled: Arc<CompiledModule>,
    pub style: Option<String>,
}

impl State {
    pub fn side_effects(&self) -> Effects {
        self.declared_effects.or(self.resolved_effects).unwrap_or(Effects::True)
    }
}

impl Slot {
    pub fn set_side_effects(&self, effects: Option<Effects>) {
        if effects.is_some() {
            lock(&self.state).declared_effects = effects;
        }
    }
}

impl Scan {
    pub(super) fn slot(&self, module: ModuleIdx) -> Arc<Slot> {
        Arc::clone(&lock(&self.registry).slots[module])
    }

    pub(super) fn slot_of(&self, id: &str) -> Option<Arc<Slot>> {
        let registry = lock(&self.registry);
        registry.by_id.get(id).map(|&module| Arc::clone(&registry.slots[module]))
    }

    /// The first call for an id starts its task.
    pub(super) fn slot_for(self: &Arc<Self>, resolved: &Resolved) -> Arc<Slot> {
        let Resolved { id, external, side_effects, format, .. } = resolved;
        let mut registry = lock(&self.registry);
        if let Some(&module) = registry.by_id.get(id) {
            return Arc::clone(&registry.slots[module]);
        }
        let slot = Arc::new(Slot {
            index: registry.slots.next_idx(),
            id: Arc::clone(id),
            stable_id: stable_id(&self.options.cwd, id),
            external: *external,
            format: *format,
            history: Mutex::default(),
            state: Mutex::new(State { resolved_effects: *side_effects, ..State::default() }),
        });
        registry.by_id.insert(Arc::clone(id), slot.index);
        registry.slots.push(Arc::clone(&slot));
        drop(registry);
        if external.is_none() {
            self.spawn_module(Arc::clone(&slot));
        }
        slot
    }

    fn spawn_module(self: &Arc<Self>, slot: Arc<Slot>) {
        let scan = Arc::clone(self);
        self.spawn(async move {
            let mut warnings = Vec::new();
            match scan.process(&slot, &mut warnings).await {
                Ok(loaded) => scan.follow_requests(&slot, loaded, warnings),
                Err(mut failure) => {
                    if let Failure::Diagnostics(errors) = &mut failure {
                        let history = lock(&slot.history);
                        *errors = errors.drain(..).map(|error| history.trace(&slot.id, error)).collect();
                    }
                    let mut state = lock(&slot.state);
                    state.failure = Some(failure);
                    scan.answer_waiting(&mut state);
                }
            }
        });
    }

    async fn process(&self, slot: &Slot, warnings: &mut Vec<Diagnostic>) -> Outcome<Loaded> {
        let id = &*slot.id;
        let mut source = self.load(slot).await?;
        let passes = self.transform(slot, &mut source, warnings).await?;
        let compiled = self.compile(slot, &source.code, &passes)?;
        let history = std::mem::take(&mut *lock(&slot.history));
        warnings.extend(compiled.warnings.iter().map(|warning| history.trace(id, warning.clone())));
        let (origin, broken_by) =
            if passes.is_json() { (Origin::Unmapped, None) } else { history.into_origin(id, &source.code) };
        if let Some(plugin) = broken_by.filter(|_| self.options.compile.sourcemap) {
            let message = format!(
                "Sourcemap is likely to be incorrect: the plugin \"{plugin}\" changed code without returning a map"
            );
            warnings.push(Diagnostic::warning("SOURCEMAP_BROKEN", message));
        }
        Ok(Loaded { code: source.code, passes, origin, compiled, style: source.style })
    }

    fn follow_requests(self: &Arc<Self>, slot: &Arc<Slot>, loaded: Loaded, warnings: Vec<Diagnostic>) {
        let compiled = Arc::clone(&loaded.compiled);
        let count = compiled.facts.requests.len();
        let mut state = lock(&slot.state);
        state.loaded = Some(loaded);
        state.warnings = warnings;
        // One more than there are requests, so that a module without any ends the same way.
        state.unresolved = count + 1;
        state.plan_edges(self.options.skip_unused_reexports);
        self.answer_waiting(&mut state);
        drop(state);
        for index in 0..count {
            let (scan, slot, compiled) = (Arc::clone(self), Arc::clone(slot), Arc::clone(&compiled));
            self.start(async move {
                let request = &compiled.facts.requests[index];
                let import = Import::new(&request.specifier, request.kind);
                let outcome =
                    scan.resolve(&Import { importer: Some(&slot.id), attributes: &request.attributes, ..import }).await;
                scan.connect(&slot, index, outcome);
                scan.count_resolved(&slot);
            });
        }
        self.count_resolved(slot);
    }

    fn connect(self: &Arc<Self>, slot: &Slot, index: usize, outcome: Outcome<Option<Resolved>>) {
        let mut state = lock(&slot.state);
        let State { loaded: Some(loaded), edges, .. } = &mut *state else { return };
        let (request, edge) = (&loaded.compiled.facts.requests[index], &mut edges[index]);
        match outcome {
            Ok(Some(resolved)) => edge.resolved = Some(resolved),
            Ok(None) => {
                edge.is_missing = true;
                // A package may be there at run time, and the `onLog` of a Vite build refuses that too.
                if request.optional || !is_relative(&request.specifier) {
                    let side_effects = self.options.side_effects.as_ref().map(|default| default.external.into());
                    edge.resolved = Some(Resolved {
                        side_effects,
                        ..Resolved::plain(&request.specifier, Some(External::Absolute))
                    });
                }
            }
            Err(failure) => edge.failure = Some(Box::new(failure)),
        }
        let mut next = Vec::new();
        self.advance(slot, &mut state, index, &mut next);
        drop(state);
        self.spread_demand(next);
    }

    fn count_resolved(self: &Arc<Self>, slot: &Arc<Slot>) {
        let mut state = lock(&slot.state);
        state.unresolved -= 1;
        if state.unresolved > 0 {
            return;
        }
        self.answer_waiting(&mut state);
        drop(state);
        if self.options.has_parsed_hook {
            let (scan, slot) = (Arc::clone(self), Arc::clone(slot));
            self.start(async move {
                if let Err(failure) = scan.host.call(Call::ModuleParsed { id: &slot.id }, None).await {
                    lock(&slot.state).failure = Some(failure);
                }
            });
        }
    }

    pub(super) fn answer_when_loaded(&self, module: ModuleIdx, request: u32, with_dependencies: bool) {
        let slot = self.slot(module);
        if slot.external.is_some() {
            return self.host.post(&Event::Done { request, resolved: None, failure: None }, None);
        }
        let mut state = lock(&slot.state);
        state.waiting.push((request, with_dependencies));
        self.answer_waiting(&mut state);
    }

    fn answer_waiting(&self, state: &mut State) {
        let State { waiting, failure, loaded, unresolved, .. } = state;
        waiting.retain(|&(request, with_dependencies)| {
            let is_ready = failure.is_some() || loaded.is_some() && (!with_dependencies || *unresolved == 0);
            if is_ready {
                self.host.post(&Event::Done { request, resolved: None, failure: failure.as_ref() }, None);
            }
            !is_ready
        });
    }

    /// For a plugin that assigns to a module's `moduleSideEffects`.
    pub fn set_side_effects(self: &Arc<Self>, id: &str, json: &str) -> serde_json::Result<()> {
        let effects = serde_json::from_str(json)?;
        if let Some(slot) = self.slot_of(id) {
            slot.set_side_effects(Some(effects));
            if effects != Effects::False {
                self.spread_demand(vec![Demand::everything(slot)]);
            }
        }
        Ok(())
    }
}
