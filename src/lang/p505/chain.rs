//! Values joined by `::` and `@`. In such a chain a loop needs no brackets: a list that stands where a move should
//! ends the innermost loop that is open.

use super::lower::Lowering;
use super::value::{Kind, Value};
use crate::compile::{Block, ExprId};
use crate::lang::errors::{MAX_NESTING, Refusal, syntax_error, too_deep};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joint {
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
    pub fn chain(&mut self, links: Vec<(Value, Joint)>, last: Value) -> Result<Value, Refusal> {
        let span = links[0].0.span.to(last.span);
        let mark = links[0].0.mark;
        // The moves of the innermost open loop so far, or else of the chain.
        let mut moves = Block::default();
        let mut open = Vec::new();
        let values = links.into_iter().map(|(value, joint)| (value, Some(joint))).chain([(last, None)]);
        for (mut value, joint) in values {
            if let Kind::Unfinished(loops, first) = value.kind {
                for (count, header) in loops.into_iter().rev() {
                    open.push(OpenLoop { before: std::mem::take(&mut moves), count, header });
                }
                value.kind = Kind::Move(first);
            }
            if let Some(excess) = open.get(MAX_NESTING) {
                return Err(too_deep("loops", MAX_NESTING, excess.header).into());
            }
            let ends_loop = joint != Some(Joint::Append) && matches!(value.kind, Kind::List(_)) && !open.is_empty();
            let is_item = joint == Some(Joint::Cons) && !ends_loop;
            let next = if is_item { self.expect_move(value) } else { self.expect_list(value) };
            moves = self.tree.join(moves, next);

            let Some(OpenLoop { before, count, header }) = open.pop_if(|_| ends_loop) else { continue };
            let finished = self.finish_loop(count, moves, header);
            if joint.is_some() {
                moves = self.tree.join(before, finished);
            } else if before.is_empty() && open.is_empty() {
                return Ok(Value { kind: Kind::Move(finished), span, mark });
            } else {
                let error = syntax_error("expected `:: []` to end the list", span.after());
                return Err(error.label(header, "the last `[]` ends only this loop's body").into());
            }
        }
        Ok(Value { kind: Kind::List(moves), span, mark })
    }
}
