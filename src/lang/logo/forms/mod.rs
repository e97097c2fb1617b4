//! The primitives that are compiled to something better than a call: control structures, templates, variables with
//! known names, arithmetic, and the turtle commands that can be folded.

mod backquote;
mod control;
mod loops;
mod templates;
mod turtle;
mod variables;

pub(super) use templates::is_procedure_text;

use super::node::{At, Kind, Node, Operation, primitive};
use super::parser::Parser;
use crate::bytecode::{Binary, LiteralId, Op, Unary};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::runtime::logo::primitives::Primitive;

/// A call of a primitive, with as many inputs as it allows.
pub(super) struct Call<'a> {
    pub primitive: &'static Primitive,
    /// The name that it is called by.
    pub name: &'a str,
    pub at: At,
    pub inputs: Vec<Node>,
}

impl Call<'_> {
    fn of(name: &'static str, at: At, inputs: Vec<Node>) -> Self {
        Self { primitive: primitive(name), name, at, inputs }
    }

    /// The call as it stands.
    fn plain(self) -> Node {
        self.at.node(Kind::Apply(Operation::Primitive(self.primitive), self.inputs))
    }

    /// The inputs of a primitive that takes just so many.
    fn take<const N: usize>(self) -> [Node; N] {
        self.inputs.try_into().ok().expect("the inputs have been counted")
    }

    fn only(self) -> Node {
        let [input] = self.take();
        input
    }

    /// The error for an input that is written out, and is not of the right form.
    fn malformed(&self) -> Node {
        let error = Diagnostic::error(ErrorKind::Type, format!("the inputs of `{}` have the wrong form", self.name));
        let example = self.primitive.example.split(" ; ").next().unwrap_or_default();
        self.at.fail(Vec::new(), error.help(format!("it is written as in `{example}`")))
    }
}

impl Parser<'_> {
    pub(super) fn form(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let name = call.primitive.name();
        match name {
            "repeat" | "forever" => self.repeat(call),
            "for" | "dotimes" => self.counting_loop(call),
            "while" | "until" | "do.while" | "do.until" => self.conditional_loop(call),
            "if" | "ifelse" => self.conditional(call),
            "test" => self.test(call),
            "iftrue" | "iffalse" => self.if_tested(call),
            "case" | "cond" => self.clauses(call),
            "run" | "runresult" | "ignore" => self.evaluation(call),
            "stop" | "output" | ".maybeoutput" => self.leave(call),
            "catch" => self.catch(call),
            "and" | "or" => self.logic(call),
            "not" => at.not(self.condition(call.only())),
            "xor" => at.primitive("xor", call.inputs.into_iter().map(|it| self.condition(it)).collect::<Vec<_>>()),
            "`" => self.backquote(call),

            "apply" => self.apply(call),
            "invoke" => self.invoke(call),
            "foreach" | "map" | "map.se" | "filter" | "find" => self.walk(call),
            "reduce" => self.reduce(call),
            "crossmap" => self.cross_map(call),
            "cascade" => self.cascade(call),
            "?" | "?rest" => self.slot(at, name, call.inputs),
            "#" => self.position(at),
            "repcount" => self.hidden(at, "repcount", "repcount"),

            "make" | "name" | "localmake" | "local" | "thing" => self.assignment(call),
            "namep" | "push" | "queue" | "pop" | "ern" | "erns" | "erase" | "erall" => self.by_name(call),

            "forward" | "back" | "home" | "left" | "right" | "penup" | "pendown" => self.motion(call),
            "setpencolor" => self.pen_color(call),
            "setpensize" => self.pen_size(call),
            "setpos" => self.set_position(call),
            "filled" => self.filled(call),
            "wait" | "cleartext" | "setlabelfont" | "setscrunch" => self.ignored(call),
            _ => arithmetic(call),
        }
    }

    /// The members of a list that is written out.
    pub(super) fn list_in(&self, node: &Node) -> Option<&[LiteralId]> {
        if let Kind::Literal(id) = node.kind { self.items.members(id) } else { None }
    }

    /// As [`Self::list_in`], for a list that will not be needed as data.
    fn consume(&mut self, node: &Node) -> Option<Vec<LiteralId>> {
        let members = self.list_in(node)?.to_vec();
        if let Kind::Literal(id) = node.kind {
            self.consumed.insert(id);
        }
        Some(members)
    }

    /// The code that an input stands for. A list that is written out is compiled in place.
    fn code(&mut self, at: At, input: Node) -> Node {
        match self.consume(&input) {
            Some(members) => self.block(&members, input.span),
            None => self.run(at, input),
        }
    }

    /// Runs a value as code.
    pub(super) fn run(&mut self, at: At, code: Node) -> Node {
        self.facts.runs_unknown_code();
        at.primitive("run", [code])
    }

    /// Evaluates inputs once and in order, and builds a node from what can read them again and again.
    fn holding(&mut self, at: At, inputs: Vec<Node>, build: impl FnOnce(&mut Self, Vec<Node>) -> Node) -> Node {
        let mut held = Vec::new();
        let hold = |input: Node| {
            if input.is_constant() {
                return input;
            }
            let temporary = self.facts.temporary();
            let span = input.span;
            held.push((temporary, input));
            At(span).read(temporary)
        };
        let inputs = inputs.into_iter().map(hold).collect();
        let body = build(self, inputs);
        if held.is_empty() { body } else { at.with(held, body) }
    }

    /// As [`Self::holding`], for inputs of which all but the first are code. If that is written out, nothing is held.
    fn with_code(&mut self, call: Call<'_>, build: impl FnOnce(&mut Self, Node, Vec<Node>) -> Node) -> Node {
        let build = |this: &mut Self, mut inputs: Vec<Node>| {
            let first = inputs.remove(0);
            build(this, first, inputs)
        };
        if call.inputs[1..].iter().all(Node::is_constant) {
            build(self, call.inputs)
        } else {
            self.holding(call.at, call.inputs, build)
        }
    }

    /// Puts a call together as a list and runs that, because it cannot be compiled without an input that is computed.
    fn compile_later(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        let quoted = call.inputs.into_iter().map(|input| at.primitive("quoted", [input]));
        let words: Vec<Node> = std::iter::once(at.word(call.primitive.name())).chain(quoted).collect();
        self.run(at, at.primitive("list", words))
    }
}

/// The primitives that are operators or constants under another name. Any other is called.
fn arithmetic(call: Call<'_>) -> Node {
    let at = call.at;
    let count = call.inputs.len();
    let operator = match call.primitive.name() {
        "pi" => return at.number(std::f64::consts::PI),
        "true" => return at.boolean(true),
        "false" => return at.boolean(false),
        "minus" => return at.instruction(Op::Unary(Unary::Negate), call.inputs),
        "sum" if count == 2 => Binary::Add,
        "product" if count == 2 => Binary::Multiply,
        "difference" => Binary::Subtract,
        "quotient" => Binary::Divide,
        "remainder" => Binary::Remainder,
        "power" => Binary::Power,
        "equalp" => Binary::Equal,
        "notequalp" => Binary::NotEqual,
        "lessp" => Binary::Less,
        "greaterp" => Binary::Greater,
        "lessequalp" => Binary::LessOrEqual,
        "greaterequalp" => Binary::GreaterOrEqual,
        _ => return call.plain(),
    };
    let mut inputs = call.inputs;
    // `(quotient x)` is 1 / x.
    let first = if count < 2 { at.number(1.0) } else { inputs.remove(0) };
    at.node(Kind::Chain(first.into(), inputs.into_iter().map(|input| (operator, at.0, input)).collect()))
}
