//! Turtle commands. Where the program cannot tell the difference, they are the plain instructions, which can be folded.

use super::call::Call;
use crate::bytecode::Op;
use crate::bytecode::primitives::{PALETTE, color_named, line_width};
use crate::bytecode::spelling::read_number;
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::lang::logo::node::{Kind, Node, Operation};
use crate::lang::logo::parser::Parser;

/// The primitives for which it matters how a colour was given.
const COLOR_OBSERVERS: &[&str] = &["pencolor", "pc", "pencolour", "floodcolor", "floodcolour", "setpalette"];

impl Parser<'_> {
    pub(super) fn motion(&mut self, call: Call<'_>) -> Node {
        let is_traced = self.open_shapes > 0 || self.mentions.any(&["wrap", "fence"]);
        let moving =
            |op| if is_traced { Operation::Primitive(call.primitive) } else { Operation::Move(op, call.primitive) };
        let operation = match call.primitive.name() {
            "forward" => moving(Op::Forward),
            "back" => moving(Op::Back),
            "home" => moving(Op::WalkHome),
            "left" => Operation::Instruction(Op::Left),
            "right" => Operation::Instruction(Op::Right),
            "penup" => Operation::Instruction(Op::PenUp),
            _ => Operation::Instruction(Op::PenDown),
        };
        call.at.node(Kind::Apply(operation, call.inputs))
    }

    /// The numbers in a list that is written out, if it has just so many.
    fn numbers_in<const N: usize>(&mut self, input: &Node) -> Option<[f64; N]> {
        let numbers = self.list_in(input)?.iter().map(|&member| read_number(&self.items.text(member)?));
        let numbers = numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()?;
        self.consume(input);
        Some(numbers)
    }

    pub(super) fn set_position(&mut self, call: Call<'_>) -> Node {
        match self.numbers_in::<2>(&call.inputs[0]) {
            Some(point) => call.at.primitive("setxy", point.map(|coordinate| call.at.number(coordinate))),
            None => call.plain(),
        }
    }

    pub(super) fn pen_color(&mut self, call: Call<'_>) -> Node {
        if self.mentions.any(COLOR_OBSERVERS) {
            return call.plain();
        }
        let constant = match &call.inputs[0].kind {
            Kind::Number(number @ 0.0..16.0) => Some(PALETTE[*number as usize]),
            Kind::Word(name) => color_named(name),
            _ => self.numbers_in(&call.inputs[0]).map(|parts| Rgb::mix(parts.map(|part| part / 255.0))),
        };
        match constant {
            Some(color) => call.at.instruction(Op::Color(color), []),
            None => call.at.instruction(Op::PickColor, call.inputs),
        }
    }

    pub(super) fn pen_size(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        if self.mentions.any(&["pensize"]) {
            return call.plain();
        }
        let constant = match call.inputs[0].kind {
            Kind::Number(size) => Some(size),
            _ => self.numbers_in(&call.inputs[0]).map(|[width, _]| width),
        };
        let width = constant.map_or_else(|| at.primitive("%width", call.inputs), |size| at.number(line_width(size)));
        at.instruction(Op::Width, [width])
    }

    pub(super) fn filled(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        self.with_code(call, |this, color, mut body| {
            let first_call = this.resolver.calls.len();
            this.open_shapes += 1;
            let body = this.code(at, body.remove(0));
            this.open_shapes -= 1;
            this.resolver.calls_in_shapes.push(first_call..this.resolver.calls.len());
            at.sequence([at.primitive("%shape", [color]), body, at.primitive("%endshape", [])])
        })
    }

    /// The primitives of other Logos that change nothing here. Their inputs are still evaluated.
    pub(super) fn ignored(&mut self, call: Call<'_>) -> Node {
        let is_silent = matches!(call.primitive.name(), "wait" | "cleartext");
        let message = format!("`{}` is ignored", call.name);
        if !is_silent && self.warnings.iter().all(|warning| warning.message != message) {
            self.warn(Diagnostic::warning(message).at(call.at.0));
        }
        self.with_temporaries(call.at, call.inputs, |_, _| call.at.nothing())
    }
}
