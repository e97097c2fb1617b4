//! Parses a row of tokens as calls and their inputs, with a stack in place of recursion. It builds no tree: it records
//! each name as it meets it, and adds each value to the data-flow graph.

use std::ops::Range;
use std::sync::Arc;

use super::flow::{NO_WORDS, NodeId, RUN, STORED, VARIABLE_NAMES};
use super::primitives::{self, Input};
use super::procedures::find_definitions;
use super::resolver::{Callee, Resolver};
use super::tokens::{self, Sigil, Token, after};
use crate::compile::NameKind;
use crate::lang::token::Role;
use crate::lang::tolerant::TolerantParse;
use crate::source::Source;

pub(in crate::lang) fn parse_tolerantly(source: &Arc<Source>) -> TolerantParse {
    let tokens = tokens::read(&source.text);
    let definitions = find_definitions(&tokens, &source.text);
    let resolver = Resolver::new(&source.text, tokens, &definitions);
    let mut parser = Parser { resolver, next: 0, end: 0, depth: 0, stack: Vec::new() };
    let mut top_level_start = 0;
    for (index, definition) in definitions.iter().enumerate() {
        parser.body(top_level_start..definition.name - 1, NO_WORDS);
        parser.resolver.enter(index, definition);
        for &parameter in &definition.parameters {
            parser.parameter(parameter);
        }
        parser.body(definition.body.clone(), NO_WORDS);
        parser.resolver.leave();
        top_level_start = definition.body.end;
    }
    parser.body(top_level_start..parser.resolver.tokens.len(), NO_WORDS);
    parser.resolver.finish()
}

/// Something that has started, and waits for values.
enum Frame {
    Code(Code),
    Parentheses(NodeId),
    Call(Call),
    /// An infix operator or a sign.
    Operator,
}

/// A list that is code, or a whole body.
struct Code {
    value: NodeId,
    /// What a list is used as if it stands here by itself.
    lists: Input,
    /// The parser's `end` outside this list, and where it goes on there.
    outer_end: usize,
    after: usize,
}

struct Call {
    callee: Callee,
    /// `None` in parentheses, where a call takes all inputs up to the `)`.
    arity: Option<usize>,
    inputs: Vec<NodeId>,
    /// The tokens among its inputs that name variables.
    variables: Vec<usize>,
    output: NodeId,
}

#[derive(Clone, Copy)]
enum Value {
    /// The input was written out, and has been parsed as what it is used as. The node is what running it gives.
    Parsed(NodeId),
    Computed(NodeId),
}

struct Parser<'a> {
    resolver: Resolver<'a>,
    /// The index of the next token, and of the one that ends the innermost list.
    next: usize,
    end: usize,
    /// How many [`Frame::Code`] are on the stack.
    depth: usize,
    stack: Vec<Frame>,
}

