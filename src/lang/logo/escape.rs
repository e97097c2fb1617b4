//! Escape analysis: decides which variables can live in slots of their call's frame.
//!
//! Scope is dynamic, but few procedures use their callers' variables. A binding *escapes* if a call that is made while
//! it is in force may use its name. Such a binding is dynamic: it is kept in a global, whose old value is saved and
//! later restored (shallow binding). Every other binding gets a slot.

use std::collections::HashMap;
use std::ops::Range;

use super::resolver::{CallTarget, NameId, Resolver};

/// After so many steps through the graph of calls, all remaining names that are used freely are taken to escape.
const SEARCH_BUDGET: usize = 20_000_000;

/// The call graph. Its nodes are the procedures, and after them one for [`CallTarget::Anything`].
struct Graph {
    callees: Vec<Vec<usize>>,
    callers: Vec<Vec<usize>>,
}

impl Graph {
    fn new(resolver: &Resolver) -> Self {
        let size = resolver.procedures.len() + 1;
        let mut graph = Self { callees: vec![Vec::new(); size], callers: vec![Vec::new(); size] };
        let calls = resolver.procedures.iter().map(|procedure| &resolver.calls[procedure.calls.clone()]);
        for (caller, calls) in calls.enumerate() {
            for &call in calls {
                let callee = graph.node(call);
                if graph.callers[callee].last() != Some(&caller) {
                    graph.callers[callee].push(caller);
                    graph.callees[caller].push(callee);
                }
            }
        }
        graph
    }

    fn node(&self, target: CallTarget) -> usize {
        match target {
            CallTarget::Procedure(index) => index,
            CallTarget::Anything => self.callees.len() - 1,
        }
    }
}

/// For each node, whether it is one of `pending`, or the edges lead to it from one.
fn reached(edges: &[Vec<usize>], mut pending: Vec<usize>) -> Vec<bool> {
    let mut is_reached = vec![false; edges.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            pending.extend(&edges[node]);
        }
    }
    is_reached
}

/// The nodes from which the edges lead into a cycle. `reversed` are the same edges the other way.
fn leading_to_cycles(edges: &[Vec<usize>], reversed: &[Vec<usize>]) -> Vec<bool> {
    let mut left: Vec<usize> = edges.iter().map(Vec::len).collect();
    let mut ends: Vec<usize> = (0..edges.len()).filter(|&node| left[node] == 0).collect();
    while let Some(end) = ends.pop() {
        for &node in &reversed[end] {
            left[node] -= 1;
            if left[node] == 0 {
                ends.push(node);
            }
        }
    }
    left.into_iter().map(|count| count > 0).collect()
}

pub(super) struct EscapeAnalysis {
    /// For each binding.
    pub is_dynamic: Vec<bool>,
    /// Whether code may run, or names be used, that the compiler has not seen.
    pub has_unseen_code: bool,
    /// For each procedure, whether it can reach [`CallTarget::Anything`].
    is_open: Vec<bool>,
    /// For each procedure, whether it both reaches a cycle of calls and is reached from one.
    is_between_cycles: Vec<bool>,
}

impl EscapeAnalysis {
    pub fn of(resolver: &Resolver) -> Self {
        let graph = Graph::new(resolver);
        let anything = graph.node(CallTarget::Anything);
        let is_open = reached(&graph.callers, vec![anything]);

        let before_cycle = leading_to_cycles(&graph.callees, &graph.callers);
        let after_cycle = leading_to_cycles(&graph.callers, &graph.callees);
        let is_between_cycles = before_cycle.iter().zip(after_cycle).map(|(&before, after)| before && after).collect();
        let has_unseen_code = is_open[..resolver.procedures.len()].contains(&true);
        Self { is_dynamic: dynamic_bindings(resolver, &graph, &is_open), has_unseen_code, is_open, is_between_cycles }
    }

    /// Whether a call may be part of a recursion. Only those need to be tail calls, so the rest still show in a trace.
    pub fn may_recur(&self, caller: usize, callee: usize) -> bool {
        self.is_open[callee] || (self.is_between_cycles[caller] && self.is_between_cycles[callee])
    }
}

fn dynamic_bindings(resolver: &Resolver, graph: &Graph, is_open: &[bool]) -> Vec<bool> {
    // Nothing calls the top level, so what it uses freely is always the global.
    let mut users: HashMap<NameId, Vec<usize>> = HashMap::new();
    for (index, procedure) in resolver.procedures.iter().enumerate().skip(1) {
        for &name in &procedure.free {
            users.entry(name).or_default().push(index);
        }
    }

    let mut named: Vec<(NameId, usize)> =
        resolver.bindings.iter().enumerate().filter_map(|(index, binding)| Some((binding.name?, index))).collect();
    named.sort_unstable();
    let open_calls = CallCounts::new(resolver, graph, is_open);
    let mut is_dynamic = vec![false; resolver.bindings.len()];
    let mut work = 0;
    for bindings in named.chunk_by(|a, b| a.0 == b.0) {
        let name = bindings[0].0;
        let users = users.remove(&name);
        let is_given_up = users.is_some() && work > SEARCH_BUDGET;
        let using = users.filter(|_| !is_given_up).map(|users| {
            work += graph.callers.len() + resolver.calls.len();
            CallCounts::new(resolver, graph, &reached(&graph.callers, users))
        });
        for &(_, index) in bindings {
            let binding = &resolver.bindings[index];
            let procedure = &resolver.procedures[binding.procedure];
            let calls = binding.calls.as_ref().unwrap_or(&procedure.calls);
            is_dynamic[index] = binding.is_exposed
                || is_given_up
                || (binding.calls.is_none() && procedure.free.contains(&name))
                || open_calls.any_in(calls)
                || using.as_ref().is_some_and(|using| using.any_in(calls));
        }
    }
    is_dynamic
}

/// Prefix sums over the list of calls, which tell at once whether any call in a range goes to one of some nodes.
struct CallCounts(Vec<u32>);

impl CallCounts {
    fn new(resolver: &Resolver, graph: &Graph, is_wanted: &[bool]) -> Self {
        let mut counts = vec![0];
        for (index, &call) in resolver.calls.iter().enumerate() {
            counts.push(counts[index] + u32::from(is_wanted[graph.node(call)]));
        }
        Self(counts)
    }

    fn any_in(&self, calls: &Range<usize>) -> bool {
        self.0[calls.end] > self.0[calls.start]
    }
}
