//! Values joined by `::` and `@`. In such a chain a loop needs no brackets: a list that stands where a move should
//! ends the innermost loop that is open.

use super::lower::Lowering;
use super::value::{Kind, Value};
use crate::compile::{Block, ExprId};
use crate::lang::errors::{GrammarError, MAX_NESTING, syntax_error, too_deep};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListOperator {
    Cons,
    Append,
}

struct OpenLoop {
    /// The moves that come before it.
    before: Block,
    count: ExprId,
    header: Span,
}

impl Lowering<'_> {
    /// Each link is a value and the operator after it.
    pub fn chain(&mut self, links: Vec<(Value, ListOperator)>, last: Value) -> Result<Value, GrammarError> {
        let span = links[0].0.span.to(last.span);
        let first_distance = links[0].0.first_distance;
        // The moves of the innermost open loop so far, or else of the chain.
        let mut moves = Block::default();
        let mut open = Vec::new();
        let values = links.into_iter().map(|(value, operator)| (value, Some(operator))).chain([(last, None)]);
        for (mut value, operator) in values {
            if let Kind::Unfinished(loops, first) = value.kind {
                for (count, header) in loops.into_iter().rev() {
                    open.push(OpenLoop { before: std::mem::take(&mut moves), count, header });
                }
                value.kind = Kind::Move(first);
            }
            if let Some(excess) = open.get(MAX_NESTING) {
                return Err(too_deep("loops", MAX_NESTING, excess.header).into());
            }
            let ends_loop =
                operator != Some(ListOperator::Append) && matches!(value.kind, Kind::List(_)) && !open.is_empty();
            let is_item = operator == Some(ListOperator::Cons) && !ends_loop;
            let next = if is_item { self.expect_move(value) } else { self.expect_list(value) };
            moves = self.tree.join(moves, next);

            let Some(OpenLoop { before, count, header }) = open.pop_if(|_| ends_loop) else { continue };
            let finished = self.finish_loop(count, moves, header);
            if operator.is_some() {
                moves = self.tree.join(before, finished);
            } else if before.is_empty() && open.is_empty() {
                return Ok(Value { kind: Kind::Move(finished), span, first_distance });
            } else {
                let error = syntax_error("expected `:: []` to end the list", span.after());
                return Err(error.label(header, "the last `[]` ends only this loop's body").into());
            }
        }
        Ok(Value { kind: Kind::List(moves), span, first_distance })
    }
}
