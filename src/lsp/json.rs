//! Reads a message's parameters, and builds the objects of an answer.

use lsp_server::ErrorCode;
use serde_json::Value;

/// Why a request gets an error for an answer.
pub(super) struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

impl Failure {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

pub(super) type Answer = Result<Value, Failure>;

/// An object that takes over its values. The macro `json!` would copy them, which shows in a long answer.
pub(super) fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    Value::Object(fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

/// The field at a path such as `/textDocument/uri`, as `read` takes it. `what` says what it should be.
pub(super) fn field<'a, T>(
    params: &'a Value,
    path: &str,
    what: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<T, Failure> {
    params.pointer(path).and_then(read).ok_or_else(|| {
        let name = path.trim_start_matches('/').replace('/', ".");
        Failure::new(ErrorCode::InvalidParams, format!("`{name}` must be {what}"))
    })
}

pub(super) fn string<'a>(params: &'a Value, path: &str) -> Result<&'a str, Failure> {
    field(params, path, "a string", Value::as_str)
}

pub(super) fn is_true(params: &Value, path: &str) -> bool {
    params.pointer(path) == Some(&Value::Bool(true))
}
