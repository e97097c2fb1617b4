//! From the tree that all languages share to bytecode: constant evaluation, name resolution and code generation.

mod assemble;
mod callees;
mod constants;
mod expression;
mod generate;
mod names;
mod resolve;
mod rules;
mod scopes;
mod statement;
mod tree;

pub(crate) use constants::evaluate_constants;
pub(crate) use generate::generate;
pub(crate) use names::{Declaration, DeclarationId, NameKind, Names, Occurrence};
pub(crate) use resolve::{BlockLayout, resolve};
pub(crate) use rules::{Builtin, Rules, Scoping};
pub(crate) use tree::{Block, Expr, ExprId, LoopCount, Name, Stmt, Symbol, Tree};
