//! Writes `var a=x,b=f(a)` as `var b=f(x)` where nothing else uses `a`.
//!
//! A module is minified alone, and so cannot do this for a value or a function that crosses modules. Compilers of
//! single-file components leave such a pair for every component.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    body::Emitter,
    holes::Stretch,
    outline::{Item, has_namespace},
    sink::Sink,
};
use crate::{
    chunk::{Step, interface::Joined},
    facts::{Part, PartKind, SymbolKind},
    fragment::{Fragment, Hole, HoleKind},
    link::nodes::{NodeIdx, NodeKind, Slot, SymbolIdx},
};

#[derive(Default)]
pub struct Folds {
    /// The variables that are gone.
    pub symbols: FxHashSet<SymbolIdx>,
    /// By node, and by where the part's holes start.
    roles: FxHashMap<(NodeIdx, u32), Role>,
}

#[derive(Clone)]
pub enum Role {
    /// Its value is written after this start of the call.
    Value(NodeIdx, Part, Stretch),
    /// Only this is left to write.
    Rest(Stretch),
}

impl Folds {
    pub fn find(joined: &Joined, chunk: usize, runs: &[Vec<Item>]) -> Self {
        let (linked, mut folds) = (&joined.linked, Self::default());
        if !linked.options.compile.minify || linked.options.compile.keep_names {
            return folds;
        }
        let mut previous = None;
        for &item in runs.iter().flatten() {
            let node = match item {
                Item::Step(Step::Run(node)) if linked.nodes[node].kind == NodeKind::Es => node,
                _ => {
                    previous = None;
                    continue;
                }
            };
            for part in linked.kept_parts(node) {
                // A call that took a value in is not moved itself, or a chain of them would nest without limit.
                let took = previous.is_some_and(|value| folds.add(joined, chunk, value, (node, part)).is_some());
                previous = (!took && part.kind == PartKind::Variable && !part.awaits).then_some((node, part));
            }
            // The names that it passes on are copied after its statements.
            previous.take_if(|_| has_namespace(joined, node));
        }
        folds
    }

    pub fn role(&self, node: NodeIdx, part: &Part) -> Option<&Role> {
        self.roles.get(&(node, part.holes.start)).filter(|_| !part.holes.is_empty())
    }

    fn add(&mut self, joined: &Joined, chunk: usize, value: (NodeIdx, &Part), call: (NodeIdx, &Part)) -> Option<()> {
        let (linked, nodes, face) = (&joined.linked, &joined.linked.nodes, &joined.faces[chunk]);
        let fragment = |node: NodeIdx| Some(&nodes[node].compiled.as_ref()?.fragment);
        let (callee, argument, hole) = leading_call(fragment(call.0)?, call.1)?;
        let variable = nodes.symbol(value.0, Slot::Local(declared(fragment(value.0)?, value.1)?));
        let whole = |local: u32| match nodes[call.0].facts().symbols[local as usize].kind {
            SymbolKind::Member { .. } => None,
            _ => linked.binding(call.0, local).symbol(),
        };
        // The function is now read before the value is made, so making the value must not be what sets it.
        let function = whole(callee)?;
        let is_settled = nodes.declared(function)?.fixed && !joined.layout.wraps[nodes.locate(function).0].is_wrapped();
        let is_used_once = face.uses.symbols.get(&variable)?.count == 2 && !face.export_names.contains_key(&variable);
        if whole(argument)? != variable || !is_settled || !is_used_once || nodes.declared(variable)?.names_function {
            return None;
        }
        let (part, offset) = (call.1, fragment(call.0)?.holes[hole as usize].offset);
        let start = Stretch { holes: part.holes.start..hole, text: part.text.start..offset };
        let rest = Stretch { holes: hole + 1..part.holes.end, text: offset..part.text.end };
        self.symbols.insert(variable);
        self.roles.insert((value.0, value.1.holes.start), Role::Value(call.0, part.clone(), start));
        self.roles.insert((call.0, part.holes.start), Role::Rest(rest));
        Some(())
    }
}

/// The `a` of a part that reads `var a=...;`.
fn declared(fragment: &Fragment, part: &Part) -> Option<u32> {
    let [Hole { kind: HoleKind::Var { .. }, .. }, Hole { kind: HoleKind::Symbol(local), offset }, ..] =
        *fragment.holes_of(part)
    else {
        return None;
    };
    let text = &fragment.text[offset as usize..part.text.end as usize];
    (offset == part.text.start && text.starts_with('=') && text.ends_with(';')).then_some(local)
}

/// For a part that starts with `f(a,` or `var b=f(a,`: `f`, `a` and the index of the hole of `a`.
fn leading_call(fragment: &Fragment, part: &Part) -> Option<(u32, u32, u32)> {
    let (skipped, start) = match part.kind {
        PartKind::Variable => declared(fragment, part).map(|_| (2, part.text.start + 1))?,
        PartKind::Statement => (0, part.text.start),
        PartKind::Function | PartKind::Class(_) => return None,
    };
    let [callee, argument, ..] = fragment.holes_of(part)[skipped as usize..] else { return None };
    let (HoleKind::Symbol(function) | HoleKind::Callee(function), HoleKind::Symbol(variable)) =
        (callee.kind, argument.kind)
    else {
        return None;
    };
    let text = &fragment.text[start as usize..];
    let is_call =
        (callee.offset, argument.offset) == (start, start + 1) && (text.starts_with("(,") || text.starts_with("()"));
    is_call.then_some((function, variable, part.holes.start + skipped + 1))
}

impl<S: Sink> Emitter<'_, S> {
    pub fn folded_part(&mut self, node: NodeIdx, part: &Part, role: &Role) {
        match role {
            Role::Value(caller, call, start) => {
                self.stretch(*caller, call, start, false);
                let value = Stretch {
                    holes: part.holes.start + 2..part.holes.end,
                    text: part.text.start + 1..part.text.end - 1,
                };
                self.stretch(node, part, &value, false);
            }
            Role::Rest(rest) => self.stretch(node, part, rest, false),
        }
    }
}
