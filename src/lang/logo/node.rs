//! The tree that the parser builds. Its calls are resolved, and every control structure and template is desugared into
//! a few plain forms. It is lowered to the shared tree once the whole program is known, since only then is it known
//! where each variable lives.

use super::resolver::{BindingId, NameId, Variable};
use crate::bytecode::primitives;
use crate::bytecode::primitives::Primitive;
use crate::bytecode::{Binary, Export, LiteralId, Op};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The top level or a procedure, parsed.
pub(super) struct Procedure {
    pub name: Box<str>,
    pub span: Span,
    /// Each with the value that it gets if a call leaves it out.
    pub parameters: Vec<(BindingId, Option<Node>)>,
    pub body: Node,
    /// Its `text` is an index into the items, until lowering copies that. The top level has no export.
    pub export: Option<Export>,
}

impl Procedure {
    pub fn top_level(body: Node) -> Self {
        Self { name: "".into(), span: body.span, parameters: Vec::new(), body, export: None }
    }
}

pub(super) struct Node {
    pub kind: Kind,
    pub span: Span,
}

pub(super) enum Operation {
    Instruction(Op),
    Primitive(&'static Primitive),
    /// A procedure, by its index in the module.
    Call(usize),
    /// Whatever a name means when the code runs.
    CallNamed(Box<str>),
}

/// Any node may give a value or none. Where one is needed, `Required` says so.
pub(super) enum Kind {
    Nothing,
    Number(f64),
    Boolean(bool),
    Word(Box<str>),
    Literal(LiteralId),
    /// A value that the named procedure or operator needs.
    Required(Consumer, Box<Node>),

    Read(Variable),
    /// A name that is no procedure's: the error, unless a variable has that name when the code runs.
    Unknown(NameId, Box<Diagnostic>),
    Write(Variable, Box<Node>),
    /// Starts a binding that lasts for the rest of the procedure, with or without a value.
    Local(BindingId, Option<Box<Node>>),
    /// Bindings that last for the body. A named one that nothing can read is left out, and its value is not evaluated.
    Let(Vec<(BindingId, Node)>, Box<Node>),

    Apply(Operation, Vec<Node>),
    /// Operators that are applied from left to right.
    Chain(Box<Node>, Vec<(Binary, Span, Node)>),
    Not(Box<Node>),
    /// `or` if the flag is true, else `and`.
    Logic(bool, Vec<Node>),
    /// A condition whose value is computed. If that turns out to be a list, the list is run.
    Condition {
        value: Box<Node>,
        may_be_list: bool,
    },

    /// Only the last may give a value.
    Sequence(Vec<Node>),
    /// The first branch whose condition holds, or else the last node.
    If(Vec<(Node, Node)>, Box<Node>),
    /// Without a count it runs for ever. The counter is what `repcount` reads.
    Repeat {
        count: Option<Box<Node>>,
        counter: BindingId,
        body: Box<Node>,
    },
    While {
        condition: Box<Node>,
        body: Box<Node>,
        tests_first: bool,
    },
    Return(Box<Node>),
    /// A tag and a body.
    Catch(Box<Node>, Box<Node>),
    /// Runs the nodes, and then fails.
    Fail(Vec<Node>, Box<Diagnostic>),
}

/// What needs a value, for the message if there is none.
#[derive(Clone)]
pub(super) struct Consumer {
    pub name: Box<str>,
    /// What it needs, such as "one input".
    pub needs: Box<str>,
    pub span: Span,
}

impl Node {
    /// Whether evaluating it does nothing, and always gives the same.
    pub fn is_constant(&self) -> bool {
        matches!(self.kind, Kind::Number(_) | Kind::Boolean(_) | Kind::Word(_) | Kind::Literal(_))
    }

    /// A copy of a constant, or of the reading of a variable.
    pub fn duplicate(&self) -> Self {
        let kind = match &self.kind {
            Kind::Number(number) => Kind::Number(*number),
            Kind::Boolean(truth) => Kind::Boolean(*truth),
            Kind::Word(word) => Kind::Word(word.clone()),
            Kind::Literal(id) => Kind::Literal(*id),
            Kind::Read(variable) => Kind::Read(*variable),
            _ => unreachable!("any other node is put in a temporary first"),
        };
        Self { kind, span: self.span }
    }

