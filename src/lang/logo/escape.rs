//! Decides, from the calls of the whole program, which variables can have slots.
//!
//! Scope is dynamic, but few callees use their callers' variables. A binding gets a slot in its call's frame unless
//! something that is called while it is in force may use its name. The rest are bound shallowly, in globals.

use std::collections::HashMap;
use std::ops::Range;

use super::resolver::{CallTarget, NameId, Resolver};

/// After so many steps through the graph of calls, the remaining names are taken to be in reach of everything.
const SEARCH_BUDGET: usize = 20_000_000;

/// What the lists in a program's data would reach if they were run as conditions.
#[derive(Default)]
pub(super) struct DataReach {
    pub names: Vec<NameId>,
    pub calls: Vec<CallTarget>,
}

/// The procedures, and after them one node for the data and one for anything at all.
struct Graph {
    callees: Vec<Vec<usize>>,
    callers: Vec<Vec<usize>>,
}

impl Graph {
    fn new(resolver: &Resolver, data: &DataReach) -> Self {
        let size = resolver.procedures.len() + 2;
        let mut graph = Self { callees: vec![Vec::new(); size], callers: vec![Vec::new(); size] };
        let calls = resolver.procedures.iter().map(|procedure| &resolver.calls[procedure.calls.clone()]);
        for (caller, calls) in calls.chain([&data.calls[..]]).enumerate() {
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

    fn node(&self, reach: CallTarget) -> usize {
        match reach {
            CallTarget::Procedure(index) => index,
            CallTarget::Data => self.callees.len() - 2,
            CallTarget::Anything => self.callees.len() - 1,
        }
    }
}

/// The nodes that some edges lead to from the first ones, those included.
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
    /// For each procedure, whether it may be called while a shape is being traced.
    pub is_traced: Vec<bool>,
    /// Whether code may run, or names be used, that the compiler has not seen.
    pub has_unseen_code: bool,
    is_open: Vec<bool>,
    is_between_cycles: Vec<bool>,
}

impl EscapeAnalysis {
    /// `may_fill_unseen` says that code which is compiled later may call procedures inside a `filled`.
    pub fn of(resolver: &Resolver, data: &DataReach, may_fill_unseen: bool) -> Self {
        let graph = Graph::new(resolver, data);
        let anything = graph.node(CallTarget::Anything);
        let is_open = reached(&graph.callers, vec![anything]);

        let in_shapes = resolver.calls_in_shapes.iter().flat_map(|calls| &resolver.calls[calls.clone()]);
        let mut is_traced = reached(&graph.callees, in_shapes.map(|&call| graph.node(call)).collect());
        if is_traced[anything] || (may_fill_unseen && is_open[0]) {
            is_traced[1..].fill(true);
        }

        let before_cycle = leading_to_cycles(&graph.callees, &graph.callers);
        let after_cycle = leading_to_cycles(&graph.callers, &graph.callees);
        let is_between_cycles = before_cycle.iter().zip(after_cycle).map(|(&before, after)| before && after).collect();
        let has_unseen_code = is_open[..resolver.procedures.len()].contains(&true);
        Self {
            is_dynamic: dynamic_bindings(resolver, data, &graph, &is_open),
            is_traced,
            has_unseen_code,
            is_open,
            is_between_cycles,
        }
    }

    /// Whether a call may be part of a recursion. Only those need to be tail calls, so the rest still show in a trace.
    pub fn may_recur(&self, caller: usize, callee: usize) -> bool {
        self.is_open[callee] || (self.is_between_cycles[caller] && self.is_between_cycles[callee])
    }
}

fn dynamic_bindings(resolver: &Resolver, data: &DataReach, graph: &Graph, is_open: &[bool]) -> Vec<bool> {
    // Nothing calls the top level, so what it uses freely is always the global.
    let mut users: HashMap<NameId, Vec<usize>> = HashMap::new();
    for (index, procedure) in resolver.procedures.iter().enumerate().skip(1) {
        for &name in &procedure.free {
            users.entry(name).or_default().push(index);
        }
    }
    for &name in &data.names {
        users.entry(name).or_default().push(graph.node(CallTarget::Data));
    }

    let mut named: Vec<(NameId, usize)> =
        resolver.bindings.iter().enumerate().filter_map(|(index, binding)| Some((binding.name?, index))).collect();
    named.sort_unstable();
    let opening = CallCounts::new(resolver, graph, is_open);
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
                || opening.any_in(calls)
                || using.as_ref().is_some_and(|using| using.any_in(calls));
        }
    }
    is_dynamic
}

/// For each call, how many before it go to one of some nodes.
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
