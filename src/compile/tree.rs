//! The tree that every grammar builds. Nodes live in flat arrays and point at each other by index, so neither
//! building nor dropping a deep program touches the call stack.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::ops::Index;
use std::sync::Arc;

use super::names::Names;
use crate::bytecode::{Binary, Op, Unary};
use crate::diagnostic::{Diagnostic, MAX_REPORTS};
use crate::source::{Source, Span};

/// An interned name or string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(u32);

/// A symbol, and where it was written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ExprId(u32);

/// A list of expressions, such as a call's arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arguments {
    start: u32,
    pub count: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Expr {
    Number(f64),
    Text(Symbol),
    Bool(bool),
    Null,
    Variable(Symbol),
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
    /// `and` or `or`. `decisive` is the truth of the left side that short-circuits: true for `or`, false for `and`.
    Logic {
        decisive: bool,
        left: ExprId,
        right: ExprId,
    },
    Call(Symbol, Arguments),
    Get(ExprId, Symbol),
    Invoke(ExprId, Symbol, Arguments),
    /// One instruction, which takes the arguments and leaves a value.
    Instruction(Op, Arguments),
    /// Runs the statements, and then gives the value. They may hold no counted loop.
    After(Block, ExprId),
}

/// How often a counted loop runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LoopCount {
    Exactly(u64),
    /// Truncated; a negative count runs nothing.
    Lenient(ExprId),
    /// Truncated; a negative count is an error.
    Strict(ExprId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stmt {
    /// One instruction, which takes the arguments and leaves nothing.
    Command(Op, Arguments),
    Evaluate(ExprId),
    Assign(Symbol, ExprId),
    Set {
        object: ExprId,
        attribute: Symbol,
        value: ExprId,
    },
    /// Adds 1 to an attribute or subtracts it, and evaluates the object once.
    Increment {
        object: ExprId,
        attribute: Symbol,
        operator: Binary,
    },
    /// Runs `then` if the truth of the condition is `wanted`.
    If {
        condition: ExprId,
        wanted: bool,
        then: Block,
        otherwise: Block,
    },
    Repeat(LoopCount, Block),
    /// A loop from a start to an end by a step. It has no counter if its body mentions none.
    Range {
        counter: Option<Symbol>,
        bounds: [ExprId; 3],
        body: Block,
    },
    /// `step` runs after each pass, also one that `Continue` ends.
    While {
        condition: ExprId,
        body: Block,
        step: Block,
    },
    Break,
    Continue,
    Return(Option<ExprId>),
}

/// Statements linked in order, so that joining two blocks takes constant time. The default is empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    first: Option<NonZeroU32>,
    last: u32,
}

impl Block {
    pub fn is_empty(self) -> bool {
        self.first.is_none()
    }
}

struct Link {
    stmt: Stmt,
    span: Span,
    next: Option<NonZeroU32>,
}

pub(crate) struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Block,
}

pub(crate) struct Tree {
    pub source: Arc<Source>,
    pub top: Block,
    pub definitions: Vec<Definition>,
    /// The semantic errors that a grammar's actions have found.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Where a grammar that binds names by itself records them. It is `None` unless an editor asks.
    pub bound_names: Option<Names>,
    /// An operand comes before the expression that uses it.
    exprs: Vec<(Expr, Span)>,
    arguments: Vec<ExprId>,
    /// Numbered from 1.
    links: Vec<Link>,
    symbols: HashMap<Arc<str>, Symbol>,
    /// Each symbol's text, and the offset of its latest mention.
    spellings: Vec<(Arc<str>, u32)>,
}

impl Tree {
    pub fn new(source: Arc<Source>) -> Self {
        Self {
            source,
            top: Block::default(),
            definitions: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            bound_names: None,
            exprs: Vec::new(),
            arguments: Vec::new(),
            links: Vec::new(),
            symbols: HashMap::new(),
            spellings: Vec::new(),
        }
    }

    pub fn text(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }

