//! Lets in only the pad's own page. `Host` keeps out a site whose name has been pointed at this machine, `Origin` keeps
//! out other sites' scripts, and the token, which starts every path, keeps out other programs and users.

use std::io;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

const HEADERS: [(HeaderName, &str); 5] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

const REFUSAL: &str = "This is not the address of this leonapad. Open the one that it printed when it started.\n";

pub(super) struct Guard {
    port: u16,
    pub token: String,
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(format!("cannot make a token: {error}")))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(bytes)) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    fn admits(&self, request: &Request) -> bool {
        let text = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let host = text(header::HOST).unwrap_or_default();
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost")
            && port.parse() == Ok(self.port)
            && text(header::ORIGIN).is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
            && self.is_token(request.uri().path().split('/').nth(1).unwrap_or_default())
    }

    /// Takes as long wherever the first difference is.
    fn is_token(&self, text: &str) -> bool {
        let difference = text.bytes().zip(self.token.bytes()).fold(0, |bits, (a, b)| bits | (a ^ b));
        text.len() == self.token.len() && difference == 0
    }
}

/// Stands before every route, so a stranger's request is refused before its body is read.
pub(super) async fn protect(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response =
        if guard.admits(&request) { next.run(request).await } else { (StatusCode::FORBIDDEN, REFUSAL).into_response() };
    response.headers_mut().extend(HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
