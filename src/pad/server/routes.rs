//! Sends each request on its way: to the page's files, to the file and its drafts, or to the engine.

use std::sync::atomic::{AtomicBool, Ordering};

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use super::assets::asset;
use super::document::Document;
use super::draft_store::DraftStore;
use super::guard::{self, Guard};
use super::host::NativeHost;
use super::http::{Request, Response, Service};
use super::links::ShareAddress;
use super::semaphore::Semaphore;
use crate::diagnostic::{Error, ErrorKind};
use crate::lang::Language;
use crate::pad::engine::{self, Answer, Engine, Fields, MAX_RUNS, Refusal, RefusalKind};

/// How many requests of one kind are worked on at a time. Others wait their turn, but not for another kind.
const MAX_AT_ONCE: usize = 4;

pub(super) struct Pad {
    guard: Guard,
    engine: Engine,
    document: Option<Document>,
    drafts: DraftStore,
    /// The language of `--lang`.
    language: Option<Language>,
    share_address: ShareAddress,
    compiling: Semaphore,
    running: Semaphore,
    drawing: Semaphore,
    storing: Semaphore,
}

impl Service for Pad {
    const HEADERS: &[(&str, &str)] = guard::HEADERS;

    fn refuse(&self, request: &Request) -> Option<Response> {
        let refusal = "This is not the address of this leonapad. Open the one that it printed when it started.";
        (!self.guard.admits(request)).then(|| Response::text(403, refusal))
    }

    fn respond(&self, request: &Request, cancel: &AtomicBool) -> Response {
        // The guard has checked that the path starts with the token.
        let Some(path) = request.path.splitn(3, '/').nth(2) else {
            let mut redirect = Response::text(307, "The address ends with a slash.");
            redirect.location = Some(format!("{}/", request.path));
            return redirect;
        };
        let path = percent_decode_str(path).decode_utf8_lossy();
        let route = path.strip_prefix("api/");
        let name = route.and_then(|route| route.split('/').next());
        let methods: &[_] = if matches!(name, None | Some("thumbnail")) { &["GET", "HEAD"] } else { &["POST"] };
        if !methods.contains(&request.method.as_str()) {
            return Response::text(405, &format!("This address takes {}.", methods[0]));
        }
        let (Some(route), Some(name)) = (route, name) else {
            return asset(if path.is_empty() { "index.html" } else { &path });
        };
        // A form on another site cannot send this type.
        let is_json = request.header("content-type").is_some_and(|given| given.starts_with("application/json"));
        if !is_json && !matches!(name, "thumbnail" | "decode" | "start" | "load" | "drafts" | "pulse") {
            return Response::text(415, "This address takes JSON.");
        }
        match self.answer(name, route, &request.body, cancel) {
            Ok(Answer { media_type, body }) => Response::new(200, media_type, body),
            Err(Refusal { kind, message }) => Response::error(status(kind), &message),
        }
    }
}

impl Pad {
    pub fn new(
        guard: Guard,
        host: NativeHost,
        document: Option<Document>,
        language: Option<Language>,
        share_address: ShareAddress,
    ) -> Self {
        Self {
            guard,
            engine: Engine::new(Box::new(host)),
            drafts: DraftStore::of(document.as_ref().map(Document::path)),
            document,
            language,
            share_address,
            compiling: Semaphore::new(MAX_AT_ONCE),
            // A run that has been replaced may take a moment to end.
            running: Semaphore::new(2 * MAX_RUNS),
            drawing: Semaphore::new(MAX_AT_ONCE),
            storing: Semaphore::new(MAX_AT_ONCE),
        }
    }

    /// `name` is the first part of `route`.
    fn answer(&self, name: &str, route: &str, body: &[u8], cancel: &AtomicBool) -> Result<Answer, Refusal> {
        let queue = match name {
            // These are never cancelled: a page that is closing still sends its draft.
            "start" | "load" | "save" | "keep" | "drafts" | "pulse" | "share-address" => {
                let _permit = self.storing.acquire();
                return Ok(Answer::json(&self.store(name, body)?));
            }
            "progress" | "answer" | "stop" => None,
            "draw" | "pick" | "export" | "thumbnail" | "exercise" => Some(&self.drawing),
            "run" => {
                let _permit = self.compiling.acquire();
                check(cancel)?;
                self.engine.prepare_run(body)?;
                Some(&self.running)
            }
            _ => Some(&self.compiling),
        };
        let permit = queue.map(Semaphore::acquire);
        if permit.is_some() {
            check(cancel)?;
        }
        self.engine.answer(route, body, cancel)
    }

    /// Answers the requests about the file and its drafts.
    fn store(&self, name: &str, body: &[u8]) -> Result<Value, Refusal> {
        let file = || self.document.as_ref().map(Document::load).transpose();
        Ok(match name {
            "start" => {
                let mut setup = engine::setup();
                setup["language"] = self.language.map(Language::name).into();
                setup["file"] = file()?.into();
                setup["drafts"] = json!(self.drafts.all());
                setup["isServed"] = true.into();
                setup["shareAddress"] = self.share_address.get().into();
                setup
            }
            "load" => file()?.into(),
            "save" => {
                let fields = Fields::parse(body)?;
                let no_file = || Error::new(ErrorKind::Usage, "leonapad was started without a file");
                let known: Option<String> = fields.get("version")?;
                self.document.as_ref().ok_or_else(no_file)?.save(&fields.get::<String>("text")?, known.as_deref())?
            }
            "keep" => {
                let fields = Fields::parse(body)?;
                self.drafts.keep(
                    fields.get("edition")?,
                    fields.get("contents")?,
                    &fields.get::<Vec<_>>("replaces")?,
                )?;
                Value::Null
            }
            "share-address" => {
                self.share_address.keep(Fields::parse(body)?.get("address")?).map_err(Error::from)?;
                Value::Null
            }
            "drafts" => json!(self.drafts.all()),
            // `pulse`, with which the page watches for changes.
            _ => {
                let version = self.document.as_ref().map(Document::version).transpose().map_err(Error::from)?;
                json!({ "version": version.flatten(), "drafts": self.drafts.ids() })
            }
        })
    }
}

/// Fails if the client has hung up while its request waited.
fn check(cancel: &AtomicBool) -> Result<(), Refusal> {
    if cancel.load(Ordering::Relaxed) { Err(Refusal::new(RefusalKind::Obsolete, "the page has left")) } else { Ok(()) }
}

fn status(kind: RefusalKind) -> u16 {
    match kind {
        RefusalKind::Malformed => 400,
        RefusalKind::NotFound => 404,
        RefusalKind::Obsolete => 410,
        RefusalKind::Failed => 422,
        RefusalKind::TooManyRuns => 429,
    }
}
