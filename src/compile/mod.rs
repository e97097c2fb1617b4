//! From the tree that all languages share to bytecode: constant folding, name resolution and code generation.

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

pub(crate) use constants::fold_constants;
pub(crate) use generate::generate;
pub(crate) use names::{Declaration, DeclarationId, Mention, NameKind, Names};
pub(crate) use resolve::{Layout, resolve};
pub(crate) use rules::{Builtin, Rules, Scoping};
pub(crate) use tree::{Block, Expr, ExprId, LoopCount, Name, Stmt, Symbol, Tree};
