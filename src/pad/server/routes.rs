//! What the page can ask for. The routes are private to it, and change with it.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Request, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::Deserialize;
use serde_json::{Value, json};

use super::assets::asset;
use super::document::{Document, Saved, decode};
use super::draft_store::{Contents, DraftStore, Edition, StoredDraft};
use super::guard::{Guard, protect};
use super::workers::Workers;
use crate::diagnostic::{Error, ErrorKind};
use crate::lang::Language;
use crate::pad::engine::assist::Caret;
use crate::pad::engine::draft::{Colouring, Compiler, Draft};
use crate::pad::engine::limits::{MAX_CHORES, MAX_DRAWING, MAX_REQUEST, MAX_RUNS, MAX_SIDE};
use crate::pad::engine::refusal::Refusal;
use crate::pad::engine::run::{KeptRuns, Run, RunId};
use crate::pad::engine::view::{self, ExportRequest, Format, FrameRequest, PickRequest};
use crate::pad::engine::{examples, languages};

pub(super) struct Pad {
    document: Option<Document>,
    drafts: DraftStore,
    /// The language of `--lang`.
    language: Option<Language>,
    timeout: Duration,
    compiler: Compiler,
    runs: KeptRuns,
    running: Workers,
    drawing: Workers,
    /// For work that ends soon by itself.
    chores: Workers,
    /// The file and its drafts wait for no other work.
    storing: Workers,
}

impl Pad {
    pub fn new(document: Option<Document>, language: Option<Language>, timeout: Duration) -> Self {
        Self {
            drafts: DraftStore::of(document.as_ref().map(Document::path)),
            document,
            language,
            timeout,
            compiler: Compiler::default(),
            runs: KeptRuns::default(),
            // A run that has been replaced may take a moment to end.
            running: Workers::new(2 * MAX_RUNS),
            drawing: Workers::new(MAX_DRAWING),
            chores: Workers::new(MAX_CHORES),
            storing: Workers::new(MAX_CHORES),
        }
    }

    async fn chore<T: Send + 'static>(&self, work: impl FnOnce() -> Result<T, Error> + Send + 'static) -> Reply<T> {
        self.chores.run(|_| work()).await.map(Json)
    }

    async fn store<T: Send + 'static>(&self, work: impl FnOnce() -> Result<T, Error> + Send + 'static) -> Reply<T> {
        self.storing.run(|_| work()).await.map(Json)
    }

    fn file(&self) -> Result<Option<Value>, Error> {
        self.document.as_ref().map(Document::load).transpose()
    }
}

/// The pad lasts as long as the process, so every thread may simply borrow it.
type Shared = State<&'static Pad>;
type Reply<T> = Result<Json<T>, Refusal>;
type BinaryReply = Result<Vec<u8>, Refusal>;

pub(super) fn router(pad: Pad, guard: Guard) -> Router {
    let path = |rest: &str| format!("/{}{rest}", guard.token);
    let home = Redirect::temporary(&path("/"));
    Router::new()
        .route(&path(""), get(async move || home))
        .route(&path("/"), get(async || asset("index.html")))
        .route(&path("/{*name}"), get(async |Path(name): Path<String>| asset(&name)))
        .route(&path("/api/start"), post(start))
        .route(&path("/api/thumbnail/{name}"), get(thumbnail))
        .route(&path("/api/colour"), post(colour))
        .route(&path("/api/compile"), post(compile))
        .route(&path("/api/complete"), post(complete))
        .route(&path("/api/explain"), post(explain))
        .route(&path("/api/run"), post(run))
        .route(&path("/api/progress"), post(progress))
        .route(&path("/api/answer"), post(answer))
        .route(&path("/api/stop"), post(stop))
        .route(&path("/api/draw"), post(draw))
        .route(&path("/api/pick"), post(pick))
        .route(&path("/api/export/{format}"), post(export))
        .route(&path("/api/decode/{name}"), post(open))
        .route(&path("/api/load"), post(load))
        .route(&path("/api/save"), post(save))
        .route(&path("/api/keep"), post(keep))
        .route(&path("/api/drafts"), post(drafts))
        .route(&path("/api/pulse"), post(pulse))
        .layer(middleware::from_fn(read_first))
        .layer(DefaultBodyLimit::max(MAX_REQUEST))
        .layer(middleware::from_fn_with_state(Arc::new(guard), protect))
        .with_state(&*Box::leak(Box::new(pad)))
}

/// Reads the whole request, even for a route that needs none of it. Hanging up on unread bytes resets the connection,
/// and that loses the rest of a long reply.
async fn read_first(head: Parts, body: Bytes, next: Next) -> Response {
    next.run(Request::from_parts(head, body.into())).await
}

async fn start(State(pad): Shared) -> Reply<Value> {
    let setup = move || {
        Ok(json!({
            "languages": Language::ALL.iter().copied().map(languages::describe).collect::<Value>(),
            "language": pad.language.map(Language::name),
            "examples": examples::gallery().collect::<Vec<_>>(),
            "file": pad.file()?,
            "drafts": pad.drafts.all(),
            "maxSide": MAX_SIDE,
        }))
    };
    pad.store(setup).await
}

