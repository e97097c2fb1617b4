//! Finds the conditions that may get a list.
//!
//! A condition that is a list is run, so `if :flag […]` could do anything. Nearly always no list can reach `:flag`, and
//! this data-flow analysis proves that.
//!
//! All that it knows of a value is its *depth*: how deeply lists nest in it. Each variable, each procedure's output and
//! each intermediate result is a *cell*, which gets the greatest depth of all that flow into it, in whatever order.

use std::collections::HashSet;

use super::escape::EscapeAnalysis;
use super::items::Items;
use super::node::{Kind, Node, Operation, Procedure};
use super::resolver::{BindingId, Resolver, Variable};
use crate::bytecode::Literal;
use crate::bytecode::primitives::Primitive;
use crate::bytecode::spelling::canonical;
use crate::source::Span;

/// 0 for a word, an array or the empty list, none of which is run. 1 for a list of such things, and so on.
type Depth = u8;
/// This depth, or any greater.
const ANY_DEPTH: Depth = 3;

/// The first cells are constants: the index of each is its depth.
type Cell = usize;
const WORD: Cell = 0;
const ANYTHING: Cell = ANY_DEPTH as Cell;
/// All members of arrays, and all values of properties.
const STORED: Cell = ANYTHING + 1;

/// What happens to a value on its way from one cell to another.
#[derive(Clone, Copy)]
enum Change {
    None,
    PutInList,
    TakeFromList,
}

impl Change {
    fn applied_to(self, depth: Depth) -> Depth {
        match self {
            Self::PutInList if depth < ANY_DEPTH => depth + 1,
            Self::TakeFromList if depth < ANY_DEPTH => depth.saturating_sub(1),
            _ => depth,
        }
    }
}

struct FlowGraph<'a> {
    resolver: &'a Resolver,
    escapes: &'a EscapeAnalysis,
    procedures: &'a [Procedure],
    /// For each cell, the cells that its value flows to.
    edges: Vec<Vec<(Cell, Change)>>,
    /// The first cell of each of these ranges. A dynamic binding shares the cell of its name.
    first_name: Cell,
    first_binding: Cell,
    first_output: Cell,
    literal_depths: Vec<Depth>,
    conditions: Vec<(Span, Cell)>,
    /// The cell of the output of the procedure at hand.
    output: Cell,
}

pub(super) fn conditions_that_may_be_lists(
    items: &Items,
    resolver: &Resolver,
    escapes: &EscapeAnalysis,
    procedures: &[Procedure],
) -> HashSet<Span> {
    let first_name = STORED + 1;
    let first_binding = first_name + resolver.names.len();
    let first_output = first_binding + resolver.bindings.len();
    let mut graph = FlowGraph {
        resolver,
        escapes,
        procedures,
        edges: vec![Vec::new(); first_output + procedures.len()],
        first_name,
        first_binding,
        first_output,
        literal_depths: Vec::new(),
        conditions: Vec::new(),
        output: first_output,
    };
    graph.add_literals(items);
    graph.add_unseen_writes();
    for (index, procedure) in procedures.iter().enumerate() {
        graph.add_procedure(index, procedure);
    }
    let depths = graph.solve();
    graph.conditions.into_iter().filter(|&(_, cell)| depths[cell] > 0).map(|(span, _)| span).collect()
}

