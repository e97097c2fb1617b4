//! Chooses the special form for a primitive.

use super::arithmetic::arithmetic;
use super::call::Call;
use crate::lang::logo::advice::on_unquoted_input;
use crate::lang::logo::node::{Kind, Node};
use crate::lang::logo::parser::Parser;

impl Parser<'_> {
    pub(in crate::lang::logo) fn form(&mut self, mut call: Call<'_>) -> Node {
        for (index, input) in call.inputs.iter_mut().enumerate() {
            if let Kind::Unknown(name, error) = &mut input.kind {
                on_unquoted_input(error, self.resolver.spelling(*name), input.span, call.primitive, index);
            }
        }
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
            "stop" | "output" | ".maybeoutput" => self.return_from(call),
            "catch" => self.catch(call),
            "define" | "copydef" => self.define(call),
            "and" | "or" => self.logic(call),
            "not" => at.not(self.condition(call.only())),
            "xor" => at.primitive("xor", call.inputs.into_iter().map(|it| self.condition(it)).collect::<Vec<_>>()),
            "`" => self.backquote(call),

            "apply" => self.apply(call),
            "invoke" => self.invoke(call),
            "foreach" | "map" | "map.se" | "filter" | "find" => self.for_each_member(call),
            "reduce" => self.reduce(call),
            "crossmap" => self.cross_map(call),
            "cascade" | "cascade.2" => self.cascade(call),
            "?" | "?rest" => self.slot(at, name, call.inputs),
            "#" => self.position(at),
            "repcount" => self.hidden_variable(at, "repcount", "repcount"),

            "make" | "name" | "localmake" | "local" | "thing" => self.assignment(call),
            "namep" | "push" | "queue" | "pop" | "ern" | "erns" | "erase" | "erall" => self.by_name(call),

            "forward" | "back" | "home" | "left" | "right" | "penup" | "pendown" => self.motion(call),
            "setpencolor" => self.pen_color(call),
            "setpensize" => self.pen_size(call),
            "setpos" => self.set_position(call),
            "label" => self.label(call),
            "filled" => self.filled(call),
            "wait" => at.primitive("%wait", call.inputs),
            "bury" | "cleartext" | "setlabelfont" | "setscrunch" => self.stand_in(call),
            "cursor" | "standout" | "yesnobox" => self.stand_in(call),
            "readword" | "readlist" if !call.inputs.is_empty() => {
                at.sequence([at.primitive("%prompt", call.inputs), at.primitive(name, [])])
            }
            "item" | "pick" | "count" => self.look_into_array(call),
            _ => arithmetic(call),
        }
    }
}
