//! Traps: the reasons why a run stops before the end of its code.

use crate::bytecode::BadNumber;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};

pub(crate) enum TrapKind {
    /// The program went wrong at the instruction that is running.
    Runtime(Diagnostic),
    /// It has used up its steps or its time there.
    TooLong(Diagnostic),
    /// The sink or the host failed.
    Host(Error),
    /// The run has drawn all that its caller wants. This is no error.
    OutputLimitReached,
    /// The program has asked to end. This is no error either.
    Exit,
}

/// Boxed, so that a `Result` with it fits in registers.
pub(crate) type Trap = Box<TrapKind>;

impl From<Diagnostic> for Trap {
    #[cold]
    fn from(diagnostic: Diagnostic) -> Self {
        Box::new(TrapKind::Runtime(diagnostic))
    }
}

impl From<Error> for Trap {
    #[cold]
    fn from(error: Error) -> Self {
        Box::new(TrapKind::Host(error))
    }
}

impl From<BadNumber> for Trap {
    #[cold]
    fn from(bad: BadNumber) -> Self {
        match bad {
            BadNumber::DivisionByZero => runtime_error(ErrorKind::ZeroDivision, "division by zero"),
            BadNumber::NotFiniteCount(count) => not_finite("a loop's count", count),
            BadNumber::NegativeCount(count) => {
                runtime_error(ErrorKind::Value, format!("a loop cannot run {count} times"))
            }
            BadNumber::ZeroStep => runtime_error(ErrorKind::Value, "a loop's step cannot be 0"),
        }
    }
}

pub(crate) fn runtime_error(kind: ErrorKind, message: impl Into<String>) -> Trap {
    Diagnostic::error(kind, message).into()
}

pub(crate) fn not_finite(what: &str, number: f64) -> Trap {
    let found = if number.is_nan() { "not a number (NaN)" } else { "infinite" };
    runtime_error(ErrorKind::Value, format!("{what} is {found}"))
}

pub(crate) fn position_overflow() -> Trap {
    runtime_error(ErrorKind::Value, "the turtle's position overflows: it passes the largest number, about 1.8e308")
}
