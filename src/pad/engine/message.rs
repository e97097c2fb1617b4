//! What goes between the page and the engine. `page/protocol.js` gives the shapes of the JSON.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::diagnostic::{Diagnostic, Error, ErrorKind};

/// The JSON object that comes with a request.
pub(crate) struct Fields(Value);

impl Fields {
    pub fn parse(body: &[u8]) -> Result<Self, Refusal> {
        let malformed = |error| Refusal::new(RefusalKind::Malformed, format!("the request is not JSON: {error}"));
        serde_json::from_slice(body).map(Self).map_err(malformed)
    }

    /// A missing field counts as `null`, so it can be read as an `Option`.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        T::deserialize(&self.0[name]).map_err(|error| wrong(&format!("the request's `{name}`"), &error))
    }

    /// All of the fields, as one value.
    pub fn all<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(&self.0).map_err(|error| wrong("the request", &error))
    }
}

fn wrong(what: &str, error: &serde_json::Error) -> Error {
    Error::new(ErrorKind::Usage, format!("{what} is wrong: {error}"))
}

pub(crate) struct Answer {
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

impl Answer {
    pub fn json(value: &impl Serialize) -> Self {
        let body = serde_json::to_vec(value).expect("the keys of every answer are strings");
        Self { media_type: "application/json", body }
    }

    /// One line of JSON, and then a file.
    pub fn with_file(header: &Value, file: &[u8]) -> Self {
        Self { media_type: "application/octet-stream", body: [format!("{header}\n").as_bytes(), file].concat() }
    }
}

/// Errors and warnings as the page shows them.
pub(crate) fn reports(diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().map(|diagnostic| diagnostic.without_flags().json()).collect()
}

/// Why a request was not met.
pub(crate) struct Refusal {
    pub kind: RefusalKind,
    pub message: String,
}

#[derive(Clone, Copy)]
pub(crate) enum RefusalKind {
    /// The request cannot be read.
    Malformed,
    /// It can be read, but it leads to an error.
    Failed,
    NotFound,
    /// It was cancelled, or a newer one has replaced it.
    Obsolete,
    TooManyRuns,
}

impl Refusal {
    pub fn new(kind: RefusalKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let kind = if error.kind() == ErrorKind::Interrupted { RefusalKind::Obsolete } else { RefusalKind::Failed };
        let Diagnostic { message, help, .. } = error.diagnostics[0].without_flags();
        Self::new(kind, message + &help.map(|help| format!("; {help}")).unwrap_or_default())
    }
}
