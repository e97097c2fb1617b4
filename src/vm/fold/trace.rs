//! Reads a candidate's bytecode once, with the values that its variables have now, and builds its graph.
//!
//! Anything that would be an error ends the trace. The loop is then stepped, and the VM reports the error in place.

use std::collections::HashMap;

use super::graph::{Count, Graph, Item, NodeId};
use crate::bytecode::{Module, Op, Pools, ProcId, Unary, pass_count, range_count};
use crate::geometry::Rgb;
use crate::vm::value::Value;

/// Calls with ever new arguments can make a trace far longer than the code. It may be this much longer.
const SPARE_COST: usize = 1 << 20;

type CallKey = (ProcId, Vec<Value>);

/// A loop or a call that the trace is inside, with where its items start in `pending`.
enum Open {
    Loop { first: u32, count: Count },
    Call { first: u32, resume: u32, caller_base: u32 },
}

/// The buffers, kept from one trace to the next.
#[derive(Default)]
pub(super) struct Tracer {
    pub graph: Graph,
    /// How many instructions the last trace read.
    pub cost: usize,
    /// The instruction after the traced loop, or the end of all code if the trace found none.
    pub end: usize,
    pending: Vec<Item>,
    open: Vec<Open>,
    operands: Vec<Value>,
    /// The frames of the traced calls, and their keys.
    locals: Vec<Value>,
    keys: Vec<CallKey>,
    known_calls: HashMap<CallKey, (NodeId, Value)>,
}

/// The machine's variables.
pub(super) struct Variables<'a> {
    pub frame: &'a [Value],
    pub globals: &'a [Value],
}

impl Tracer {
    /// Traces the loop or the call at `site`, given its operands. Returns the block of one pass, and the count.
    pub fn trace(
        &mut self,
        module: &Module,
        site: usize,
        operands: &[Value],
        variables: &Variables<'_>,
    ) -> Option<(NodeId, Count)> {
        self.graph.clear();
        self.pending.clear();
        self.open.clear();
        self.locals.clear();
        self.keys.clear();
        self.known_calls = HashMap::new();
        operands.clone_into(&mut self.operands);
        (self.cost, self.end) = (0, module.code.len());
        let (mut next, mut base) = (site, 0);
        while self.cost < 4 * module.code.len() + SPARE_COST {
            let (site, op) = (next, module.code[next]);
            (next, self.cost) = (next + 1, self.cost + 1);
            let first = self.pending.len() as u32;
            match op {
                Op::Repeat(_) | Op::RepeatPopped | Op::RepeatStrict => match self.count(op)? {
                    Count::Exact(0) if self.open.is_empty() => return None,
                    Count::Exact(0) => {
                        next = past_loop(module, next);
                        self.cost += next - site;
                    }
                    count => self.open.push(Open::Loop { first, count }),
                },
                Op::Call(procedure, count) => {
                    let key = (procedure, self.operands.split_off(self.operands.len() - count as usize));
                    if let Some(&(node, result)) = self.known_calls.get(&key) {
                        self.pending.push(Item::Node(node));
                        self.operands.push(result);
                        continue;
                    }
                    let callee = &module.procedures[procedure.index()];
                    self.open.push(Open::Call { first, resume: next as u32, caller_base: base as u32 });
                    (next, base) = (callee.code.start, self.locals.len());
                    self.locals.extend(&key.1);
                    self.locals.resize(base + callee.locals as usize, Value::UNSET);
                    self.cost += callee.locals as usize;
                    self.keys.push(key);
                }
                Op::Next | Op::Return => match self.open.pop()? {
                    Open::Loop { first, count } if self.open.is_empty() => {
                        self.end = next;
                        return Some((self.graph.body(&self.pending[first as usize..]), count));
                    }
                    // A single pass is just its items.
                    Open::Loop { count: Count::Exact(1), .. } => {}
                    Open::Loop { first, count } => {
                        let body = self.graph.body(&self.pending[first as usize..]);
                        let node = self.graph.repeat(body, count);
                        self.replace(first, node);
                    }
                    Open::Call { first, resume, caller_base } => {
                        let node = self.graph.sequence(&self.pending[first as usize..], 1.0);
                        if self.open.is_empty() {
                            return Some((node, Count::Exact(1)));
                        }
                        self.replace(first, node);
                        self.known_calls.insert(self.keys.pop()?, (node, *self.operands.last()?));
                        self.locals.truncate(base);
                        (next, base) = (resume as usize, caller_base as usize);
                    }
                },
                Op::Load(slot) | Op::LoadChecked(slot, _) => {
                    let frame = if self.keys.is_empty() { variables.frame } else { &self.locals[base..] };
                    self.operands.push(Some(frame[slot.index()]).filter(|&value| value != Value::UNSET)?);
                }
                Op::LoadGlobal(global, _) => {
                    self.operands.push(Some(variables.globals[global.index()]).filter(|&value| value != Value::UNSET)?);
                }
                Op::Store(slot) => self.locals[base + slot.index()] = self.operands.pop()?,
                _ if op.stack_effect().1 > 0 || op == Op::Pop => self.calculate(module, op)?,
                _ => {
                    let item = self.item(module, op, site as u32)?;
                    self.pending.push(item);
                }
            }
        }
        None
    }

