//! How an exercise is checked.

use crate::diagnostic::{Error, ErrorKind, quoted};
use crate::grade::{Aspect, Criteria, Tolerance};
use crate::pad::engine::message::Fields;
use crate::pad::engine::run::seed_of;

/// A term that is empty, and the time limit, are as `leonagrade` has them by default.
pub(super) fn criteria(fields: &Fields) -> Result<Criteria, Error> {
    let mut criteria = Criteria { seed: seed_of(fields)?, input: fields.get("input")?, ..Criteria::default() };
    let tolerance: String = fields.get("tolerance")?;
    if !tolerance.is_empty() {
        criteria.tolerance =
            Tolerance::parse(&tolerance).map_err(|reason| usage(format!("for the tolerance, {reason}")))?;
    }
    let ignore: String = fields.get("ignore")?;
    criteria.ignore = ignore.split_terminator(',').map(aspect).collect::<Result<_, _>>()?;
    Ok(criteria)
}

fn aspect(name: &str) -> Result<Aspect, Error> {
    let aspect = Aspect::ALL.into_iter().find(|aspect| aspect.name() == name);
    aspect.ok_or_else(|| usage(format!("{} is nothing that can be ignored", quoted(name))))
}

fn usage(message: String) -> Error {
    Error::new(ErrorKind::Usage, message)
}
