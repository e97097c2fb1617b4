//! Turtle commands. They become the turtle's opcodes, which are quick and can be folded.

use super::call::Call;
use crate::bytecode::Op;
use crate::bytecode::primitives::{PALETTE, color_named, line_width};
use crate::bytecode::spelling::read_number;
use crate::geometry::Rgb;
use crate::lang::logo::assumptions::Fact;
use crate::lang::logo::node::{Kind, Node};
use crate::lang::logo::parser::Parser;

/// The primitives that give a colour back as it was set, or change what a colour's number means.
const COLOR_OBSERVERS: &[&str] = &["pencolor", "floodcolor", "pen", "setpalette"];
/// The primitives that give the pen's size back as it was set.
const SIZE_OBSERVERS: &[&str] = &["pensize", "pen"];

impl Parser<'_> {
    pub(super) fn motion(&mut self, call: Call<'_>) -> Node {
        let op = match call.primitive.name() {
            // A segment names the instruction that drew it, which must be one of the program's own.
            "forward" | "back" | "home" if self.is_run_time() => return call.plain(),
            "forward" => Op::Forward,
            "back" => Op::Back,
            "home" => Op::WalkHome,
            "left" => Op::Left,
            "right" => Op::Right,
            "penup" => Op::PenUp,
            _ => Op::PenDown,
        };
        call.at.instruction(op, call.inputs)
    }

    /// The numbers in a list that is written out, if it has just so many.
    fn numbers_in<const N: usize>(&self, input: &Node) -> Option<[f64; N]> {
        let numbers = self.list_in(input)?.iter().map(|&member| read_number(&self.items.text(member)?));
        numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
    }

    pub(super) fn set_position(&mut self, call: Call<'_>) -> Node {
        match self.numbers_in::<2>(&call.inputs[0]) {
            Some(point) => call.at.primitive("setxy", point.map(|coordinate| call.at.number(coordinate))),
            None => call.plain(),
        }
    }

    pub(super) fn pen_color(&mut self, call: Call<'_>) -> Node {
        if self.assumes(Fact::MayCall(COLOR_OBSERVERS)) {
            return call.at.instruction(Op::PickColor, call.inputs);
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
        if self.assumes(Fact::MayCall(SIZE_OBSERVERS)) {
            return at.instruction(Op::Width, call.inputs);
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
            let body = this.code(at, body.remove(0));
            at.sequence([at.primitive("%shape", [color]), body, at.primitive("%endshape", [])])
        })
    }

    /// Several inputs are written as `print` would write them.
    pub(super) fn label(&mut self, call: Call<'_>) -> Node {
        let at = call.at;
        if call.inputs.len() == 1 {
            call.plain()
        } else {
            at.primitive("label", [at.primitive("sentence", call.inputs)])
        }
    }
}