impl FlowGraph<'_> {
    /// The depth of each cell. A depth only grows, and at most three times, so this takes linear time.
    fn solve(&self) -> Vec<Depth> {
        let mut depths: Vec<Depth> = (0..=ANY_DEPTH).collect();
        depths.resize(self.edges.len(), 0);
        let mut pending: Vec<Cell> = (0..self.edges.len()).collect();
        while let Some(from) = pending.pop() {
            for &(to, change) in &self.edges[from] {
                let depth = change.applied_to(depths[from]);
                if depth > depths[to] {
                    depths[to] = depth;
                    pending.push(to);
                }
            }
        }
        depths
    }

    fn connect(&mut self, from: Cell, to: Cell) {
        self.edges[from].push((to, Change::None));
    }

    /// A new cell, into which some others flow.
    fn merge(&mut self, sources: impl IntoIterator<Item = (Cell, Change)>) -> Cell {
        let cell = self.edges.len();
        self.edges.push(Vec::new());
        for (source, change) in sources {
            self.edges[source].push((cell, change));
        }
        cell
    }

    fn variable(&self, variable: Variable) -> Cell {
        match variable {
            Variable::Free(name) => self.first_name + name.0 as usize,
            Variable::Bound(id) => match self.resolver.bindings[id.0].name {
                Some(name) if self.escapes.is_dynamic[id.0] => self.variable(Variable::Free(name)),
                _ => self.first_binding + id.0,
            },
        }
    }

    fn add_literals(&mut self, items: &Items) {
        for literal in &items.literals {
            let deepest = literal.members().iter().map(|member| self.literal_depths[member.index()]).max();
            let depth = match (literal, deepest) {
                (Literal::List(_), Some(deepest)) => Change::PutInList.applied_to(deepest),
                (Literal::Array { .. }, Some(deepest)) => {
                    self.connect(deepest.into(), STORED);
                    0
                }
                _ => 0,
            };
            self.literal_depths.push(depth);
        }
    }

    /// Computed code and computed names can put anything into whatever they can reach.
    fn add_unseen_writes(&mut self) {
        let usage = &self.resolver.usage;
        if usage.runs_computed_code {
            self.connect(ANYTHING, STORED);
        }
        if usage.runs_computed_code || usage.sets_computed_name {
            for name in self.first_name..self.first_binding {
                self.connect(ANYTHING, name);
            }
        }
    }

    fn add_procedure(&mut self, index: usize, procedure: &Procedure) {
        self.output = self.first_output + index;
        let has_unseen_callers =
            self.resolver.usage.runs_computed_code || procedure.export.is_some_and(|export| !export.is_fixed);
        for (parameter, default) in &procedure.parameters {
            if has_unseen_callers {
                self.connect(ANYTHING, self.variable(Variable::Bound(*parameter)));
            }
            if let Some(default) = default {
                self.bind(*parameter, default);
            }
        }
        self.add(&procedure.body);
        if self.resolver.procedures[index].runs_computed_code {
            self.connect(ANYTHING, self.output);
        }
    }

    fn bind(&mut self, binding: BindingId, value: &Node) {
        let value = self.add(value);
        self.connect(value, self.variable(Variable::Bound(binding)));
    }

    /// Adds the flows inside a node, and returns the cell of its value.
    fn add(&mut self, node: &Node) -> Cell {
        match &node.kind {
            Kind::Literal(id) => self.literal_depths[id.index()].into(),
            Kind::Required(_, value) => self.add(value),
            Kind::Read(variable) => self.variable(*variable),
            Kind::Unknown(name, _) => self.variable(Variable::Free(*name)),
            Kind::Write(variable, value) => {
                let value = self.add(value);
                self.connect(value, self.variable(*variable));
                WORD
            }
            Kind::Local(binding, Some(value)) => {
                self.bind(*binding, value);
                WORD
            }
            Kind::Let(bindings, body) => {
                for (binding, value) in bindings {
                    self.bind(*binding, value);
                }
                self.add(body)
            }
            Kind::Apply(operation, inputs) => self.add_application(operation, inputs),
            Kind::Condition { value, .. } => {
                let value = self.add(value);
                self.conditions.push((node.span, value));
                WORD
            }
            Kind::Sequence(nodes) => self.add_all(nodes).pop().unwrap_or(WORD),
            Kind::If(branches, otherwise) => {
                self.add_all(branches.iter().map(|(condition, _)| condition));
                let values = self.add_all(branches.iter().map(|(_, then)| then).chain([&**otherwise]));
                self.merge(values.into_iter().map(|value| (value, Change::None)))
            }
            Kind::Return(value) => {
                let value = self.add(value);
                self.connect(value, self.output);
                WORD
            }
            Kind::Catch(tag, body) => {
                self.add_all([&**tag, body]);
                ANYTHING
            }
            Kind::Chain(first, links) => self.word_of(links.iter().map(|(_, _, right)| right).chain([&**first])),
            Kind::Not(operand) => self.word_of([&**operand]),
            Kind::Logic(_, operands) | Kind::Fail(operands, _) => self.word_of(operands),
            Kind::Repeat { count, body, .. } => self.word_of(count.as_deref().into_iter().chain([&**body])),
            Kind::While { condition, body, .. } => self.word_of([&**condition, body]),
            Kind::Nothing | Kind::Number(_) | Kind::Boolean(_) | Kind::Word(_) | Kind::Local(_, None) => WORD,
        }
    }

    fn add_all<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> Vec<Cell> {
        nodes.into_iter().map(|node| self.add(node)).collect()
    }

    /// Adds the parts of a node that gives a word or nothing.
    fn word_of<'n>(&mut self, parts: impl IntoIterator<Item = &'n Node>) -> Cell {
        self.add_all(parts);
        WORD
    }

    fn add_application(&mut self, operation: &Operation, inputs: &[Node]) -> Cell {
        match operation {
            Operation::Instruction(_) => self.word_of(inputs),
            Operation::Primitive(primitive) => self.add_primitive(primitive, inputs),
            Operation::Call(callee) => {
                for ((parameter, _), input) in self.procedures[*callee].parameters.iter().zip(inputs) {
                    self.bind(*parameter, input);
                }
                self.first_output + callee
            }
            Operation::CallNamed(_) => {
                self.add_all(inputs);
                ANYTHING
            }
        }
    }

    /// A primitive that is not named here may output anything.
    fn add_primitive(&mut self, primitive: &Primitive, inputs: &[Node]) -> Cell {
        let cells = self.add_all(inputs);
        let last = cells.last().copied().unwrap_or(WORD);
        let each = |change: Change| cells.iter().map(move |&cell| (cell, change));
        match primitive.name() {
            _ if primitive.is_predicate() => WORD,
            "count" | "word" | "sum" | "product" | "modulo" | "abs" | "int" | "round" | "sign" | "random" => WORD,
            "xor" | "bitand" | "bitor" | "bitxor" | "repcount" | "array" | "mdarray" | "%copy" | "%bound" => WORD,
            "%tested" => WORD,
            "first" | "last" | "item" | "pick" | "mditem" | "gprop" => {
                self.merge([(last, Change::TakeFromList), (STORED, Change::None)])
            }
            // Some of these take an array, and make a list of its members.
            "butfirst" | "butlast" | "reverse" | "sentence" | "iseq" | "%members" | "%gather" | "%backwards" => {
                self.merge(each(Change::None).chain([(STORED, Change::PutInList)]))
            }
            "list" => self.merge(each(Change::PutInList)),
            "fput" | "lput" => self.merge([(cells[0], Change::PutInList), (last, Change::None)]),
            "listtoarray" => {
                self.edges[cells[0]].push((STORED, Change::TakeFromList));
                WORD
            }
            "setitem" | "mdsetitem" | "pprop" => {
                self.connect(last, STORED);
                WORD
            }
            "push" | "queue" => {
                if let Kind::Word(name) = &inputs[0].kind
                    && let Some(name) = self.resolver.find_name(&canonical(name))
                {
                    let variable = self.variable(Variable::Free(name));
                    self.edges[last].push((variable, Change::PutInList));
                }
                WORD
            }
            _ => ANYTHING,
        }
    }
}
