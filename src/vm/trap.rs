//! Why a run stops early.

use crate::bytecode::BadNumber;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, quoted};

pub(crate) enum Reason {
    /// The program went wrong at the instruction that is running.
    Fault(Diagnostic),
    /// The sink or the host failed.
    Outside(Error),
    /// As many segments have been drawn as were wanted.
    Enough,
}

/// Boxed, so that a result fits in registers.
pub(crate) type Halt = Box<Reason>;

impl From<Diagnostic> for Halt {
    #[cold]
    fn from(diagnostic: Diagnostic) -> Self {
        Box::new(Reason::Fault(diagnostic))
    }
}

impl From<Error> for Halt {
    #[cold]
    fn from(error: Error) -> Self {
        Box::new(Reason::Outside(error))
    }
}

impl From<BadNumber> for Halt {
    #[cold]
    fn from(bad: BadNumber) -> Self {
        match bad {
            BadNumber::DivisionByZero => fault(ErrorKind::ZeroDivision, "division by zero"),
            BadNumber::NotFiniteCount(count) => not_finite("a loop's count", count),
            BadNumber::NegativeCount(count) => fault(ErrorKind::Value, format!("a loop cannot run {count} times")),
            BadNumber::ZeroStep => fault(ErrorKind::Value, "a loop's step cannot be 0"),
        }
    }
}

pub(crate) fn fault(kind: ErrorKind, message: impl Into<String>) -> Halt {
    Diagnostic::error(kind, message).into()
}

pub(crate) fn not_finite(what: &str, number: f64) -> Halt {
    fault(ErrorKind::Value, format!("{what} is {}", if number.is_nan() { "not a number (NaN)" } else { "infinite" }))
}

pub(crate) fn overflow() -> Halt {
    fault(ErrorKind::Value, "the turtle's position overflows: it passes the largest number, about 1.8e308")
}

pub(crate) fn unset(name: &str) -> Halt {
    fault(ErrorKind::Name, format!("{} is read before it has been given a value", quoted(name)))
}