    /// Whether it is sure to give a value, whatever the rest of the program is.
    pub fn has_value(&self) -> bool {
        match &self.kind {
            Kind::Required(..) | Kind::Read(_) | Kind::Unknown(..) | Kind::Chain(..) => true,
            Kind::Not(_) | Kind::Logic(..) | Kind::Condition { .. } => true,
            Kind::Apply(Operation::Instruction(op), _) => op.stack_effect().1 > 0,
            Kind::Apply(Operation::Primitive(primitive), _) => {
                matches!(primitive.kind, primitives::Kind::Pure | primitives::Kind::Query)
            }
            _ => self.is_constant(),
        }
    }

    /// Whether its value is sure to be no list.
    pub fn is_word(&self) -> bool {
        match &self.kind {
            Kind::Number(_) | Kind::Boolean(_) | Kind::Word(_) | Kind::Chain(..) | Kind::Not(_) | Kind::Logic(..) => {
                true
            }
            Kind::Apply(Operation::Primitive(primitive), _) => primitive.is_predicate(),
            Kind::Required(_, node) | Kind::Let(_, node) => node.is_word(),
            Kind::Sequence(nodes) => nodes.last().is_some_and(Self::is_word),
            _ => false,
        }
    }
}

/// A builder of nodes that all have one span: `at.number(1.0)` is the number 1, at that place in the source.
#[derive(Clone, Copy)]
pub(super) struct At(pub Span);

/// The primitive with a name that the compiler knows it has.
pub(super) fn primitive(name: &str) -> &'static Primitive {
    primitives::named(name).expect("the compiler names only primitives that exist")
}

impl At {
    pub fn node(self, kind: Kind) -> Node {
        Node { kind, span: self.0 }
    }

    pub fn nothing(self) -> Node {
        self.node(Kind::Nothing)
    }

    pub fn number(self, number: f64) -> Node {
        self.node(Kind::Number(number))
    }

    pub fn boolean(self, truth: bool) -> Node {
        self.node(Kind::Boolean(truth))
    }

    pub fn word(self, word: &str) -> Node {
        self.node(Kind::Word(word.into()))
    }

    pub fn read(self, binding: BindingId) -> Node {
        self.node(Kind::Read(Variable::Bound(binding)))
    }

    pub fn write(self, binding: BindingId, value: Node) -> Node {
        self.node(Kind::Write(Variable::Bound(binding), value.into()))
    }

    pub fn let_in(self, bindings: impl Into<Vec<(BindingId, Node)>>, body: Node) -> Node {
        self.node(Kind::Let(bindings.into(), body.into()))
    }

    pub fn instruction(self, op: Op, inputs: impl Into<Vec<Node>>) -> Node {
        self.node(Kind::Apply(Operation::Instruction(op), inputs.into()))
    }

    pub fn primitive(self, name: &str, inputs: impl Into<Vec<Node>>) -> Node {
        self.node(Kind::Apply(Operation::Primitive(primitive(name)), inputs.into()))
    }

    pub fn binary(self, left: Node, operator: Binary, right: Node) -> Node {
        self.node(Kind::Chain(left.into(), vec![(operator, self.0, right)]))
    }

    /// Adds to a temporary.
    pub fn increase(self, binding: BindingId, amount: Node) -> Node {
        self.write(binding, self.binary(self.read(binding), Binary::Add, amount))
    }

    pub fn not(self, condition: Node) -> Node {
        self.node(Kind::Not(condition.into()))
    }

    pub fn sequence(self, nodes: impl Into<Vec<Node>>) -> Node {
        self.node(Kind::Sequence(nodes.into()))
    }

    pub fn if_else(self, condition: Node, then: Node, otherwise: Node) -> Node {
        self.node(Kind::If(vec![(condition, then)], otherwise.into()))
    }

    pub fn repeat_while(self, condition: Node, body: Node) -> Node {
        self.node(Kind::While { condition: condition.into(), body: body.into(), tests_first: true })
    }

    /// `node`, from which the procedure or operator `name` needs a value.
    pub fn required(self, name: &str, needs: &str, node: Node) -> Node {
        if node.has_value() {
            return node;
        }
        let consumer = Consumer { name: name.into(), needs: needs.into(), span: self.0 };
        Node { span: node.span, kind: Kind::Required(consumer, node.into()) }
    }

    pub fn fail(self, before: Vec<Node>, error: Diagnostic) -> Node {
        self.node(Kind::Fail(before, error.into()))
    }
}
