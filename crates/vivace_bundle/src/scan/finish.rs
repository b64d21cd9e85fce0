//! Turns a scan that has come to rest into a graph and a report.

use std::sync::Arc;

use oxc_index::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;
use vivace_source::Diagnostic;

use super::{
    Failure, Scan,
    demand::Edge,
    lock,
    modules::{Loaded, Slot, State},
};
use crate::{
    facts::Request,
    graph::{Entry, Graph, Module, ModuleIdx, Origin, Script, SideEffects},
};

/// In the order of a walk from the entries, so that it is the same on every run.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    failures: Vec<Failure>,
    warnings: Vec<Warning>,
    /// For each entry in the order of the requests, its place among the graph's entries.
    entries: Vec<usize>,
}

#[derive(Serialize)]
struct Warning {
    #[serde(flatten)]
    diagnostic: Diagnostic,
    /// The specifier of an unresolved import.
    exporter: Option<String>,
}

impl Scan {
    /// There is a graph only if nothing that an entry reaches has failed.
    pub fn finish(&self) -> (Option<Graph>, Report) {
        let slots = lock(&self.registry).slots.clone();
        let mut report = Report::default();
        let entries = self.sorted_entries(&mut report);

        if slots.raw.par_iter().any(|slot| has_news(&lock(&slot.state))) {
            self.report_modules(&slots, &entries, &mut report);
        }
        if !report.failures.is_empty() {
            return (None, report);
        }

        let mut modules: IndexVec<ModuleIdx, Module> =
            slots.raw.par_iter().map(|slot| to_module(slot)).collect::<Vec<_>>().into();
        for entry in &entries {
            if modules[entry.module].side_effects == SideEffects::None {
                modules[entry.module].side_effects = SideEffects::Analyzed;
            }
        }
        let cache = self.cache().as_ref().map(Arc::downgrade).unwrap_or_default();
        (Some(Graph { modules, entries, options: self.options.compile.clone(), cache }), report)
    }

    fn report_modules(&self, slots: &IndexVec<ModuleIdx, Arc<Slot>>, entries: &[Entry], report: &mut Report) {
        let mut seen: IndexVec<ModuleIdx, bool> = index_vec![false; slots.len()];
        let mut pending: Vec<_> = entries.iter().rev().map(|entry| (entry.module, None)).collect();
        while let Some((module, imported_at)) = pending.pop() {
            if std::mem::replace(&mut seen[module], true) {
                continue;
            }
            let slot = &slots[module];
            let mut state = lock(&slot.state);
            report.warnings.extend(state.warnings.drain(..).map(|diagnostic| Warning { diagnostic, exporter: None }));
            if let Some(loaded) = &state.loaded {
                for (edge, request) in state.edges.iter().zip(&loaded.compiled.facts.requests) {
                    self.report_edge(slot, loaded, edge, request, report);
                }
            }
            let edges = state.edges.iter().enumerate().rev();
            pending.extend(edges.filter_map(|(request, edge)| Some((edge.target?, Some((module, request))))));
            let Some(mut failure) = state.failure.clone() else { continue };
            drop(state);
            if let Some((importer, request)) = imported_at
                && let Some(loaded) = &lock(&slots[importer].state).loaded
            {
                failure = self.blame(failure, &slots[importer], loaded, &loaded.compiled.facts.requests[request]);
            }
            report.failures.push(failure);
        }
    }

    /// Plugins emit chunks whenever their hooks happen to run, so those are sorted.
    fn sorted_entries(&self, report: &mut Report) -> Vec<Entry> {
        let requested = lock(&self.entries).clone();
        report.entries = vec![0; requested.len()];
        let mut found = Vec::new();
        for (index, (options, outcome)) in requested.into_iter().enumerate() {
            match outcome {
                Some(Ok(module)) => found.push((index, module, options)),
                Some(Err(failure)) => report.failures.push(failure),
                None => {}
            }
        }
        found.sort_by_cached_key(|(_, module, entry)| {
            entry.emitted.then(|| (self.slot(*module).stable_id.clone(), entry.name.clone(), entry.file_name.clone()))
        });
        let mut entries = Vec::new();
        let mut unnamed_inputs = FxHashSet::default();
        for (index, module, entry) in found {
            if !entry.emitted && entry.name.is_none() && !unnamed_inputs.insert(module) {
                continue;
            }
            report.entries[index] = entries.len();
            let (name, file_name) = (entry.name, entry.file_name);
            entries.push(Entry { module, name, file_name, emitted: entry.emitted, signature: entry.signature });
        }
        entries
    }