    fn replace(&mut self, first: u32, node: NodeId) {
        self.pending.truncate(first as usize);
        self.pending.push(Item::Node(node));
    }

    fn count(&mut self, op: Op) -> Option<Count> {
        let Op::Repeat(count) = op else {
            return pass_count(self.number()?, op == Op::RepeatStrict).ok().map(Count::of);
        };
        Some(Count::Exact(count))
    }

    fn number(&mut self) -> Option<f64> {
        self.operands.pop()?.as_number()
    }

    fn finite(&mut self) -> Option<f64> {
        self.number().filter(|number| number.is_finite())
    }

    fn calculate(&mut self, module: &Module, op: Op) -> Option<()> {
        let result = match op {
            Op::Pop => return self.operands.pop().map(drop),
            Op::Dup => *self.operands.last()?,
            Op::Null => Value::NULL,
            Op::True | Op::False => Value::boolean(op == Op::True),
            Op::Int(value) => Value::number(value as f64),
            Op::Number(id) => Value::number(module.number(id)),
            Op::Unary(Unary::Negate) => Value::number(-self.number()?),
            Op::Unary(Unary::Indicator) => Value::number(self.operands.pop()?.truth()?.into()),
            Op::Binary(operator) => {
                let (right, left) = (self.number()?, self.number()?);
                Value::calculated(operator, left, right).ok()?
            }
            Op::RangeCount => {
                let (step, end, start) = (self.number()?, self.number()?, self.number()?);
                Value::number(range_count(start, end, step).ok()?)
            }
            _ => return None,
        };
        self.operands.push(result);
        Some(())
    }

    fn item(&mut self, module: &Module, op: Op, site: u32) -> Option<Item> {
        Some(match op {
            Op::ForwardBy(_) | Op::BackBy(_) => Item::Move { distance: op.whole_advance()?, site },
            Op::Forward | Op::Back => Item::Move { distance: op.advance(self.finite()?)?, site },
            Op::LeftBy(_) | Op::RightBy(_) => Item::Turn(op.whole_turn()?),
            Op::Left | Op::Right | Op::LeftRadians => Item::Turn(op.turn(self.finite()?)?),
            Op::PenUp | Op::PenDown => Item::Pen(op == Op::PenDown),
            Op::Width => Item::Width(self.finite()?),
            Op::Color(color) => Item::Color(color),
            Op::PickColor => Item::Color(module.pick_color(self.finite()?)),
            Op::MixColor => {
                let (blue, green, red) = (self.finite()?, self.finite()?, self.finite()?);
                Item::Color(Rgb::mix([red, green, blue]))
            }
            _ => return None,
        })
    }
}

/// The instruction after the loop whose body starts at `site`.
fn past_loop(module: &Module, mut site: usize) -> usize {
    let mut depth = 1;
    while depth > 0 {
        depth = depth + usize::from(module.code[site].opens_loop()) - usize::from(module.code[site] == Op::Next);
        site += 1;
    }
    site
}
