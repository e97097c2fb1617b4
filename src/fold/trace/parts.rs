//! Looks inside the values of a trace. Equal lists may be at different addresses, and any list may hold a mark.

use crate::runtime::Runtime;
use crate::vm::Value;

/// No value is looked into further than this.
const MAX_PARTS: usize = 256;
/// These stand around a list's members. No program has either as a value.
const OPEN: Value = Value::PENDING;
const CLOSE: Value = Value::opaque(0);
/// Every mark is written as this. A call is only memoized if it makes no use of those that it is given.
const ANY_MARK: Value = Value::opaque(1);

/// Appends parts that are the same for all equal values, for as long as the run lasts. Returns false if there are none:
/// the value is too large, or holds an array or a word that the program has made.
pub(super) fn write_parts(runtime: &dyn Runtime<'_>, value: Value, parts: &mut Vec<Value>) -> bool {
    let start = parts.len();
    flatten(runtime, value, parts)
        && parts[start..].iter().all(|&part| part.as_opaque().is_some() || runtime.is_permanent(part))
}

/// Appends a value's parts, and returns false if it has too many.
fn flatten(runtime: &dyn Runtime<'_>, value: Value, parts: &mut Vec<Value>) -> bool {
    if !value.is_in_heap() {
        parts.push(value);
        return true;
    }
    let most = parts.len() + MAX_PARTS;
    // What is left of each open list.
    let mut open = Vec::new();
    let mut next = Some(value);
    while parts.len() < most {
        match next.take() {
            Some(mark) if mark.as_opaque().is_some() => parts.push(ANY_MARK),
            Some(list) if list.is_list() && !runtime.is_permanent(list) => {
                parts.push(OPEN);
                open.push(list);
            }
            other => parts.extend(other),
        }
        let Some(rest) = open.last_mut() else { return true };
        if let Some(pair) = runtime.lists().get(*rest) {
            (next, *rest) = (Some(pair.first), pair.rest);
        } else {
            parts.push(CLOSE);
            open.pop();
        }
    }
    false
}

/// Whether a value is or holds a mark, or is too large to tell.
pub(super) fn may_hold_mark(runtime: &dyn Runtime<'_>, value: Value) -> bool {
    let mut parts = Vec::new();
    value.is_in_heap() && (!flatten(runtime, value, &mut parts) || parts.contains(&ANY_MARK))
}