    /// An error with no place of its own, such as a missing file, points at the import that led to it.
    fn blame(&self, failure: Failure, importer: &Slot, loaded: &Loaded, request: &Request) -> Failure {
        let Failure::Diagnostics(errors) = failure else { return failure };
        let place = |mut error: Diagnostic| {
            if error.code == "UNLOADABLE_DEPENDENCY" && error.help.is_none() {
                error = error.with_help(self.resolvers.explain_miss(&request.specifier, &importer.id));
            }
            if error.id.is_some() { error } else { at_request(error, importer, loaded, request) }
        };
        Failure::Diagnostics(errors.into_iter().map(place).collect())
    }

    fn report_edge(&self, slot: &Slot, loaded: &Loaded, edge: &Edge, request: &Request, report: &mut Report) {
        if let Some(failure) = &edge.failure {
            report.failures.push(self.blame((**failure).clone(), slot, loaded, request));
        }
        if let Some(warning) = edge.resolved.as_ref().and_then(|resolved| resolved.warning.as_deref()) {
            report.warnings.push(Warning { diagnostic: warning.clone(), exporter: None });
        }
        if let Some(resolved) = edge.resolved.as_ref().filter(|_| edge.is_contradicted) {
            let message = format!("\"{}\" is external for one import and bundled for another", resolved.id);
            let help = "Make the `external` option and the plugins' `resolveId` hooks agree on it.";
            let error = Diagnostic::error("INVALID_EXTERNAL_ID", message).with_help(help);
            report.failures.push(at_request(error, slot, loaded, request).into());
        }
        if !edge.is_missing || request.optional {
            return;
        }
        let specifier = &request.specifier;
        let message = format!("Could not resolve \"{specifier}\" from \"{}\"", slot.stable_id);
        let create = if edge.resolved.is_some() { Diagnostic::warning } else { Diagnostic::error };
        let help = self.resolvers.explain_miss(specifier, &slot.id);
        let diagnostic = at_request(create("UNRESOLVED_IMPORT", message).with_help(help), slot, loaded, request);
        if edge.resolved.is_some() {
            report.warnings.push(Warning { diagnostic, exporter: Some(specifier.to_string()) });
        } else {
            report.failures.push(diagnostic.into());
        }
    }
}

fn has_news(state: &State) -> bool {
    let is_notable = |edge: &Edge| {
        let warns = edge.resolved.as_ref().is_some_and(|resolved| resolved.warning.is_some());
        warns || edge.failure.is_some() || edge.is_missing || edge.is_contradicted
    };
    state.failure.is_some() || !state.warnings.is_empty() || state.edges.iter().any(is_notable)
}

fn at_request(diagnostic: Diagnostic, slot: &Slot, loaded: &Loaded, request: &Request) -> Diagnostic {
    let diagnostic = diagnostic.at(&slot.id, &loaded.code, request.offset);
    match &loaded.origin {
        Origin::Mapped(map) => diagnostic.traced_through(map),
        Origin::Itself | Origin::Unmapped => diagnostic,
    }
}

fn to_module(slot: &Slot) -> Module {
    let state = &mut *lock(&slot.state);
    let script = state.loaded.as_mut().map(|loaded| Script {
        code: loaded.code.clone(),
        passes: loaded.passes.clone(),
        declared_format: slot.format,
        origin: std::mem::replace(&mut loaded.origin, Origin::Unmapped),
        compiled: loaded.compiled.clone(),
        targets: state.edges.iter().map(|edge| edge.target).collect(),
    });
    let side_effects = state.side_effects().into();
    Module { id: slot.id.clone(), stable_id: slot.stable_id.clone(), side_effects, script }
}