async fn thumbnail(State(pad): Shared, Path(name): Path<String>) -> Result<impl IntoResponse, Refusal> {
    let example =
        examples::find(&name).ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "there is no such example"))?;
    let png = pad.drawing.run(move |_| view::thumbnail(example.language.parse()?, example.text, pad.timeout)).await?;
    Ok(([(header::CONTENT_TYPE, "image/png")], png))
}

async fn colour(State(pad): Shared, Json(draft): Json<Draft>) -> Reply<Colouring> {
    pad.chore(move || draft.colouring()).await
}

async fn compile(State(pad): Shared, Json(draft): Json<Draft>) -> Reply<Value> {
    pad.chore(move || Ok(pad.compiler.review(&draft))).await
}

async fn complete(State(pad): Shared, Json(caret): Json<Caret>) -> Reply<Value> {
    pad.chore(move || caret.complete()).await
}

async fn explain(State(pad): Shared, Json(caret): Json<Caret>) -> Reply<Value> {
    pad.chore(move || caret.explain()).await
}

#[derive(Deserialize)]
struct RunRequest {
    #[serde(flatten)]
    id: RunId,
    draft: Draft,
    /// The lines to read before the user is asked.
    #[serde(default)]
    input: Vec<String>,
}

/// Answers when the run has ended. If the client goes away before that, the run is stopped.
async fn run(State(pad): Shared, Json(RunRequest { id, draft, input }): Json<RunRequest>) -> Reply<Value> {
    let prepare = move || {
        let program = pad.compiler.compile(&draft)?;
        Ok(Arc::new(Run::new(draft, program, input, pad.timeout)))
    };
    let Json(run) = pad.chore(prepare).await?;
    pad.runs.admit(id, Arc::clone(&run))?;
    let work = pad.running.run(move |abandoned| {
        run.execute(abandoned);
        Ok(run.progress())
    });
    work.await.map(Json)
}

async fn progress(State(pad): Shared, Json(id): Json<RunId>) -> Json<Option<Value>> {
    Json(pad.runs.find(id).map(|run| run.progress()))
}

#[derive(Deserialize)]
struct Answer {
    #[serde(flatten)]
    id: RunId,
    /// `None` ends the input.
    line: Option<String>,
}

async fn answer(State(pad): Shared, Json(Answer { id, line }): Json<Answer>) -> Reply<()> {
    pad.runs.get(id)?.answer(line);
    Ok(Json(()))
}

async fn stop(State(pad): Shared, Json(id): Json<RunId>) -> Json<()> {
    if let Some(run) = pad.runs.find(id) {
        run.stop();
    }
    Json(())
}

async fn draw(State(pad): Shared, Json(request): Json<FrameRequest>) -> BinaryReply {
    let run = pad.runs.get(request.id)?;
    pad.drawing.run(move |cancel| view::frame(&run, &request, pad.timeout, cancel)).await
}

async fn pick(State(pad): Shared, Json(request): Json<PickRequest>) -> Reply<Option<Value>> {
    let run = pad.runs.get(request.id)?;
    pad.drawing.run(move |cancel| view::pick(&run, &request, pad.timeout, cancel)).await.map(Json)
}

async fn export(State(pad): Shared, Path(format): Path<Format>, Json(request): Json<ExportRequest>) -> BinaryReply {
    let run = pad.runs.find(request.id).filter(|run| run.draft == request.draft);
    let work = pad.drawing.run(move |cancel| {
        let program = pad.compiler.compile(&request.draft)?;
        view::export(format, &program, run.as_deref(), &request, pad.timeout, cancel)
    });
    work.await
}

/// The name only tells the language: no file is touched.
async fn open(State(pad): Shared, Path(name): Path<String>, bytes: Bytes) -> Reply<Value> {
    pad.chore(move || decode(&name, &bytes, None)).await
}

async fn load(State(pad): Shared) -> Reply<Option<Value>> {
    pad.store(|| pad.file()).await
}

#[derive(Deserialize)]
struct SaveRequest {
    text: String,
    /// Of the file that the text is to replace.
    version: Option<String>,
}

async fn save(State(pad): Shared, Json(SaveRequest { text, version }): Json<SaveRequest>) -> Reply<Value> {
    let no_file = || Error::new(ErrorKind::Usage, "leonapad was started without a file");
    let document = pad.document.as_ref().ok_or_else(no_file)?;
    let write = move || match document.save(&text, version.as_deref())? {
        Saved::Written(version) => Ok(json!({ "isWritten": true, "version": version })),
        Saved::Changed(version) => Ok(json!({ "isWritten": false, "version": version })),
    };
    pad.store(write).await
}

#[derive(Deserialize)]
struct KeepRequest {
    edition: Edition,
    contents: Option<Contents>,
    replaces: Vec<Edition>,
}

async fn keep(State(pad): Shared, Json(request): Json<KeepRequest>) -> Reply<()> {
    pad.store(move || pad.drafts.keep(request.edition, request.contents, &request.replaces)).await
}

async fn drafts(State(pad): Shared) -> Reply<Vec<StoredDraft>> {
    pad.store(|| Ok(pad.drafts.all())).await
}

async fn pulse(State(pad): Shared) -> Reply<Value> {
    let look = || {
        let version = pad.document.as_ref().map(Document::version).transpose()?.flatten();
        Ok(json!({ "version": version, "drafts": pad.drafts.ids() }))
    };
    pad.store(look).await
}