    /// Keeps an error or a warning, unless the limit on those has been reached.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let list = if diagnostic.kind().is_some() { &mut self.errors } else { &mut self.warnings };
        if list.len() < MAX_REPORTS {
            list.push(diagnostic);
        }
    }

    /// The name that is written at `span`.
    pub fn name(&mut self, span: Span) -> Name {
        let source = Arc::clone(&self.source);
        self.intern(&source.text[span.range()], span)
    }

    /// Interns a name or a string, which may be written otherwise at `span`: in capitals, say, or with escapes.
    pub fn intern(&mut self, text: &str, span: Span) -> Name {
        let symbol = self.symbol(text).unwrap_or_else(|| {
            let symbol = Symbol(self.spellings.len() as u32);
            let text = Arc::<str>::from(text);
            self.symbols.insert(Arc::clone(&text), symbol);
            self.spellings.push((text, 0));
            symbol
        });
        self.spellings[symbol.0 as usize].1 = span.start;
        Name { symbol, span }
    }

    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    pub fn has_names(&self) -> bool {
        !self.spellings.is_empty()
    }

    /// Whether the parser has met the name again since this mention.
    pub fn is_mentioned_after(&self, name: Name) -> bool {
        self.spellings[name.symbol.0 as usize].1 > name.span.start
    }

    pub fn expr(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    /// The decimal number that is written at `span`.
    pub fn number(&mut self, span: Span) -> ExprId {
        self.expr(Expr::Number(self.text(span).parse().unwrap_or(f64::NAN)), span)
    }

    pub fn variable(&mut self, name: Name) -> ExprId {
        self.expr(Expr::Variable(name.symbol), name.span)
    }

    pub fn call(&mut self, name: Name, arguments: &[ExprId]) -> ExprId {
        let arguments = self.list(arguments);
        self.expr(Expr::Call(name.symbol, arguments), name.span)
    }

    pub fn list(&mut self, exprs: &[ExprId]) -> Arguments {
        self.arguments.extend_from_slice(exprs);
        Arguments { start: (self.arguments.len() - exprs.len()) as u32, count: exprs.len() as u32 }
    }

    pub fn replace(&mut self, id: ExprId, expr: Expr) {
        self.exprs[id.0 as usize].0 = expr;
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.exprs[id.0 as usize].1
    }

    pub fn expr_ids(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    pub fn stmt(&mut self, stmt: Stmt, span: Span) -> Block {
        self.links.push(Link { stmt, span, next: None });
        let last = self.links.len() as u32;
        Block { first: NonZeroU32::new(last), last }
    }

    pub fn command(&mut self, op: Op, arguments: &[ExprId], span: Span) -> Block {
        let arguments = self.list(arguments);
        self.stmt(Stmt::Command(op, arguments), span)
    }

    pub fn call_stmt(&mut self, name: Name, arguments: &[ExprId]) -> Block {
        let call = self.call(name, arguments);
        self.stmt(Stmt::Evaluate(call), name.span)
    }

    /// Records a procedure. Where it stands in the program, it does nothing.
    pub fn define(&mut self, name: Name, parameters: Vec<Name>, body: Block) -> Block {
        self.definitions.push(Definition { name, parameters, body });
        Block::default()
    }

    /// One block and then the other. Neither may be used again.
    pub fn join(&mut self, before: Block, after: Block) -> Block {
        match (before.first, after.first) {
            (None, _) => after,
            (_, None) => before,
            (first, next) => {
                self.links[before.last as usize - 1].next = next;
                Block { first, last: after.last }
            }
        }
    }

    /// A block's first statement, and the rest.
    pub fn split(&self, block: Block) -> Option<(Stmt, Span, Block)> {
        let link = &self.links[block.first?.get() as usize - 1];
        Some((link.stmt, link.span, Block { first: link.next, ..block }))
    }

    /// A block's own statements, without those nested in them.
    pub fn statements(&self, block: Block) -> impl Iterator<Item = Stmt> {
        std::iter::successors(self.split(block), |&(_, _, rest)| self.split(rest)).map(|(stmt, ..)| stmt)
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize].0
    }
}

impl Index<Arguments> for Tree {
    type Output = [ExprId];

    fn index(&self, list: Arguments) -> &[ExprId] {
        &self.arguments[list.start as usize..][..list.count as usize]
    }
}

impl Index<Symbol> for Tree {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.0 as usize].0
    }
}