impl Parser<'_> {
    /// The token at an index, if it is inside the current list.
    fn token(&self, index: usize) -> Option<&Token> {
        self.resolver.tokens[..self.end].get(index)
    }

    fn has_role(&self, index: usize, role: Role) -> bool {
        self.token(index).is_some_and(|token| token.role == role)
    }

    fn is_infix(&self, index: usize) -> bool {
        self.token(index).is_some_and(|token| token.is_infix)
    }

    /// A default value is code that sees only the parameters before its own.
    fn parameter(&mut self, mut index: usize) {
        let token = &self.resolver.tokens[index];
        if token.role == Role::OpenBlock {
            let default = index + 2..token.closer;
            index += 1;
            let variable = self.resolver.values_of(index);
            self.body(default, variable);
        }
        self.resolver.bind_parameter(index);
    }

    fn body(&mut self, tokens: Range<usize>, value: NodeId) {
        // A list that nothing takes is most likely the body of a loop that is still being typed.
        let lists = if self.resolver.has_redefinitions || value != NO_WORDS { Input::Data } else { Input::Code };
        self.end = 0;
        self.open(tokens, 0, value, lists);
        while !self.stack.is_empty() {
            self.step();
        }
    }

    fn open(&mut self, tokens: Range<usize>, after: usize, value: NodeId, lists: Input) {
        self.stack.push(Frame::Code(Code { value, lists, outer_end: self.end, after }));
        self.depth += 1;
        self.next = tokens.start;
        self.end = tokens.end;
    }

    fn step(&mut self) {
        let index = self.next;
        let Some(token) = self.token(index) else { return self.close() };
        match (token.role, token.sigil) {
            (Role::Separator, _) => self.closing_parenthesis(),
            (Role::OpenBracket, _) => self.opening_parenthesis(),
            (Role::OpenBlock, _) => self.list(),
            (Role::Text, Sigil::Quote) => self.quoted_word(),
            (Role::Name, _) => self.name(),
            (role, _) => {
                self.next += 1;
                let node = match role {
                    Role::Symbol => return self.stack.push(Frame::Operator),
                    Role::Variable => self.resolver.read(index),
                    Role::Text => self.resolver.unparsed_code(index),
                    _ => NO_WORDS,
                };
                self.complete(Value::Computed(node));
            }
        }
    }

    /// Ends the innermost frame, whether or not it has all its inputs.
    fn close(&mut self) {
        let value = match self.stack.pop() {
            Some(Frame::Code(code)) => {
                self.depth -= 1;
                self.end = code.outer_end;
                self.next = code.after;
                Value::Parsed(code.value)
            }
            Some(Frame::Parentheses(node)) => Value::Computed(node),
            Some(Frame::Call(call)) => self.finish_call(call),
            Some(Frame::Operator) | None => Value::Computed(NO_WORDS),
        };
        self.complete(value);
    }

    fn opening_parenthesis(&mut self) {
        self.next += 1;
        let index = self.next;
        let is_name = self.has_role(index, Role::Name);
        if let Some((callee, arity)) = is_name.then(|| self.resolver.callee(index)).flatten() {
            // `(xcor + 5)` only groups, but in `(sum - 5 1)` the minus is a sign.
            if !self.is_infix(index + 1) || arity > 0 {
                self.next += 1;
                return self.start_call(index, callee, None);
            }
        }
        let node = self.resolver.flow.node();
        self.stack.push(Frame::Parentheses(node));
    }

    fn closing_parenthesis(&mut self) {
        match self.stack.last() {
            Some(Frame::Code(_)) => return self.next += 1,
            Some(Frame::Parentheses(_) | Frame::Call(Call { arity: None, .. })) => self.next += 1,
            _ => {}
        }
        self.close();
    }

    fn name(&mut self) {
        let index = self.next;
        self.next += 1;
        if let Some((callee, arity)) = self.resolver.callee(index) {
            self.start_call(index, callee, Some(arity));
            if arity == 0 {
                self.close();
            }
        } else if let Some((callee, arity)) = self.resolver.callee_before_number(index) {
            // `fd100` is read as `fd 100`.
            self.resolver.unparsed_code(index);
            self.push_call(index, callee, Some(arity));
            self.complete(Value::Computed(NO_WORDS));
        } else {
            let node = self.resolver.read_bare_name(index);
            self.complete(Value::Computed(node));
        }
    }

    fn start_call(&mut self, index: usize, callee: Callee, arity: Option<usize>) {
        self.resolver.mention_procedure(index);
        self.push_call(index, callee, arity);
    }

    fn push_call(&mut self, index: usize, callee: Callee, arity: Option<usize>) {
        let output = self.resolver.call(index, callee);
        self.stack.push(Frame::Call(Call { callee, arity, inputs: Vec::new(), variables: Vec::new(), output }));
    }

    /// What the value that ends before the token `after` is used as.
    fn use_of_value(&self, after: usize) -> Input {
        match self.stack.last() {
            _ if self.is_infix(after) => Input::Data,
            Some(Frame::Code(code)) => code.lists,
            Some(Frame::Call(Call { callee: Callee::Primitive(name), arity, inputs, .. })) => {
                let is_last = arity.map_or(self.has_role(after, Role::Separator), |arity| inputs.len() + 1 == arity);
                primitives::input(name, inputs.len(), is_last)
            }
            _ => Input::Data,
        }
    }

    fn quoted_word(&mut self) {
        let index = self.next;
        self.next += 1;
        let value = match self.use_of_value(self.next) {
            Input::Template => self.resolver.named_template(index).map(Value::Parsed),
            input if input.is_name() => self.names(index..index + 1, input),
            Input::Condition => Some(Value::Parsed(NO_WORDS)),
            _ => None,
        };
        let value = value.unwrap_or_else(|| Value::Computed(self.resolver.flow.literal(index..index + 1)));
        self.complete(value);
    }

    /// Records some tokens as names of procedures or variables. `None` if they are not all plain words.
    fn names(&mut self, tokens: Range<usize>, input: Input) -> Option<Value> {
        if self.resolver.tokens[tokens.clone()].iter().any(|token| token.name.is_empty()) {
            return None;
        }
        for index in tokens {
            if input == Input::Procedure {
                self.resolver.mention_procedure(index);
                continue;
            }
            self.resolver.mention_variable(index, input);
            if let Some(Frame::Call(call)) = self.stack.last_mut() {
                call.variables.push(index);
            }
        }
        Some(Value::Parsed(NO_WORDS))
    }

    fn list(&mut self) {
        let opener = self.next;
        let tokens = &self.resolver.tokens;
        let inside = opener + 1..tokens[opener].closer.min(self.end);
        let past = after(tokens, opener).min(self.end);
        let input = if self.resolver.is_array(opener) { Input::Data } else { self.use_of_value(past) };
        if let Some((start, lists)) = self.start_of_code(inside.clone(), input) {
            let value = self.resolver.flow.node();
            return self.open(start..inside.end, past, value, lists);
        }
        let names = if input.is_name() { self.names(inside.clone(), input) } else { None };
        let value = names.unwrap_or_else(|| Value::Computed(self.resolver.flow.literal(inside)));
        self.next = past;
        self.complete(value);
    }

    /// If a list is code, reads what stands before the code. Returns where that starts, and what its lists are used as.
    fn start_of_code(&mut self, inside: Range<usize>, input: Input) -> Option<(usize, Input)> {
        let first = inside.start;
        if inside.is_empty() {
            return None;
        }
        let second = after(&self.resolver.tokens, first).min(inside.end);
        let starts_with_list = self.has_role(first, Role::OpenBlock);
        Some(match input {
            // A procedure's text, in which each line is a list.
            Input::Template if starts_with_list && second < inside.end && self.has_role(second, Role::OpenBlock) => {
                return None;
            }
            Input::Template if starts_with_list => {
                for index in first + 1..second - 1 {
                    let variable = self.resolver.bind_between(index, NameKind::Parameter, first..inside.end);
                    let slot = self.resolver.slot(index);
                    self.resolver.flow.connect(slot, variable);
                }
                (second, Input::Data)
            }
            Input::Template | Input::Code | Input::Condition => (first, Input::Data),
            Input::Range => {
                let body = inside.end + 1;
                let end =
                    if self.has_role(body, Role::OpenBlock) { self.resolver.tokens[body].closer } else { inside.end };
                self.resolver.bind_between(first, NameKind::Variable, inside.end..end);
                (second, Input::Code)
            }
            Input::Cases => (first, Input::Case),
            Input::Conditions => (first, Input::Clause),
            Input::Clause if !self.resolver.tokens[first].calls(&["else"]) => (first, Input::Condition),
            Input::Case | Input::Clause => {
                self.resolver.flow.literal(first..second);
                (second, Input::Data)
            }
            _ => return None,
        })
    }

    /// Gives a value to the frame that waits for it, and ends each frame that then has all it needs.
    fn complete(&mut self, mut value: Value) {
        loop {
            if self.is_infix(self.next) {
                self.next += 1;
                return self.stack.push(Frame::Operator);
            }
            let node = self.pass_on(value);
            let has_else = self.has_role(self.next, Role::OpenBlock);
            match self.stack.last_mut() {
                Some(Frame::Code(code)) => {
                    // Only the first member of a clause is its condition.
                    if code.lists == Input::Condition {
                        code.lists = Input::Data;
                    }
                    return self.resolver.flow.connect(node, code.value);
                }
                Some(Frame::Parentheses(group)) => return self.resolver.flow.connect(node, *group),
                Some(Frame::Call(call)) => {
                    call.inputs.push(node);
                    let is_if = call.callee == Callee::Primitive("if") && matches!(value, Value::Parsed(_));
                    if is_if && call.arity == Some(2) && call.inputs.len() == 2 && has_else {
                        call.arity = Some(3);
                    }
                    if call.arity != Some(call.inputs.len()) {
                        return;
                    }
                }
                Some(Frame::Operator) => {}
                None => return,
            }
            value = match self.stack.pop() {
                Some(Frame::Call(call)) => self.finish_call(call),
                _ => Value::Computed(NO_WORDS),
            };
        }
    }

    /// Notes in the graph what a value is used as. Returns what it adds to the output of the frame that takes it.
    fn pass_on(&mut self, value: Value) -> NodeId {
        let input = match self.stack.last() {
            Some(Frame::Code(code)) if code.lists == Input::Code => Input::Data,
            _ => self.use_of_value(self.next),
        };
        let flow = &mut self.resolver.flow;
        let (Value::Parsed(node) | Value::Computed(node)) = value;
        match (input, value) {
            (Input::Data, _) => {}
            (Input::Stored, _) | (Input::Template, Value::Parsed(_)) => flow.connect(node, STORED),
            (Input::Condition, _) => {
                self.resolver.run(node);
                return NO_WORDS;
            }
            (_, Value::Parsed(_)) => {}
            (Input::Variable | Input::Assigned | Input::Local, _) => flow.connect(node, VARIABLE_NAMES),
            (Input::Template, _) => {
                // The template may be `run`, or a procedure that runs its input.
                flow.connect(STORED, RUN);
                self.resolver.run(node);
            }
            _ => self.resolver.run(node),
        }
        node
    }

    fn finish_call(&mut self, call: Call) -> Value {
        match call.callee {
            Callee::Procedure(procedure) => self.resolver.pass_inputs(procedure, &call.inputs),
            Callee::Primitive(name) => {
                self.resolver.apply_primitive(name, &call.inputs, &call.variables, call.output);
                if matches!(name, "local" | "localmake") {
                    for index in call.variables {
                        self.resolver.make_local(index, self.depth > 1);
                    }
                }
            }
        }
        Value::Computed(call.output)
    }
}
