//! Lets in only the pad's own page. `Host` keeps out a site whose name has been pointed at this machine, `Origin` keeps
//! out other sites' scripts, and the token, which starts every path, keeps out other programs and users.

use std::io;

use super::http::Request;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

/// Sent with every response.
pub(super) const HEADERS: &[(&str, &str)] = &[
    ("content-security-policy", POLICY),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
    ("cross-origin-resource-policy", "same-origin"),
];

pub(super) struct Guard {
    port: u16,
    token: String,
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

    pub fn admits(&self, request: &Request) -> bool {
        let host = request.header("host").unwrap_or_default();
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost")
            && port.parse() == Ok(self.port)
            && request.header("origin").is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
            && self.is_token(request.path.split('/').nth(1).unwrap_or_default())
    }

    /// Compares in constant time, so that the token cannot be guessed from how long that takes.
    fn is_token(&self, text: &str) -> bool {
        let difference = text.bytes().zip(self.token.bytes()).fold(0, |bits, (a, b)| bits | (a ^ b));
        text.len() == self.token.len() && difference == 0
    }
}
