//! The type of the functions behind the primitives.

use crate::runtime::logo::state::LogoRuntime;
use crate::vm::{Trap, Value};

/// An output, null from a command, or [`Value::PENDING`] if the primitive has passed control elsewhere.
pub(super) type Output = Result<Value, Trap>;
/// It is given as many inputs as the primitive's row allows.
pub(crate) type Function = fn(&mut LogoRuntime<'_>, &[Value]) -> Output;
